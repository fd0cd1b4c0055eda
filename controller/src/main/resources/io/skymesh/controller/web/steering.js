/** Turns the user's clicks and drags into orders. A control is off while its order would change nothing. */
class Steering {
  enabled = false;
  placing = false;

  /** The orders that have been sent, until the page shows what they did. A second press sends nothing. */
  pending = new Set();

  constructor(map, refresh) {
    this.map = map;
    this.refresh = refresh;
    this.lists = new OrderLists(map, (method, route) => this.order(method, route));
    map.onPlace = (place) => this.placing && this.addNode(place);
    map.searchWith($("other"), 1);
    // The first click of a double click can change the panel, and the second must not press what has come under the pointer.
    $("controls").addEventListener("click", (event) => event.detail > 1 && event.target.closest("button") && (event.preventDefault(), event.stopPropagation()), true);
    $("add").onclick = () => this.setPlacing(!this.placing);
    $("pause").onclick = () => this.order("POST", $("pause").textContent === "Resume" ? "resume" : "pause");
    $("stop").onclick = () => this.order("POST", "faults", { stop: this.ids()[0] });
    $("cut").onclick = () => this.order("POST", "faults", { cut: this.ids() });
    $("swap").onclick = () => map.select(map.selected.toReversed());
    $("rate").oninput = () => this.update();
    for (const box of [$("heading"), $("speed")]) box.oninput = () => this.setEdited([box], true);
    this.onSubmit("steer", (node) => this.fly(node));
    this.onSubmit("flow", (from, to) => this.order("POST", "flows", { from, to, rate: $("rate").value.replace(/,(?=\d{3}\b)/g, "") }));
  }

  ids() {
    return this.map.selected.map((index) => this.map.ids[index]);
  }

  onSubmit(id, action) {
    $(id).onsubmit = (event) => {
      event.preventDefault();
      action(...this.ids());
    };
  }

  setEnabled(on) {
    this.enabled = on;
    $("controls").disabled = !on;
    this.map.onDrop = on ? (index, place) => this.move(index, place) : null;
    if (!on) this.setPlacing(false);
  }

  /** Sends an order, and returns the run's answer. If the order is refused, this shows why and returns null. */
  async order(method, route, body) {
    const key = JSON.stringify([method, route, body]);
    if (!this.enabled || this.pending.has(key)) return null;
    this.pending.add(key);
    try {
      const answer = await send(method, route, body);
      showMessage("");
      await this.refresh();
      return answer;
    } catch (failure) {
      showMessage(failure.message);
      return null;
    } finally {
      this.pending.delete(key);
    }
  }

  async move(index, [lat, lon]) {
    const dragged = this.map.dragged.get(index);
    const done = await this.order("POST", "moves", { node: this.map.ids[index], at: { lat: lat.toFixed(8), lon: lon.toFixed(8) } });
    dragged.untilS = done?.atS ?? 0;
  }

  addNode([lat, lon]) {
    this.setPlacing(false);
    const heights = [...this.map.nodes.values()].map((node) => node.alt).sort((a, b) => a - b);
    const at = { lat: lat.toFixed(8), lon: lon.toFixed(8), alt: `${heights[heights.length >> 1] ?? 0}m` };
    this.order("POST", "nodes", { id: $("new-id").value.trim() || undefined, at }).then((done) => done && ($("new-id").value = ""));
    return true;
  }

  setPlacing(on) {
    this.placing = on;
    $("placing").hidden = !on;
    this.map.canvas.classList.toggle("placing", on);
  }

  /** Sends only what the user has typed, so that the node keeps the rest of its present course. */
  async fly(node) {
    const typed = (id, unit) => ($(id).classList.contains("edited") ? `${$(id).value}${unit}` : undefined);
    const done = await this.order("POST", "moves", { node, heading: typed("heading", "deg"), speed: typed("speed", "m/s") });
    if (done) {
      this.flownS = done.atS;
      this.setEdited([$("heading"), $("speed")], false);
    }
  }

  setEdited(boxes, edited) {
    boxes.forEach((box) => box.classList.toggle("edited", edited));
    this.update();
  }

  onSelect() {
    this.flownS = 0;
    this.setEdited([$("heading"), $("speed")], false);
  }

  static bitsPerS(text) {
    const [, number, prefix] = /^\s*([\d.]+)\s*([kMG]?)(?:bps|bit\/s)\s*$/.exec(text.replaceAll(",", "")) ?? [];
    return number * 1000 ** ["", "k", "M", "G"].indexOf(prefix);
  }

  /** Makes the controls follow the state of the run. */
  update() {
    const { map, lists } = this;
    const [a, b] = this.ids();
    const node = map.nodes.get(map.selected[0]);
    for (const id of ["heading", "speed"]) {
      const follows = !$(id).classList.contains("edited") && !(map.frame.timeS < this.flownS - 0.001);
      const value = `${node?.[id] ?? ""}`;
      if (follows && $(id).value !== value && !(document.activeElement === $(id) && $(id).value)) $(id).value = value;
      $(id).disabled = !node;
    }
    $("fly").disabled = !node || !$("steer").querySelector(".edited");
    $("stop").disabled = !node || lists.hasFault((event) => event.stop === a);
    const isPair = (ends) => ends?.includes?.(a) && ends.includes(b);
    $("cut").disabled = lists.hasFault((event) => isPair(event.cut) && !event.radio);
    $("start").disabled = lists.hasFlow(a, b, Steering.bitsPerS($("rate").value));
    $("start").textContent = $("start").disabled ? "Flow started" : "Start a flow";
  }
}
