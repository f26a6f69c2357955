// How a suspected breach is put into words, and into the columns of a table.
import { scoresFraudRate } from "../../core/catalog.js";
import { h } from "../../core/dom.js";
import { count, moment, number, percent, period, periodLength, probability } from "../../core/format.js";
import { link, meter, twoLines } from "../../widgets/page.js";

export const scoreOf = (algorithm) =>
  scoresFraudRate(algorithm)
    ? { name: "Estimated fraud rate", text: percent, remark: "cautious where few cards were seen" }
    : { name: "Probability", text: probability, remark: "that this is a breach" };

const placeName = (poc) => poc.chain ?? poc.processor ?? poc.merchant ?? `Terminal ${poc.terminal}`;

function placeDetail({ level, merchant, terminal }) {
  if (level === "terminal") return merchant === null ? "" : `Terminal: ${terminal}`;
  return { merchant: "Whole merchant", chain: "Whole chain", processor: "Payment processor" }[level];
}

export function fullPlaceName(poc) {
  if (poc.merchant === null && poc.level === "terminal") return placeName(poc);
  const detail = { terminal: poc.terminal, chain: "whole chain", processor: "payment processor" }[poc.level];
  return detail ? `${placeName(poc)} · ${detail}` : placeName(poc);
}

const placeInWords = ({ level, merchant, terminal, chain, processor }) =>
  ({
    terminal: `terminal “${terminal}”${merchant === null ? "" : ` of ${merchant}`}`,
    merchant,
    chain: `the shops of the chain ${chain}`,
    processor: `the merchants that use the processor ${processor}`,
  })[level];

/** A length of time. `time` is any time of the data, and tells days from steps. */
export function timeSpan(length, time) {
  const unit = typeof time === "number" ? "step" : "day";
  return length < 1 ? `Under a ${unit}` : count(Math.round(length), unit);
}

export const delayOf = (poc) => (poc.median_delay_days === null ? "–" : timeSpan(poc.median_delay_days, poc.start));

export function findingInWords(poc, algorithm) {
  const [{ start, end, score }, place] = [poc, placeInWords(poc)];
  const when =
    start === end
      ? `${typeof start === "number" ? "in" : "on"} ${moment(start)}`
      : `from ${moment(start)} to ${moment(end)}`;
  if (scoresFraudRate(algorithm))
    return `A visit to ${place} ${when} has an estimated ${percent(score)} chance of leading to fraud.`;
  const [, odds] = [
    [0.99, "almost certainly"],
    [0.9, "very likely"],
    [0.5, "probably"],
    [0, "possibly"],
  ].find(([least]) => score >= least);
  return `Cards were ${odds} stolen at ${place} ${when}.`;
}

export function pocColumns(algorithm, addressOf) {
  const score = scoreOf(algorithm);
  return [
    [
      "Place",
      (poc) =>
        twoLines(link(addressOf(poc), placeName(poc)), [
          placeDetail(poc),
          h("span.if-narrow", period(poc.start, poc.end)),
        ]),
    ],
    ["Window", (poc) => twoLines(period(poc.start, poc.end), periodLength(poc.start, poc.end)), "minor"],
    !scoresFraudRate(algorithm) && ["Delay to fraud", delayOf, "minor"],
    [score.name, (poc) => meter(poc.score, score.text(poc.score))],
    ["Cards seen", (poc) => number(poc.cards), "figure minor"],
    ["Defrauded", (poc) => number(poc.fraud_cards), "figure minor"],
  ];
}
