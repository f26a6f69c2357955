// One job: its progress, then its outcome and diagnostics.
import { goAfter, path, to, withQuery } from "../../core/address.js";
import { get, send } from "../../core/api.js";
import { datasetNames, jobWithDataset, resultsAddress } from "../../core/catalog.js";
import { fill, h } from "../../core/dom.js";
import { words } from "../../core/format.js";
import { mayWrite } from "../../core/session.js";
import { actionButton, downloadButton } from "../../widgets/controls.js";
import { plainFacts } from "../../widgets/details.js";
import { badge, link, linkButton, pageHeader, panel, progressBar, timeAgo } from "../../widgets/page.js";
import { live, notice, warnings } from "../../widgets/states.js";
import { writeLink } from "../../widgets/write-access.js";
import { duration, isUnfinished } from "./jobs.js";
import { runTitle } from "./run-header.js";

export async function jobView({ jobId }) {
  const address = path`jobs/${jobId}`;
  const [[, dataset], nameOf] = await Promise.all([jobWithDataset(jobId), datasetNames()]);
  const bar = h("div.region");
  // Progress is drawn on its own, since a redraw of the rest could take a button from under a click.
  async function read() {
    const { progress, ...job } = await get(address);
    fill(bar, progressBar(progress));
    return job;
  }
  const cancel =
    mayWrite() && actionButton("Cancel job", () => send("POST", `${address}/cancel`).then(() => view.reload()));
  const view = await live(
    read,
    (job) => draw(job, { dataset, nameOf, bar, cancel }),
    (job) => (isUnfinished(job) ? 0.5 : null),
  );
  return view;
}

function draw(job, { dataset, nameOf, bar, cancel }) {
  const about = [
    link(to`data/${dataset.id}`, `Version ${job.dataset_version} of the data`),
    " · submitted ",
    timeAgo(job.created_at),
    job.summary && ` · took ${duration(job)}`,
    job.monitor && [" · a run of the monitor ", link(to`fraud/monitors/${job.monitor}`, job.monitor)],
  ];
  const datasetLink = (id) => link(to`data/${id}`, nameOf(id));
  const related = Object.keys(job.related_versions).map((name) => [name, datasetLink(job.params[name])]);
  return [
    pageHeader({
      title: runTitle(job, dataset),
      trail: [["Jobs", "#/jobs"]],
      badges: badge(job.status),
      about,
      actions: isUnfinished(job) ? !job.monitor && cancel : afterwards(job),
    }),
    isUnfinished(job) && panel({}, bar, job.status === "queued" && h("p.muted", "It starts when a worker is free.")),
    job.error && notice("danger", `${job.error.title}. ${job.error.message}`),
    job.status === "cancelled" && notice("info", "The job was cancelled, so it has no results."),
    warnings(job.summary?.warnings),
    h(
      "div.halves",
      panel({ title: "Parameters" }, plainFacts(job.params, Object.fromEntries(related))),
      job.summary && panel({ title: "Diagnostics" }, plainFacts(job.summary)),
    ),
    job.summary &&
      panel(
        { title: "Download as CSV" },
        h(
          "div.row",
          Object.keys(job.links).map((name) => download(job, name)),
        ),
      ),
  ];
}

const download = (job, name) => downloadButton(words(name), path`jobs/${job.id}/${name}`, {}, `${name}-${job.id}.csv`);

function afterwards(job) {
  async function remove() {
    if (!confirm("Delete this job and its results?")) return;
    await goAfter(send("DELETE", path`jobs/${job.id}`), () => "#/jobs");
  }
  const again = withQuery("#/jobs/new", { algorithm: job.algorithm, dataset: job.dataset, like: job.id });
  return [
    mayWrite() && !job.monitor && actionButton("Delete", remove, "quiet"),
    writeLink(again, "Start another"),
    job.summary && linkButton(resultsAddress(job), "Show results", "primary"),
  ];
}
