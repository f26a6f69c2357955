// One dataset: what it holds, how it was read, and its files.
import { goAfter, path, to, withQuery } from "../../core/address.js";
import { get, send } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { number, words } from "../../core/format.js";
import { mayWrite } from "../../core/session.js";
import { actionButton } from "../../widgets/controls.js";
import { badge, figures, pageHeader, panel, progressBar, timeAgo, twoLines } from "../../widgets/page.js";
import { emptyState, live, notice, withCodeSpans, warnings } from "../../widgets/states.js";
import { pagedTable } from "../../widgets/table.js";
import { writeLink } from "../../widgets/write-access.js";
import { periodOf } from "./datasets.js";
import { dropsMayJoin } from "./drag-and-drop.js";
import { rowsPreview } from "./preview.js";

const COUNTS = ["rows", "cards", "fraud_cards", "merchants", "nodes", "labels"];
const PART_COLUMNS = [
  [
    "File",
    (part) =>
      twoLines(
        [words(part.kind), part.filename && ` · ${part.filename}`],
        [h("span.if-narrow", timeAgo(part.created_at)), withCodeSpans(part.error?.message ?? part.warnings.join(" "))],
      ),
  ],
  ["Status", (part) => badge(part.status)],
  ["Version", (part) => number(part.version), "figure minor"],
  ["Rows", (part) => number(part.rows), "figure"],
  ["Uploaded", (part) => timeAgo(part.created_at), "figure minor"],
];

/** With the counts from `before`, each says how it has changed. */
export function datasetFigures(stats, before) {
  const change = (name) => (stats[name] === before[name] ? "no change" : `up from ${number(before[name])}`);
  return figures(
    ...COUNTS.map((name) => stats[name] != null && [words(name), number(stats[name]), before && change(name)]),
  );
}

export function nextSteps({ id, kind }) {
  const withDataset = (address) => withQuery(address, { dataset: id });
  if (kind === "graph") return writeLink(withDataset("#/jobs/new"), "Start a job", "primary");
  return [
    writeLink(to`data/${id}/fraud-reports`, "Add fraud reports"),
    writeLink(withDataset("#/jobs/new"), "Start a job"),
    writeLink(withDataset("#/fraud/new"), "Create a monitor", "primary"),
  ];
}

export function datasetView({ datasetId }) {
  return live(
    () => get(path`datasets/${datasetId}`),
    draw,
    (dataset) => (dataset.status === "ingesting" ? 0.5 : null),
  );
}

function draw(dataset) {
  const { id, status, stats } = dataset;
  const traits = [
    words(dataset.kind),
    dataset.directed === false && "undirected",
    dataset.bipartite && "bipartite",
    dataset.cards_hashed && "cards are hashed",
  ];
  const about = [...traits, stats?.first_time != null && periodOf(stats)].filter(Boolean).join(" · ");
  const actions = status === "ready" && [writeLink(to`data/${id}/parts`, "Add rows"), nextSteps(dataset)];
  const files = () =>
    pagedTable(path`datasets/${id}/parts`, { columns: PART_COLUMNS, size: 10, empty: () => emptyState("No files") });
  return [
    pageHeader({ title: dataset.name, trail: [["Data", "#/data"]], badges: badge(status), about, actions }),
    status === "ingesting" && panel({}, progressBar(dataset.progress)),
    dataset.error &&
      notice(
        "danger",
        dataset.error.message,
        writeLink(withQuery("#/data/new", { kind: dataset.kind }), "Upload again"),
      ),
    warnings(dataset.warnings),
    status === "ready" && [
      dropsMayJoin(dataset, datasetFigures(stats)),
      panel({ title: "First rows", about: "As they were understood. Times are in UTC." }, rowsPreview(dataset)),
      panel({ title: "Files" }, files()),
    ],
    mayWrite() &&
      h(
        "div.row",
        actionButton("Delete this dataset", () => remove(dataset), "quiet"),
      ),
  ];
}

async function remove({ id, name }) {
  if (!confirm(`Delete ${name}, with its jobs and their results?`)) return;
  await goAfter(send("DELETE", path`datasets/${id}`), () => "#/data");
}
