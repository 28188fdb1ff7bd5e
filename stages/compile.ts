import { z } from "zod";
import { compile as compileProblem } from "../engines/compile/compiler.ts";
import { writeDimacs } from "../engines/dimacs/writer.ts";
import { effortWorthAnotherRound } from "../engines/preprocess/again.ts";
import type { Problem } from "../trusted/kernel/formula/problem.ts";
import { unlessStopped } from "./api/detour.ts";
import { artifacts, defineStage, optional, type StageReport } from "./api/stage.ts";
import { givenAdvice, readAdvice } from "./cubes/advice.ts";
import { pilotArtifact, pilotOf, writeProofOf } from "./preprocess/pilot.ts";

const MEGABYTE = 2 ** 20;
/** What a run takes before anything is cached: Deno with its threads, and for each literal the tables of both sides. */
const BASE_BYTES = 200 * MEGABYTE;
const BYTES_PER_LITERAL = 200;
/** The cache's share of the rest, which leaves room for learned clauses, races, and tables while they grow. */
const CACHE_SHARE = 0.5;
const LEAST_CACHE_SHARE = 1 / 16;
/** The cache shrinks when this share of the limit is resident, and again at each further step. */
const SHORT_SHARE = 0.75;
const SHORT_STEP = 0.02;

function usualCacheBytes({ clauses }: Problem, memoryBytes: number): number {
  const free = memoryBytes - BASE_BYTES - BYTES_PER_LITERAL * clauses.literals.length;
  return Math.max(CACHE_SHARE * free, LEAST_CACHE_SHARE * memoryBytes);
}

/** Freed memory stays resident, so only a new peak says that the cache is still too large. */
function shortage(memoryBytes: number): () => boolean {
  let mark = SHORT_SHARE * memoryBytes;
  return () => {
    const { rss } = Deno.memoryUsage();
    if (rss < mark) return false;
    mark = rss + SHORT_STEP * memoryBytes;
    return true;
  };
}

/** Compiles a formula to a circuit and logs the proof that the two agree. */
export const compile = defineStage({
  name: "compile",
  summary: "Compiles a formula to a circuit and logs the proof that the two agree.",
  options: z.object({
    cacheMegabytes: z.int().positive().optional()
      .describe("Memory for solved components, here and in the checker; most of the memory limit if absent"),
    simplifyAgain: z.boolean().default(false)
      .describe("Try more preprocessing as the search lasts, and start the run again with it where that pays"),
    tryTables: z.boolean().default(false)
      .describe("Plan tables as the search lasts, and let the stage tables count where that seems quicker"),
  }),
  inputs: { formula: artifacts.formula, advice: optional(givenAdvice), pilot: optional(pilotArtifact) },
  outputs: { cnf: artifacts.cnf, proof: artifacts.scpog },
  link: { kind: "scpog", streamed: true, anyForm: true, files: { formula: "outputs.cnf", proof: "outputs.proof" } },
  async run(context): Promise<StageReport | void> {
    const { inputs, outputs, options, memoryBytes, fallback, progress, record } = context;
    const problem = inputs.formula.problem();
    outputs.cnf.write((sink) => writeDimacs(problem, sink));
    const pilot = options.cacheMegabytes === undefined ? pilotOf(problem, inputs.pilot) : undefined;
    if (pilot !== undefined) {
      record(pilot.counters);
      return writeProofOf(pilot, outputs.proof);
    }
    const tablesInstead = options.tryTables && context.question !== "circuit"
      ? (await import("./tables/instead_of_search.ts")).tablesInstead(problem, context, {
        isPart: inputs.advice !== undefined,
      })
      : undefined;
    const detour = unlessStopped((stop) =>
      compileProblem(problem, outputs.proof.sink(), {
        cacheBytes: options.cacheMegabytes === undefined
          ? usualCacheBytes(problem, memoryBytes)
          : options.cacheMegabytes * MEGABYTE,
        advice: inputs.advice && readAdvice(inputs.advice).search,
        form: outputs.proof.form,
        isShortOfMemory: shortage(memoryBytes),
        onLongSearch(searchEffort): void {
          // A cube that lasts is split again instead.
          if (!options.simplifyAgain || inputs.advice !== undefined) return;
          const effort = effortWorthAnotherRound(problem, searchEffort);
          if (effort !== undefined) stop({ preprocessFirst: effort });
        },
        onProgress(statistics, explored): void {
          const { decisions, conflicts, effort } = statistics;
          record(statistics);
          progress(`about ${+(100 * explored).toPrecision(2)}% done, ${decisions} decisions, ${conflicts} conflicts`);
          if (effort > (fallback?.afterEffort ?? Infinity)) stop({ giveWay: "its search has lasted" });
          const substitution = tablesInstead?.(effort, explored);
          if (substitution !== undefined) stop(substitution);
        },
      })
    );
    return { detour };
  },
});
