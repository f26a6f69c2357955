// Loading, empty and error states, and regions that pass through them.
import { fill, h, refill } from "../core/dom.js";
import { pause, viewSignal, isAbortError } from "../core/view-lifetime.js";

export const loadingState = () => h("div.state.loading", { role: "status" }, h("span.spinner"), "Loading…");

export function emptyState(title, advice, action, heading = "strong") {
  return h("div.state", h(heading, title), advice && h("p", withCodeSpans(advice)), action);
}

export function errorState(error, retry, heading = "strong") {
  if (!("status" in error)) console.error(error);
  const again = h("button", { type: "button", onclick: retry }, "Try again");
  return h(
    "div.state.failed",
    { role: "alert" },
    h(heading, error.title ?? "Something went wrong"),
    h("p", withCodeSpans(error.message)),
    again,
  );
}

/** The API's sentences put names between backticks. */
export const withCodeSpans = (text) => text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? h("code", piece) : piece));

/** `tone` is info, warning or danger. */
export const notice = (tone, text, ...more) =>
  h(`div.notice.${tone}`, { role: tone === "danger" && "alert" }, h("p", withCodeSpans(text)), more);

export const warnings = (texts = []) => texts.map((text) => notice("warning", text));

/** A region that fills itself. Its `reload()` does so again, and an answer that was overtaken is dropped. */
export function region(load) {
  const element = h("div.region");
  let latest = 0;
  element.reload = async () => {
    const mine = ++latest;
    if (!element.hasChildNodes()) fill(element, loadingState());
    element.ariaBusy = "true";
    const content = await load().catch((error) => !isAbortError(error) && errorState(error, element.reload));
    if (mine !== latest) return;
    element.ariaBusy = "false";
    refill(element, content);
  };
  element.reload();
  return element;
}

/**
 * A region that keeps itself current, and is drawn again only when the data has changed.
 * `interval(data)` gives the seconds until the next look, or null once nothing more can change.
 */
export async function live(read, draw, interval = () => 5) {
  const lifetime = viewSignal();
  const [trouble, body] = [h("div.region"), h("div.region")];
  const element = h("div.region", trouble, body);
  let [data, drawn, latest] = [await read(), "", 0];

  function redraw() {
    // The minute is part of it, so that "2 minutes ago" moves on.
    const state = JSON.stringify([data, Math.floor(Date.now() / 60_000)]);
    if (state !== drawn) refill(body, draw(data));
    drawn = state;
  }
  element.reload = async () => {
    const mine = ++latest;
    try {
      const fresh = await read();
      if (mine !== latest) return;
      data = fresh;
      fill(trouble);
      redraw();
    } catch (error) {
      if (isAbortError(error) || trouble.hasChildNodes()) return;
      fill(trouble, notice("warning", `This may be out of date. ${error.message}`));
    }
  };
  async function keepCurrent() {
    while (interval(data) !== null) {
      await pause(interval(data));
      if (lifetime.aborted) return;
      await element.reload();
    }
  }
  redraw();
  keepCurrent();
  return element;
}
