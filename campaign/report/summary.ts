/** The results in a few lines for the terminal. */
import { failureGroups } from "./failures.ts";
import { byteSize, figure, range } from "./format.ts";
import type { Disagreement, Results } from "./results.ts";
import { comparableCount, findingOf, standingOf } from "./wording.ts";

const MOST_DISAGREEMENTS = 20;
const MOST_CAUSES = 10;

/** The first `names` columns hold names, and the others numbers. */
function aligned(rows: readonly (readonly string[])[], names: number): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string => cell[column < names ? "padEnd" : "padStart"](widths[column]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** The line that ends a list of which only the first `most` are printed. */
function restLine(items: readonly unknown[], most: number): string[] {
  return items.length > most ? [`  and ${items.length - most} more, which the report lists`] : [];
}

function failureLines({ runs }: Results): string[] {
  const groups = failureGroups(runs);
  if (groups.length === 0) return [];
  return [
    `Runs that failed: ${groups.reduce((sum, group) => sum + group.runs, 0)} of ${runs.length}`,
    ...groups.slice(0, MOST_CAUSES).map(({ tool, runs, instance, message }) =>
      `  ${tool} on ${instance}${runs > 1 ? ` and ${runs - 1} more` : ""}: ${message}`
    ),
    ...restLine(groups, MOST_CAUSES),
    "",
  ];
}

function toolLines({ tools, virtualBest: best, solvedByOne }: Results): string[] {
  // Most campaigns have no run of these two kinds, and the table fits a narrow terminal without them.
  const rare = (["outside", "disputed"] as const).filter((kind) => tools.some((item) => item[kind] > 0));
  const tallies = ["certified", "limit", "failed", "wrong", ...rare];
  return aligned([
    ["tool", "solved", ...tallies, "PAR-2 (s)", "memory", ...best ? ["alone"] : []],
    ...tools.map((item) => [
      item.tool,
      `${item.solved}/${item.runs}`,
      ...[item.certified, item.limits, item.failures, item.wrong, ...rare.map((kind) => item[kind])].map(String),
      figure(item.par2),
      byteSize(item.peakBytes),
      ...best ? [`${solvedByOne.filter(({ tool }) => tool === item.tool).length}`] : [],
    ]),
    ...best
      ? [["virtual best", `${best.solved}/${best.runs}`, ...tallies.map(() => ""), figure(best.par2), "", ""]]
      : [],
  ], 1);
}

function pairLines({ tools, pairs }: Results): string[] {
  // Each pair once, with the later tool as the baseline.
  const place = (name: string): number => tools.findIndex(({ tool }) => tool === name);
  const shown = pairs.filter((pair) => pair.compared > 0 && place(pair.tool) < place(pair.baseline));
  const speeds = shown.map((
    { tool, baseline, speed, speedInterval, cpuSpeed, compared },
  ) => [tool, baseline, figure(speed), range(speedInterval), figure(cpuSpeed), `${compared}`]);
  const head = ["tool", "baseline", "times as fast", "95% interval", "by CPU time", "over runs"];
  return speeds.length === 0 ? [] : ["", ...aligned([head, ...speeds], 2)];
}

function disagreementLine(disagreement: Disagreement): string {
  const { instance, expected, answers } = disagreement;
  const counts = new Set(answers.map((answer) => {
    const standing = standingOf(answer);
    return `${answer.tool} ${comparableCount(answer)}${standing && ` [${standing}]`}`;
  }));
  const parts = [...(expected === undefined ? [] : [`expected ${comparableCount({ count: expected })}`]), ...counts];
  return `  ${instance}: ${parts.join(", ")}. ${findingOf(disagreement)}.`;
}

function disagreementLines({ disagreements }: Results): string[] {
  if (disagreements.length === 0) return [];
  // Those that fail the campaign come first, so that missed estimates cannot push them off the list.
  const shown = disagreements.toSorted((a, b) => +b.certain - +a.certain).slice(0, MOST_DISAGREEMENTS);
  return [
    "",
    `Instances on which counts disagree: ${disagreements.length}`,
    ...shown.map(disagreementLine),
    ...restLine(disagreements, MOST_DISAGREEMENTS),
  ];
}

export function summaryLines(results: Results): string[] {
  return [failureLines, toolLines, pairLines, disagreementLines].flatMap((lines) => lines(results));
}
