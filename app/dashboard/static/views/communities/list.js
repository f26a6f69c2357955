// The communities that one job found.
import { latticeChart } from "../../charts/lattice.js";
import { go, path, updateQuery, to } from "../../core/address.js";
import { get, getAll } from "../../core/api.js";
import { jobWithDataset } from "../../core/catalog.js";
import { fill, h } from "../../core/dom.js";
import { count, number } from "../../core/format.js";
import { downloadButton, searchBox } from "../../widgets/controls.js";
import { panel } from "../../widgets/page.js";
import { emptyState, region } from "../../widgets/states.js";
import { pagedTable } from "../../widgets/table.js";
import { runHeader } from "../jobs/run-header.js";
import { hasLattice } from "./relatives.js";
import { communityColumns } from "./wording.js";

const LATTICE_SIZE = 40;

export async function communityListView({ jobId, query }) {
  const address = path`jobs/${jobId}/communities`;
  const [[job, dataset], best] = await Promise.all([jobWithDataset(jobId), get(address, { page_size: LATTICE_SIZE })]);
  const list = pagedTable(address, { columns: communityColumns(job), query: { member: query.member }, empty });
  const title = h("span", heading(job.summary, query.member));
  const search = searchBox("Find a member by id", query.member, (member) => {
    updateQuery({ member });
    fill(title, heading(job.summary, member));
    list.filter({ member });
  });
  const forGephi = downloadButton("Download GraphML", address, { format: "graphml" }, `communities-${jobId}.graphml`);
  return [
    runHeader(job, dataset, ["Communities", "#/communities"], forGephi),
    hasLattice(job) && best.total > 0 && latticePanel(jobId, best),
    panel({ title, label: "Communities", about: "Best first.", actions: search }, list),
  ];
}

function heading({ communities, found }, member) {
  if (member) return `Communities with “${member}”`;
  const kept = count(communities, "community", "communities");
  return found > communities ? `${kept} kept, of ${number(found)} found` : kept;
}

function empty({ member }) {
  if (member)
    return emptyState("No community has this member", "The search is for a whole id, exactly as your file spells it.");
  return emptyState(
    "No communities found",
    "Nothing stood out with these parameters. Try others, or another algorithm.",
  );
}

function latticePanel(jobId, best) {
  const open = (rank) => go(to`communities/${jobId}/${rank}`);
  const diagram = region(async () =>
    latticeChart(best.items, await getAll(path`jobs/${jobId}/lattice`, { max_rank: LATTICE_SIZE }), open),
  );
  const which = best.total > LATTICE_SIZE ? `The best ${LATTICE_SIZE} communities. ` : "";
  return panel(
    {
      title: "Lattice",
      about: `${which}A line leads down to a part of a community that holds together under more labels.`,
    },
    diagram,
  );
}
