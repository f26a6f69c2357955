// The front pages of Communities and Forecasts: the finished jobs of that kind.
import { withQuery } from "../core/address.js";
import { algorithmTitle, algorithmsWith, datasetNames, latestRuns, resultsAddress } from "../core/catalog.js";
import { count, moment } from "../core/format.js";
import { link, pageHeader, panel, timeAgo } from "../widgets/page.js";
import { emptyState } from "../widgets/states.js";
import { table } from "../widgets/table.js";
import { writeLink } from "../widgets/write-access.js";

export function runsTable(runs, nameOf, found) {
  return table(
    [
      ["Dataset", (job) => link(resultsAddress(job), nameOf(job.dataset))],
      ["Algorithm", (job) => algorithmTitle(job.algorithm)],
      ["Result", (job) => found(job.summary, job.params)],
      ["Finished", (job) => timeAgo(job.finished_at), "figure minor"],
    ],
    runs,
  );
}

const runsView =
  ({ result, title, about, start, found }) =>
  async () => {
    const [runs, nameOf] = await Promise.all([latestRuns(result), datasetNames()]);
    const algorithm = algorithmsWith(result)[0].name;
    const action = (kind) => writeLink(withQuery("#/jobs/new", { algorithm }), start, kind);
    const empty = () =>
      emptyState(
        `No ${title.toLowerCase()} yet`,
        "They appear here once a job on a graph has finished.",
        action("primary"),
      );
    return [
      pageHeader({ title, about, actions: runs.length > 0 && action("primary") }),
      panel({}, runs.length ? runsTable(runs, nameOf, found) : empty()),
    ];
  };

export const communityRunsView = runsView({
  result: "communities",
  title: "Communities",
  about: "Who belongs together. Choose a run to see what it found.",
  start: "Find communities",
  found: (summary) => count(summary.communities, "community", "communities"),
});

export const forecastRunsView = runsView({
  result: "forecasts",
  title: "Forecasts",
  about: "Who links to what next. Choose a run to see what it expects.",
  start: "Make a forecast",
  found: (summary, { steps, bucket }) =>
    `${count(steps, bucket ?? "step")} after ${bucket ? moment(summary.last_time) : `step ${summary.last_time}`}`,
});
