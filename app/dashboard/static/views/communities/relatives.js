// An ABACUS community among its parents and children.
import { latticeChart } from "../../charts/lattice.js";
import { go, path, to } from "../../core/address.js";
import { get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { panel } from "../../widgets/page.js";
import { emptyState, region } from "../../widgets/states.js";
import { table } from "../../widgets/table.js";
import { communityColumns } from "./wording.js";

const MOST_SHOWN = 20;

/** Collapsed layers give disjoint communities, which have no place in a lattice. */
export const hasLattice = (job) => "lattice" in job.links && !job.params.collapse;

export function relativesPanel(job, community) {
  const { rank } = community;
  const ask = (kin) => get(path`jobs/${job.id}/communities/${rank}/${kin}`, { page_size: MOST_SHOWN });
  const list = (kin, page) =>
    page.items.length > 0 && [
      h("h3", page.next_page_token ? `The best ${MOST_SHOWN} ${kin}` : `Its ${kin}`),
      table(communityColumns(job), page.items),
    ];

  async function draw() {
    const [parents, children] = await Promise.all([ask("parents"), ask("children")]);
    const links = [
      ...parents.items.map((each) => ({ parent: each.rank, child: rank })),
      ...children.items.map((each) => ({ parent: rank, child: each.rank })),
    ];
    if (!links.length) return emptyState("It stands alone", "No other community holds it or lies within it.");
    const open = (chosen) => go(to`communities/${job.id}/${chosen}`);
    return [
      latticeChart([...parents.items, community, ...children.items], links, open, rank),
      list("parents", parents),
      list("children", children),
    ];
  }
  return panel(
    { title: "Lattice", about: "Parents hold all its nodes. Children are parts of it that share more layers." },
    region(draw),
  );
}
