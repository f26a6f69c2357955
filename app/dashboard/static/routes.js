// Every view's address. A view is an async function from the address's parts to what `main` shows.
import { to } from "./core/address.js";
import { communityView } from "./views/communities/community.js";
import { communityListView } from "./views/communities/list.js";
import { appendView } from "./views/data/append.js";
import { datasetView } from "./views/data/dataset.js";
import { datasetsView } from "./views/data/datasets.js";
import { newDatasetView } from "./views/data/new-dataset.js";
import { forecastView } from "./views/forecasts/forecast.js";
import { caseView } from "./views/fraud/case.js";
import { monitorView } from "./views/fraud/monitor.js";
import { fraudView } from "./views/fraud/monitors.js";
import { newMonitorView } from "./views/fraud/new-monitor.js";
import { fraudRunView, pocView } from "./views/fraud/run.js";
import { jobView } from "./views/jobs/job.js";
import { jobsView } from "./views/jobs/jobs.js";
import { newJobView } from "./views/jobs/new-job.js";
import { communityRunsView, forecastRunsView } from "./views/runs.js";
import { loadingState } from "./widgets/states.js";

/** A job that is running, failed or cancelled has no results to show, and its own page says why. */
const needsResults = (view) => (parts) =>
  view(parts).catch((error) => {
    if (error.code !== "no_results") throw error;
    location.replace(to`jobs/${parts.jobId}`);
    return loadingState();
  });

export const ROUTES = {
  "": fraudView,
  fraud: fraudView,
  "fraud/new": newMonitorView,
  "fraud/monitors/:name": monitorView,
  "fraud/monitors/:name/:caseId": caseView,
  "fraud/runs/:jobId": needsResults(fraudRunView),
  "fraud/runs/:jobId/:rank": needsResults(pocView),
  communities: communityRunsView,
  "communities/:jobId": needsResults(communityListView),
  "communities/:jobId/:rank": needsResults(communityView),
  forecasts: forecastRunsView,
  "forecasts/:jobId": needsResults(forecastView),
  data: datasetsView,
  "data/new": newDatasetView,
  "data/:datasetId": datasetView,
  "data/:datasetId/parts": (parts) => appendView(parts, "parts"),
  "data/:datasetId/fraud-reports": (parts) => appendView(parts, "fraud-reports"),
  jobs: jobsView,
  "jobs/new": newJobView,
  "jobs/:jobId": jobView,
};
