/** The figures that sum up a campaign. `results.ts` defines each of them. */
import { meanInterval } from "./bootstrap.ts";
import type { Outcome, PairSummary, Results, Row, ToolSummary, VirtualBest } from "./results.ts";

/** Quicker or smaller runs are left out of ratios, which would measure start-up and not counting. */
const SLOW_SECONDS = 1;
const LARGE_BYTES = 200 << 20;
/** CPU time is accounted in ticks of this length, so a quick run may show none. */
const TICK_SECONDS = 0.01;

/** Every figure and plot gives credit by this test, so a refuted or disputed count earns none anywhere. */
export function isSolved({ count, agreement = "right" }: Row): boolean {
  return count !== undefined && agreement === "right";
}

/** A disputed count may be right, so a rival must not be said to have beaten it either. */
function isDisputed(row: Row): boolean {
  return row.agreement === "disputed";
}

/** Whether a run ended without a count for another reason than a limit. */
export function isFailure({ count, status }: Outcome): boolean {
  return count === undefined && status !== "limit";
}

/** The wall time of a solved run, and the limit of any other. */
export function chargedSeconds(row: Row): number {
  return isSolved(row) ? row.wallSeconds! : row.limitSeconds;
}

/** An unsolved run is charged at least its time limit, so that a tool gains nothing by giving up early. */
function chargedCpuSeconds(row: Row): number {
  return Math.max(row.cpuSeconds ?? chargedSeconds(row), isSolved(row) ? TICK_SECONDS : row.limitSeconds);
}

function penalizedSeconds(row: Row): number {
  return chargedSeconds(row) * (isSolved(row) ? 1 : 2);
}

function trialOf({ seed, instance }: Row): string {
  return `${seed} ${instance}`;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

function mean(values: readonly number[]): number | undefined {
  return values.length === 0 ? undefined : sum(values) / values.length;
}

export function geometricMean(values: readonly number[]): number | undefined {
  return values.length === 0 ? undefined : Math.exp(mean(values.map(Math.log))!);
}

/** `rows` are the tool's, and there is at least one. */
export function summarizeTool(tool: string, rows: readonly Row[]): ToolSummary {
  const tally = (test: (row: Row) => boolean): number => rows.filter(test).length;
  const stages = Map.groupBy(rows.filter(isSolved).flatMap((row) => row.stages ?? []), ({ name }) => name);
  return {
    tool,
    runs: rows.length,
    solved: tally(isSolved),
    certified: tally((row) => isSolved(row) && row.status === "certified"),
    wrong: tally((row) => row.agreement === "wrong"),
    outside: tally((row) => row.agreement === "outside"),
    disputed: tally(isDisputed),
    limits: tally((row) => row.status === "limit"),
    failures: tally(isFailure),
    par2: mean(rows.map(penalizedSeconds))!,
    wallSeconds: sum(rows.map((row) => row.wallSeconds ?? 0)),
    cpuSeconds: sum(rows.map((row) => row.cpuSeconds ?? 0)),
    peakBytes: largest(rows.map((row) => row.peakBytes ?? 0)),
    largestProcessBytes: largest(rows.map((row) => row.largestProcessBytes ?? 0)),
    meanError: mean(rows.flatMap((row) => row.error ?? [])),
    stageSeconds: Object.fromEntries(stages.entries().map(([name, all]) => [name, sum(all.map((s) => s.seconds))])),
  };
}

/** Pairs each of a tool's runs with the baseline's run on the same instance and seed, if it has one. */
export function matchRuns(rows: readonly Row[], baseline: readonly Row[]): [own: Row, other: Row][] {
  const others = new Map(baseline.map((row) => [trialOf(row), row]));
  return rows.flatMap((row) => others.has(trialOf(row)) ? [[row, others.get(trialOf(row))!]] : []);
}

/** For each instance and seed, the quickest run that solved it, or else the one with the shortest limit. */
export function bestRuns(rows: readonly Row[]): Row[] {
  const order = (a: Row, b: Row): number => +isSolved(b) - +isSolved(a) || chargedSeconds(a) - chargedSeconds(b);
  return [...Map.groupBy(rows, trialOf).values().map((rivals) => rivals.sort(order)[0])];
}

/** `rows` are those of all tools, and there is at least one. */
export function virtualBest(rows: readonly Row[]): VirtualBest {
  const best = bestRuns(rows);
  return { runs: best.length, solved: best.filter(isSolved).length, par2: mean(best.map(penalizedSeconds))! };
}

export function solvedByOne(rows: readonly Row[], tools: number): Results["solvedByOne"] {
  return [...Map.groupBy(rows, trialOf).values()].flatMap((rivals) => {
    const solved = rivals.filter(isSolved);
    if (tools < 2 || rivals.length < tools || solved.length !== 1 || rivals.some(isDisputed)) return [];
    const [{ instance, seed, tool, wallSeconds }] = solved;
    return [{ instance, seed, tool, wallSeconds }];
  });
}

/** Whether two tools' runs on an instance and seed can be ranked: one is solved, and neither is disputed. */
export function isDecided(match: readonly Row[]): boolean {
  return match.some(isSolved) && !match.some(isDisputed);
}

export function summarizePair(rows: readonly Row[], baseline: readonly Row[]): PairSummary {
  const matches = matchRuns(rows, baseline);
  const decided = matches.filter(isDecided);
  const compared = decided.filter((match) => match.some((row) => chargedSeconds(row) >= SLOW_SECONDS));
  const instances = [...Map.groupBy(compared, ([own]) => own.instance).values()];
  const [wall, cpu] = [chargedSeconds, chargedCpuSeconds].map((seconds) =>
    instances.map((same) => same.map(([own, other]) => seconds(other) / seconds(own)))
  );
  // A run that crashed or gave a bad count may have done none of the work, so its small peak is no merit.
  const worked = matches.filter(([own]) => isSolved(own) || own.status === "limit");
  const large = worked.filter(([own, other]) => own.peakBytes && (other.largestProcessBytes ?? 0) > LARGE_BYTES);
  return {
    tool: rows[0].tool,
    baseline: baseline[0].tool,
    solvedAlone: decided.filter(([, other]) => !isSolved(other)).length,
    compared: compared.length,
    instances: instances.length,
    speed: geometricMean(wall.flat()),
    speedInterval: meanInterval(wall),
    cpuSpeed: geometricMean(cpu.flat()),
    cpuSpeedInterval: meanInterval(cpu),
    worstMemory: largest(large.map(([own, other]) => own.peakBytes! / other.largestProcessBytes!)) || undefined,
  };
}
