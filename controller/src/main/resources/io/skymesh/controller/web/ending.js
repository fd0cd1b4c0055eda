/** Tells the user how the run has ended, or why the page has lost touch with it. */
const VERDICTS = { ok: "the host kept up", degraded: "doubt the delays", invalid: "do not use this run" };

/** The page holds the report itself, because the run's server ends with the run. */
function showEnding({ state, outcome, verdict, page }) {
  const remarks = outcome.remarks.slice(0, 6).map((remark) => createElement("li", {}, remark.text));
  const parts = [createElement("h2", {}, outcome.headline), createElement("ul", {}, ...remarks)];
  if (page) {
    const href = URL.createObjectURL(new Blob([page], { type: "text/html;charset=utf-8" }));
    const open = createElement("a", { id: "report", href, target: "_blank" }, "Open the report");
    parts.push(
      createElement("p", { className: "quiet" }, `Verdict on the host: ${verdict} (${VERDICTS[verdict]})`),
      createElement("p", {}, open, " or ", createElement("a", { href, download: "report.html" }, "save it"), "."),
    );
  }
  Object.assign($("ending"), { hidden: false, className: outcome.level.toLowerCase() }).replaceChildren(...parts);
  $("pause").textContent = "Pause";
  $("clock").textContent = { finished: "The run has finished.", failed: "The run has failed.", interrupted: "The run was interrupted." }[state];
  // The run's last seconds never reach the charts and counts, so they would contradict the outcome.
  for (const id of ["counts", "trouble", "paused", "delivery", "delay", "lateness"]) $(id).hidden = true;
}

/** Shows the state of the contact with the run: `live`, `silent`, `gone`, or `other` with that run's status. */
function showContact(contact, last, other) {
  const since = last && last.phase !== "waiting" ? ` It was last seen at ${describeTime(last)}.` : "";
  const content = {
    live: [],
    silent: [`The run does not answer: it is suspended, or its host is overloaded.${since} This page keeps trying.`],
    gone: [`The run has gone without an outcome: it was killed, or the connection to it has closed.${since} Its folder has what was measured.`],
    other: [`A different run${other?.runId ? `, ${other.scenario},` : ""} is now at this address. `, createElement("a", { href: "" }, "Show that run"), "."],
  }[contact];
  Object.assign($("contact"), { hidden: !content.length, className: contact });
  fill("contact", ...content);
}
