// A list of cards with their risk, which opens on those to reissue if there are any.
import { h } from "../../core/dom.js";
import { probability } from "../../core/format.js";
import { downloadButton, segments } from "../../widgets/controls.js";
import { badge, twoLines } from "../../widgets/page.js";
import { emptyState } from "../../widgets/states.js";
import { pagedTable } from "../../widgets/table.js";

const CHOICES = [
  ["reissue", "To reissue"],
  ["", "All"],
];

/** In a narrow window the detail moves under the card. */
const columnsWith = ([title, detail]) => [
  ["Card", (card) => twoLines(h("code", card.card), h("span.if-narrow", `${title}: ${detail(card)}`))],
  [title, detail, "minor"],
  ["Chance of fraud", (card) => (card.risk < 0.01 ? "<1%" : probability(card.risk)), "figure"],
  ["Advice", (card) => badge(card.action), "figure"],
];

/**
 * `detail` is [title, text of a card]. `counts` and `downloads` have the keys `all` and `reissue`,
 * and a download is [text, filename].
 */
export function cardList(address, { query = {}, counts, detail, downloads }) {
  const chosen = { ...query, action: counts.reissue ? "reissue" : "" };
  const cards = pagedTable(address, {
    columns: columnsWith(detail),
    query: chosen,
    size: 8,
    total: ({ action }) => counts[action || "all"],
    empty: () => emptyState("No card is worth replacing", "Each would cost more than the fraud to expect."),
  });
  const [text, filename] = downloads[chosen.action || "all"];
  const actions = [
    segments("Cards to list", CHOICES, chosen.action, (action) => cards.filter({ action })),
    downloadButton(text, address, chosen, filename),
  ];
  return { actions, cards };
}
