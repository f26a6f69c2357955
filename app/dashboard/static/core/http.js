// One request to the API, with every failure turned into an error that can be shown as it is.

const UNREACHABLE = "The service cannot be reached. Check that it is running, and your connection.";

/** It has the fields of a problem document. Its `message` is the one that leaves out the advice for programs. */
export class ApiError extends Error {
  constructor(problem) {
    super(problem.message);
    Object.assign(this, { remedies: [] }, problem);
  }
}

export const unreachable = () => new ApiError({ status: 0, title: "No connection", message: UNREACHABLE });

export function errorFrom(status, text) {
  try {
    const problem = JSON.parse(text);
    if (problem.type?.startsWith("/problems/")) return new ApiError(problem);
  } catch {
    // A proxy's error page is no problem document.
  }
  const message = `The service answered with the status ${status}. Try again shortly.`;
  return new ApiError({ status, title: "Unexpected answer", message });
}

export async function request(method, address, token, { body, signal } = {}) {
  const headers = { Authorization: `Bearer ${token}`, ...(body && { "Content-Type": "application/json" }) };
  let response;
  try {
    response = await fetch(`/v1/${address}`, { method, headers, signal, body: body && JSON.stringify(body) });
  } catch (error) {
    throw signal?.aborted ? error : unreachable();
  }
  if (!response.ok) throw errorFrom(response.status, await response.text());
  return response;
}
