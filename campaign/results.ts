/** Gathers a campaign's records into its results, and writes them in each format. */
import { join } from "node:path";
import { replaceTextFile } from "../system/files.ts";
import type { Run } from "./plan.ts";
import { runFolder } from "./records.ts";
import { judge } from "./report/agreement.ts";
import { toCsv } from "./report/csv.ts";
import type { Results, Row } from "./report/results.ts";
import { solvedByOne, summarizePair, summarizeTool, virtualBest } from "./report/statistics.ts";
import type { Spec } from "./spec.ts";

function rowOf({ instance, tool, seed, record, reason }: Run): Row {
  const { outcome, usage, machine, setup } = record!;
  return {
    instance,
    tool,
    seed,
    ...outcome,
    ...usage,
    inputSha256: setup.inputSha256,
    toolVersion: setup.toolVersion,
    limitSeconds: setup.limits.seconds,
    folder: runFolder({ instance, tool, seed, setup }),
    host: machine?.host,
    outdated: usage && reason,
  };
}

export function gatherResults(spec: Spec, plan: readonly Run[]): Results {
  // Leave out runs on a file that has changed since. Their counts are those of another formula.
  const made = plan.filter(({ record, setup }) => record?.setup.inputSha256 === setup.inputSha256);
  const judged = [...Map.groupBy(made, (run) => run.source)].map(([{ expected }, runs]) =>
    judge(runs.map(rowOf), expected)
  );
  const runs = judged.flatMap(({ rows }) => rows);
  const byTool = Map.groupBy(runs, (row) => row.tool);
  const groups = Object.keys(spec.tools).filter((tool) => byTool.has(tool)).map((tool) => byTool.get(tool)!);
  const machines = new Map(
    made.flatMap(({ record }) => record!.machine ?? []).map((item) => [JSON.stringify(item), item]),
  );
  return {
    version: 1,
    name: spec.name,
    planned: plan.length,
    definitions: spec.tools,
    limits: spec.limits,
    machines: [...machines.values()],
    disagreements: judged.flatMap(({ disagreement }) => disagreement ?? []),
    tools: groups.map((rows) => summarizeTool(rows[0].tool, rows)),
    pairs: groups.flatMap((rows) =>
      groups.filter((other) => other !== rows).map((other) => summarizePair(rows, other))
    ),
    virtualBest: groups.length > 1 ? virtualBest(runs) : undefined,
    solvedByOne: solvedByOne(runs, groups.length),
    runs,
  };
}

export async function writeResults(results: Results, out: string): Promise<void> {
  const { runs, ...summary } = results;
  // Each run gets one line. Indenting them would double the file, and a single line could not be searched or compared.
  const lines = runs.map((row) => `    ${JSON.stringify(row)}`).join(",\n");
  const head = JSON.stringify(summary, undefined, 2).replace(/\n}$/, "");
  replaceTextFile(join(out, "results.json"), `${head},\n  "runs": [\n${lines}\n  ]\n}\n`);
  replaceTextFile(join(out, "results.csv"), toCsv(runs));
  const cactus = (await import("./report/plots.ts")).cactusPlot(results);
  replaceTextFile(join(out, "cactus.svg"), `${cactus}\n`);
  replaceTextFile(join(out, "report.html"), (await import("./report/page.ts")).toPage(results, cactus));
}
