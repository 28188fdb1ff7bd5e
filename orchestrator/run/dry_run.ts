import { routeLines } from "../plan/describe.ts";
import { type Route, routesOf } from "../plan/plan.ts";
import { prepare, type Prepared, sideRoutes } from "../plan/prepare.ts";
import type { Listener } from "../request/journal.ts";
import type { CertifyTask } from "../request/request.ts";
import type { Answer, StageResult } from "../request/result.ts";
import { Cache } from "../store/cache.ts";
import { Keys } from "../store/keys.ts";

/** Says which stages of a route would come from the cache and why the others would run. Writes nothing. */
export async function dryRun(prepared: Prepared, { steps }: Route = prepared.route): Promise<StageResult[]> {
  const keys = prepared.request.cache === false ? undefined : await Keys.of(new Cache(), prepared);
  const stages: StageResult[] = [];
  for (const step of steps) {
    const { key, reason } = await keys?.keyOf(step) ?? { reason: "the cache is off" };
    const found = key === undefined ? "absent" : await keys!.cache.fetch(key);
    const result = { name: step.name, seconds: 0, cached: typeof found !== "string" };
    if (typeof found === "string") {
      stages.push({ ...result, reason: found === "absent" ? reason : "its entry is damaged" });
    } else {
      keys!.made(step, found.files!);
      stages.push({ ...result, counters: found.counters });
    }
  }
  return stages;
}

/** `--dry-run`: the stages of the route that would begin, and a note for each route if there are several. */
export async function describeRun({ file, options }: CertifyTask, listener: Listener): Promise<Answer> {
  const prepared = await prepare(file, options);
  for (const stage of await dryRun(prepared)) listener({ kind: "finished", stage });
  const routes = routesOf({ first: prepared.route, side: sideRoutes(prepared, prepared.type) });
  if (routes.length > 1) routeLines(prepared.plan, routes).forEach((text) => listener({ kind: "note", text }));
  return { status: "uncertified" };
}
