/** The side panels of the live map. This file only displays data, and live.js makes all the requests. */
const count = (number) => number.toLocaleString("en-US");

/** Replaces an element's content only if its text has changed, so that a click on it is not lost. */
function fill(id, ...children) {
  const fresh = createElement("div", {}, ...children);
  if (fresh.textContent !== $(id).textContent) $(id).replaceChildren(...fresh.childNodes);
}

function definitionList(rows) {
  return createElement("dl", {}, ...rows.flatMap(([name, ...value]) => [createElement("dt", {}, name), createElement("dd", {}, ...value)]));
}

function commaSeparated(items, none = "none") {
  return items.length ? items.flatMap((item, i) => (i ? [", ", item] : [item])) : [none];
}

function nodeLink(map, id) {
  return createElement("button", { className: "link", onclick: () => map.select([map.indexOf.get(id)]) }, id);
}

function showNode(map, node) {
  const motion = node.motion;
  const point = motion?.point;
  const known = new Set(node.believedLinks.flat());
  fill(
    "position",
    motion
      ? `${point.latDeg.toFixed(4)}, ${point.lonDeg.toFixed(4)}; ${count(Math.round(point.altM))} m; ${motion.headingDeg.toFixed(0)}° at ${motion.speedMps.toFixed(1)} m/s`
      : "absent",
  );
  fill("neighbours", definitionList([["neighbours", ...commaSeparated(node.neighbours.slice(0, 40).map((id) => nodeLink(map, id))), node.neighbours.length > 40 ? ", ..." : ""]]));
  fill(
    "details",
    definitionList([
      ...node.terminals.map((terminal) => [
        `terminal ${terminal.terminal}`,
        terminal.state + (terminal.target === null ? "" : ` on ${terminal.target}`) + (terminal.look && terminal.target !== null ? `, at ${terminal.look.azimuthDeg.toFixed(0)}°` : ""),
      ]),
      ["queues", ...commaSeparated(node.queues.map((queue) => `${queue.radio}${queue.terminal ? ` ${queue.terminal}` : ""}: ${queue.frames}/${queue.room}`))],
      ["packets", `${count(node.sent)} sent, ${count(node.delivered)} received, ${count(node.buffered)} held`],
      ["drops", ...commaSeparated(Object.entries(node.dropped).map(([reason, number]) => `${count(number)} ${reason}`))],
      ["its own view", `${count(node.believedLinks.length)} links among ${count(known.size)} nodes (dotted)`],
    ]),
  );
  map.knownLinks = map.selected.length > 1 ? [] : node.believedLinks.map((ends) => ends.map((id) => map.indexOf.get(id)));
}

function showPair(map, why, path) {
  map.path = path.hops.map((hop) => [map.indexOf.get(hop.from), map.indexOf.get(hop.to), hop.mode]);
  const modes = [...Map.groupBy(path.hops.filter((hop) => hop.mode), (hop) => hop.mode)].map(([mode, hops]) => {
    const label = createElement("b", {}, `${hops.length} ${mode}`);
    label.style.color = MapRenderer.modeColour(mode);
    return label;
  });
  const outcome = { arrived: "arrived", ended: "was dropped or is held" }[path.outcome] ?? `was lost (${path.outcome})`;
  fill(
    "route",
    ...(path.hops.length
      ? [`The packet of ${path.sentS.toFixed(1)} s ${outcome} after ${path.hops.length} hops`, ...(modes.length ? [": ", ...commaSeparated(modes)] : []), "."]
      : [path.flowing ? "None of the flow's packets has been seen on the air yet." : "No packets go this way. Start a flow to see their path."]),
  );
  fill("hops", ...path.hops.map((hop) => createElement("li", { className: hop.mode === "greedy" ? "" : "other" }, `${hop.to} ${hop.mode}`)));
  fill(
    "why",
    definitionList([
      ...why.radios.map((radio) => [radio.name, `${radio.up ? "up" : "down"}: ${radio.reason}`]),
      ["shortest path", why.path.length ? `${why.path.length - 1} hops` : "none: the network is split"],
    ]),
  );
}

function showSparkline(id, samples, key, text, top = 0) {
  const canvas = $(id).querySelector("canvas");
  [canvas.width, canvas.height] = [canvas.clientWidth * 2, canvas.clientHeight * 2];
  const known = samples.filter((sample) => sample[key] !== null);
  $(id).querySelector("b").textContent = known.length && known.at(-1).timeS > samples.at(-1).timeS - 5 ? text(known.at(-1)[key]) : "-";
  if (!known.length) return;
  const max = top || Math.max(...known.map((sample) => sample[key])) * 1.15 || 1;
  const span = Math.max(samples.at(-1).timeS - samples[0].timeS, 10);
  const points = known.map((sample) => [((sample.timeS - samples[0].timeS) / span) * canvas.width, 3 + (1 - sample[key] / max) * (canvas.height - 6)]);
  const context = canvas.getContext("2d");
  points.forEach((point) => context.lineTo(...point));
  Object.assign(context, { strokeStyle: "#4cc3f0", fillStyle: "#4cc3f022", lineWidth: 3, lineJoin: "round" });
  context.stroke();
  context.lineTo(points.at(-1)[0], canvas.height);
  context.lineTo(points[0][0], canvas.height);
  context.fill();
}

function showSparklines(samples) {
  showSparkline("delivery", samples, "delivery", (share) => `${Math.floor(share * 1000) / 10}%`, 1);
  showSparkline("delay", samples, "delayMs", (ms) => `${+ms.toPrecision(3)} ms`);
  showSparkline("lateness", samples, "latenessMs", (ms) => `${+ms.toPrecision(2)} ms`);
}

function describeSpeed(status) {
  if (status.phase !== "running" || status.paused) return "";
  if (status.heldFor) return `; time is held for ${status.heldFor}`;
  return status.elastic || status.timeScale !== 1 ? ` at ${Math.round(100 * status.speed)}% of real speed` : "";
}

function showStatus(status) {
  const counts = status.counts;
  document.title = `${status.scenario} - Skymesh`;
  $("name").textContent = status.scenario;
  $("clock").textContent =
    status.phase === "waiting"
      ? `${count(status.nodesReady)} of ${count(status.nodes)} nodes ready`
      : `${status.timeS.toFixed(0)} of ${status.durationS} s in ${status.runtime}, ${status.paused ? "paused" : status.phase}${describeSpeed(status)}`;
  $("counts").textContent =
    status.phase === "waiting"
      ? ""
      : `${count(counts.nodesPresent)} nodes; ${count(counts.sent)} packets sent, ${count(counts.delivered)} delivered, ${count(counts.dropped)} dropped; ${count(counts.lateFrames)} late frames`;
  const problems = status.problems.slice(0, 3).map((problem) => `Problem: ${problem}`);
  if (status.problems.length > 3) problems.push(`'skymesh status' lists all ${count(status.problems.length)} problems.`);
  if (status.failure) problems.unshift(`The run has failed: ${status.failure}`);
  else if (status.invalidBecause.length) problems.push(`The run is invalid: ${status.invalidBecause[0]}`);
  else if (status.degradedBecause.length) problems.push(`The run is degraded: ${status.degradedBecause[0]}`);
  fill("trouble", ...problems.map((text) => createElement("p", {}, text)));
  $("pause").textContent = status.paused ? "Resume" : "Pause";
}

/** Lists the faults and flows that the user has started, each with a button that ends it. */
function showOrders(entries) {
  $("orders").hidden = !entries.length;
  fill("undo", ...entries.map(([text, onclick]) => createElement("li", {}, createElement("span", {}, text), createElement("button", { onclick }, "End"))));
}
