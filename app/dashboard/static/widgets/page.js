// The pieces that a view is laid out with.
import { h } from "../core/dom.js";
import { ago, percent, words } from "../core/format.js";

const TONES = {
  new: "info",
  running: "info",
  ingesting: "info",
  updating: "info",
  confirmed: "danger",
  failed: "danger",
  reissue: "warning",
  succeeded: "good",
  ready: "good",
  "up to date": "good",
};

/** `trail` is a list of [text, address], from the section down. */
export function pageHeader({ title, trail = [], badges, about, actions }) {
  const steps = trail.map(([text, href]) => h("a", { href }, text));
  return h(
    "header.page-header",
    steps.length > 0 && h("nav.trail", { "aria-label": "Breadcrumb" }, steps),
    h("div.titles", h("div.row", h("h1", title), badges), about && h("p.muted", about)),
    h("div.row.actions", actions),
  );
}

export function panel({ title, label = title, about, actions }, ...content) {
  const heading = title && h("header", h("div", h("h2", title), about && h("p.muted", about)), h("div.row", actions));
  return h("section.panel", { "aria-label": label }, heading, content);
}

export const columns = (main, side) => h("div.columns", h("div.stack", main), h("div.stack", side));

/** Each figure is [label, value] and perhaps a remark. */
export function figures(...items) {
  const figure = ([label, value, remark]) => h("div", h("dt", label), h("dd", value), remark && h("dd.muted", remark));
  return h("dl.figures", items.filter(Boolean).map(figure));
}

export const facts = (pairs) =>
  h(
    "dl.facts",
    pairs.map(([label, value]) => h("div", h("dt", label), h("dd", value))),
  );

export const badge = (status, tone = TONES[status] ?? "plain") => h(`span.badge.${tone}`, words(status));

export const link = (href, ...content) => h("a", { href }, content);

export const linkButton = (href, text, kind = "plain") => h(`a.button.${kind}`, { href }, text);

export const twoLines = (first, second) => h("span.two-lines", h("span", first), second && h("small.muted", second));

export const timeAgo = (time) => h("time", { datetime: time, title: new Date(time).toLocaleString() }, ago(time));

export function meter(share, text = percent(share)) {
  const bar = h("span");
  bar.style.width = `${100 * Math.min(share, 1)}%`;
  return h("span.meter", h("span.track", { "aria-hidden": "true" }, bar), h("span", text));
}

export function progressBar({ fraction, phase }) {
  const bar = h("progress", { value: fraction, "aria-label": "Progress" });
  return h(
    "div.progress",
    h("div.row.apart", h("span", words(phase)), h("span.muted", `${Math.floor(100 * fraction)}%`)),
    bar,
  );
}
