// All jobs, newest first.
import { updateQuery, to } from "../../core/address.js";
import { algorithmTitle, datasetNames } from "../../core/catalog.js";
import { h } from "../../core/dom.js";
import { number, words } from "../../core/format.js";
import { segments } from "../../widgets/controls.js";
import { badge, link, meter, pageHeader, panel, timeAgo, twoLines } from "../../widgets/page.js";
import { emptyState, live } from "../../widgets/states.js";
import { Pager, table } from "../../widgets/table.js";
import { writeLink } from "../../widgets/write-access.js";

const STATUSES = ["queued", "running", "succeeded", "failed", "cancelled"];
const FILTERS = [["", "All"], ...STATUSES.map((status) => [status, words(status)])];

export const isUnfinished = (job) => job.status === "queued" || job.status === "running";

export function duration({ started_at, finished_at }) {
  if (!started_at || !finished_at) return "–";
  const seconds = (Date.parse(finished_at) - Date.parse(started_at)) / 1000;
  return seconds < 120 ? `${number(Number(seconds.toFixed(1)))} s` : `${number(Math.round(seconds / 60))} min`;
}

export async function jobsView({ query }) {
  const [nameOf, pager] = [await datasetNames(), new Pager(25)];
  let { status = "" } = query;
  const columns = [
    [
      "Algorithm",
      (job) =>
        twoLines(
          link(to`jobs/${job.id}`, algorithmTitle(job.algorithm)),
          h("span.if-narrow", nameOf(job.dataset), " · ", timeAgo(job.created_at)),
        ),
    ],
    ["Dataset", (job) => nameOf(job.dataset), "minor"],
    ["Status", (job) => (job.status === "running" ? meter(job.progress.fraction) : badge(job.status))],
    ["Took", duration, "figure minor"],
    ["Submitted", (job) => timeAgo(job.created_at), "figure minor"],
  ];
  function draw(page) {
    if (!page.items.length)
      return emptyState(
        page.status ? `No ${page.status} jobs` : "No jobs yet",
        "A job runs one algorithm on one dataset.",
      );
    return [table(columns, page.items), pager.controls(page, () => jobs.reload())];
  }
  function filter(chosen) {
    updateQuery({ status: (status = chosen) });
    jobs.reload();
  }
  const read = async () => ({ status, ...(await pager.read("jobs", { status })) });
  const jobs = await live(read, draw, (page) => (page.items.some(isUnfinished) ? 1 : 5));
  return [
    pageHeader({
      title: "Jobs",
      about: "Every run of an algorithm, those of monitors included.",
      actions: writeLink("#/jobs/new", "New job", "primary"),
    }),
    panel({ title: "Newest first", actions: segments("Status", FILTERS, status, filter) }, jobs),
  ];
}
