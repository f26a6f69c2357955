// What several sections need to know about algorithms, roles, datasets and finished jobs.
import { path, to } from "./address.js";
import { get, getAll } from "./api.js";
import { clockTime, count, words } from "./format.js";

const RUNS_PER_ALGORITHM = 20;
const SECTIONS = { "poc-scores": "fraud/runs", communities: "communities", forecasts: "forecasts" };
let [knownAlgorithms, roles] = [[], []];

/** What the service declares, which is read once, before the first view is shown. */
export async function loadCatalog() {
  if (roles.length === 0) [knownAlgorithms, roles] = await Promise.all([getAll("algorithms"), getAll("roles")]);
}

export const algorithms = () => knownAlgorithms;

export const algorithmsWith = (result) => knownAlgorithms.filter((each) => each.results.includes(result));

const algorithmCalled = (name) => knownAlgorithms.find((each) => each.name === name);

export const algorithmTitle = (name) => algorithmCalled(name)?.title ?? words(name);

/** Such a score must not be read as a probability. */
export const scoresFraudRate = (name) => algorithmCalled(name)?.score_kind === "fraud_rate";

export const rolesOf = (table) => roles.filter((role) => role.table === table);

export const roleNames = () => roles.map((role) => role.name);

export const typeOf = (name) => roles.find((role) => role.name === name)?.type;

export const readyDatasets = async () => (await getAll("datasets")).filter((dataset) => dataset.status === "ready");

/** The options of a list to choose from. Datasets that share a name are told apart by their size and upload. */
export function datasetOptions(datasets, kind) {
  const suitable = datasets.filter((dataset) => dataset.kind === kind);
  return suitable.map(({ id, name, stats, created_at }) => {
    const hasNamesake = suitable.some((other) => other.name === name && other.id !== id);
    return [id, hasNamesake ? `${name} (${count(stats.rows, "row")}, ${clockTime(created_at)})` : name];
  });
}

/** A function from a dataset's id to its name. */
export async function datasetNames() {
  const names = new Map((await getAll("datasets")).map((dataset) => [dataset.id, dataset.name]));
  return (id) => names.get(id) ?? id;
}

export async function jobWithDataset(jobId) {
  const job = await get(path`jobs/${jobId}`);
  return [job, await get(path`datasets/${job.dataset}`)];
}

/** The latest jobs that have this result, newest first. Asked for by algorithm, so that none crowds out another. */
export async function latestRuns(result) {
  const ask = ({ name }) => get("jobs", { algorithm: name, status: "succeeded", page_size: RUNS_PER_ALGORITHM });
  const pages = await Promise.all(algorithmsWith(result).map(ask));
  return pages.flatMap((page) => page.items).sort((one, other) => other.created_at.localeCompare(one.created_at));
}

export function resultsAddress(job) {
  const result = Object.keys(SECTIONS).find((name) => name in job.links);
  return result ? `#/${SECTIONS[result]}/${job.id}` : to`jobs/${job.id}`;
}
