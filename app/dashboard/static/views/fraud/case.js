// One case: the evidence, and the analyst's verdict.
import { scoreHistoryChart } from "../../charts/fraud.js";
import { path, to } from "../../core/address.js";
import { get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { show } from "../../core/router.js";
import { badge, columns, facts, pageHeader, panel, timeAgo } from "../../widgets/page.js";
import { live, notice } from "../../widgets/states.js";
import { activityPanel, cardsPanel, finding } from "./evidence.js";
import { verdictPanel } from "./verdict.js";
import { fullPlaceName, scoreOf } from "./wording.js";

export async function caseView({ name, caseId }) {
  const address = path`monitors/${name}/cases/${caseId}`;
  const [monitor, found, activity] = await Promise.all([
    get(path`monitors/${name}`),
    get(address),
    get(`${address}/activity`),
  ]);

  const showNewer = () => show(() => caseView({ name, caseId }));
  // The evidence stays put while the analyst reads and types. Only the head follows the service.
  const drawHead = (current) => [
    pageHeader({
      title: fullPlaceName(found),
      trail: [
        ["Fraud", "#/fraud"],
        [name, to`fraud/monitors/${name}`],
      ],
      badges: badge(current.status),
    }),
    !current.active &&
      notice("warning", "The latest run no longer finds this breach. Its score and window are those last seen."),
    current.last_seen !== found.last_seen &&
      notice("info", "A newer run has scored this case.", h("button", { onclick: showNewer }, "Show it")),
  ];
  const head = await live(() => get(address), drawHead);
  return [
    head,
    finding(found, monitor.algorithm, activity),
    columns(
      [activityPanel(found, activity), cardsPanel(`${address}/cards`, {}, activity, caseId)],
      [verdictPanel(address, found, head.reload), historyPanel(found, monitor)],
    ),
  ];
}

function historyPanel(found, { algorithm, case_score }) {
  const about = "By version of the data. The dotted line opens a case.";
  return panel(
    { title: "Score history", about },
    scoreHistoryChart(found.history, case_score, scoreOf(algorithm).text),
    facts([
      ["First found", timeAgo(found.first_seen)],
      ["Last found", timeAgo(found.last_seen)],
    ]),
  );
}
