// How a community is put into words, and into the columns of a table.
import { to } from "../../core/address.js";
import { h } from "../../core/dom.js";
import { count, number, words } from "../../core/format.js";
import { link, meter, twoLines } from "../../widgets/page.js";

const [NAMED, LABELS_NAMED] = [3, 8];
const SHAPES = {
  star_out: ["Outward star", "Many targets are reached by one source, or by a few."],
  star_in: ["Inward star", "Many sources reach one target, or a few."],
  bipartite_core: ["Bipartite core", "One group is linked to another, and hardly within itself."],
  near_clique: ["Near-clique", "One group that is closely linked within itself."],
  hyperbola: ["Hyperbola", "A few hubs have the most links, and a long fringe hangs on them."],
  heavy_pair: ["Heavy pair", "One source and one target carry the weight."],
  heavy_star: ["Heavy star", "One source puts like weights on a few targets."],
  loose: ["Partly linked group", "Most of its possible edges are missing."],
};
/** Some algorithms give these shapes at any density, but their names promise a dense block. */
const UNDER_HALF_FULL = {
  near_clique: SHAPES.loose,
  bipartite_core: ["Two-sided group", "One group is linked to another, with most possible edges missing."],
};

const wordingOf = ({ shape, density }) =>
  (density < 0.5 && UNDER_HALF_FULL[shape]) || SHAPES[shape] || [words(shape ?? "group")];

export const shapeName = (community) => wordingOf(community)[0];

export const shapeInWords = (community) => wordingOf(community)[1];

const sizeInWords = ({ sizes }) =>
  "node" in sizes ? count(sizes.node, "node") : `${count(sizes.source, "source")}, ${count(sizes.target, "target")}`;

export const extentInWords = ({ sizes }, bucket) =>
  [sizes.label && count(sizes.label, "label"), sizes.time && count(sizes.time, bucket ?? "step")]
    .filter(Boolean)
    .join(", ");

const some = ({ top, sizes }, role, most) => top[role].slice(0, most).join(", ") + (sizes[role] > most ? "…" : "");

const leaders = (each) =>
  "node" in each.top
    ? some(each, "node", NAMED)
    : `${some(each, "source", NAMED - 1)} → ${some(each, "target", NAMED - 1)}`;

export const isWeighted = (job) => "edge_weight" in job.summary;

export const communityColumns = (job) => [
  [
    "Community",
    (each) =>
      twoLines(link(to`communities/${job.id}/${each.rank}`, `${each.rank}. ${shapeName(each)}`), [
        h("span.clipped", leaders(each)),
        each.top.label && h("span.clipped", `Labels: ${some(each, "label", LABELS_NAMED)}`),
      ]),
  ],
  ["Size", (each) => twoLines(sizeInWords(each), extentInWords(each, job.params.bucket))],
  ["Density", (each) => meter(each.density), "minor"],
  ["Edges", (each) => number(each.edges), "figure minor"],
  isWeighted(job) && ["Their weight", (each) => number(each.details.edge_weight), "figure minor"],
];
