/** Shows one flow in place of the whole run: its charts beside the map, and on the map its drops and the path of a packet. */
class FlowView {
  static MAX_NODES_NAMED = 4;

  flow = null;
  charts = [];
  onChange = () => {};

  constructor(data, cursor, replay, runCharts) {
    Object.assign(this, { data, cursor, replay, runCharts, map: replay.map, wholeRun: replay.history });
    cursor.listeners.add(() => this.showPath());
    $("close-flow").onclick = () => this.close();
    $("earlier-packet").onclick = () => this.goTo(this.paths.findLast((path) => path.sentS < cursor.timeS));
    $("later-packet").onclick = () => this.goTo(this.paths.find((path) => path.sentS > cursor.timeS));
  }

  /** Opens a flow at a time, or else at the sampled packet that says most about the flow's worst time. */
  open(id, timeS) {
    this.clear();
    const { result, offer, history, paths } = this.data.flows.find((flow) => flow.result.id === id);
    this.flow = { ...result, offer };
    this.paths = paths.map((path) => ({ ...path, sentS: path.sentNs / 1e9 }));
    this.replay.history = new PacketHistory(history, result, this.data.endS);
    [$("run-view").hidden, $("flow-view").hidden] = [true, false];
    this.showFigures(this.replay.history);
    this.map.select([result.from, result.to].map((end) => this.map.indexOf.get(end)));
    this.onChange(id);

    const worstS = timeS ?? this.replay.history.worstTimeS();
    const distance = (path) => Math.abs(path.sentS - (worstS ?? this.cursor.timeS));
    const byDistance = this.paths.toSorted((a, b) => distance(a) - distance(b));
    this.goTo(timeS === undefined ? (byDistance.find((path) => path.outcome !== "delivered") ?? byDistance[0]) : null, worstS);
  }

  showFigures(history) {
    const { flow, runCharts, map } = this;
    $("flow-title").textContent = `${flow.from} > ${flow.to}`;
    const sentences = [`${count(flow.delivered)} of ${plural(flow.sent, "packet")} delivered${flow.inFlight ? `, ${count(flow.inFlight)} in flight` : ""}${this.data.warmupS ? ", with the warm-up" : ""}.`];
    if (flow.offer) sentences.unshift(`Flow ${flow.id}, ${rate(flow.offer.bitsPerS)} from ${span(flow.offer.startS, flow.offer.stopS)}.`);
    const nodes = PacketHistory.sums(history.drops, "node");
    const named = nodes.slice(0, FlowView.MAX_NODES_NAMED).map(([node]) => `${map.ids[node] ?? "other nodes"} (${PacketHistory.reasons(history.drops.filter((drop) => drop.node === node))})`);
    if (named.length) sentences.push(`Dropped at ${named.join(", ")}${nodes.length > named.length ? ` and ${plural(nodes.length - named.length, "more node")}` : ""}.`);
    const outage = flow.longestOutageS > 0 ? [flow.outageStartS, flow.outageStartS + flow.longestOutageS] : null;
    if (outage) sentences.push(`The black bar is the longest outage, ${seconds(flow.longestOutageS)} from ${seconds(outage[0])}.`);
    $("flow-figures").textContent = sentences.join(" ");
    if (flow.sent) {
      this.charts = [runCharts.delivery($("flow-view"), history, [["delivered", history.delivered]], outage), runCharts.undelivered($("flow-view"), history)].filter(Boolean);
    }
  }

  goTo(path, otherwiseS) {
    this.cursor.set(path?.sentS ?? otherwiseS ?? this.cursor.timeS);
    this.map.reveal([...this.map.selected, ...this.map.path.flatMap((hop) => hop.slice(0, 2))]);
  }

  clear() {
    this.charts.splice(0).forEach((chart) => chart.remove());
    this.map.path = [];
  }

  close() {
    if (!this.flow) return;
    this.clear();
    this.flow = null;
    this.replay.history = this.wholeRun;
    [$("run-view").hidden, $("flow-view").hidden] = [false, true];
    this.map.select([]);
    this.onChange(null);
    this.replay.update();
  }

  /** A path is drawn only for about an interval after its packet, because later packets may have gone another way. */
  showPath() {
    if (!this.flow) return;
    const { timeS } = this.cursor;
    const path = this.paths.findLast(({ sentS }) => sentS <= timeS && timeS - sentS <= 1.5 * this.data.timeline.intervalS);
    const nodes = path?.nodes ?? [];
    this.map.path = nodes.slice(1).map((node, i) => [nodes[i], node, "path"]);
    if (path && path.towards !== null) this.map.path.push([nodes.at(-1), path.towards, path.outcome === "in_flight" ? "path" : "lost"]);
    $("flow-path").textContent = path ? this.describe(path) : this.data.floods ? "A flooded packet has no one path." : "No path was sampled at this time.";
    $("earlier-packet").disabled = !this.paths.some(({ sentS }) => sentS < timeS);
    $("later-packet").disabled = !this.paths.some(({ sentS }) => sentS > timeS);
  }

  describe({ sentS, nodes, outcome, towards }) {
    const [packet, hops, last] = [`The packet of ${seconds(sentS)}`, plural(nodes.length - 1, "hop"), this.map.ids[nodes.at(-1)]];
    if (outcome === "delivered") return `${packet} arrived after ${hops}.`;
    if (outcome === "in_flight") return `${packet} was last seen at ${last}, after ${hops}.`;
    return `${packet} was dropped for ${outcome} at ${last}, after ${hops}${towards === null ? "" : `: its frame to ${this.map.ids[towards]} was lost`}.`;
  }
}
