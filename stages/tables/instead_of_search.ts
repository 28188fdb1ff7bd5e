import { Chooser } from "../../engines/tables/chooser.ts";
import { CHOICE } from "../../engines/tables/tuning.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Detour } from "../api/detour.ts";
import type { StageServices } from "../api/stage.ts";
import { bytesForTables, stagesFor } from "./handover.ts";

/** Is told how the search of `compile` goes, and returns a detour once tables should take over. */
export function tablesInstead(
  problem: Problem,
  { jobs, memoryBytes, question, record }: StageServices,
): (effort: number, explored: number) => Detour | undefined {
  const chooser = new Chooser(problem, {
    isBounded: question === "bounded",
    // Samples with a seed must not depend on the number of cores.
    jobs: question === undefined ? jobs : 1,
    memoryBytes: bytesForTables(memoryBytes),
  });
  return (effort, explored) => {
    const found = chooser.consider(effort, explored);
    if (chooser.plannedSeconds > 0) record({ planningSeconds: +chooser.plannedSeconds.toFixed(2) });
    if (found === undefined) return undefined;
    const mostSeconds = CHOICE.overrun * (found.nanoseconds / 1e9 + CHOICE.leastSearch);
    return { replaceBy: stagesFor(found, { mostSeconds }), retreat: { tryTables: false } };
  };
}
