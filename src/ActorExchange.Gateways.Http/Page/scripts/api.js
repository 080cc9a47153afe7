// Longer than the host waits for its history, so that its reason arrives.
const TIMEOUT_MS = 15_000;

/** Problem details from the host, or status 0 if no answer came. */
export class Problem extends Error {
  constructor({ status, detail, field }) {
    super(detail);
    Object.assign(this, { status, field });
  }

  get leavesDoubt() {
    return this.status === 0 || this.status >= 500;
  }
}

// A header holds bytes, and the host reads them as UTF-8.
const asHeader = text => String.fromCharCode(...new TextEncoder().encode(text));

/** Calls the HTTP API as `{ key }`, as `{ account }`, or as nobody. */
export async function call({ key, account }, method, path, body) {
  const headers = {
    ...(key && { Authorization: `Bearer ${asHeader(key)}` }),
    ...(account && { "X-Account": asHeader(account) }),
    ...(body && { "Content-Type": "application/json" }),
  };
  let response, answer;
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    response = await fetch(`api/${path}`, { method, headers, body: JSON.stringify(body), signal });
    answer = await response.json();
  } catch {
    throw new Problem({ status: 0, detail: "no answer from the exchange" });
  }
  if (!response.ok) throw new Problem(answer);
  return answer;
}
