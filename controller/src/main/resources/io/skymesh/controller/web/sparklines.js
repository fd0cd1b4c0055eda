/** The small charts of the live map. */
function showSparkline(id, samples, key, text, top = 0) {
  const canvas = $(id).querySelector("canvas");
  [canvas.width, canvas.height] = [canvas.clientWidth * 2, canvas.clientHeight * 2];
  const known = samples.filter((sample) => sample[key] !== null);
  const latest = known.at(-1);
  const old = latest?.timeS < samples.at(-1)?.timeS - 1.5;
  $(id).querySelector("b").textContent = latest ? text(latest[key]) + (old ? ` at ${latest.timeS.toFixed(0)} s` : "") : "-";
  if (!latest) return;
  const max = top || Math.max(...known.map((sample) => sample[key])) * 1.15 || 1;
  const spanS = Math.max(samples.at(-1).timeS - samples[0].timeS, 10);
  const points = known.map((sample) => [((sample.timeS - samples[0].timeS) / spanS) * canvas.width, 3 + (1 - sample[key] / max) * (canvas.height - 6)]);
  const context = canvas.getContext("2d");
  points.forEach((point) => context.lineTo(...point));
  Object.assign(context, { strokeStyle: "#4cc3f0", fillStyle: "#4cc3f022", lineWidth: 3, lineJoin: "round" });
  context.stroke();
  context.lineTo(points.at(-1)[0], canvas.height);
  context.lineTo(points[0][0], canvas.height);
  context.fill();
}

function showSparklines(samples) {
  showSparkline("delivery", samples, "delivery", percent, 1);
  showSparkline("delay", samples, "delayMs", (ms) => `${+ms.toPrecision(3)} ms`);
  showSparkline("lateness", samples, "latenessMs", (ms) => `${+ms.toPrecision(2)} ms`);
}
