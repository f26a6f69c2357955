// The simple entries of a free-form document, such as a job's summary.
import { moment, number, words } from "../core/format.js";
import { facts } from "./page.js";

const NAMES = { mcd: "MCD", r_squared: "R²" };
const isSimple = (value) => typeof value !== "object";

function shown(name, value) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return ["seed", "since", "until"].includes(name) ? String(value) : number(value);
  if (Array.isArray(value)) return value.join(", ");
  if (name === "group") return value; // It is spelt by the user's file.
  return /^\d{4}-\d\d-\d\d/.test(value) ? moment(value) : value.replaceAll("_", /^(data|job)_/.test(value) ? "_" : " ");
}

/** An entry of `drawn` is shown in place of the document's own. */
export function plainFacts(document, drawn = {}) {
  const isShown = ([name, value]) =>
    isSimple(value) ||
    (name !== "warnings" &&
      Array.isArray(value) &&
      value.length > 0 &&
      value.every((each) => typeof each === "string"));
  return facts(
    Object.entries(document)
      .filter(isShown)
      .map(([name, value]) => [NAMES[name] ?? words(name), drawn[name] ?? shown(name, value)]),
  );
}
