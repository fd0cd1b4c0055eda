/** The side panels of the live map. They only show; live.js asks and orders. */
const count = (number) => number.toLocaleString("en-US");

/** Replaces an element's content unless it reads the same, so that a click on it is not lost. */
function fill(id, ...children) {
  const fresh = make("div", {}, ...children);
  if (fresh.textContent !== $(id).textContent) $(id).replaceChildren(...fresh.childNodes);
}

function facts(rows) {
  return make("dl", {}, ...rows.flatMap(([name, ...value]) => [make("dt", {}, name), make("dd", {}, ...value)]));
}

function listed(items, none = "none") {
  return items.length ? items.flatMap((item, i) => (i ? [", ", item] : [item])) : [none];
}

function nodeLink(map, id) {
  return make("button", { className: "link", onclick: () => map.choose([map.indexOf.get(id)]) }, id);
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
  fill("neighbours", facts([["neighbours", ...listed(node.neighbours.slice(0, 40).map((id) => nodeLink(map, id))), node.neighbours.length > 40 ? ", ..." : ""]]));
  fill(
    "details",
    facts([
      ...node.terminals.map((aim) => [
        `terminal ${aim.terminal}`,
        aim.state + (aim.target === null ? "" : ` on ${aim.target}`) + (aim.look && aim.target !== null ? `, at ${aim.look.azimuthDeg.toFixed(0)}°` : ""),
      ]),
      ["queues", ...listed(node.queues.map((queue) => `${queue.radio}${queue.terminal ? ` ${queue.terminal}` : ""}: ${queue.frames}/${queue.room}`))],
      ["packets", `${count(node.sent)} sent, ${count(node.delivered)} received, ${count(node.buffered)} held`],
      ["drops", ...listed(Object.entries(node.dropped).map(([reason, number]) => `${count(number)} ${reason}`))],
      ["its own view", `${count(node.believedLinks.length)} links among ${count(known.size)} nodes (dotted)`],
    ]),
  );
  map.believed = map.chosen.length > 1 ? [] : node.believedLinks.map((ends) => ends.map((id) => map.indexOf.get(id)));
}

function showPair(map, why, path) {
  map.path = path.hops.map((hop) => [map.indexOf.get(hop.from), map.indexOf.get(hop.to), hop.mode]);
  const modes = [...Map.groupBy(path.hops.filter((hop) => hop.mode), (hop) => hop.mode)].map(([mode, hops]) => {
    const label = make("b", {}, `${hops.length} ${mode}`);
    label.style.color = Painter.modeColour(mode);
    return label;
  });
  const fate = { arrived: "arrived", ended: "was dropped or is held" }[path.outcome] ?? `was lost (${path.outcome})`;
  fill(
    "route",
    ...(path.hops.length
      ? [`The packet of ${path.sentS.toFixed(1)} s ${fate} after ${path.hops.length} hops`, ...(modes.length ? [": ", ...listed(modes)] : []), "."]
      : [path.flowing ? "None of the flow's packets has been seen on the air yet." : "No packets go this way. Start a flow to see their path."]),
  );
  fill("hops", ...path.hops.map((hop) => make("li", { className: hop.mode === "greedy" ? "" : "other" }, `${hop.to} ${hop.mode}`)));
  fill(
    "why",
    facts([
      ...why.radios.map((radio) => [radio.name, `${radio.up ? "up" : "down"}: ${radio.reason}`]),
      ["shortest path", why.path.length ? `${why.path.length - 1} hops` : "none: the network is split"],
    ]),
  );
}

function showVital(id, samples, key, text, top = 0) {
  const canvas = $(id).querySelector("canvas");
  [canvas.width, canvas.height] = [canvas.clientWidth * 2, canvas.clientHeight * 2];
  const known = samples.filter((sample) => sample[key] !== null);
  $(id).querySelector("b").textContent = known.length && known.at(-1).timeS > samples.at(-1).timeS - 5 ? text(known.at(-1)[key]) : "-";
  if (!known.length) return;
  const most = top || Math.max(...known.map((sample) => sample[key])) * 1.15 || 1;
  const span = Math.max(samples.at(-1).timeS - samples[0].timeS, 10);
  const points = known.map((sample) => [((sample.timeS - samples[0].timeS) / span) * canvas.width, 3 + (1 - sample[key] / most) * (canvas.height - 6)]);
  const pen = canvas.getContext("2d");
  points.forEach((point) => pen.lineTo(...point));
  Object.assign(pen, { strokeStyle: "#4cc3f0", fillStyle: "#4cc3f022", lineWidth: 3, lineJoin: "round" });
  pen.stroke();
  pen.lineTo(points.at(-1)[0], canvas.height);
  pen.lineTo(points[0][0], canvas.height);
  pen.fill();
}

function showVitals(samples) {
  showVital("delivery", samples, "delivery", (share) => `${Math.floor(share * 1000) / 10}%`, 1);
  showVital("delay", samples, "delayMs", (ms) => `${+ms.toPrecision(3)} ms`);
  showVital("lateness", samples, "latenessMs", (ms) => `${+ms.toPrecision(2)} ms`);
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
  $("counts").textContent = `${count(counts.nodesPresent)} nodes; ${count(counts.sent)} packets sent, ${count(counts.delivered)} delivered, ${count(counts.dropped)} dropped; ${count(counts.lateFrames)} late frames`;
  const trouble = status.problems.slice(0, 3).map((problem) => `Problem: ${problem}`);
  if (status.problems.length > 3) trouble.push(`'skymesh status' lists all ${count(status.problems.length)} problems.`);
  if (status.failure) trouble.unshift(`The run has failed: ${status.failure}`);
  else if (status.invalidBecause.length) trouble.push(`The run is invalid: ${status.invalidBecause[0]}`);
  else if (status.degradedBecause.length) trouble.push(`The run is degraded: ${status.degradedBecause[0]}`);
  fill("trouble", ...trouble.map((text) => make("p", {}, text)));
  $("pause").textContent = status.paused ? "Resume" : "Pause";
}

/** What the user has set going, each with a button that ends it. */
function showOrders(entries) {
  $("orders").hidden = !entries.length;
  fill("undo", ...entries.map(([text, onclick]) => make("li", {}, make("span", {}, text), make("button", { onclick }, "End"))));
}
