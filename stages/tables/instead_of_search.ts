import { Chooser } from "../../engines/tables/chooser.ts";
import { CHOICE } from "../../engines/tables/tuning.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Detour, Substitute } from "../api/detour.ts";
import type { StageServices } from "../api/stage.ts";
import { bytesForTables, stagesFor } from "./handover.ts";

/** Each component gets a job, in which `exact` chooses for it alone. */
const BY_COMPONENT: readonly Substitute[] = [
  { use: "split", options: { workers: 1, cubesPerWorker: 1, components: CHOICE.mostComponents } },
  { use: "fan-out", options: { pipeline: "exact" } },
  { use: "add-cubes" },
];

/** Is told how the search of `compile` goes, and returns a detour once tables should take over, for all or a part. */
export function tablesInstead(
  problem: Problem,
  { jobs, memoryBytes, question, record }: StageServices,
  { isPart }: { readonly isPart: boolean },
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
    if (found === undefined) {
      const maySplit = question === undefined && !isPart;
      return maySplit && chooser.suitsComponents(effort, explored) ? { replaceBy: BY_COMPONENT } : undefined;
    }
    const mostSeconds = CHOICE.overrun * (found.nanoseconds / 1e9 + CHOICE.leastSearch);
    return { replaceBy: stagesFor(found, { mostSeconds }), retreat: { tryTables: false } };
  };
}
