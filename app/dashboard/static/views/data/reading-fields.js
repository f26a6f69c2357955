// The fields that say how to read a file: a column for each role, and the options that settle doubts.
import { roleNames, rolesOf } from "../../core/catalog.js";
import { h, newId } from "../../core/dom.js";
import { capital, words } from "../../core/format.js";
import { field, collapsible, select } from "../../widgets/controls.js";
import { origin } from "./preview.js";

export const KINDS = [
  ["transactions", "Card transactions"],
  ["graph", "A graph"],
];
export const NEEDS = {
  transactions: "Each row needs a card, a time, and a merchant or terminal. Include the cards that met no fraud.",
  graph: "Each row needs a source and a target, and may have a label, a time and a weight.",
  fraud_reports: "Each row needs a card, and may have the time, amount and merchant of its fraud and when it was reported.",
};
export const OUTDATED = "Read the file again to see your change.";
const YES_OR_NO = [
  ["true", "Yes"],
  ["false", "No"],
];
const named = (...values) => values.map((value) => [value, words(value)]);
/** Each has its choices, or else an example. */
const FILE_OPTIONS = {
  header: YES_OR_NO,
  delimiter: named("comma", "semicolon", "tab", "pipe", "space", "aligned"),
  time_format: "Such as %d/%m/%Y or unix_s",
  timezone: "Such as Europe/Lisbon",
  decimal: named("point", "comma"),
  bad_rows: named("fail", "skip"),
  encoding: "Such as windows-1252",
  sheet: "A name, or a position from 1",
  quotes: YES_OR_NO,
  format: ["csv", "snap", "konect", "mtx", "tns", "mpx"].map((format) => [format, format]),
};
const SUGGESTIONS = {
  time_format: [
    ["%d/%m/%Y", "Day first"],
    ["%m/%d/%Y", "Month first"],
    ["unix_s", "Unix seconds"],
    ["unix_ms", "Unix milliseconds"],
    ["excel", "A spreadsheet's count of days"],
    ["step", "Steps, such as years"],
  ],
};
const GRAPH_OPTIONS = { directed: YES_OR_NO, bipartite: YES_OR_NO };
const CARD_OPTIONS = { protect_cards: named("off") };
const AUTOMATIC = ["", "Automatic"];
/** Stands for a role that is switched off. No column has this name. */
const NONE = "\0";

const OPTIONS = { ...FILE_OPTIONS, ...GRAPH_OPTIONS, ...CARD_OPTIONS };

/** An upload's problem document, with its remedies as changes to these fields. */
export const problemInWords = ({ message, remedies }) => [message, ...remedies.map(remedyInWords)].join(" ");

function remedyInWords({ when, ...remedy }) {
  const change = changeInWords(remedy);
  return when ? `${when}, ${change}.` : `${capital(change)}.`;
}

function changeInWords({ parameters, values, leave_out: leaveOut, note }) {
  const either = (those, inWords) => those.map(inWords).join(" or ");
  const [[name], fields] = [parameters, either(parameters, words)];
  if (name === "kind") return `choose ${either(values, (kind) => `“${Object.fromEntries(KINDS)[kind]}”`)}`;
  if (name === "without") return `choose ${leaveOut ? "a column for" : "None under"} ${either(values, words)}`;
  if (leaveOut) return `set ${fields} back to Automatic`;
  const choices = either(values, (value) => valueInWords(name, value));
  if (roleNames().includes(name)) return `choose ${choices || "a column"} for ${fields}`;
  const verb = choices ? `choose ${choices} under` : Array.isArray(OPTIONS[name]) ? "choose the" : "fill in";
  return [verb, fields, note].filter(Boolean).join(" ");
}

function valueInWords(name, value) {
  const labelIn = (choices) => (Array.isArray(choices) ? choices.find(([each]) => each === value)?.[1] : undefined);
  if (roleNames().includes(name) && /^\d+$/.test(value)) return origin([value]);
  return labelIn(SUGGESTIONS[name])?.toLowerCase() ?? labelIn(OPTIONS[name]) ?? `“${value}”`;
}

/** A warning is plain text, in which a query parameter such as `decimal=comma` becomes the name of its field. */
export function warningInWords(warning) {
  const names = [...roleNames(), ...Object.keys(OPTIONS)].join("|");
  // Quoted text is from the file, and is passed over.
  const parameter = new RegExp(`"[^"]*"|(&?)\\b(${names})=(true\\b|false\\b|[.,]?(?: |$))?`, "g");
  return warning.replace(parameter, (quoted, joiner, name, ending) => {
    if (!name) return quoted;
    const answer = Object.fromEntries(YES_OR_NO)[ending];
    return `${joiner && ", "}${words(name)}${answer ? `: ${answer}` : (ending ?? ": ")}`;
  });
}

export const fileOptionsOf = (asked) =>
  Object.fromEntries(Object.keys(FILE_OPTIONS).map((name) => [name, asked[name]]));

/** `upload` is the last attempt, if there was one, and `asked` its query. `read()` gives the next query. */
export function readingFields(kind, isNewDataset, upload, asked) {
  const chosen = (role) => (asked.without?.includes(role) ? [NONE] : (upload?.columns[role] ?? asked[role] ?? []));
  const roles = rolesOf(kind).map((role) => roleField(role, upload?.file_columns, chosen(role.name)));
  const optionFields = (offered) =>
    Object.entries(offered).map(([name, choices]) => optionField(name, choices, asked[name]));
  const inView = [...roles, ...optionFields(isNewDataset && kind === "graph" ? GRAPH_OPTIONS : {})];
  const folded = optionFields({ ...(isNewDataset && kind === "transactions" && CARD_OPTIONS), ...FILE_OPTIONS });
  const grid = (fields) =>
    h(
      "div.fields",
      fields.map((each) => each.element),
    );
  const more = collapsible("Dates, delimiter and other options", grid(folded));
  const advised = upload?.error?.remedies.flatMap((remedy) => remedy.parameters) ?? [];
  more.open = folded.some(({ name, read }) => read() || advised.includes(name));
  return {
    element: [grid(inView), more],
    read: () => ({
      ...Object.fromEntries([...inView, ...folded].map(({ name, read }) => [name, read()])),
      without: roles.filter((role) => role.isOff()).map((role) => role.name),
    }),
  };
}

function roleField({ name, type, need }, fileColumns, chosen) {
  const isOptional = need !== "required";
  const columns = chosen.filter((column) => column !== NONE);
  const choices =
    fileColumns &&
    [...new Set([...fileColumns, ...columns])].map((column) => [
      column,
      /^\d+$/.test(column) ? origin([column]) : column,
    ]);
  const typed = (value, label) =>
    h("input", { value, placeholder: "Automatic, or a header or position", "aria-label": label });
  function further(value) {
    const label = `${words(name)}, joined with`;
    return choices ? select([AUTOMATIC, ...choices], value, { "aria-label": label }) : typed(value, label);
  }
  const first = choices
    ? select([AUTOMATIC, ...(isOptional ? [[NONE, "None"]] : []), ...choices], chosen[0])
    : typed(columns[0]);
  const pickers = [first, ...columns.slice(1).map(further)];
  // Until the file's columns are known there is no list to hold "None".
  const none = h("input", { type: "checkbox", checked: chosen[0] === NONE, "aria-label": `${words(name)}: none` });
  const isOff = () => (choices ? first.value === NONE : none.checked);
  function join() {
    pickers.push(further());
    pickers.at(-2).after(pickers.at(-1));
    pickers.at(-1).focus();
  }
  const extras = h(
    "div.row.apart",
    ["id", "time"].includes(type) && h("button.inline", { type: "button", onclick: join }, "Join a column"),
    isOptional && !choices && h("label.check", none, "None"),
  );
  return {
    name,
    isOff,
    element: field(words(name), first, null, pickers.slice(1), extras),
    read: () => (isOff() ? [] : pickers.map((each) => each.value).filter(Boolean)),
  };
}

function optionField(name, choices, value) {
  const suggested = SUGGESTIONS[name]?.map(([value, label]) => h("option", { value, label }));
  const list = suggested && h("datalist", { id: newId() }, suggested);
  const control = Array.isArray(choices)
    ? select([AUTOMATIC, ...choices], value)
    : h("input", { value, placeholder: choices, list: list?.id });
  return { name, element: field(words(name), control, null, list), read: () => control.value };
}
