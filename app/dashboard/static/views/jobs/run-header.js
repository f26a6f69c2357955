// The head of a page of results.
import { to } from "../../core/address.js";
import { algorithmTitle } from "../../core/catalog.js";
import { link, linkButton, pageHeader, timeAgo } from "../../widgets/page.js";
import { warnings } from "../../widgets/states.js";

export const runTitle = (job, dataset) => `${algorithmTitle(job.algorithm)} on ${dataset.name}`;

export function runHeader(job, dataset, section, download) {
  const about = [
    link(to`data/${dataset.id}`, `Version ${job.dataset_version} of the data`),
    " · finished ",
    timeAgo(job.finished_at),
  ];
  const actions = [linkButton(to`jobs/${job.id}`, "Job details"), download];
  return [
    pageHeader({ title: runTitle(job, dataset), trail: [section], about, actions }),
    warnings(job.summary.warnings),
  ];
}
