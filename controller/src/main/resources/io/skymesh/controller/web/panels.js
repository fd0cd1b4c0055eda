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

function describeTime(status) {
  return `${status.timeS.toFixed(0)}${status.untilStopped ? "" : ` of ${status.durationS}`} s`;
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
      : map.frame.hosts.includes(map.indexOf.get(node.id)) ? "" : "Absent: it has landed, or has not yet appeared.",
  );
  // In a pause the emulator has not yet seen the latest faults, but the map shows them.
  const neighbours = node.neighbours.filter((id) => !hasBroken(map, [node.id, id]));
  fill("neighbours", definitionList([["neighbours", ...commaSeparated(neighbours.slice(0, 40).map((id) => nodeLink(map, id))), neighbours.length > 40 ? ", ..." : ""]]));
  fill(
    "details",
    definitionList([
      ...[map.describeService(map.indexOf.get(node.id))].filter(Boolean).map((text) => ["ground", text]),
      ...node.terminals.map((terminal) => [
        `terminal ${terminal.terminal}`,
        terminal.state + (terminal.target === null ? "" : ` on ${terminal.target}`) + (terminal.look && terminal.target !== null ? `, at ${terminal.look.azimuthDeg.toFixed(0)}° from the nose` : ""),
      ]),
      ["queues", ...commaSeparated(node.queues.map((queue) => `${queue.radio}${queue.terminal ? ` ${queue.terminal}` : ""}: ${queue.frames}/${queue.room}`))],
      ["packets", `${count(node.sent)} sent, ${count(node.delivered)} received, ${count(node.forwarded)} forwarded, ${count(node.buffered)} held`],
      ["drops", ...commaSeparated(Object.entries(node.dropped).map(([reason, number]) => `${count(number)} ${reason}`))],
      ["its own view", `${plural(node.believedLinks.length, "link")} among ${plural(known.size, "node")} (dotted)`],
    ]),
  );
  map.knownLinks = map.selected.length > 1 ? [] : node.believedLinks.map((ends) => ends.map((id) => map.indexOf.get(id)));
}

/** Whether a path through the nodes with these ids meets a cut link, or a node that is stopped or absent. */
function hasBroken(map, ids) {
  const nodes = ids.map((id) => map.indexOf.get(id));
  const isCut = (a, b) => map.frame.cuts.some((cut) => cut[2] && cut.slice(0, 2).includes(a) && cut.slice(0, 2).includes(b));
  return nodes.some((node, i) => (!map.nodes.has(node) && !map.frame.hosts.includes(node)) || (i > 0 && isCut(nodes[i - 1], node)));
}

function describeNoPath(path) {
  if (path.hops.length) return `The path that the packet of ${path.sentS.toFixed(1)} s took has broken.`;
  if (!path.flowing) return "No packets go this way. Start a flow to see their path.";
  return path.lastSeenS === null ? "None of the flow's packets has been seen on the air yet." : `No packet has been seen on its way since ${path.lastSeenS.toFixed(1)} s.`;
}

function showPair(map, why, path, paused) {
  const lost = !["arrived", "ended", null].includes(path.outcome);
  const broken = path.outcome === "arrived" && (!why.path.length || hasBroken(map, [path.hops[0].from, ...path.hops.map((hop) => hop.to)]));
  const hops = broken ? [] : path.hops;
  const made = lost ? hops.slice(0, -1) : hops;
  map.path = hops.map((hop, i) => [map.indexOf.get(hop.from), map.indexOf.get(hop.to), i < made.length ? markOfMode(hop.mode) : "lost"]);
  const modes = [...Map.groupBy(made.filter((hop) => hop.mode), (hop) => hop.mode)].map(([mode, some]) => {
    const label = createElement("b", {}, `${some.length} ${mode}`);
    label.style.color = MARKS[markOfMode(mode)].colour;
    return label;
  });
  const last = hops.at(-1);
  const outcome = lost ? `was dropped for ${path.outcome} at ${last.from}, bound for ${last.to},` : path.outcome === "arrived" ? "arrived" : `was dropped or is held at ${last?.to}`;
  fill(
    "route",
    ...(last
      ? [`The packet of ${path.sentS.toFixed(1)} s ${outcome} after ${plural(made.length, "hop")}`, ...(modes.length ? [": ", ...commaSeparated(modes)] : []), "."]
      : [describeNoPath(path)]),
  );
  fill("hops", ...made.map((hop) => createElement("li", { className: markOfMode(hop.mode) }, `${hop.to} ${hop.mode}`)));
  const shortest = !why.path.length ? "none: the network is split" : plural(why.path.length - 1, "hop") + (paused && hasBroken(map, why.path) ? ", before the latest fault" : "");
  fill("why", definitionList([...why.radios.map((radio) => [radio.name, `${radio.up ? "up" : "down"}: ${radio.reason}`]), ["shortest path", shortest], ...[why.a, why.b].filter((end) => end.ground).map((end) => ["ground", end.ground])]));
}

function describeSpeed(status) {
  if (status.phase !== "running" || status.paused) return "";
  if (status.heldFor) return `; time is held for ${status.heldFor}`;
  return status.elastic || status.timeScale !== 1 ? ` at ${Math.round(100 * status.speed)}% of real speed` : "";
}

function showStatus(status, map) {
  const counts = status.counts;
  document.title = `${status.scenario} - Skymesh`;
  $("name").textContent = status.scenario;
  $("clock").textContent =
    status.phase === "waiting"
      ? `${count(status.nodesReady)} of ${count(status.nodes)} nodes ready`
      : `${describeTime(status)} in ${status.runtime}, ${status.paused ? "paused" : status.phase}${describeSpeed(status)}`;
  $("counts").textContent =
    status.phase === "waiting"
      ? ""
      : `${plural(map.projection ? map.nodes.size : counts.nodesPresent, "node")}; ${count(counts.sent)} packets sent, ${count(counts.delivered)} delivered, ${count(counts.dropped)} dropped, ${count(counts.sent - counts.delivered - counts.dropped)} on their way or not yet reported; ${count(counts.lateFrames)} late frames`;
  const problems = status.problems.slice(0, 3).map((problem) => `Problem: ${problem}`);
  if (status.problems.length > 3) problems.push(`'skymesh status' lists all ${count(status.problems.length)} problems.`);
  if (status.invalidBecause.length) problems.push(`The run is invalid: ${status.invalidBecause[0]}`);
  else if (status.degradedBecause.length) problems.push(`The run is degraded: ${status.degradedBecause[0]}`);
  fill("trouble", ...problems.map((text) => createElement("p", {}, text)));
  $("pause").textContent = status.paused ? "Resume" : "Pause";
  $("paused").hidden = !status.paused;
}
