/** Draws a chart as a standalone SVG, with Observable Plot. */
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { whole } from "./format.js";
import type { Chart, Point } from "./sections/section.js";

function distinct<Key extends keyof Point>(points: readonly Point[], key: Key): Point[Key][] {
  return [...new Set(points.map((point) => point[key]))];
}

/** A log scale with a tick at each power of ten. */
function valueScale({ points, show }: Chart): Plot.ScaleOptions {
  const powers = points.map(({ value }) => Math.log10(value)).filter(Number.isFinite);
  const [low, high] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers))];
  const ticks = Array.from({ length: high - low + 1 }, (_, i) => 10 ** (low + i));
  const domain = [10 ** low, 10 ** high];
  return { type: "log", domain, ticks, tickFormat: show, grid: true, label: null };
}

function dots(chart: Chart): Plot.PlotOptions {
  const { points, show } = chart;
  const [panels, series] = [distinct(points, "panel"), distinct(points, "series")];
  const place = { x: "value", y: "series", fy: "panel" };
  return {
    height: 80 + panels.length * (series.length + 1) * 17,
    marginLeft: 70,
    marginRight: 90,
    x: valueScale(chart),
    y: { domain: series, label: null, tickSize: 0 },
    fy: { domain: panels, label: null, padding: 0.15 },
    marks: [
      Plot.frame({ stroke: "#ccc" }),
      Plot.dot(points, { ...place, fill: "series", r: 5 }),
      Plot.text(points, {
        ...place,
        text: (point: Point) => show(point.value),
        textAnchor: "start",
        dx: 9,
      }),
    ],
  };
}

function lines(chart: Chart): Plot.PlotOptions {
  const { points } = chart;
  const series = distinct(points, "series");
  const place = { x: "nodes", y: "value", fx: "panel" };
  const key = { frameAnchor: "top-right", textAnchor: "start", dx: 12 } as const;
  const lastPanel = points.at(-1)!.panel;
  return {
    height: 400,
    marginLeft: 60,
    marginRight: 150,
    marginBottom: 45,
    x: {
      type: "log",
      ticks: distinct(points, "nodes"),
      tickFormat: whole,
      inset: 35,
      label: "Nodes",
      labelAnchor: "center",
    },
    y: valueScale(chart),
    fx: { label: null },
    marks: [
      Plot.frame({ stroke: "#ccc" }),
      Plot.line(points, { ...place, stroke: "series", marker: "circle" }),
      // Plot's own legend is HTML, which cannot stand in an SVG file.
      ...series.map((name, i) =>
        Plot.text([name], {
          ...key,
          fx: () => lastPanel,
          fill: () => name,
          text: () => `● ${name}`,
          dy: 18 * i,
        }),
      ),
    ],
  };
}

export function drawChart(chart: Chart): string {
  const { document } = parseHTML("<html><body></body></html>");
  const options = chart.kind === "dots" ? dots(chart) : lines(chart);
  const svg = Plot.plot({
    ...options,
    document,
    width: 760,
    marginTop: 55,
    color: { domain: distinct(chart.points, "series"), scheme: "category10" },
  });
  const add = (tag: string, attributes: Record<string, string>, text = ""): void => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    svg.prepend(element);
  };
  add("text", { x: "50%", y: "22", "font-size": "14", "font-weight": "bold" }, chart.title);
  // An opaque ground keeps the text legible on a dark page.
  add("rect", { width: "100%", height: "100%", fill: "white" });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("font-size", "12");
  svg.setAttribute("font-family", "sans-serif");
  return `${svg.outerHTML}\n`;
}
