/** Keeps the live map up to date, and turns clicks into calls of the run's public HTTP API. */
const map = new NetworkMap();
const POLL_MS = 500;
let state = null;
let statusAt = 0;
let placing = false;
let flows = [];
let polls = 0;
let drawnAt = 0;
let touchedAt = 0;

async function call(route, options) {
  const answer = await fetch(route, options);
  const body = await answer.json();
  if (!answer.ok) throw Object.assign(new Error(body.error), { status: answer.status });
  return body;
}

const get = (route, query = {}) => call(`${route}?${new URLSearchParams(query)}`);

function showMessage(text) {
  $("message").textContent = text;
  clearTimeout(showMessage.timer);
  showMessage.timer = setTimeout(() => ($("message").textContent = ""), 8000);
}

/** Sends a request that steers the run. If the request is refused, this shows why and returns null. */
async function sendOrder(method, route, body) {
  try {
    const token = sessionStorage.getItem("token");
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    return await call(route, { method, headers, body: body && JSON.stringify(body) });
  } catch (failure) {
    const token = failure.status === 401 && prompt("This run is steered with its token (SKYMESH_TOKEN):");
    if (token) {
      sessionStorage.setItem("token", token.trim());
      return sendOrder(method, route, body);
    }
    showMessage(failure.message);
    return null;
  }
}

const selectedIds = () => map.selected.map((index) => map.ids[index]);

async function refreshSelection() {
  const [a, b] = selectedIds();
  if (a === undefined) return;
  const [node, why, path] = await Promise.all([
    get("node", { id: a }),
    ...(b === undefined ? [] : [get("why", { a, b }), get("path", { from: a, to: b })]),
  ]);
  if (selectedIds()[0] !== a || selectedIds()[1] !== b) return;
  showNode(map, node);
  if (why) showPair(map, why, path);
}

map.onSelect = () => {
  const [a, b] = selectedIds();
  const node = map.nodes.get(map.selected[0]);
  [map.path, map.knownLinks] = [[], []];
  $("help").hidden = a !== undefined;
  $("node").hidden = a === undefined;
  $("alone").hidden = b !== undefined;
  $("pair").hidden = b === undefined;
  $("title").textContent = b === undefined ? a : `${a} → ${b}`;
  [$("search").value, $("other").value] = [a ?? "", b ?? ""];
  [$("heading").value, $("speed").value] = [node?.heading ?? "", node?.speed ?? ""];
  for (const id of ["position", "neighbours", "details", "route", "hops", "why"]) fill(id);
  refreshSelection().catch((failure) => showMessage(failure.message));
};

map.onDrop = async (index, [lat, lon]) => {
  const dragged = map.dragged.get(index);
  const done = await sendOrder("POST", "moves", { node: map.ids[index], at: { lat: lat.toFixed(8), lon: lon.toFixed(8) } });
  dragged.untilS = done?.atS ?? 0;
};

map.onPlace = ([lat, lon]) => {
  if (!placing) return false;
  setPlacing(false);
  const heights = [...map.nodes.values()].map((node) => node.alt).sort((a, b) => a - b);
  const at = { lat: lat.toFixed(8), lon: lon.toFixed(8), alt: `${heights[heights.length >> 1] ?? 0}m` };
  sendOrder("POST", "nodes", { id: $("new-id").value.trim() || undefined, at }).then(() => ($("new-id").value = ""));
  return true;
};

function setPlacing(on) {
  placing = on;
  $("placing").hidden = !on;
  map.canvas.classList.toggle("placing", on);
}

function onSubmit(id, action) {
  $(id).onsubmit = (event) => {
    event.preventDefault();
    action(...selectedIds());
  };
}

$("other").onchange = () => map.search($("other"), 1);
$("add").onclick = () => setPlacing(!placing);
$("pause").onclick = () => sendOrder("POST", state?.paused ? "resume" : "pause");
$("stop").onclick = () => sendOrder("POST", "faults", { stop: selectedIds()[0] });
$("cut").onclick = () => sendOrder("POST", "faults", { cut: selectedIds() });
$("swap").onclick = () => map.select(map.selected.toReversed());
onSubmit("steer", (node) => sendOrder("POST", "moves", { node, heading: `${$("heading").value}deg`, speed: `${$("speed").value}m/s` }));
onSubmit("flow", async (from, to) => {
  const flow = await sendOrder("POST", "flows", { from, to, rate: $("rate").value });
  if (flow) flows.push(flow);
});

function describe(event) {
  try {
    return Object.entries(JSON.parse(event)).flat(2).join(" ");
  } catch {
    return event;
  }
}

async function refreshOrders() {
  const faults = (await get("faults")).filter((fault) => (fault.untilS ?? Infinity) > state.timeS + 0.5);
  const endFlow = async (flow) => (await sendOrder("DELETE", `flows/${flow.id}`)) && (flows = flows.filter((other) => other !== flow));
  showOrders([
    ...faults.map((fault) => [describe(fault.event), () => sendOrder("DELETE", `faults/${fault.id}`)]),
    ...flows.map((flow) => [`flow ${flow.from} → ${flow.to}, ${rate(flow.bitsPerS)}`, () => endFlow(flow)]),
  ]);
}

async function refreshMap() {
  const { ids, frame } = await get("map");
  map.setIds(ids);
  if (!map.projection && frame.nodes.length) map.centre(frame.nodes);
  if (map.projection) map.setFrame(frame);
  for (const [index, dragged] of map.dragged) if (frame.timeS > dragged.untilS - 0.001) map.dragged.delete(index);
}

async function poll() {
  try {
    const before = performance.now();
    state = await get("status");
    statusAt = (before + performance.now()) / 2;
    showStatus(state);
    if (state.phase === "running") {
      await refreshMap();
      if (polls++ % 2 === 0) await Promise.all([get("vitals").then(showSparklines), refreshOrders(), refreshSelection()]);
    } else if (state.verdict || state.failure) {
      $("clock").replaceChildren(state.failure ?? createElement("a", { href: "report.html" }, `finished, verdict ${state.verdict}`));
    }
  } catch (failure) {
    if (failure instanceof TypeError) {
      state = null;
      $("clock").textContent = "the run has ended or cannot be reached";
    }
  }
  setTimeout(poll, state ? POLL_MS : 4 * POLL_MS);
}

function animate(now) {
  requestAnimationFrame(animate);
  // A wide view changes by less than a pixel a second, and the run needs the processor more.
  if (map.view.metresPerPixel > 200 && now - touchedAt > 500 && now - drawnAt < 250) return;
  drawnAt = now;
  const moving = state?.phase === "running" && !state.paused && state.timeS > 0;
  const nowS = moving ? state.timeS + ((now - statusAt) / 1000) * state.speed : map.frame.timeS;
  map.draw((node) => NetworkMap.extrapolate(node, Math.min(nowS - map.frame.timeS, 3)));
}

for (const kind of ["pointermove", "pointerup", "wheel", "change"]) addEventListener(kind, () => (touchedAt = performance.now()));
poll();
requestAnimationFrame(animate);
