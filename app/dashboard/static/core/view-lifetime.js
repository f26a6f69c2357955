// An abort signal for the view that is shown. Its reads, timers and charts end with it.

let lifetime = new AbortController();

export const viewSignal = () => lifetime.signal;

export function startView() {
  lifetime.abort();
  lifetime = new AbortController();
  return lifetime.signal;
}

export const isAbortError = (error) => error.name === "AbortError";

/** Ends after this long, or later if the tab is hidden by then. */
export async function pause(seconds) {
  await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
  if (document.hidden)
    await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
}
