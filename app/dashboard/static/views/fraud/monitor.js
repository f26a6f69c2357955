// One monitor's cases, ranked, and current without a reload.
import { goAfter, path, updateQuery, to } from "../../core/address.js";
import { get, send } from "../../core/api.js";
import { algorithmTitle } from "../../core/catalog.js";
import { fill, h } from "../../core/dom.js";
import { count, moment, number, words } from "../../core/format.js";
import { mayWrite } from "../../core/session.js";
import { actionButton, downloadButton, segments } from "../../widgets/controls.js";
import { badge, figures, link, pageHeader, panel, timeAgo, twoLines } from "../../widgets/page.js";
import { emptyState, live, notice, warnings } from "../../widgets/states.js";
import { Pager, table } from "../../widgets/table.js";
import { writeLink } from "../../widgets/write-access.js";
import { dropsMayJoin } from "../data/drag-and-drop.js";
import { misusePanels } from "./misuse.js";
import { pocColumns, scoreOf, timeSpan } from "./wording.js";

const FILTERS = [
  ["", "All but dismissed"],
  ...["new", "confirmed", "dismissed", "closed"].map((status) => [status, words(status)]),
];

export function freshness({ updating, error, stale }) {
  if (updating) return badge("updating");
  if (error) return badge("failed");
  return stale ? badge("out of date", "warning") : badge("up to date");
}

export const lastRun = (monitor) => monitor.computed_at && [" · scored ", timeAgo(monitor.computed_at)];

export const caseColumns = ({ name, algorithm }) => [
  ...pocColumns(algorithm, (each) => to`fraud/monitors/${name}/${each.id}`),
  ["To reissue", (each) => number(each.cards_to_reissue), "figure minor"],
  ["Status", (each) => twoLines(badge(each.status), !each.active && "No longer found"), "figure"],
];

export function noCases(monitor, status) {
  if (!monitor.job)
    return emptyState(
      "No result yet",
      monitor.error?.message ?? "The first run is under way. Its cases will appear here.",
    );
  if (status) return emptyState(`No ${status} cases`);
  return emptyState(
    "No current cases",
    `A place becomes a case from a score of ${scoreOf(monitor.algorithm).text(monitor.case_score)}.`,
  );
}

export async function monitorView({ name, query }) {
  const [address, pager] = [path`monitors/${name}`, new Pager(50)];
  let { status = "" } = query;
  let [run, dataset] = [null, null];
  const misuse = h("div.region");

  async function readMonitor() {
    const [monitor, dismissed] = await Promise.all([
      get(address),
      get(`${address}/cases`, { status: "dismissed", active: true, page_size: 1 }),
    ]);
    if (!dataset || monitor.job !== (run?.id ?? null)) {
      [run, dataset] = await Promise.all([
        monitor.job && get(path`jobs/${monitor.job}`),
        get(path`datasets/${monitor.dataset}`),
      ]);
      fill(misuse, run && misusePanels(run, name));
    }
    return { ...monitor, dismissed: dismissed.total };
  }
  async function readCases() {
    const monitor = await get(address);
    return { monitor, status, page: await pager.read(`${address}/cases`, { status }) };
  }
  function drawCases({ monitor, status, page }) {
    if (!page.items.length) return noCases(monitor, status);
    return [table(caseColumns(monitor), page.items), pager.controls(page, () => cases.reload())];
  }
  function filter(chosen) {
    updateQuery({ status: (status = chosen) });
    cases.reload();
  }
  const interval = (monitor) => (monitor.updating ? 1 : 5);
  const [head, cases] = await Promise.all([
    live(readMonitor, (monitor) => overview(monitor, dataset, run, () => head.reload()), interval),
    live(readCases, drawCases, ({ monitor }) => interval(monitor)),
  ]);
  const about = "Likeliest first. The list refreshes by itself.";
  return [
    dropsMayJoin(dataset, head),
    panel({ title: "Cases", about, actions: segments("Status", FILTERS, status, filter) }, cases),
    misuse,
    mayWrite() && removal(name),
  ];
}

function overview(monitor, dataset, run, reload) {
  const address = path`monitors/${monitor.name}`;
  const retry = mayWrite() && actionButton("Run again", () => send("PATCH", address, {}).then(reload));
  return [
    pageHeader({
      title: monitor.name,
      trail: [["Fraud", "#/fraud"]],
      badges: freshness(monitor),
      about: [`${algorithmTitle(monitor.algorithm)} on `, link(to`data/${dataset.id}`, dataset.name), lastRun(monitor)],
      actions: [
        writeLink(to`data/${dataset.id}/parts`, "Add transactions"),
        writeLink(to`data/${dataset.id}/fraud-reports`, "Add fraud reports"),
        run &&
          downloadButton(
            "Download reissue list",
            `${address}/cards`,
            { action: "reissue" },
            `reissue-${monitor.name}.csv`,
            "primary",
          ),
      ],
    }),
    monitor.error && notice("danger", `The last run failed. ${monitor.error.message}`, retry),
    monitor.dismissed > 0 &&
      run?.summary.cards_to_reissue > 0 &&
      notice(
        "info",
        `The reissue list still holds any cards blamed on ${count(monitor.dismissed, "dismissed case")}, ` +
          "since a verdict changes no card. Each case's page has a list of its own cards.",
      ),
    warnings(run?.summary.warnings),
    run && runFigures(run, dataset, dataset.version === run.dataset_version),
  ];
}

export function runFigures({ summary, params }, dataset, isCurrent = false) {
  const [lastTime, lag] = [dataset.stats.last_time, summary.report_lag];
  // Without any fraud's amount, the summary repeats the parameter, rounded to cents.
  const isAssumed = Math.abs(summary.loss_per_fraud - params.fraud_loss) <= 0.005;
  const upTo = isCurrent && lastTime ? `up to ${moment(lastTime)}, ` : "";
  return figures(
    ["Cards to reissue", number(summary.cards_to_reissue), `of ${number(summary.cards_at_risk)} at risk`],
    summary.tested_cards > 0 && [
      "Tested cards to reissue",
      number(summary.tested_cards_to_reissue),
      `of ${number(summary.tested_cards)} tested`,
    ],
    ["Cards with fraud", number(summary.fraud_cards), `of ${number(summary.cards)} seen`],
    ["Purchases", number(summary.purchases), `${upTo}leaving out a card's first fraud and all after it`],
    ["Loss per fraud", number(summary.loss_per_fraud), isAssumed ? "assumed, as no fraud has an amount" : "on average"],
    lag && [
      "Report lag",
      timeSpan(lag.median_days, lastTime),
      `from a fraud to its report; nine in ten within ${timeSpan(Math.max(lag.p90_days, 1), lastTime)}`,
    ],
  );
}

function removal(name) {
  async function remove() {
    if (!confirm(`Delete the monitor ${name}, with its cases and notes? Its dataset stays.`)) return;
    await goAfter(send("DELETE", path`monitors/${name}`), () => "#/fraud");
  }
  return h("div.row", actionButton("Delete this monitor", remove, "quiet"));
}
