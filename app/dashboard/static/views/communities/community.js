// One community: its shape, its activity and its members.
import { adjacencyChart } from "../../charts/adjacency.js";
import { strayFrom } from "../../charts/axes.js";
import { edgesInTimeChart, namedBarsChart } from "../../charts/bars.js";
import { abcPlot } from "../../charts/components.js";
import { path, to, withQuery } from "../../core/address.js";
import { get } from "../../core/api.js";
import { jobWithDataset } from "../../core/catalog.js";
import { h } from "../../core/dom.js";
import { count, moment, number, percent, timeId, words } from "../../core/format.js";
import { downloadButton, segments } from "../../widgets/controls.js";
import { plainFacts } from "../../widgets/details.js";
import { columns, figures, link, pageHeader, panel } from "../../widgets/page.js";
import { emptyState, region } from "../../widgets/states.js";
import { pagedTable } from "../../widgets/table.js";
import { runTitle } from "../jobs/run-header.js";
import { hasLattice, relativesPanel } from "./relatives.js";
import { extentInWords, isWeighted, shapeInWords, shapeName } from "./wording.js";

const LABELS_DRAWN = 12;
/** With no more members than this on one side, the other side can have finer bins. */
const FEW = 40;
const UNDER_THE_CURVE =
  "Only the community's own edges are drawn: those under its fitted curve. " +
  "Edges among its members that lie outside the curve are left out.";

const sentences = (...those) => those.filter(Boolean).join(" ");

export async function communityView({ jobId, rank }) {
  const address = path`jobs/${jobId}/communities/${rank}`;
  const [[job, dataset], community] = await Promise.all([jobWithDataset(jobId), get(address)]);
  const { sizes, details } = community;
  const extent = extentInWords(community, job.params.bucket);
  const period = details.period && count(details.period, job.params.bucket ?? "step");
  const abc = async () => abcPlot(await get(path`jobs/${jobId}/components/${rank}/profile`));
  return [
    pageHeader({
      title: `Community ${community.rank}: ${shapeName(community).toLowerCase()}`,
      trail: [
        ["Communities", "#/communities"],
        [runTitle(job, dataset), to`communities/${jobId}`],
      ],
      about: shapeInWords(community),
      actions: downloadButton("Download edges", `${address}/edges`, {}, `community-${rank}-edges.csv`),
    }),
    figures(
      ...["node", "source", "target"].map((role) => role in sizes && [`${words(role)}s`, number(sizes[role])]),
      ["Edges", number(community.edges), extent && `over ${extent}`],
      ["Density", percent(community.density)],
      community.bits_saved !== null && ["Bits saved", number(community.bits_saved)],
    ),
    columns(
      [
        adjacencyPanel(address, community),
        extent && region(() => activityPanels(address, community, job, dataset)),
      ],
      [
        membersPanel(jobId, community),
        Object.keys(details).length > 0 && panel({ title: "Details" }, plainFacts(details, { period })),
      ],
    ),
    job.links.factors &&
      panel(
        {
          title: "abc plot",
          about: "The component's value for each id, in the order of the ids. Neighbours may share a spike.",
        },
        region(abc),
      ),
    hasLattice(job) && relativesPanel(job, community),
  ];
}

function adjacencyPanel(address, { sizes, edges, details }) {
  async function draw() {
    if (!edges) return emptyState("No edges", "Its members are grouped together, but it has no edge.");
    const adjacency = await get(`${address}/adjacency`, {
      bins: Math.min(sizes.source ?? sizes.node, sizes.target ?? sizes.node) > FEW ? 150 : 500,
    });
    const [rows, across] = [adjacency.sources.per_bin, adjacency.targets.per_bin];
    const titles = "node" in sizes ? ["Members", "Members"] : ["Sources", "Targets"];
    return [
      adjacencyChart(adjacency, titles),
      rows * across > 1 && h("small.muted", `Each cell adds up ${number(rows)} × ${number(across)} pairs.`),
    ];
  }
  const about = sentences(
    "Members by score, from the top left. A stronger colour is more edges.",
    "max_rank_product" in details && UNDER_THE_CURVE,
  );
  return panel({ title: "Adjacency", about }, region(draw));
}

async function activityPanels(address, community, job, dataset) {
  const activity = await get(`${address}/activity`);
  return [
    activity.times.length > 0 && timePanel(activity, job, dataset),
    activity.labels.length > 0 && labelPanel(activity, community),
  ];
}

function timePanel({ times, times_per_bin }, job, { stats }) {
  const { since, until, bucket } = job.params;
  const isStray = strayFrom(times.map((each) => each.time));
  const [drawn, strays] = [false, true].map((is) => times.filter((each) => isStray(each.time) === is));
  const bounds = [since ?? stats.first_time, until ?? stats.last_time].filter((time) => !isStray(time));
  const unit = bucket ?? "step";
  const about = sentences(
    times_per_bin > 1 && `Each bar adds up ${count(times_per_bin, `active ${unit}`)}.`,
    strays.length > 0 &&
      `Not drawn: ${count(strays.length, unit)} far from the rest, such as ${moment(strays[0].time)}.`,
    isWeighted(job) && "Every edge counts once here. The abc plot goes by weight.",
  );
  return panel({ title: `Edges per ${unit}`, about }, edgesInTimeChart(drawn, bounds, bucket));
}

function labelPanel({ labels }, { sizes }) {
  const title = "Edges per label";
  const about = sizes.label > LABELS_DRAWN && `The busiest ${LABELS_DRAWN} of ${number(sizes.label)}.`;
  const bars = labels
    .slice(0, LABELS_DRAWN)
    .map(({ label, edges }) => ({ name: label, value: edges, text: number(edges) }));
  return panel({ title, about }, namedBarsChart(title, bars));
}

function membersPanel(jobId, { rank, sizes }) {
  const roles = Object.keys(sizes);
  const itsCommunities = ({ id, role }) =>
    link(withQuery(to`communities/${jobId}`, { member: id }), role === "time" ? timeId(id) : id);
  const members = pagedTable(path`jobs/${jobId}/members`, {
    columns: [
      ["#", (_, place) => number(place)],
      ["Id", itsCommunities],
      ["Score", ({ score }) => number(score), "figure"],
    ],
    query: { community: rank, role: roles[0] },
    size: 10,
    total: ({ role }) => sizes[role],
    empty: () => emptyState("No members in this role"),
  });
  const options = roles.map((role) => [role, `${words(role)}s`]);
  return panel(
    { title: "Members" },
    roles.length > 1 && segments("Role", options, roles[0], (role) => members.filter({ role })),
    members,
  );
}
