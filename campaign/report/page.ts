/** `report.html`: one page that loads nothing and runs no script but its own. */
import { createHash } from "node:crypto";
import { stringify } from "yaml";
import { magnitude } from "./counts.ts";
import { type FailureGroup, failureGroups } from "./failures.ts";
import { byteSize, figure, range } from "./format.ts";
import { type Content, Markup, markup, numbers, table } from "./html.ts";
import { SCRIPT, STYLE } from "./page_assets.ts";
import { colorAt, proofPlot, scatterPlot, stagePlot } from "./plots.ts";
import type { Answer, Disagreement, PairSummary, Results, Row, ToolSummary } from "./results.ts";
import {
  comparableCount,
  findingOf,
  guaranteeText,
  markedCount,
  objectionTo,
  standingOf,
  statusText,
} from "./wording.ts";

/** A longer table would sort slowly in a browser, so it is cut. The CSV and the JSON have every row. */
const MOST_ROWS = 5000;
/** With more tools than this, only the first is plotted against the others. */
const MOST_TOOLS_PAIRED = 5;
const TIME = { format: figure };
const SIZE = { format: byteSize };
const LARGEST = { ...SIZE, help: "The peak memory of the largest process" };

function section(title: string, note: Content, body?: Content, mood?: string): Markup {
  return markup`<section class="${mood}"><h2>${title}</h2>${note ? markup`<p>${note}</p>` : ""}${body}</section>\n`;
}

function plots(drawings: readonly string[]): Markup {
  return markup`<div class="plots">${drawings.map((svg) => new Markup(svg))}</div>`;
}

function toolLabel({ tools }: Results, name: string): Markup {
  const color = colorAt(tools.findIndex(({ tool }) => tool === name));
  return markup`<span class="tool"><span style="color: ${color}" aria-hidden="true">● </span>${name}</span>`;
}

/** A label in the colour of the objection to a count, or else in that of the run's status. */
function badge(run: Pick<Row, "status" | "doubts" | "agreement">, text: string): Markup {
  return markup`<span class="status ${
    objectionTo(run) ?? (run.doubts?.length ? "doubted" : run.status)
  }">${text}</span>`;
}

/** One line for answers that have the same count and were judged alike. */
function sameAnswers(answers: readonly Answer[]): Markup {
  const [first] = answers;
  const names = [...new Set(answers.map(({ tool }) => tool))].join(", ");
  return markup`<div>${comparableCount(first)} <small>${names}</small> ${
    standingOf(first) && badge(first, standingOf(first))
  }</div>`;
}

function disagreements({ disagreements, runs }: Results): Markup {
  if (disagreements.length === 0) {
    const counts = runs.filter((row) => row.count !== undefined).length;
    const checked = runs.filter((row) => row.agreement !== undefined).length;
    const note = `${checked} of ${counts} counts are on instances with a certified exact count or an expected one.`;
    return section("No counts disagree", note, "", "good");
  }
  const answers = (item: Disagreement): Markup[] =>
    [...Map.groupBy(
      item.answers,
      (answer) => `${answer.count} ${guaranteeText(answer.guarantee)} ${standingOf(answer)}`,
    )]
      .map(([, same]) => sameAnswers(same));
  const body = table<Disagreement>("disagreements", disagreements.slice(0, MOST_ROWS), [
    { title: "Instance", show: (item) => item.instance },
    { title: "Kind", show: (item) => findingOf(item) },
    {
      title: "Expected",
      show: (item) => item.expected === undefined ? "–" : comparableCount({ count: item.expected }),
    },
    { title: "Answers", show: answers },
  ]);
  const title = `Counts disagree on ${disagreements.length} instance${disagreements.length > 1 ? "s" : ""}`;
  const note = "A count that is wrong, outside its tolerance or disputed leaves its run unsolved in all that follows.";
  return section(title, note, body, disagreements.some(({ certain }) => certain) ? "bad" : "warning");
}

function failures(results: Results): Content {
  const groups = failureGroups(results.runs);
  const body = table<FailureGroup>("failures", groups.slice(0, MOST_ROWS), [
    { title: "Tool", show: ({ tool }) => toolLabel(results, tool) },
    numbers("Runs", (item) => item.runs),
    { title: "First instance", show: (item) => item.instance },
    { title: "Its message", show: (item) => item.message },
  ]);
  const failed = groups.reduce((sum, { runs }) => sum + runs, 0);
  return failed > 0 && section(`${failed} of ${results.runs.length} runs failed`, "", body, "warning");
}

function caveats({ runs, planned }: Results): Content {
  const outdated = runs.filter((row) => row.outdated).length;
  const notes = [
    runs.length < planned && `Only ${runs.length} of the spec's ${planned} runs have been made. `,
    outdated > 0 && `${outdated} runs are outdated: their tool or limits have changed, or the tool could not start.`,
  ];
  return notes.some(Boolean) && section("These results are partial", notes, "", "warning");
}

function tools(results: Results): Markup {
  const estimates = results.tools.some(({ meanError, outside }) => meanError !== undefined || outside > 0);
  const body = table<ToolSummary>("tools", results.tools, [
    { title: "Tool", show: ({ tool }) => toolLabel(results, tool) },
    { title: "Solved", value: (item) => item.solved, show: (item) => markup`<b>${item.solved}</b> of ${item.runs}` },
    numbers("Certified", (item) => item.certified, { help: "Solved, and accepted by Countersign's checker" }),
    numbers("Limit", (item) => item.limits),
    numbers("Failed", (item) => item.failures),
    numbers("Wrong", (item) => item.wrong, { help: "Counts that a certified or expected count refutes" }),
    numbers("Disputed", (item) => item.disputed, { help: "Counts that disagree, where nothing shows which is right" }),
    ...(estimates
      ? [
        numbers<ToolSummary>("Outside", (item) => item.outside, { help: "Estimates outside their tolerance" }),
        numbers<ToolSummary>("Mean error", (item) => item.meanError, { format: figure }),
      ]
      : []),
    numbers("PAR-2 (s)", (item) => item.par2, TIME),
    numbers("Wall (s)", (item) => item.wallSeconds, TIME),
    numbers("CPU (s)", (item) => item.cpuSeconds, TIME),
    numbers("Memory", (item) => item.peakBytes, SIZE),
    numbers("Largest", (item) => item.largestProcessBytes, LARGEST),
  ]);
  const note =
    "PAR-2 is the mean wall time, an unsolved run counted as twice the limit. Times are totals; sizes are peaks.";
  return section("Tools", note, body);
}

function virtualBest(results: Results): Content {
  const { virtualBest: best, solvedByOne } = results;
  if (best === undefined) return false;
  type Item = Results["solvedByOne"][number];
  const body = table<Item>("alone", solvedByOne.slice(0, MOST_ROWS), [
    { title: "Instance", show: (item) => item.instance },
    ...(solvedByOne.some((item) => item.seed !== undefined) ? [numbers<Item>("Seed", (item) => item.seed)] : []),
    { title: "Solved only by", show: ({ tool }) => toolLabel(results, tool) },
    numbers("Wall (s)", (item) => item.wallSeconds, TIME),
  ]);
  const note =
    `The best tool for each run solves ${best.solved} of ${best.runs}, with a PAR-2 of ${figure(best.par2)} s. ` +
    `Runs that only one tool solves: ${solvedByOne.length}.`;
  return section("Virtual best", note, solvedByOne.length > 0 && body);
}

function pairs(results: Results): Content {
  const names = results.tools.map(({ tool }) => tool);
  if (names.length < 2) return false;
  const ratio = { format: (value?: number) => value === undefined ? "–" : `${figure(value)} ×` };
  const body = table<PairSummary>("pairs", results.pairs, [
    { title: "Tool", show: (item) => toolLabel(results, item.tool) },
    { title: "Baseline", show: (item) => toolLabel(results, item.baseline) },
    numbers("Speed", (item) => item.speed, ratio),
    { title: "Interval", show: (item) => range(item.speedInterval) },
    numbers("Speed by CPU time", (item) => item.cpuSpeed, ratio),
    { title: "Interval", show: (item) => range(item.cpuSpeedInterval) },
    numbers("Over runs", (item) => item.compared),
    numbers("On instances", (item) => item.instances),
    numbers("Solved alone", (item) => item.solvedAlone, { help: "Solved by the tool and not by the baseline" }),
    numbers("Worst memory", (item) => item.worstMemory, {
      ...ratio,
      help: "The tool's peak over the baseline's largest process, where that is over 200 MB",
    }),
  ]);
  const drawings = names.slice(0, names.length > MOST_TOOLS_PAIRED ? 1 : undefined)
    .flatMap((tool, index) => names.slice(index + 1).map((baseline) => scatterPlot(results, tool, baseline)));
  const speed = "Speed is the geometric mean of the baseline's time over the tool's, where either needs a " +
    "second or more and either solves it. An unsolved run counts as the limit. An interval is the middle 95% of " +
    "that mean when the instances are resampled. Disputed runs are left out, here and in the plots below.";
  const scatter = "Under the diagonal, the tool on the vertical axis is faster. A red point was solved by only one " +
    "of the two, and the other is drawn at the time limit.";
  return [section("Tool against tool", speed, body), section("Instance by instance", scatter, plots(drawings))];
}

function stagesAndProofs(results: Results): Content {
  const pipelines = results.tools.flatMap(({ stageSeconds }, index) => Object.keys(stageSeconds).length ? [index] : []);
  const stages = plots(pipelines.map((index) => stagePlot(results, index)));
  const proofs = proofPlot(results);
  const writers = [...new Set(results.runs.filter((row) => row.fileBytes).map(({ tool }) => tool))];
  return [
    pipelines.length > 0 && section("Time per stage", "Summed over each pipeline's solved runs.", stages),
    proofs && section("Proof sizes", writers.map((tool) => toolLabel(results, tool)), plots([proofs])),
  ];
}

function status(row: Row): Markup {
  const doubts = row.doubts?.map(({ text }) => text) ?? [];
  const remarks = [!row.limit && row.message, ...doubts, row.outdated && "outdated"].filter(Boolean);
  const lines = remarks.map((remark) => markup`<br><small>${remark}</small>`);
  return markup`${badge(row, standingOf(row) || statusText(row))}${lines}`;
}

function countCell({ count, guarantee = "exact" }: Row): Content {
  if (count === undefined) return false;
  const remark = guarantee !== "exact" && markup`<br><small>${guaranteeText(guarantee)}</small>`;
  return [markedCount({ count, guarantee }), remark];
}

/** A number that sorts as the count does. */
function countOrder({ count }: Row): number | undefined {
  if (count === undefined) return undefined;
  return (count.startsWith("-") ? -1 : 1) * (Math.PI / 2 + Math.atan(magnitude(count) / 1000));
}

function runs(results: Results): Markup {
  const rows = results.runs.slice(0, MOST_ROWS);
  const body = table<Row>("runs", rows, [
    { title: "Instance", show: (row) => row.instance },
    { title: "Tool", show: (row) => toolLabel(results, row.tool) },
    ...(rows.some((row) => row.seed !== undefined) ? [numbers<Row>("Seed", (row) => row.seed)] : []),
    { title: "Status", show: status },
    { title: "Count", value: countOrder, show: countCell },
    numbers("Wall (s)", (row) => row.wallSeconds, TIME),
    numbers("CPU (s)", (row) => row.cpuSeconds, TIME),
    numbers("Memory", (row) => row.peakBytes, SIZE),
    numbers("Largest", (row) => row.largestProcessBytes, LARGEST),
    numbers("Proof", (row) => row.fileBytes, SIZE),
  ]);
  const note = rows.length < results.runs.length && `The first ${rows.length} runs; results.csv has them all.`;
  return section("Runs", note, [
    markup`<input id="filter" type="search" placeholder="Filter" aria-label="Filter">`,
    body,
  ]);
}

function setup(results: Results): Markup {
  const machines = results.machines.map(({ host, processor, cores, memoryBytes, system }) =>
    markup`${host}: ${processor}, ${cores} cores, ${byteSize(memoryBytes)}, ${system}<br>`
  );
  const versions = (tool: string): Markup[] =>
    [...new Set(results.runs.filter((row) => row.tool === tool).map((row) => row.toolVersion))]
      .map((version) => markup`<div><code>${version}</code></div>`);
  const body = table<ToolSummary>("setup", results.tools, [
    { title: "Tool", show: ({ tool }) => toolLabel(results, tool) },
    {
      title: "Definition",
      show: ({ tool }) => markup`<code>${stringify(results.definitions[tool], { lineWidth: 0 })}</code>`,
    },
    { title: "Version", show: ({ tool }) => versions(tool) },
  ]);
  return section("Setup", machines, body);
}

export function toPage(results: Results, cactus: string): string {
  const { seconds, memoryBytes, cores } = results.limits;
  const instances = new Set(results.runs.map((row) => row.instance)).size;
  const limits = [
    `${seconds} s`,
    memoryBytes && byteSize(memoryBytes),
    cores && `${cores} core${cores > 1 ? "s" : ""}`,
  ];
  // "No counts disagree" goes below the failures, where it cannot be taken to mean that all went well.
  const verdicts = [disagreements(results), failures(results)];
  if (results.disagreements.length === 0) verdicts.reverse();
  const scriptHash = createHash("sha256").update(SCRIPT).digest("base64");
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<title>${results.name}</title>
<style>${new Markup(STYLE)}</style>
<main>
<h1>${results.name}</h1>
<p>${results.runs.length} runs on ${instances} instances, each limited to ${limits.filter(Boolean).join(", ")}.</p>
${verdicts}${caveats(results)}${tools(results)}${virtualBest(results)}
${section("Runs solved in a given time", "Lower and further right is better.", plots([cactus]))}
${pairs(results)}${stagesAndProofs(results)}${runs(results)}${setup(results)}
</main>
<script>${new Markup(SCRIPT)}</script>
</html>
`.source;
}
