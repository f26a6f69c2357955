// The only file that touches plotly: it loads the library, applies the theme, and escapes text.
import { fill, h } from "../core/dom.js";
import { unreachable } from "../core/http.js";
import { colour } from "../core/theme.js";
import { viewSignal } from "../core/view-lifetime.js";
import { errorState, loadingState } from "../widgets/states.js";

const COLOURS = ["text", "muted", "line", "surface", "sunken", "accent", "chart-quiet", "chart-alarm", "chart-shade"];
const CONFIG = { displayModeBar: false, showTips: false, doubleClick: false };
const TEXT_ATTRIBUTES = new Set(["text", "hovertext", "ticktext", "name"]);
let library;

function loadLibrary() {
  return (library ??= new Promise((resolve, reject) => {
    const src = document.querySelector("meta[name=chart-library]").content;
    function onerror() {
      library = null;
      reject(unreachable());
    }
    document.head.append(h("script", { src, onload: () => resolve(window.Plotly), onerror }));
  }));
}

/**
 * plotly reads tags, entities and %{templates} in text. Every attribute that it shows is escaped here, so a chart
 * must put users' text nowhere else: no category axes. A line break is the one markup that is kept.
 */
function escaped(value, isText = false) {
  if (Array.isArray(value)) return value.map((each) => escaped(each, isText));
  if (value?.constructor === Object) {
    return Object.fromEntries(
      Object.entries(value).map(([name, each]) => [name, escaped(each, TEXT_ATTRIBUTES.has(name))]),
    );
  }
  if (!isText || typeof value !== "string") return value;
  return value.replace(/[&<>%$]/g, (sign) => `&#${sign.charCodeAt(0)};`).replaceAll("\n", "<br>");
}

function themed({ xaxis, yaxis, ...layout }, ink) {
  const font = { family: getComputedStyle(document.body).fontFamily, size: 12, color: ink.muted };
  const axis = {
    fixedrange: true,
    automargin: true,
    zeroline: false,
    gridcolor: ink.line,
    linecolor: ink.line,
    ticklabelstandoff: 6,
  };
  return {
    font,
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    margin: { l: 8, r: 12, t: 8, b: 8 },
    showlegend: false,
    dragmode: false,
    hovermode: "closest",
    hoverlabel: { bgcolor: ink.surface, bordercolor: ink.line, font: { ...font, color: ink.text }, align: "left" },
    xaxis: { ...axis, showgrid: false, showline: true, ...xaxis },
    yaxis: { ...axis, rangemode: "tozero", nticks: 6, ...yaxis },
    ...layout,
  };
}

/**
 * `figure(ink, width, height)` gives { traces, layout }, and is asked again when the theme or the width changes.
 * `description` says what the chart shows, for those who cannot see it.
 */
export function chart(description, tallest, figure, onPoint) {
  const canvas = h("div", { "aria-hidden": "true" });
  const element = h("div.chart", { role: "img", "aria-label": description }, loadingState());
  element.style.height = `min(${tallest}px, 110vw)`;

  async function draw() {
    const plotly = await loadLibrary();
    const { clientWidth: width, clientHeight: height } = element;
    if (!width) return;
    const ink = Object.fromEntries(COLOURS.map((name) => [name.replace("chart-", ""), colour(name)]));
    const { traces, layout } = figure(ink, width, height);
    const isFirst = !canvas.isConnected;
    if (isFirst) fill(element, canvas).role = "img";
    const hoverable = traces.map((trace) => ({ hoverinfo: trace.hovertext ? "text" : "skip", ...trace }));
    await plotly.react(canvas, escaped(hoverable), escaped(themed({ ...layout, width, height }, ink)), CONFIG);
    if (isFirst && onPoint) canvas.on("plotly_click", ({ points }) => onPoint(points[0].customdata));
  }
  const redraw = () => draw().catch((error) => (fill(element, errorState(error, redraw)).role = "group"));

  const [signal, sizes] = [viewSignal(), new ResizeObserver(redraw)];
  sizes.observe(element);
  addEventListener("themechange", redraw, { signal });
  signal.addEventListener("abort", () => {
    sizes.disconnect();
    window.Plotly?.purge(canvas);
  });
  return element;
}

/** Each entry is [the name of a colour in the style sheet, text]. */
export function legend(...entries) {
  function entry([name, text]) {
    const swatch = h("span.swatch");
    swatch.style.background = `var(--${name})`;
    return h("span", swatch, text);
  }
  return h("div.legend", entries.map(entry));
}
