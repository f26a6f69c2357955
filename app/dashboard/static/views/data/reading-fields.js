// The fields that say how to read a file: a column for each role, and the options that settle doubts.
import { roleNames, rolesOf } from "../../core/catalog.js";
import { h, newId } from "../../core/dom.js";
import { words } from "../../core/format.js";
import { field, collapsible, select } from "../../widgets/controls.js";
import { origin } from "./preview.js";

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

const OPTIONS = Object.keys({ ...FILE_OPTIONS, ...GRAPH_OPTIONS, ...CARD_OPTIONS });
// Quoted text is from the file, and is passed over.
const parameter = () =>
  new RegExp(`"[^"]*"|(&?)\\b(${[...roleNames(), ...OPTIONS].join("|")})=(true\\b|false\\b|[.,]?(?: |$))?`, "g");

const FOR_A_FORM = [
  [/\bwithout=(\w+)/g, "$1=None"],
  [/Give ([\w= ]+) with a header or a position from 1\./, "Choose a column for $1."],
  [/give kind=graph/, "choose “A graph”"],
  [/give kind=transactions/, "choose “Card transactions”"],
  [/Give time_format=%d\/%m\/%Y or time_format=%m\/%d\/%Y/, "Choose day first or month first under Time format"],
];

/** The API names its query parameters, such as `bad_rows=skip`. Here they are the fields of a form. */
export const namingFields = (message) =>
  FOR_A_FORM.reduce((sofar, [said, meant]) => sofar.replace(said, meant), message).replace(parameter(), (quoted, joiner, name, ending) => {
    if (!name) return quoted;
    const answer = Object.fromEntries(YES_OR_NO)[ending];
    return `${joiner && ", "}${words(name)}${answer ? `: ${answer}` : (ending ?? ": ")}`;
  });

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
  // An error names the option that would settle it.
  more.open = folded.some(({ name, read }) => read() || upload?.error?.detail.match(`\\b${name}[=\`]`));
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
