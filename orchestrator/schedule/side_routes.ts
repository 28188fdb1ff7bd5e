import type { WorkerProcess } from "../jobs/worker_process.ts";
import type { SideRoute } from "../request/journal.ts";
import { type Answer, describeFailure, EXIT_CODES } from "../request/result.ts";

/** Under a time limit, no route waits for more than this share of it. */
const LONGEST_WAIT = 1 / 6;
/** An answer in hand is given this share of the limit before it, or so many seconds if that is less. */
const SPARE_SHARE = 0.05;
const SPARE_SECONDS = 2;
/** A route does not start beside others with less free memory than this, which its process takes at once. */
const START_BYTES = 100 << 20;

/** A rejected proof is a fault, which another route's success must not hide. */
const Rank = { OTHER: 0, CERTIFIED: 1, EXACT: 2, REJECTED: 3 } as const;

function rankOf({ status, guarantee, count }: Answer): number {
  if (status !== "certified" || count === undefined) return status === "rejected" ? Rank.REJECTED : Rank.OTHER;
  return guarantee === "exact" ? Rank.EXACT : Rank.CERTIFIED;
}

export interface Supervision {
  readonly seconds: number;
  /** For all routes together. */
  readonly memoryBytes: number;
  /** Where the processes keep their temporary files. */
  readonly folder: string;
  warn(text: string): void;
  /** Is called when a process is started. */
  onStart(): void;
}

/** Runs a plan's side routes beside the first, each in a process, and says whose answer is the run's. */
export class SideRoutes {
  /** The best answer so far. */
  best?: Answer;
  isFirstRunning = true;
  /** By route, the seconds that the run must have lasted before it starts. */
  readonly waiting: Map<SideRoute, number>;
  readonly running = new Map<SideRoute, Promise<WorkerProcess>>();
  private firstFailure?: Answer;

  /** `first` is the first route's name, and `routes` go from the strongest to the weakest. */
  constructor(
    private readonly first: string,
    private readonly routes: readonly SideRoute[],
    private readonly supervision: Supervision,
  ) {
    this.waiting = new Map(routes.map((route) => [route, Math.min(route.after, LONGEST_WAIT * supervision.seconds)]));
  }

  /** Starts the routes that are due. Returns the run's answer once that is settled. */
  poll(elapsed: number, freeBytes: number): Answer | undefined {
    const { best, supervision: { seconds } } = this;
    if (best !== undefined && rankOf(best) >= Rank.EXACT) return best;
    const isLate = seconds === Infinity
      ? best !== undefined && rankOf(best) === Rank.CERTIFIED
      : elapsed >= seconds - Math.min(SPARE_SHARE * seconds, SPARE_SECONDS);
    if (best !== undefined && isLate) return best;
    const isIdle = (): boolean => !this.isFirstRunning && this.running.size === 0;
    for (const [route, due] of this.waiting) {
      if (isIdle() || (elapsed >= due && (freeBytes -= START_BYTES) >= 0)) this.start(route);
    }
    return isIdle() ? best ?? this.firstFailure : undefined;
  }

  /** Takes the answer of a side route, or without one that of the first. */
  settle(answer: Answer, route?: SideRoute): void {
    if (route === undefined) this.isFirstRunning = false;
    if (answer.status === "rejected" || EXIT_CODES[answer.status] === 0) {
      if (this.best === undefined || rankOf(answer) > rankOf(this.best)) this.best = answer;
      return;
    }
    if (route === undefined) this.firstFailure = answer;
    this.supervision.warn(`the alternative ${route?.name ?? this.first} gave up: ${answer.message}`);
  }

  /** Frees the memory of the weakest running side route, if one runs. It starts again once all others have ended. */
  async stopWeakest(cause: string): Promise<boolean> {
    const route = this.routes.findLast((one) => this.running.has(one));
    if (route === undefined) return false;
    const isAlone = !this.isFirstRunning && this.running.size === 1;
    if (isAlone) this.settle({ status: "limit", message: cause }, route);
    else {
      this.waiting.set(route, Infinity);
      this.supervision.warn(`the alternative ${route.name} waits for the others to end: ${cause}`);
    }
    await this.stop(route);
    return true;
  }

  async cancel(): Promise<void> {
    this.waiting.clear();
    await Promise.allSettled([...this.running.keys()].map((route) => this.stop(route)));
  }

  private async stop(route: SideRoute): Promise<void> {
    const worker = this.running.get(route)!;
    this.running.delete(route);
    await (await worker).end();
  }

  private async start(route: SideRoute): Promise<void> {
    const { folder, memoryBytes } = this.supervision;
    const worker = import("../jobs/worker_process.ts").then(({ WorkerProcess }) =>
      new WorkerProcess(Deno.cwd(), folder)
    );
    this.supervision.onStart();
    this.waiting.delete(route);
    this.running.set(route, worker);
    const answer = await worker.then((started) => started.perform({ task: route.task, limits: { memoryBytes } })).then(
      (ending): Answer =>
        ending.kind === "answered" ? ending.answer : { status: "failed", message: "its process has died" },
      (error) => describeFailure(error),
    );
    // A route that we have stopped has no answer.
    if (this.running.get(route) === worker && this.running.delete(route)) this.settle(answer, route);
  }
}
