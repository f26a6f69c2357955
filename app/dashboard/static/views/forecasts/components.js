// A forecast's components, a few at a time.
import { abcPlot, trendChart } from "../../charts/components.js";
import { legend } from "../../charts/plot.js";
import { path } from "../../core/address.js";
import { get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { collapsible } from "../../widgets/controls.js";
import { badge, panel } from "../../widgets/page.js";
import { emptyState, region } from "../../widgets/states.js";

const AT_A_TIME = 6;
const NAMED = 3;
const FADED = 0.15;

export function componentsPanel(job) {
  const waiting = [...job.summary.components];
  if (!waiting.length)
    return panel({ title: "Components" }, emptyState("No components", "The factorisation found no pattern."));
  const [grid, more] = [h("div.halves"), h("button", { type: "button", onclick: showMore }, "Show more components")];
  function showMore() {
    grid.append(...waiting.splice(0, AT_A_TIME).map((component) => card(job, component)));
    if (!waiting.length) more.parentElement.remove();
  }
  const actions = legend(["accent", "History"], ["chart-alarm", "Forecast"]);
  const element = panel(
    { title: "Components", about: "Groups of sources and targets, and how strong each is over time.", actions },
    grid,
    h("div.row", more),
  );
  showMore();
  return element;
}

/** The job's own word goes by the latest steps alone, so a group that has died out is steady to it. */
function courseInWords(trend, { history, forecast }, season) {
  const [past, next] = [history, forecast].map((points) => points.map((point) => point.value));
  const lately = Math.max(...past.slice(-(season ?? 1)), next[0]);
  if (trend !== "rising" && lately < FADED * Math.max(...past)) return "faded";
  return trend === "rising" && !season && next[0] < past.at(-1) / 2 ? "a spike" : trend;
}

function card(job, { component, trend, top }) {
  const [address, heading] = [path`jobs/${job.id}/components/${component}`, h("h3", `Component ${component}`)];
  const title = h("div.row", heading);
  async function drawCourse() {
    const course = await get(`${address}/trend`);
    fill(title, heading, badge(courseInWords(trend, course, job.params.season)));
    return trendChart(course);
  }
  const some = (ids) => ids.slice(0, NAMED).join(", ") + (ids.length > NAMED ? "…" : "");
  const abc = collapsible("abc plot");
  const drawAbc = () => abc.lastChild.append(region(async () => abcPlot(await get(`${address}/profile`))));
  abc.addEventListener("toggle", drawAbc, { once: true });
  return h(
    "article.component",
    title,
    h("small.muted", `${some(top.source)} → ${some(top.target)}`),
    region(drawCourse),
    abc,
  );
}
