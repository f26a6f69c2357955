// Fields, buttons and forms.
import { download } from "../core/api.js";
import { fill, h, newId } from "../core/dom.js";
import { isAbortError } from "../core/view-lifetime.js";
import { notice, withCodeSpans } from "./states.js";

const TYPING_PAUSE_MS = 250;
const TOAST_MS = 5000;
let toastTimer;

export function toast(text) {
  const element = fill(document.querySelector(".toast"), h("span", withCodeSpans(text)));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(element), TOAST_MS);
}

export function field(label, control, help, ...more) {
  control.id ||= newId();
  if (help) control.setAttribute("aria-describedby", `${control.id}-help`);
  const helpText = help && h("small.muted", { id: `${control.id}-help` }, withCodeSpans(help));
  return h("div.field", h("label", { for: control.id }, label), control, more, helpText);
}

/** Each option is [value, text]. */
export function select(options, chosen, attributes = {}) {
  return h(
    "select",
    attributes,
    options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
  );
}

/** Radio buttons that look like tabs. */
export function segments(label, options, chosen, onChoice) {
  const name = newId();
  const segment = ([value, text]) =>
    h(
      "label",
      h("input", { type: "radio", name, checked: value === chosen, onchange: () => onChoice(value) }),
      h("span", text),
    );
  return h("div.segments", { role: "radiogroup", "aria-label": label }, options.map(segment));
}

export function debounce(action) {
  let timer;
  const cancel = () => clearTimeout(timer);
  function soon() {
    cancel();
    timer = setTimeout(action, TYPING_PAUSE_MS);
  }
  return Object.assign(soon, { cancel });
}

export function searchBox(label, value, onSearch) {
  const search = debounce(() => input.isConnected && onSearch(input.value.trim()));
  const input = h("input", { type: "search", value, placeholder: label, "aria-label": label, oninput: search });
  return input;
}

/** Runs one action at a time. It is not `disabled` meanwhile, which would drop the keyboard's focus. */
async function whileBusy(element, action, onError) {
  if (element.ariaBusy === "true") return;
  element.ariaBusy = "true";
  try {
    await action();
  } catch (error) {
    if (!isAbortError(error)) onError(error.message);
  } finally {
    element.ariaBusy = "false";
  }
}

export function actionButton(text, action, kind = "plain") {
  const button = h(`button.${kind}`, { type: "button", onclick: () => whileBusy(button, action, toast) }, text);
  return button;
}

export const downloadButton = (text, address, query, filename, kind) =>
  actionButton(text, () => download(address, { format: "csv", ...query }, filename), kind);

export const quietButton = (text, onclick) => h("button.quiet", { type: "button", onclick }, text);

export const submitButton = (text) => h("button.primary", { type: "submit" }, text);

/** What the API refuses is shown above the buttons. `submit` is given the button that was pressed. */
export function form(content, buttons, submit) {
  const refusal = h("div.region");
  function onsubmit(event) {
    event.preventDefault();
    fill(refusal);
    whileBusy(
      element,
      () => submit(event.submitter),
      (message) => fill(refusal, notice("danger", message)),
    );
  }
  const element = h("form.stack", { onsubmit }, content, refusal, h("div.row", buttons));
  // The browser cannot point at a faulty field that is folded away.
  element.addEventListener("invalid", (event) => event.target.closest("details")?.setAttribute("open", ""), true);
  return element;
}

export const collapsible = (title, ...content) => h("details", h("summary", title), h("div.stack", content));
