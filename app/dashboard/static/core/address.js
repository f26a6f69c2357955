// Addresses, of views and of the API. As tags of template strings, these encode whatever is put into them.
import { viewSignal } from "./view-lifetime.js";

export const path = (texts, ...parts) => String.raw({ raw: texts }, ...parts.map(encodeURIComponent));

export const to = (texts, ...parts) => `#/${path(texts, ...parts)}`;

/** A list repeats its parameter, and an empty value is left out. */
export function withQuery(address, query = {}) {
  const pairs = Object.entries(query).flatMap(([name, value]) => [value].flat().map((each) => [name, each]));
  const search = String(new URLSearchParams(pairs.filter(([, value]) => value != null && value !== "")));
  return search ? `${address}?${search}` : address;
}

export function currentAddress() {
  const [route, search] = location.hash.replace(/^#\/?/, "").split("?");
  return { route, query: Object.fromEntries(new URLSearchParams(search)) };
}

/** Keeps a filter in the address, without drawing the view anew. */
export function updateQuery(changes) {
  const { route, query } = currentAddress();
  history.replaceState(history.state, "", withQuery(`#/${route}`, { ...query, ...changes }));
}

export function go(address) {
  location.hash = address;
}

/** Goes to `addressOf(answer)` once a request is answered, unless the user has left the view meanwhile. */
export async function goAfter(request, addressOf) {
  const lifetime = viewSignal();
  const answer = await request;
  if (!lifetime.aborted) go(addressOf(answer));
}
