/** Joins the parts of the report's page. */
const data = JSON.parse($("data").textContent);
const map = new NetworkMap();
const cursor = new TimeCursor(data.endS, data.annotations);
const wholeRun = new PacketHistory(data.history, data.packets, data.endS);
const replay = new Replay(map, cursor, wholeRun);
const runCharts = new RunCharts(data, cursor);
const flowView = new FlowView(data, cursor, replay, runCharts);
const flowTable = new FlowTable(data, (id) => show(() => flowView.open(id)));
flowView.onChange = (id) => flowTable.mark(id);

/** Changes what the map shows, and scrolls to the map if it is not in view. */
function show(change) {
  cursor.setPlaying(false);
  change();
  const box = document.querySelector(".map").getBoundingClientRect();
  if (box.top < 0 || box.bottom > innerHeight) $("stage").scrollIntoView();
}

function showRemark({ time, flow }) {
  if (flow !== undefined) return flowView.open(+flow, +time);
  flowView.close();
  cursor.set(+time);
}

/** Fills a table's body, and shows its section if it has rows. A row has its cells, and what a click on it changes. */
function fillTable(id, rows) {
  for (const [cells, change] of rows) {
    $(id).append(createElement("tr", { tabIndex: 0, onclick: () => show(change) }, ...cells.map((cell) => createElement("td", {}, cell))));
  }
  $(id).closest("section").hidden = !rows.length;
}

function listAnnotations() {
  const rows = data.annotations.map(({ startS, endS, text, nodes }, index) => {
    const goTo = () => {
      cursor.set(startS);
      map.reveal(nodes);
    };
    return [[`${index + 1}`, seconds(startS), endS > startS ? seconds(endS) : "", text], goTo];
  });
  fillTable("annotation-rows", rows);
}

/** Lists the nodes at which packets were dropped. A row goes to the node's worst time. */
function listDropsByNode() {
  const byNode = Map.groupBy(wholeRun.drops, (drop) => drop.node);
  const rows = PacketHistory.sums(wholeRun.drops, "node").map(([node, packets]) => {
    const [[interval]] = PacketHistory.sums(byNode.get(node), "interval");
    const [fromS, untilS] = wholeRun.edgesS.slice(interval);
    const cells = [map.ids[node] ?? "not told apart", count(packets), PacketHistory.reasons(byNode.get(node)), span(fromS, untilS)];
    const goTo = () => {
      showRemark({ time: (fromS + untilS) / 2 });
      map.select(node < 0 ? [] : [node]);
      map.reveal(map.selected);
    };
    return [cells, goTo];
  });
  fillTable("drop-rows", rows);
}

function animate(now) {
  cursor.advance((now - (animate.before ?? now)) / 1000);
  animate.before = now;
  replay.draw();
  requestAnimationFrame(animate);
}

for (const button of document.querySelectorAll("[data-time]")) button.onclick = () => show(() => showRemark(button.dataset));
addEventListener("keydown", (event) => event.key === "Enter" && event.target.tagName === "TR" && event.target.click());
$("track").hidden = !data.annotations.length;
runCharts.showOverTime(wholeRun);
runCharts.showDistributions();
listAnnotations();
listDropsByNode();
cursor.set(+(document.querySelector(".failed > [data-time]")?.dataset.time ?? wholeRun.worstTimeS() ?? document.querySelector("[data-time]")?.dataset.time ?? data.endS / 2));
requestAnimationFrame(animate);
