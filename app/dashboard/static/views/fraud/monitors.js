// The front page: every monitor, and the latest runs of the fraud algorithms.
import { path, to } from "../../core/address.js";
import { get, getAll } from "../../core/api.js";
import { algorithmTitle, datasetNames, latestRuns } from "../../core/catalog.js";
import { h } from "../../core/dom.js";
import { count } from "../../core/format.js";
import { link, linkButton, pageHeader, panel } from "../../widgets/page.js";
import { emptyState, live } from "../../widgets/states.js";
import { table } from "../../widgets/table.js";
import { writeLink } from "../../widgets/write-access.js";
import { runsTable } from "../runs.js";
import { caseColumns, freshness, lastRun, noCases } from "./monitor.js";

const CASES_SHOWN = 6;

export async function fraudView() {
  const [recent, nameOf] = await Promise.all([latestRuns("poc-scores"), datasetNames()]);
  // A monitor's runs would otherwise repeat each other.
  const runs = recent.filter(
    (run) => run === recent.find((other) => other.dataset === run.dataset && other.algorithm === run.algorithm),
  );
  const monitors = await live(readMonitors, (all) =>
    all.length ? all.map((each) => monitorPanel(each, nameOf)) : noMonitors(),
  );
  const found = (summary) => `${count(summary.cards_to_reissue, "card")} to reissue`;
  return [
    pageHeader({
      title: "Fraud",
      about: "Where cards were stolen, and which to replace.",
      actions: writeLink("#/fraud/new", "New monitor"),
    }),
    monitors,
    runs.length > 0 &&
      panel(
        { title: "Latest runs", about: "Every place that a run scored, however low." },
        runsTable(runs, nameOf, found),
      ),
  ];
}

async function readMonitors() {
  const withCases = async (monitor) => ({
    monitor,
    cases: await get(path`monitors/${monitor.name}/cases`, { page_size: CASES_SHOWN }),
  });
  return Promise.all((await getAll("monitors")).map(withCases));
}

function monitorPanel({ monitor, cases }, nameOf) {
  const address = to`fraud/monitors/${monitor.name}`;
  const about = [`${algorithmTitle(monitor.algorithm)} on ${nameOf(monitor.dataset)}`, lastRun(monitor)];
  const all = linkButton(address, cases.total > CASES_SHOWN ? `All ${cases.total} cases` : "Open monitor");
  const heading = {
    title: h("span.row", link(address, monitor.name), freshness(monitor)),
    label: monitor.name,
    about,
    actions: all,
  };
  return panel(heading, cases.total ? table(caseColumns(monitor), cases.items) : noCases(monitor));
}

function noMonitors() {
  const advice = "A monitor scores your transactions whenever they grow, and opens a case for each likely breach.";
  const actions = h(
    "div.row",
    writeLink("#/data/new?kind=transactions", "Upload transactions"),
    writeLink("#/fraud/new", "Create a monitor", "primary"),
  );
  return panel({}, emptyState("No monitors yet", advice, actions));
}
