/** The report's plots, as SVG text. They are drawn here, so the page needs no library and the docs can use them. */
import * as Plot from "@observablehq/plot";
import { DOMParser } from "linkedom";
import { byteSize, figure } from "./format.ts";
import type { Results, Row } from "./results.ts";
import { bestRuns, chargedSeconds, isDecided, isSolved, matchRuns } from "./statistics.ts";
import { objectionTo, statusText } from "./wording.ts";

/** A plot with more points than this gets every n-th, which draws the same picture in a far smaller page. */
const MOST_POINTS = 1500;
const PALETTE = ["#3b6fd4", "#e8890c", "#2f9e6e", "#d6455d", "#8e5fd3", "#17a2b8", "#9c6b4e", "#d36fb0", "#7d8590"];
const SIZE_TICKS = [0, 1, 2, 3].flatMap((power) => [1, 10, 100].map((amount) => amount * 1024 ** power));
/** This label cannot clash with a tool's name, which may not contain a space. */
const BEST = "virtual best";
const STYLE = "font: 12px system-ui, sans-serif; background: white; color: #24292f";

export function colorAt(index: number): string {
  return PALETTE[index % PALETTE.length];
}

function draw(options: Plot.PlotOptions): string {
  const document = new DOMParser().parseFromString("<!doctype html><html></html>", "text/html");
  const svg = Plot.plot({
    document: document as unknown as Plot.PlotOptions["document"],
    className: "plot",
    marginTop: 28,
    marginBottom: 42,
    ...options,
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("style", STYLE);
  return svg.outerHTML;
}

/** Always keeps the last point, where a curve ends. */
function thinned<Point>(points: readonly Point[]): Point[] {
  const step = Math.ceil(points.length / MOST_POINTS);
  return points.filter((_, index) => (points.length - 1 - index) % step === 0);
}

function powersOfTen(low: number, high: number): number[] {
  const first = Math.round(Math.log10(low));
  return Array.from({ length: Math.floor(Math.log10(high)) - first + 1 }, (_, index) => Number(`1e${first + index}`));
}

/** The logarithmic axis that all plots share, from the power of ten below the quickest run to the time limit. */
function timeScale({ runs, limits }: Results): Plot.ScaleOptions {
  const top = 1.15 * runs.reduce((most, row) => Math.max(most, row.limitSeconds), limits.seconds);
  const low = 10 ** Math.floor(Math.log10(runs.reduce((least, row) => Math.min(least, chargedSeconds(row)), top / 10)));
  return { type: "log", domain: [low, top], ticks: powersOfTen(low, top), tickFormat: String, grid: true };
}

function toolColors({ tools }: Results): Plot.ScaleOptions {
  const range = [...tools.map((_, index) => colorAt(index)), "currentColor"];
  return { domain: [...tools.map(({ tool }) => tool), BEST], range };
}

function labelWidth(labels: readonly string[]): number {
  return 16 + 7 * Math.max(4, ...labels.map((label) => label.length));
}

/** Each tool's solved runs, quickest first. The legend is part of the drawing, so that the file stands alone. */
export function cactusPlot(results: Results): string {
  const curve = (rows: readonly Row[], tool: string): { tool: string; solved: number; seconds: number }[] => {
    const times = rows.filter(isSolved).map(chargedSeconds).sort((a, b) => a - b);
    return thinned(times.map((seconds, index) => ({ tool, solved: index + 1, seconds })));
  };
  const points = results.tools.flatMap(({ tool }) => curve(results.runs.filter((row) => row.tool === tool), tool));
  const best = results.virtualBest === undefined ? [] : [{ tool: BEST, solved: results.virtualBest.solved }];
  const ranked = [...best, ...results.tools.toSorted((a, b) => b.solved - a.solved)];
  const labels = ranked.map(({ tool, solved }) => `${tool === BEST ? "⋯" : "●"} ${tool} (${solved})`);
  const most = Math.max(1, ranked[0]?.solved ?? 0);
  const legend = { frameAnchor: "top-right", textAnchor: "start", dx: 14, fontWeight: 600 } as const;
  return draw({
    width: 1060,
    height: 440,
    marginLeft: 52,
    marginRight: labelWidth(labels) + 24,
    x: { label: "Runs solved", labelAnchor: "center", domain: [0, most], ticks: Math.min(most, 10), tickFormat: "d" },
    y: { ...timeScale(results), label: "Wall time (s)" },
    color: toolColors(results),
    marks: [
      Plot.ruleY([results.limits.seconds], { strokeDasharray: "4 4", strokeOpacity: 0.5 }),
      Plot.text(["time limit"], { y: () => results.limits.seconds, frameAnchor: "left", dx: 6, dy: 10, opacity: 0.6 }),
      best.map(() =>
        Plot.line(curve(bestRuns(results.runs), BEST), {
          x: "solved",
          y: "seconds",
          stroke: "tool",
          strokeDasharray: "2 3",
        })
      ),
      Plot.line(points, { x: "solved", y: "seconds", z: "tool", stroke: "tool", strokeWidth: 1.75 }),
      Plot.dot(most > 200 ? [] : points, { x: "solved", y: "seconds", fill: "tool", r: 2.5 }),
      ranked.map(({ tool }, index) => Plot.text([labels[index]], { ...legend, dy: 20 * index, fill: () => tool })),
    ],
  });
}

/** A tooltip's line for a run. An unsolved run does not show its own time, which could be read as a win. */
function timeLine(row: Row): string {
  if (isSolved(row)) return `${row.tool}: ${figure(row.wallSeconds)} s`;
  return `${row.tool}: unsolved (${objectionTo(row) ?? statusText(row)}), drawn at the limit of ${row.limitSeconds} s`;
}

/** One point for each instance and seed. Those under the diagonal are the ones that `tool` solved sooner. */
export function scatterPlot(results: Results, tool: string, baseline: string): string {
  const runsOf = (name: string): Row[] => results.runs.filter((row) => row.tool === name);
  const matches = matchRuns(runsOf(tool), runsOf(baseline)).filter(isDecided);
  const points = thinned(matches).map(([own, other]) => ({
    x: chargedSeconds(other),
    y: chargedSeconds(own),
    both: isSolved(own) && isSolved(other),
    title: [`${own.instance}${own.seed === undefined ? "" : `, seed ${own.seed}`}`, timeLine(own), timeLine(other)]
      .join("\n"),
  }));
  const scale = timeScale(results);
  const diagonal = [...scale.domain!].map((seconds) => [seconds, seconds]);
  const fill = ({ both }: { both: boolean }): string => colorAt(both ? 0 : 3);
  return draw({
    width: 340,
    height: 340,
    marginLeft: 48,
    x: { ...scale, label: `${baseline} (s)` },
    y: { ...scale, label: `${tool} (s)` },
    marks: [
      Plot.frame({ strokeOpacity: 0.2 }),
      Plot.line(diagonal, { strokeOpacity: 0.4, strokeWidth: 1 }),
      Plot.dot(points, { x: "x", y: "y", title: "title", fill, fillOpacity: 0.7, r: 3.5 }),
    ],
  });
}

/** For one pipeline, the time of each stage, summed over the solved runs. */
export function stagePlot(results: Results, toolIndex: number): string {
  const { tool, stageSeconds } = results.tools[toolIndex];
  const bars = Object.entries(stageSeconds).map(([stage, seconds]) => ({ stage, seconds }));
  const text = ({ seconds }: { seconds: number }): string => `${figure(seconds)} s`;
  return draw({
    width: 340,
    height: 34 + 24 * bars.length,
    marginLeft: labelWidth(Object.keys(stageSeconds)),
    marginRight: 60,
    marginBottom: 6,
    x: { axis: null },
    y: { domain: Object.keys(stageSeconds), label: null, tickSize: 0 },
    marks: [
      Plot.text([tool], { frameAnchor: "top-left", dy: -20, fontWeight: 600 }),
      Plot.barX(bars, { x: "seconds", y: "stage", fill: colorAt(toolIndex) }),
      Plot.text(bars, { x: "seconds", y: "stage", text, textAnchor: "start", dx: 5 }),
    ],
  });
}

/** The size of what each solved run wrote, against its time. Undefined if no run wrote anything. */
export function proofPlot(results: Results): string | undefined {
  const rows = thinned(results.runs.filter((row) => isSolved(row) && row.fileBytes));
  if (rows.length === 0) return undefined;
  const sizes = rows.map((row) => row.fileBytes!);
  const title = (row: Row): string => `${row.instance}\n${row.tool}: ${byteSize(row.fileBytes)}`;
  const top = 2 * Math.max(...sizes);
  const ticks = SIZE_TICKS.filter((tick) => tick <= top && tick * 10 > Math.min(...sizes));
  return draw({
    width: 1060,
    height: 320,
    marginLeft: 60,
    x: { ...timeScale(results), label: "Wall time (s)" },
    y: { type: "log", domain: [ticks[0], top], ticks, grid: true, tickFormat: byteSize, label: "Size" },
    color: toolColors(results),
    marks: [Plot.dot(rows, { x: "wallSeconds", y: "fileBytes", fill: "tool", fillOpacity: 0.75, r: 3.5, title })],
  });
}
