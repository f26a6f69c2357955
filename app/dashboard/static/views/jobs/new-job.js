import { goAfter, path, to } from "../../core/address.js";
import { get, send } from "../../core/api.js";
import { algorithms } from "../../core/catalog.js";
import { pageHeader } from "../../widgets/page.js";
import { needsWriteKey } from "../../widgets/write-access.js";
import { requestForm } from "./request-form.js";

const submit = (request) => goAfter(send("POST", "jobs", request), (job) => to`jobs/${job.id}`);

export const newJobView = needsWriteKey(async ({ query }) => {
  const earlierJob = query.like && (await get(path`jobs/${query.like}`));
  const about = earlierJob
    ? "The parameters start as those of the earlier job."
    : "Choose an algorithm and a dataset. Every parameter has a default.";
  return [
    pageHeader({ title: "New job", trail: [["Jobs", "#/jobs"]], about }),
    await requestForm({ algorithms: algorithms(), query, earlierJob, buttonText: "Start job", submit }),
  ];
});
