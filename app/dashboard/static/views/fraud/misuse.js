// What a run found besides breaches: the cards that thieves tested, and the merchants that it set aside.
import { path } from "../../core/address.js";
import { h } from "../../core/dom.js";
import { moment, number } from "../../core/format.js";
import { downloadButton } from "../../widgets/controls.js";
import { panel, twoLines } from "../../widgets/page.js";
import { emptyState } from "../../widgets/states.js";
import { pagedTable } from "../../widgets/table.js";
import { cardList } from "./card-list.js";

const USES = {
  testing: "Thieves test stolen cards here",
  cash_out: "Thieves spend stolen cards here",
  risky_customers: "Its customers always meet more fraud",
};

const MERCHANT_COLUMNS = [
  ["Merchant", (each) => twoLines(h("strong", each.merchant), USES[each.use])],
  ["Cards seen", (each) => number(each.cards), "figure"],
  ["Defrauded", (each) => number(each.fraud_cards), "figure"],
];

/** Only a list that has rows is shown. BreachRadar, and BreachScan of earlier releases, count neither. */
export const misusePanels = (run, name) => [
  run.summary.tested_cards > 0 && testedCardsPanel(run, name),
  run.summary.misused_merchants > 0 && misusedMerchantsPanel(run, name),
];

function testedCardsPanel({ id, summary }, name) {
  const { actions, cards } = cardList(path`jobs/${id}/tested-cards`, {
    counts: { all: summary.tested_cards, reissue: summary.tested_cards_to_reissue },
    detail: ["Tested", (card) => `${moment(card.time)} at ${card.merchant}`],
    downloads: {
      all: ["Download tested cards", `tested-${name}.csv`],
      reissue: ["Download tested cards to reissue", `reissue-tested-${name}.csv`],
    },
  });
  const about =
    "No fraud so far, but thieves appear to have tried them. " +
    "The reissue list covers only breaches, so download these as well.";
  return panel({ title: "Tested cards", about, actions }, cards);
}

function misusedMerchantsPanel({ id }, name) {
  const address = path`jobs/${id}/misused-merchants`;
  return panel(
    {
      title: "Merchants set aside",
      about: "Their cards meet much fraud, but something other than a breach explains it.",
      actions: downloadButton("Download merchants", address, {}, `misused-merchants-${name}.csv`),
    },
    pagedTable(address, { columns: MERCHANT_COLUMNS, size: 8, empty: () => emptyState("None") }),
  );
}
