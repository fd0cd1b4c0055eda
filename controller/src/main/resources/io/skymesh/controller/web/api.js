/** Calls the run's public HTTP API. */
const TIMEOUT_MS = 4000;

/** A failure has a `status` if the run has refused the request. It is named TimeoutError if no answer began in time. */
async function call(route, options = {}, timeoutMs = TIMEOUT_MS) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(new DOMException("the run does not answer", "TimeoutError")), timeoutMs);
  const answer = await fetch(route, { ...options, signal: abort.signal }).finally(() => clearTimeout(timer));
  const body = await answer.json();
  if (!answer.ok) throw Object.assign(new Error(body.error), { status: answer.status });
  return body;
}

const get = (route, query = {}, timeoutMs) => call(`${route}?${new URLSearchParams(query)}`, {}, timeoutMs);

/** Sends a request that steers the run, and asks for the run's token if it needs one. */
async function send(method, route, body) {
  const token = sessionStorage.getItem("token");
  try {
    return await call(route, { method, headers: token ? { Authorization: `Bearer ${token}` } : {}, body: body && JSON.stringify(body) }, 4 * TIMEOUT_MS);
  } catch (failure) {
    const typed = failure.status === 401 && prompt(`${token ? "That token is wrong. " : ""}This run is steered with its token (SKYMESH_TOKEN):`);
    if (!typed) throw failure;
    if (!/^[ -~]+$/.test(typed)) throw new Error("a token has only plain ASCII characters");
    sessionStorage.setItem("token", typed.trim());
    return send(method, route, body);
  }
}
