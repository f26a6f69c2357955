// All datasets, newest first.
import { to } from "../../core/address.js";
import { number, period, words } from "../../core/format.js";
import { badge, link, pageHeader, panel, timeAgo, twoLines } from "../../widgets/page.js";
import { emptyState, live } from "../../widgets/states.js";
import { Pager, table } from "../../widgets/table.js";
import { writeLink } from "../../widgets/write-access.js";

export const periodOf = (stats) => (stats?.first_time == null ? "–" : period(stats.first_time, stats.last_time));

const COLUMNS = [
  ["Name", (dataset) => twoLines(link(to`data/${dataset.id}`, dataset.name), words(dataset.kind))],
  ["Period", (dataset) => periodOf(dataset.stats), "minor"],
  ["Status", (dataset) => badge(dataset.status)],
  ["Rows", (dataset) => number(dataset.stats?.rows), "figure"],
  ["Uploaded", (dataset) => timeAgo(dataset.created_at), "figure minor"],
];

export async function datasetsView() {
  const pager = new Pager(25);
  function draw(page) {
    if (!page.items.length)
      return emptyState(
        "No datasets yet",
        "Upload card transactions or a graph, or run `cometary demo` for simulated ones.",
      );
    return [table(COLUMNS, page.items), pager.controls(page, () => datasets.reload())];
  }
  const interval = (page) => (page.items.some((dataset) => dataset.status === "ingesting") ? 1 : 5);
  const datasets = await live(() => pager.read("datasets"), draw, interval);
  return [
    pageHeader({
      title: "Data",
      about: "Card transactions and graphs.",
      actions: writeLink("#/data/new", "Upload a file", "primary"),
    }),
    panel({}, datasets),
  ];
}
