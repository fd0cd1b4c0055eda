/** The table of all flows, which sorts by any column and filters by node or drop reason. */
class FlowTable {
  static PAGE_ROWS = 1000;

  /** Each column has a heading, a flow's value or null, and that value in words. */
  static COLUMNS = (() => {
    const ms = (value) => `${value.toFixed(2)} ms`;
    const ifDelivered = (field) => (flow) => (flow.meanHops > 0 ? flow[field] : null);
    const dropped = (flow) => Object.entries(flow.dropped).sort((a, b) => b[1] - a[1]);
    return [
      ["from", (flow) => flow.from, String],
      ["to", (flow) => flow.to, String],
      ["loss", (flow) => (flow.deliveryRatio === null ? null : 1 - flow.deliveryRatio), percent],
      ["sent", (flow) => flow.sent, count],
      ["had a path", (flow) => flow.reachable, count],
      ["delivered", (flow) => flow.delivered, count],
      ["in flight", (flow) => flow.inFlight, count],
      ["dropped", (flow) => sum(Object.values(flow.dropped)) || null, (_, flow) => dropped(flow).map(([reason, packets]) => `${count(packets)} ${reason}`).join(", ")],
      ["mean delay", ifDelivered("meanDelayMs"), ms],
      ["p99 delay", (flow) => flow.p99DelayMs, ms],
      ["longest outage", (flow) => flow.longestOutageS, (value) => `${value.toFixed(2)} s`],
      ["throughput", (flow) => flow.throughputBps, rate],
      ["mean hops", ifDelivered("meanHops"), (value) => value.toFixed(1)],
      ["jitter", (flow) => flow.jitterMs, ms],
      ["reordered", (flow) => flow.reorderedRatio, percent],
      ["kind", (flow) => flow.kind, String],
      ["id", (flow) => (flow.offer ? flow.id : null), count],
      ["offered", (flow) => flow.offer?.bitsPerS ?? null, rate],
      ["active", (flow) => flow.offer?.startS ?? null, (_, flow) => span(flow.offer.startS, flow.offer.stopS)],
    ].map(([heading, value, format]) => ({ heading, value, format }));
  })();

  /** The flows come worst first, which is the order of the column of loss. */
  column = FlowTable.COLUMNS[2];
  descending = true;
  shown = FlowTable.PAGE_ROWS;
  openId = null;

  constructor({ flows, warmupS }, onOpen) {
    this.flows = flows.map(({ result, offer }) => ({ ...result, offer }));
    this.onOpen = onOpen;
    $("flows").hidden = !flows.length;
    $("flow-warmup").hidden = !warmupS;
    this.headings = FlowTable.COLUMNS.map((column) => createElement("th", {}, createElement("button", { onclick: () => this.sortBy(column) }, column.heading)));
    $("flow-headings").append(...this.headings);
    $("flow-filter").oninput = () => this.show();
    $("more-flows").onclick = () => {
      this.shown += FlowTable.PAGE_ROWS;
      this.show();
    };
    this.show();
  }

  /** Numbers sort from the greatest at first, and names from the start of the alphabet. */
  sortBy(column) {
    this.descending = column === this.column ? !this.descending : column.format !== String;
    this.column = column;
    this.show();
  }

  /** The flows that have every word of the filter, in order. Those without a value come last. */
  chosen() {
    const words = $("flow-filter").value.toLowerCase().split(/[\s>]+/).filter(Boolean);
    const text = (flow) => [flow.from, flow.to, flow.kind, ...Object.keys(flow.dropped), flow.deadSinceS === null ? "" : "dead", flow.inFlight ? "in_flight" : ""].join(" ").toLowerCase();
    const names = new Intl.Collator("en", { numeric: true });
    const compare = (a, b) => (a === null || b === null ? (a === null) - (b === null) : (typeof a === "string" ? names.compare(a, b) : a - b) * (this.descending ? -1 : 1));
    return this.flows.filter((flow) => words.every((word) => text(flow).includes(word))).sort((a, b) => compare(this.column.value(a), this.column.value(b)));
  }

  show() {
    const chosen = this.chosen();
    this.headings.forEach((heading, i) => (heading.ariaSort = FlowTable.COLUMNS[i] !== this.column ? null : this.descending ? "descending" : "ascending"));
    $("flow-rows").replaceChildren(...chosen.slice(0, this.shown).map((flow) => this.row(flow)));
    $("flow-count").textContent = (chosen.length < this.flows.length ? `${count(chosen.length)} of ` : "") + plural(this.flows.length, "flow");
    $("more-flows").hidden = chosen.length <= this.shown;
    $("more-flows").textContent = `Show more of the other ${count(chosen.length - this.shown)}`;
    this.mark(this.openId);
  }

  row(flow) {
    const cells = FlowTable.COLUMNS.map(({ value, format }) => createElement("td", {}, value(flow) === null ? "" : format(value(flow), flow)));
    const row = createElement("tr", { tabIndex: 0, onclick: () => this.onOpen(flow.id) }, ...cells);
    row.dataset.id = flow.id;
    return row;
  }

  mark(id) {
    this.openId = id;
    for (const row of $("flow-rows").children) row.classList.toggle("open", +row.dataset.id === id);
  }
}
