/** The side panels of the live map that tell of the run, a node and a pair. This file makes no requests. */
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
  const motion = node.motion ?? node.stoppedMotion;
  const point = motion?.point;
  const known = new Set(node.believedLinks.flat());
  fill(
    "position",
    node.stoppedMotion ? "Stopped by a fault, so it neither sends nor receives. It is at " : "",
    motion
      ? `${point.latDeg.toFixed(4)}, ${point.lonDeg.toFixed(4)}; ${count(Math.round(point.altM))} m; ${motion.headingDeg.toFixed(0)}° at ${motion.speedMps.toFixed(1)} m/s`
      : "Absent: it has landed, or has not yet appeared.",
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
      ["packets", `${count(node.sent)} sent, ${count(node.delivered)} received, ${count(node.forwarded)} forwarded, ${count(node.buffered)} held`],
      ["drops", ...commaSeparated(Object.entries(node.dropped).map(([reason, number]) => `${count(number)} ${reason}`))],
      ["its own view", `${count(node.believedLinks.length)} links among ${count(known.size)} nodes (dotted)`],
    ]),
  );
  map.knownLinks = map.selected.length > 1 ? [] : node.believedLinks.map((ends) => ends.map((id) => map.indexOf.get(id)));
}

/** Whether a hop of a path that arrived can no longer be made, because of a fault or an absent node. */
function hasBroken(map, hops) {
  const isCut = (a, b) => map.frame.cuts.some((cut) => cut[2] && cut.slice(0, 2).includes(a) && cut.slice(0, 2).includes(b));
  return hops.some(([a, b]) => !map.nodes.has(a) || !map.nodes.has(b) || isCut(a, b));
}

function describeNoPath(path) {
  if (path.hops.length) return `The path that the packet of ${path.sentS.toFixed(1)} s took has broken.`;
  if (!path.flowing) return "No packets go this way. Start a flow to see their path.";
  return path.lastSeenS === null ? "None of the flow's packets has been seen on the air yet." : `No packet has been seen on its way since ${path.lastSeenS.toFixed(1)} s.`;
}

function showPair(map, why, path) {
  const hops = path.hops.map((hop) => [map.indexOf.get(hop.from), map.indexOf.get(hop.to), markOfMode(hop.mode)]);
  if (hops.length && !["arrived", "ended"].includes(path.outcome)) hops.at(-1)[2] = "lost";
  const holds = hops.length > 0 && !(path.outcome === "arrived" && (!why.path.length || hasBroken(map, hops)));
  map.path = holds ? hops : [];
  const modes = [...Map.groupBy(path.hops.filter((hop) => hop.mode), (hop) => hop.mode)].map(([mode, hops]) => {
    const label = createElement("b", {}, `${hops.length} ${mode}`);
    label.style.color = MARKS[markOfMode(mode)].colour;
    return label;
  });
  const outcome = { arrived: "arrived", ended: "was dropped or is held" }[path.outcome] ?? `was lost (${path.outcome})`;
  fill(
    "route",
    ...(holds
      ? [`The packet of ${path.sentS.toFixed(1)} s ${outcome} after ${plural(hops.length, "hop")}`, ...(modes.length ? [": ", ...commaSeparated(modes)] : []), "."]
      : [describeNoPath(path)]),
  );
  fill("hops", ...(holds ? path.hops : []).map((hop) => createElement("li", { className: markOfMode(hop.mode) }, `${hop.to} ${hop.mode}`)));
  fill(
    "why",
    definitionList([
      ...why.radios.map((radio) => [radio.name, `${radio.up ? "up" : "down"}: ${radio.reason}`]),
      ["shortest path", why.path.length ? plural(why.path.length - 1, "hop") : "none: the network is split"],
    ]),
  );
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
      : `${count(counts.nodesPresent)} nodes; ${count(counts.sent)} packets sent, ${count(counts.delivered)} delivered, ${count(counts.dropped)} dropped, ${count(counts.sent - counts.delivered - counts.dropped)} on their way or not yet reported; ${count(counts.lateFrames)} late frames`;
  const problems = status.problems.slice(0, 3).map((problem) => `Problem: ${problem}`);
  if (status.problems.length > 3) problems.push(`'skymesh status' lists all ${count(status.problems.length)} problems.`);
  if (status.invalidBecause.length) problems.push(`The run is invalid: ${status.invalidBecause[0]}`);
  else if (status.degradedBecause.length) problems.push(`The run is degraded: ${status.degradedBecause[0]}`);
  fill("trouble", ...problems.map((text) => createElement("p", {}, text)));
  $("pause").textContent = status.paused ? "Resume" : "Pause";
  $("paused").hidden = !status.paused;
}
