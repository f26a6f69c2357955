// Tables, and tables that page through a list of the API.
import { withQuery } from "../core/address.js";
import { get } from "../core/api.js";
import { h } from "../core/dom.js";
import { number } from "../core/format.js";
import { region } from "./states.js";

/**
 * A column is [title, cell of an item] and perhaps classes: `figure` aligns it right,
 * and `minor` leaves it out of a narrow window. A click anywhere in a row follows its link.
 * A cell is also given its item's place in the whole list, from 1.
 */
export function table(columns, items, itemsBefore = 0) {
  columns = columns.filter(Boolean);
  const head = columns.map(([title, , kind]) => h("th", { scope: "col", class: kind }, title));
  const row = (item, index) =>
    h(
      "tr",
      { onclick: followLink },
      columns.map(([, cell, kind]) => h("td", { class: kind }, cell(item, itemsBefore + index + 1))),
    );
  return h("div.table", h("table", h("thead", h("tr", head)), h("tbody", items.map(row))));
}

function followLink(event) {
  if (!event.target.closest("a, button") && getSelection().isCollapsed) event.currentTarget.querySelector("a")?.click();
}

/**
 * Which page of a list is shown. The API's tokens only lead forward, so those on the way are kept.
 * They are kept in the browser's history too, so that Back and a reload return to the same page.
 */
export class Pager {
  #list;
  #tokens;

  constructor(size) {
    this.size = size;
  }

  async read(address, query) {
    const list = withQuery(address, query);
    if (list !== this.#list) [this.#list, this.#tokens] = [list, history.state?.[list] ?? [""]];
    const tokens = this.#tokens;
    const mayGoBack = () => tokens.length > 1 && tokens === this.#tokens;
    try {
      const page = await get(address, { ...query, page_size: this.size, page_token: tokens.at(-1) });
      if (page.items.length || !mayGoBack()) return page;
      this.#turnTo(tokens.slice(0, -1)); // The list has shrunk.
    } catch (error) {
      if (error.status !== 422 || !mayGoBack()) throw error;
      this.#turnTo([""]); // A monitor has run again, and a token belongs to one run.
    }
    return this.read(address, query);
  }

  #turnTo(tokens) {
    this.#tokens = tokens;
    history.replaceState({ ...history.state, [this.#list]: tokens }, "");
  }

  get itemsBefore() {
    return (this.#tokens.length - 1) * this.size;
  }

  controls(page, reload, total = page.total) {
    const before = this.itemsBefore;
    if (!before && !page.next_page_token) return null;
    const turn = (text, isPossible, tokens) => {
      const onclick = () => {
        if (!isPossible) return;
        this.#turnTo(tokens);
        reload();
      };
      return h("button.small", { type: "button", "aria-disabled": String(!isPossible), onclick }, text);
    };
    const shown = `${number(before + 1)}–${number(before + page.items.length)}`;
    return h(
      "div.pager",
      h("span.muted", total == null ? shown : `${shown} of ${number(total)}`),
      turn("Previous", before > 0, this.#tokens.slice(0, -1)),
      turn("Next", Boolean(page.next_page_token), [...this.#tokens, page.next_page_token]),
    );
  }
}

/** `filter(changes)` on the result changes the query. `empty(query)` is shown in place of no rows. */
export function pagedTable(address, { columns, empty, query = {}, size = 25, total }) {
  const pager = new Pager(size);
  const element = region(async () => {
    const page = await pager.read(address, query);
    if (!page.items.length) return empty(query);
    const controls = pager.controls(page, () => element.reload(), total?.(query));
    return [table(columns, page.items, pager.itemsBefore), controls];
  });
  element.filter = (changes) => {
    query = { ...query, ...changes };
    element.reload();
  };
  return element;
}
