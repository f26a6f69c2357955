// The browser keeps a session's token, which expires, and never the API key.
import { ApiError, request } from "./http.js";

const STORED = "cometary.session";
let session = null;
let onEnd = () => {};

export const sessionToken = () => localStorage.getItem(STORED);

export const mayWrite = () => session?.scope === "write";

export function whenSessionEnds(listener) {
  onEnd = listener;
  // Another tab has signed in or out.
  addEventListener("storage", (event) => {
    if (event.key !== STORED) return;
    session = null;
    listener();
  });
}

/** Takes an API key or a link's token. */
export async function signIn(secret) {
  if (!/^[ -~]+$/.test(secret))
    throw new ApiError({ status: 401, title: "Unauthorized", message: "That is no API key. Paste it again." });
  const { token, ...started } = await (await request("POST", "session", secret)).json();
  localStorage.setItem(STORED, token);
  session = started;
}

export async function resumeSession() {
  if (session || !sessionToken()) return session;
  try {
    session = await (await request("GET", "session", sessionToken())).json();
  } catch (error) {
    if (error.status !== 401) throw error;
    localStorage.removeItem(STORED);
  }
  return session;
}

export async function signOut() {
  try {
    await request("DELETE", "session", sessionToken());
  } catch (error) {
    if (error.status !== 401) throw error;
  }
  forgetSession();
}

export function forgetSession(reason) {
  if (!session) return;
  session = null;
  localStorage.removeItem(STORED);
  onEnd(reason);
}
