/** The run's live faults and all its flows, as the run itself lists them. Each has a button that ends it. */
class OrderLists {
  static MAX_FLOWS = 50;

  /** Unless the run is paused, orders take effect up to this far ahead. */
  static LEAD_S = 0.35;

  /** What has ended stays listed for this long, so that a second click cannot hit the next line's button. */
  static ENDED_S = 3;

  faults = [];
  flows = [];
  changes = -1;
  timeS = 0;
  leadS = 0;

  constructor(map, sendOrder) {
    this.map = map;
    this.sendOrder = sendOrder;
  }

  /** Fetches the lists again if the run has been steered since, from this page or from anywhere else. */
  async refresh(changes, timeS, paused) {
    if (changes !== this.changes) {
      [this.faults, this.flows] = await Promise.all([get("faults"), get("flows")]);
      this.changes = changes;
    }
    this.timeS = timeS;
    this.leadS = paused ? 0.002 : OrderLists.LEAD_S;
    this.show();
  }

  lasts(endS) {
    return (endS ?? Infinity) > this.timeS + this.leadS;
  }

  static parse(event) {
    try {
      return JSON.parse(event);
    } catch {
      return null;
    }
  }

  /** Whether a live fault holds or is about to, whose event passes a test. */
  hasFault(test) {
    return this.faults.some((fault) => this.lasts(fault.untilS) && test(OrderLists.parse(fault.event) ?? {}));
  }

  hasFlow(from, to, bitsPerS) {
    return this.flows.some((flow) => flow.live && flow.from === from && flow.to === to && Math.abs(flow.bitsPerS - bitsPerS) <= 1 && this.lasts(flow.stopS));
  }

  line(label, startS, endS, route) {
    const state = !this.lasts(endS) ? "ended" : startS > this.timeS + 1 ? `from ${seconds(startS)}` : "";
    const end = this.lasts(endS) ? [createElement("button", { className: "end", onclick: () => this.sendOrder("DELETE", route) }, "End")] : [];
    return Object.assign(createElement("li", {}, label, createElement("span", { className: "quiet" }, `${state} `, ...end)), { title: route });
  }

  /** Two lines can have the same text, so a list is drawn anew whenever the lines' routes change too. */
  static replace(id, lines) {
    const key = (items) => [...items].map((item) => item.title + item.textContent).join();
    if (key(lines) !== key($(id).children)) $(id).replaceChildren(...lines);
  }

  show() {
    const listed = (endS) => (endS ?? Infinity) > this.timeS - OrderLists.ENDED_S;
    const faults = this.faults.filter((fault) => listed(fault.untilS));
    $("faults").hidden = !faults.length;
    OrderLists.replace(
      "undo",
      faults.map((fault) => {
        const event = OrderLists.parse(fault.event);
        const text = event ? JSON.stringify(event).replace(/^\{|\}$|["[\]]/g, "").replace(/[:,]/g, " ") : fault.event;
        return this.line(createElement("span", {}, text), fault.atS, fault.untilS, `faults/${fault.id}`);
      }),
    );
    this.showFlows(this.flows.filter((flow) => listed(flow.stopS)));
  }

  /** The flows that were started live come first, and then those of the selected nodes. */
  showFlows(flows) {
    const { map } = this;
    const selected = map.selected.map((index) => map.ids[index]);
    const rank = (flow) => (flow.live ? 0 : flows.length > OrderLists.MAX_FLOWS && (selected.includes(flow.from) || selected.includes(flow.to)) ? 1 : 2);
    const select = (flow) => {
      map.select([flow.from, flow.to].map((id) => map.indexOf.get(id)));
      map.reveal(map.selected);
    };
    const lines = flows.toSorted((a, b) => rank(a) - rank(b)).slice(0, OrderLists.MAX_FLOWS).map((flow) => {
      const text = `${flow.from} → ${flow.to}, ${rate(flow.bitsPerS)}${flow.live ? " (started live)" : ""}`;
      return this.line(createElement("button", { className: "link", onclick: () => select(flow) }, text), flow.startS, flow.stopS, `flows/${flow.id}`);
    });
    $("flows").hidden = !flows.length;
    $("flows-title").textContent = plural(flows.filter((flow) => this.lasts(flow.stopS)).length, "flow");
    $("more-flows").textContent = flows.length > lines.length ? `${count(flows.length - lines.length)} more are not listed. Select a node to see its flows.` : "";
    OrderLists.replace("flow-list", lines);
  }
}
