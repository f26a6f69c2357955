// A file's first rows as they were understood, under the file's own column names.
import { path } from "../../core/address.js";
import { get } from "../../core/api.js";
import { typeOf } from "../../core/catalog.js";
import { words } from "../../core/format.js";
import { twoLines } from "../../widgets/page.js";
import { region } from "../../widgets/states.js";
import { table } from "../../widgets/table.js";

const ROWS_SHOWN = 6;

export const origin = (columns) =>
  columns.map((name) => (/^\d+$/.test(name) ? `column ${name}` : `“${name}”`)).join(" + ");

function cell(role, value) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (role === "amount" && value !== null) return value.toFixed(2);
  if (typeOf(role) === "time" && typeof value === "string")
    return value.replace(/T00:00:00Z$/, "").replace(/T(.*)Z/, " $1");
  return String(value ?? "–");
}

/** `columns` has the file's columns for each role. */
export function rowsTable(columns, rows) {
  const column = (role) => [
    twoLines(words(role), columns[role] ? `from ${origin(columns[role])}` : "from a later file"),
    (row) => cell(role, row[role]),
    "whole",
  ];
  return table(Object.keys(rows[0] ?? columns).map(column), rows.slice(0, ROWS_SHOWN));
}

export const rowsPreview = (dataset) =>
  region(async () => {
    const firstRows = get(path`datasets/${dataset.id}/rows`, { page_size: ROWS_SHOWN });
    const { items } = await firstRows;
    return rowsTable(dataset.columns, items);
  });
