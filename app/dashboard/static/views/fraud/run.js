// What one job of a fraud algorithm found, and one row of it.
import { path, updateQuery, to } from "../../core/address.js";
import { get } from "../../core/api.js";
import { algorithmTitle, jobWithDataset } from "../../core/catalog.js";
import { number } from "../../core/format.js";
import { downloadButton, searchBox } from "../../widgets/controls.js";
import { figures, pageHeader, panel } from "../../widgets/page.js";
import { emptyState } from "../../widgets/states.js";
import { pagedTable } from "../../widgets/table.js";
import { runHeader, runTitle } from "../jobs/run-header.js";
import { activityPanel, cardsPanel, finding } from "./evidence.js";
import { misusePanels } from "./misuse.js";
import { runFigures } from "./monitor.js";
import { fullPlaceName, pocColumns } from "./wording.js";

export async function fraudRunView({ jobId, query }) {
  const [[job, dataset]] = await Promise.all([
    jobWithDataset(jobId),
    get(path`jobs/${jobId}/poc-scores`, { page_size: 1 }),
  ]);
  const places = pagedTable(path`jobs/${jobId}/poc-scores`, {
    columns: pocColumns(job.algorithm, (poc) => to`fraud/runs/${jobId}/${poc.rank}`),
    query: { place: query.merchant },
    empty: ({ place }) =>
      place ? emptyState("No such place here", "Give its whole name.") : emptyState("No place stands out"),
  });
  const search = searchBox("Find a merchant or chain", query.merchant, (merchant) => {
    updateQuery({ merchant });
    places.filter({ place: merchant });
  });
  const reissue = downloadButton(
    "Download reissue list",
    path`jobs/${jobId}/cards`,
    { action: "reissue" },
    `reissue-${jobId}.csv`,
    "primary",
  );
  return [
    runHeader(job, dataset, ["Fraud", "#/fraud"], reissue),
    runFigures(job, dataset),
    job.summary.backtest && backtest(job.summary.backtest),
    panel(
      { title: "Suspected places", about: `As ${algorithmTitle(job.algorithm)} ranks them.`, actions: search },
      places,
    ),
    misusePanels(job, jobId),
  ];
}

const backtest = (result) =>
  figures(
    [
      "Backtest: later frauds stopped",
      number(result.later_fraud_cards),
      `by ${number(result.cards_reissued)} reissues`,
    ],
    ["Fraud prevented", number(result.fraud_prevented)],
    ["Cost of reissuing", number(result.cost)],
    ["Net saving", number(result.net_saving)],
  );

export async function pocView({ jobId, rank }) {
  const address = path`jobs/${jobId}/poc-scores/${rank}`;
  const [[job, dataset], poc, activity] = await Promise.all([
    jobWithDataset(jobId),
    get(address),
    get(`${address}/activity`),
  ]);
  return [
    pageHeader({
      title: fullPlaceName(poc),
      trail: [
        ["Fraud", "#/fraud"],
        [runTitle(job, dataset), to`fraud/runs/${jobId}`],
      ],
    }),
    finding(poc, job.algorithm, activity),
    activityPanel(poc, activity),
    cardsPanel(path`jobs/${jobId}/cards`, { poc: rank }, activity, `${jobId}-${rank}`),
  ];
}
