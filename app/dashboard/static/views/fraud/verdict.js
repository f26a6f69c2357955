// The analyst's verdict on a case, and the note that goes with it.
import { send } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { mayWrite, sessionToken } from "../../core/session.js";
import { field, form, toast } from "../../widgets/controls.js";
import { panel } from "../../widgets/page.js";

const VERDICTS = {
  confirmed: ["Confirm", "Case confirmed."],
  dismissed: ["Dismiss", "Case dismissed."],
  closed: ["Close", "Case closed."],
  new: ["Reopen", "Case reopened."],
};
const NEXT = {
  new: ["confirmed", "dismissed"],
  confirmed: ["closed", "dismissed"],
  dismissed: ["new"],
  closed: ["new"],
};
const HELP = "A verdict changes no score and no card. The cards of a dismissed case stay on the reissue list.";
/** What was typed and not saved, by session and case, so that it outlasts a look at another view. */
const drafts = new Map();

export function verdictPanel(address, found, onChange) {
  if (!mayWrite())
    return panel(
      { title: "Verdict" },
      h("p", found.note || "No note."),
      h("p.muted", "A read key cannot confirm or dismiss."),
    );
  const [draftKey, unsaved] = [`${sessionToken()} ${found.id}`, h("span.muted", { role: "status" })];
  const note = h(
    "textarea",
    { rows: 5, maxlength: 10_000, placeholder: "What you checked, and what you found", oninput: keepDraft },
    drafts.get(draftKey) ?? found.note,
  );
  // Each verdict keeps its own button and place, so that a second click cannot land on another.
  const buttons = Object.entries(VERDICTS).map(([value, [text]]) => h("button", { value }, text));
  let saved = found;

  function keepDraft() {
    if (note.value === saved.note) drafts.delete(draftKey);
    else drafts.set(draftKey, note.value);
    fill(unsaved, drafts.has(draftKey) && "Not saved yet");
  }
  function offer() {
    keepDraft();
    for (const button of buttons) {
      button.ariaDisabled = String(!NEXT[saved.status].includes(button.value));
      button.classList.toggle("primary", button.value === NEXT[saved.status][0]);
    }
  }
  async function submit({ value: status, ariaDisabled }) {
    if (ariaDisabled === "true") return;
    const typed = note.value;
    // An untouched note is not sent, so that it cannot overwrite a colleague's newer one.
    saved = await send("PATCH", address, { ...(status && { status }), ...(typed !== saved.note && { note: typed }) });
    if (note.value === typed) note.value = saved.note; // The analyst may have gone on typing.
    offer();
    toast(VERDICTS[status]?.[1] ?? "Note saved.");
    await onChange();
  }
  offer();
  const actions = [h("div.verdicts", buttons), h("button", "Save note"), unsaved];
  return panel({ title: "Verdict" }, form(field("Note", note, HELP), actions, submit));
}
