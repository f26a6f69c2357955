// From the address to a view, with the loading and error states that all views share.
import { emptyState, errorState, loadingState } from "../widgets/states.js";
import { currentAddress } from "./address.js";
import { fill, h } from "./dom.js";
import { words } from "./format.js";
import { startView, isAbortError } from "./view-lifetime.js";

const main = document.querySelector("main");
let viewsShown = 0;

export async function show(view) {
  const lifetime = startView();
  fill(main, loadingState());
  let content;
  try {
    content = await view();
  } catch (error) {
    if (isAbortError(error)) return;
    content = error.status === 404 ? notFound(error) : errorState(error, () => show(view), "h1");
  }
  if (lifetime.aborted) return;
  fill(main, content);
  document.title = [main.querySelector("h1")?.textContent, "Cometary"].filter(Boolean).join(" · ");
  // After a step within the dashboard, the keyboard goes on from the new view and not from the menu.
  const start = main.querySelector("[autofocus]") ?? (viewsShown++ ? main : null);
  start?.focus({ preventScroll: true });
  scrollTo(0, 0);
}

/** Trying again would not help, so the way on is the section's front page. */
function notFound({ title, message }) {
  const [section] = currentAddress().route.split("/");
  const onward = h("a.button", { href: `#/${section}` }, `Go to ${words(section || "fraud")}`);
  return Object.assign(emptyState(title, message, onward, "h1"), { role: "alert" });
}

export function showRoute(routes) {
  const { route, query } = currentAddress();
  for (const [pattern, view] of Object.entries(routes)) {
    const match = route.match(`^${pattern.replace(/:(\w+)/g, "(?<$1>[^/]+)")}/?$`);
    if (!match) continue;
    const parts = Object.entries(match.groups ?? {}).map(([name, part]) => [name, decodeURIComponent(part)]);
    return view({ ...Object.fromEntries(parts), query });
  }
  return emptyState("No such page", "The address may be mistyped.", h("a.button", { href: "#/" }, "Start again"), "h1");
}
