import { artifacts } from "../../stages/api/stage.ts";
import { newFolder } from "../../system/files.ts";
import { DEFAULT_MEMORY } from "../../system/sizes.ts";
import { estimates } from "../plan/plan.ts";
import { sideRoutes } from "../plan/prepare.ts";
import type { SideRoute } from "../request/journal.ts";
import type { FinishedStep, Run } from "./run.ts";

/** The share of the memory that is set aside for each estimate. The other routes plan with equal shares of the rest. */
const ESTIMATE_SHARE = 0.2;

/** Gives the scheduler a job for each side route that suits the formula, and shares the cores and the memory out. */
export function announceSideRoutes(run: Run, finished: readonly FinishedStep[]): void {
  const { request, subject: { file: { name, digest } }, freshSeed } = run;
  const suited = sideRoutes(run, run.type);
  if (suited.length === 0) return;
  const estimating = suited.filter(estimates).length;
  const share = Math.max(1 - estimating * ESTIMATE_SHARE, ESTIMATE_SHARE) / (1 + suited.length - estimating);
  run.memoryBytes = Math.floor(share * run.memoryBytes);
  // The user's own files may have been standard input, or may change meanwhile.
  const copies = new Map(run.given.entries().map(([{ kind }, { path }]) => [kind, path]));
  const routes = suited.map((route): SideRoute => {
    const options = {
      ...request,
      takeover: { route: route.name!, formula: { name, digest }, freshSeed, finished },
      out: request.out && newFolder(run.folder, "certificate"),
      randomBits: copies.get(artifacts.givenBits),
      circuit: copies.get(artifacts.givenCircuit),
      jobs: Math.ceil(run.jobs / suited.length),
      memory: Math.floor((estimates(route) ? ESTIMATE_SHARE : share) * (request.memory ?? DEFAULT_MEMORY)),
    };
    return {
      name: route.name!,
      after: route.after ?? 0,
      task: { kind: "certify", file: copies.get(artifacts.input)!, options },
    };
  });
  run.listener({ kind: "side routes", first: run.route.name!, routes });
}
