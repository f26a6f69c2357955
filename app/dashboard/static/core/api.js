// The public API, as the signed-in user. Addresses are relative to /v1/.
import { withQuery } from "./address.js";
import { h } from "./dom.js";
import { errorFrom, request, unreachable } from "./http.js";
import { forgetSession, sessionToken } from "./session.js";
import { viewSignal } from "./view-lifetime.js";

function noticeSignOut(error) {
  if (error.status === 401) forgetSession(error.message);
  throw error;
}

const ask = (method, address, options) => request(method, address, sessionToken(), options).catch(noticeSignOut);

/** A read is abandoned when the user leaves the view. */
export async function get(address, query) {
  return (await ask("GET", withQuery(address, query), { signal: viewSignal() })).json();
}

/** For lists that are short by nature, such as the datasets to choose from. */
export async function getAll(address, query) {
  return (await get(address, { ...query, page_size: 10_000 })).items;
}

export async function send(method, address, body) {
  const response = await ask(method, address, { body });
  return response.status === 204 ? null : response.json();
}

/** A plain link cannot carry the token, so the file is fetched first. */
export async function download(address, query, filename) {
  const href = URL.createObjectURL(await (await ask("GET", withQuery(address, query))).blob());
  h("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** By XMLHttpRequest, since fetch cannot tell how much has been sent. */
export function sendFile(address, query, file, onProgress, signal) {
  const sent = new Promise((resolve, reject) => {
    const upload = new XMLHttpRequest();
    upload.open("POST", `/v1/${withQuery(address, { ...query, filename: file.name })}`);
    upload.setRequestHeader("Authorization", `Bearer ${sessionToken()}`);
    upload.setRequestHeader("Content-Type", "application/octet-stream");
    upload.upload.onprogress = (event) => onProgress(event.loaded / (event.total || 1));
    upload.onload = () =>
      upload.status === 202 ? resolve(JSON.parse(upload.response)) : reject(errorFrom(upload.status, upload.response));
    upload.onerror = () => reject(unreachable());
    upload.onabort = () => reject(signal.reason);
    signal.addEventListener("abort", () => upload.abort());
    upload.send(file);
  });
  return sent.catch(noticeSignOut);
}
