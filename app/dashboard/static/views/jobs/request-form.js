// Choosing an algorithm, a dataset and parameters, for a job or a monitor.
import { updateQuery, withQuery } from "../../core/address.js";
import { send } from "../../core/api.js";
import { datasetOptions, readyDatasets } from "../../core/catalog.js";
import { fill, h } from "../../core/dom.js";
import { bytes } from "../../core/format.js";
import { debounce, field, collapsible, form, select, submitButton } from "../../widgets/controls.js";
import { linkButton, panel } from "../../widgets/page.js";
import { emptyState, notice } from "../../widgets/states.js";
import { schemaFields } from "./schema-fields.js";

/** The parameters start as those of `earlierJob`, if there is one and its algorithm is chosen. */
export async function requestForm({ algorithms, query, earlierJob, ownFields, buttonText, submit }) {
  const datasets = await readyDatasets();
  const askedKind = datasets.find((dataset) => dataset.id === query.dataset)?.kind;
  const hasData = (algorithm) => datasets.some((dataset) => dataset.kind === algorithm.dataset_kind);
  const suits = (algorithm) => (askedKind ? algorithm.dataset_kind === askedKind : hasData(algorithm));
  let algorithm = algorithms.find((each) => each.name === query.algorithm) ?? algorithms.find(suits) ?? algorithms[0];
  let [dataset, fields, latestEstimate] = [null, [], 0];
  const [settings, estimate, button] = [
    h("div.region"),
    h("div.region", { "aria-live": "polite" }),
    submitButton(buttonText),
  ];

  function request() {
    const params = Object.fromEntries(fields.map(({ name, read }) => [name, read()]));
    return { algorithm: algorithm.name, dataset: dataset.value, params };
  }
  async function showEstimate() {
    const mine = ++latestEstimate;
    if (!element.isConnected || !hasData(algorithm)) return fill(estimate);
    const outlook = await send("POST", "estimates", request()).then(describeEstimate, (error) =>
      notice("warning", error.message),
    );
    if (mine === latestEstimate) fill(estimate, outlook);
  }
  function drawSettings() {
    const kind = algorithm.dataset_kind;
    const suitable = datasetOptions(datasets, kind);
    dataset = select(suitable, dataset?.value || query.dataset, {
      onchange: () => updateQuery({ dataset: dataset.value }),
    });
    const given = earlierJob?.algorithm === algorithm.name ? earlierJob.params : {};
    const kept = fields.filter(isShared).map(({ name, read }) => [name, read()]);
    fields = schemaFields(algorithm.params, datasets, { ...given, ...Object.fromEntries(kept) });
    button.hidden = !suitable.length;
    const upload = linkButton(withQuery("#/data/new", { kind }), "Upload a file", "primary");
    if (!suitable.length)
      return fill(
        settings,
        panel(
          {},
          emptyState(`This needs ${kind === "graph" ? "a graph" : kind}`, "No such dataset is ready yet.", upload),
        ),
      );
    const parameters = collapsible(
      "Parameters",
      h(
        "div.fields",
        sharedLast(fields).map((each) => each.element),
      ),
    );
    parameters.open = !ownFields;
    fill(settings, panel({}, h("div.fields", field("Dataset", dataset), ownFields), parameters));
  }
  function choose(chosen) {
    updateQuery({ algorithm: (algorithm = chosen).name });
    drawSettings();
  }
  const sharedLast = (all) => all.toSorted((one, other) => isShared(one) - isShared(other));
  const isShared = ({ name }) => ["seed", "since", "until"].includes(name);

  const choices = h(
    "div.choices",
    { role: "radiogroup", "aria-label": "Algorithm" },
    algorithms.map((each) => choice(each, each === algorithm, choose)),
  );
  const element = form([choices, settings, estimate], button, () => {
    estimateSoon.cancel();
    latestEstimate++;
    fill(estimate);
    return submit(request());
  });
  const estimateSoon = debounce(showEstimate);
  element.addEventListener("input", estimateSoon);
  drawSettings();
  estimateSoon();
  return element;
}

function choice(algorithm, checked, choose) {
  const radio = h("input", { type: "radio", name: "algorithm", checked, onchange: () => choose(algorithm) });
  return h(
    "label",
    radio,
    h("span", h("strong", algorithm.title), h("small.muted", algorithm.description)),
  );
}

function describeEstimate({ memory_bytes, limit_bytes, fits }) {
  const need = `This should take about ${bytes(memory_bytes)} of memory`;
  if (!fits)
    return notice(
      "warning",
      `${need}, but a job may use only ${bytes(limit_bytes)}. Narrow the period, or ask for less.`,
    );
  return h("p.muted", limit_bytes === null ? `${need}.` : `${need}, of the ${bytes(limit_bytes)} that a job may use.`);
}
