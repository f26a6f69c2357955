// What is shown of a suspected breach, whether it is a monitor's case or a row of one run.
import { dailyCardsChart, dailyCardsLegend } from "../../charts/fraud.js";
import { h } from "../../core/dom.js";
import { count, moment, number, percent, period, periodLength } from "../../core/format.js";
import { figures, panel } from "../../widgets/page.js";
import { emptyState } from "../../widgets/states.js";
import { cardList } from "./card-list.js";
import { delayOf, findingInWords, scoreOf } from "./wording.js";

const RISK_IS_LOW = "the risk that is left is too low";

export function finding(poc, algorithm, { cards_to_reissue: toReissue, cards_at_risk: atRisk }) {
  const score = scoreOf(algorithm);
  return [
    h(
      "p.lead",
      findingInWords(poc, algorithm),
      ` Of the ${count(poc.cards, "card")} used there then, ${number(poc.fraud_cards)} later met fraud.`,
    ),
    figures(
      [score.name, score.text(poc.score), score.remark],
      ["Window", periodLength(poc.start, poc.end), period(poc.start, poc.end)],
      ["Later defrauded", percent(poc.fraud_cards / (poc.cards || 1)), "of the cards used there then"],
      poc.median_delay_days !== null && ["Typical delay", delayOf(poc), "from a visit to its fraud"],
      ["Cards to reissue", number(toReissue), toReissue || !atRisk ? `of ${number(atRisk)} at risk` : RISK_IS_LOW],
    ),
  ];
}

/** Both sides count a card on each day that it came, as the bars do. */
function comparison({ start, end }, days) {
  const [inside, outside] = [true, false].map((isInside) => {
    const chosen = days.filter((day) => (day.time >= start && day.time <= end) === isInside);
    const sum = (name) => chosen.reduce((total, day) => total + day[name], 0);
    return sum("cards") > 0 && percent(sum("fraud_cards") / sum("cards"));
  });
  return inside && outside && `Fraud followed ${inside} of the visits in the window, and ${outside} outside it.`;
}

export function activityPanel(poc, { days }) {
  const title = `Cards seen here each ${typeof poc.start === "number" ? "step" : "day"}`;
  return panel({ title, about: comparison(poc, days), actions: dailyCardsLegend() }, dailyCardsChart(days, poc));
}

export function cardsPanel(address, query, activity, name) {
  if (!activity.cards_at_risk)
    return panel(
      { title: "Cards at risk" },
      emptyState("None", "No card without fraud is blamed mainly on this place."),
    );
  const { actions, cards } = cardList(address, {
    query,
    counts: { all: activity.cards_at_risk, reissue: activity.cards_to_reissue },
    detail: ["Exposed", (card) => (card.exposed_on === null ? "–" : moment(card.exposed_on))],
    downloads: { all: ["Download", `cards-${name}.csv`], reissue: ["Download reissue list", `reissue-${name}.csv`] },
  });
  const about = "No fraud so far, riskiest first. Each card is listed under the place most to blame.";
  return panel({ title: "Cards at risk", about, actions }, cards);
}
