/** Follows a plan on the calling thread: the chosen route, and then whatever its stages' detours lead to. */
import type { StageServices } from "../../stages/api/stage.ts";
import { isDiskFull } from "../../system/disk.ts";
import { attempt } from "../../system/files.ts";
import { DEFAULT_MEMORY } from "../../system/sizes.ts";
import { temporaryFolder, Workspace } from "../../system/workspace.ts";
import { LimitError } from "../../trusted/base/errors.ts";
import type { PlanOptions } from "../plan/plan.ts";
import { prepare, type Prepared } from "../plan/prepare.ts";
import { Journal, type Listener } from "../request/journal.ts";
import { type Answer, describeFailure, Failure, type Result } from "../request/result.ts";
import { Cache } from "../store/cache.ts";
import { requireDeliverable } from "../store/delivery.ts";
import { Keys } from "../store/keys.ts";
import { OpenSite, type Site } from "../store/site.ts";
import { announceSideRoutes } from "./announce.ts";
import { turnFor } from "./detours.ts";
import type { Nesting } from "./fan_out/fan_out.ts";
import { problemEvent, RouteRun } from "./route_run.ts";
import type { FinishedStep, Outcome, Run } from "./run.ts";

/** The share of the memory limit that stages may plan with, since the proved checker keeps the living nodes too. */
const SHARE_BESIDE_PROVED = 0.4;
const SEED_BYTES = 16;

/** Who runs a plan, and for what. */
export interface Host extends Site {
  readonly listener: Listener;
  /** True if the listener is a scheduler, which can run side routes. */
  readonly hasScheduler?: boolean;
  /** True if the outcome should have the circuit. The checker then keeps every node. */
  readonly needsCircuit?: boolean;
  readonly question?: StageServices["question"];
  /** Present if a fan-out has started the run, for one of its slow parts. */
  readonly nesting?: Nesting;
}

async function newRun(prepared: Prepared, host: Host, freshSeed: string): Promise<Run> {
  const { jobs = navigator.hardwareConcurrency, memory = DEFAULT_MEMORY, proved } = prepared.request;
  // The run works on copies, so that a file which changes meanwhile cannot come apart from its certificate.
  const given = new Map(
    prepared.files.entries().map(([source, { name, bytes }]) => {
      const path = `${host.folder}/${source.kind.file}`;
      Deno.writeFileSync(path, bytes);
      return [source, { path, name }];
    }),
  );
  let isAnnounced = !host.hasScheduler;
  const run: Run = {
    ...{ ...prepared, ...host, given, jobs, freshSeed },
    keys: host.isCached ? await Keys.of(new Cache(), prepared) : undefined,
    memoryBytes: Math.floor((proved ? SHARE_BESIDE_PROVED : 1) * memory),
    onOwnStep(finished): void {
      if (!isAnnounced) announceSideRoutes(run, finished);
      isAnnounced = true;
    },
    async fanOut(step, context, established): Promise<void> {
      const { runFanOut } = await import("./fan_out/fan_out.ts");
      await runFanOut({ step, context, established, run, nesting: host.nesting, follow });
    },
  };
  return run;
}

async function followRoutes(run: Run): Promise<Outcome> {
  const { listener, plan, request } = run;
  let { route } = run;
  let earlier = (request.takeover?.finished ?? []) as readonly FinishedStep[];
  if (run.type !== undefined) listener(problemEvent(run, run.type));
  if (request.proved) listener({ kind: "child" });
  for (;; listener({ kind: "restarted" })) {
    using attempt = new RouteRun(run, route, earlier);
    const end = await attempt.toEnd().catch((error) => {
      const isLimit = error instanceof LimitError || (error instanceof Failure && error.answer.status === "limit");
      if (!isLimit || route.fallback === undefined || isDiskFull(error)) throw error;
      return { step: undefined, detour: { giveWay: error.message } };
    });
    if ("answer" in end) return end;
    const turn = await turnFor(end.detour, route, end.step, route.options ?? plan.options);
    if (turn.note !== undefined) listener({ kind: "note", text: turn.note });
    route = turn.route;
    earlier = attempt.reusableIn(route);
  }
}

function isOnAnotherDisk(first: string, second: string): boolean {
  let isOther = false;
  attempt(() => isOther = Deno.statSync(first).dev !== Deno.statSync(second).dev);
  return isOther;
}

/** Throws whatever ends the run early. If the cache's disk fills up, it starts again without the cache. */
export async function follow(prepared: Prepared, host: Host): Promise<Outcome> {
  const { listener } = host;
  const freshSeed = prepared.request.takeover?.freshSeed ?? crypto.getRandomValues(new Uint8Array(SEED_BYTES)).toHex();
  let run: Run | undefined;
  try {
    return await followRoutes(run = await newRun(prepared, host, freshSeed));
  } catch (error) {
    const hasSpareDisk = host.isCached && !host.nesting && isOnAnotherDisk(host.folder, temporaryFolder());
    if (!isDiskFull(error) || !hasSpareDisk) throw error;
  } finally {
    run?.keys?.remember();
  }
  const { path: folder } = new Workspace();
  listener({ kind: "workspace", path: folder });
  listener({ kind: "warning", text: `running without the cache in ${new Cache().folder}: its disk is full` });
  listener({ kind: "restarted" });
  return followRoutes(await newRun(prepared, { ...host, folder, isCached: false }, freshSeed));
}

/** The answer's `certificate` is still in the host's folder. */
export async function answerFor(file: string, request: PlanOptions, host: Host): Promise<Answer> {
  if (request.out !== undefined) requireDeliverable(request.out);
  return (await follow(await prepare(file, request), host)).answer;
}

/** Runs a pipeline on the calling thread, which it keeps busy and which no limit stops. It never throws. */
export async function runPipeline(file: string, options: PlanOptions): Promise<Result> {
  const journal = new Journal();
  const listener: Listener = (event) => journal.add(event);
  const failure = (error: unknown): Answer => describeFailure(error, journal.stage);
  try {
    using open = new OpenSite(options, journal, listener);
    const answer = await answerFor(file, options, { ...open.site, listener }).catch(failure);
    return journal.result(await open.delivered(answer));
  } catch (error) {
    return journal.result(failure(error));
  }
}
