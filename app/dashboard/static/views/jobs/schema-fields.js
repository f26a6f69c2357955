// A field for each property of a JSON Schema. Its `read()` gives the value, or undefined to leave the default.
import { datasetOptions } from "../../core/catalog.js";
import { h } from "../../core/dom.js";
import { words } from "../../core/format.js";
import { field, select } from "../../widgets/controls.js";

const NAMES_A_DATASET = /\bid of a\b.*\b(graph|dataset)\b/i;
const YES_OR_NO = [
  [true, "yes"],
  [false, "no"],
];

/** `given` holds the values to start from, in place of the defaults. */
export function schemaFields(schema, datasets, given) {
  return Object.entries(schema.properties)
    .filter(([, property]) => !("const" in property))
    .map(([name, property]) => {
      const { control, read, more } = controlFor(property, datasets, given[name]);
      return { name, read, element: field(words(name), control, property.description, more) };
    });
}

function controlFor(property, datasets, given) {
  const variants = property.anyOf ?? [property];
  const [kind, ...others] = variants.filter((variant) => variant.type !== "null");
  if (others.length) return text("A date such as 2025-01-06, or a step", given);
  if (kind.enum || "const" in kind)
    return choice(
      property,
      (kind.enum ?? [kind.const]).map((value) => [value, String(value)]),
      given,
    );
  if (kind.type === "boolean") return choice(property, YES_OR_NO, given);
  if (kind.items?.enum)
    return choice(
      property,
      subsets(kind.items.enum).map((values) => [values, values.join(" and ") || "none"]),
      given && kind.items.enum.filter((value) => given.includes(value)),
    );
  if (kind.type === "array") return lines(given);
  if (kind.type === "integer" || kind.type === "number") return quantity(property, kind, variants.length > 1, given);
  if (NAMES_A_DATASET.test(property.description))
    return choice(property, datasetOptions(datasets, "graph"), given, "None");
  return text(property.default, given);
}

const subsets = (values) =>
  values.reduce((found, value) => [...found, ...found.map((subset) => [...subset, value])], [[]]);

function choice(property, options, given, unset = "Automatic") {
  if (property.default === null) options = [[null, unset], ...options];
  const control = select(
    options.map(([value, label]) => [JSON.stringify(value), label]),
    JSON.stringify(given ?? property.default),
  );
  return { control, read: () => JSON.parse(control.value) ?? undefined };
}

function text(placeholder, value) {
  const control = h("input", { placeholder, value });
  return { control, read: () => control.value.trim() || undefined };
}

function lines(given) {
  const control = h("textarea", { rows: 1, placeholder: "One on each line" }, given?.join("\n"));
  return {
    control,
    read: () =>
      control.value
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean),
  };
}

function quantity(property, { type, minimum, maximum }, mayBeNull, given) {
  const step = type === "integer" ? 1 : "any";
  const control = h("input", {
    type: "number",
    step,
    min: minimum,
    max: maximum,
    value: given ?? property.default,
    disabled: mayBeNull && given === null && property.default !== null,
    placeholder: property.default ?? "Not set",
  });
  // The default is not sent, since it may depend on other parameters, as HyCoM-FIT's do on `memberships`.
  const isDefault = () => given === undefined && control.value === control.defaultValue;
  const typed = () => (control.value === "" || isDefault() ? undefined : Number(control.value));
  if (!mayBeNull || property.default === null) return { control, read: typed };
  const unlimited = h("input", {
    type: "checkbox",
    checked: given === null,
    onchange: () => (control.disabled = unlimited.checked),
  });
  return { control, read: () => (unlimited.checked ? null : typed()), more: h("label.check", unlimited, "No limit") };
}
