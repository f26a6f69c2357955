// One forecast: the relations to expect, how well that went before, and the components behind it.
import { namedBarsChart } from "../../charts/bars.js";
import { path, updateQuery } from "../../core/address.js";
import { get } from "../../core/api.js";
import { jobWithDataset } from "../../core/catalog.js";
import { h } from "../../core/dom.js";
import { capital, moment, number, percent, probability, words } from "../../core/format.js";
import { downloadButton, searchBox, select } from "../../widgets/controls.js";
import { badge, columns, meter, panel } from "../../widgets/page.js";
import { emptyState } from "../../widgets/states.js";
import { pagedTable, table } from "../../widgets/table.js";
import { runHeader } from "../jobs/run-header.js";
import { componentsPanel } from "./components.js";

const RELATIONS = {
  all: "The pairs most likely to be linked.",
  new: "The likeliest pairs that were never linked.",
  ending: "The links most likely to end.",
};
const RANKINGS = {
  blend: "Blend",
  factors: "Factors alone",
  recency: "Recent pairs",
  popularity: "Popular ends",
  neighbours: "Neighbours",
};

export async function forecastView({ jobId, query }) {
  const address = path`jobs/${jobId}/forecasts`;
  const [[job, dataset], best] = await Promise.all([jobWithDataset(jobId), get(address, { page_size: 1 })]);
  return [
    runHeader(
      job,
      dataset,
      ["Forecasts", "#/forecasts"],
      downloadButton("Download forecasts", address, {}, `forecasts-${jobId}.csv`),
    ),
    columns(relationsPanel(address, job.params, query, best.items[0]), backtestPanels(job)),
    componentsPanel(job),
  ];
}

function relationsPanel(address, { steps, ranking, relations, bucket }, { step = "1", source }, first) {
  const score =
    ranking === "blend"
      ? ["Chance", (pair) => meter(pair.score, probability(pair.score))]
      : ["Score", (pair) => number(pair.score), "figure"];
  const pairs = pagedTable(address, {
    columns: [
      ["#", (pair) => number(pair.rank), "minor"],
      ["Source", (pair) => pair.source],
      ["Target", (pair) => h("span.row", pair.target, pair.new && badge("new"))],
      ["When", (pair) => moment(pair.time), "minor"],
      score,
    ],
    query: { step, source },
    size: 10,
    empty: (asked) => emptyState("No such relations", asked.source && "The search is for a source's whole id."),
  });
  function filter(changes) {
    updateQuery(changes);
    pairs.filter(changes);
  }
  const ahead = Array.from({ length: steps }, (_, index) => [
    String(index + 1),
    `${words(bucket ?? "step")} ${index + 1} ahead`,
  ]);
  const actions = [
    steps > 1 &&
      select(ahead, step, { "aria-label": "Step", onchange: (event) => filter({ step: event.target.value }) }),
    searchBox("Find a source by id", source, (source) => filter({ source })),
  ];
  const when = first && h("span.if-narrow", `${steps > 1 ? "From" : "For"} ${moment(first.time)}.`);
  return panel({ title: "Top relations", about: [RELATIONS[relations], when], actions }, pairs);
}

function backtestPanels({ summary, params }) {
  const { last_step: held, forecast: checks } = summary.backtest;
  const when = (time) => moment(params.bucket ? time : Number(time));
  const later = table(
    [
      ["Time", (check) => when(check.time)],
      ["Came true", (check) => (check.k ? meter(check.precision[params.ranking]) : "No pairs listed")],
    ],
    checks,
  );
  const bars = Object.entries(held?.precision ?? {}).map(([name, value]) => ({
    name: RANKINGS[name] ?? words(name),
    value,
    text: percent(value),
    minor: name !== params.ranking,
  }));
  const outcome = () => [
    h("p.lead", `${percent(held.precision[params.ranking])} of the top ${number(held.k)} pairs came true.`),
    held.true_pairs < held.k &&
      h("p", `At best ${percent(held.true_pairs / held.k)} could have, as only ${number(held.true_pairs)} did in all.`),
    h(
      "p.muted",
      `${capital(when(held.time))} was held out and forecast from the steps before it, with each way to rank.`,
    ),
    namedBarsChart("The share that came true", bars),
  ];
  return [
    panel(
      { title: "Backtest" },
      bars.length ? outcome() : emptyState("No backtest", "Too few steps have rows to hold one out."),
    ),
    checks.length > 0 &&
      panel({ title: "Against later rows", about: "The dataset goes on past the job's period." }, later),
  ];
}
