import { artifacts } from "../../stages/api/stage.ts";
import type { ProblemType } from "../../trusted/kernel/formula/problem.ts";
import { baseName } from "../files.ts";
import { hashes } from "../plan/alternatives.ts";
import type { JobOptions, Prepared, RunOptions } from "../plan/request.ts";
import { DEFAULT_MEMORY } from "../sizes.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Listener, Rival, RunEvent } from "./journal.ts";

/** The share of the memory that is set aside for hashing. The other alternatives plan with equal shares of the rest. */
const HASHING_SHARE = 0.2;

/**
 * The side of the first alternative, which runs on the task's own thread so that a quick count starts no process. Once
 * the shared stages are done, it tells the watcher what the others need. No alternative writes to `--out`: a thread
 * cannot be stopped, so only the watcher knows whose certificate belongs there.
 */
export class Contest {
  /** For the first alternative. */
  readonly options: RunOptions & JobOptions;
  memoryShare = 1;
  private type?: ProblemType;
  private isAnnounced = false;

  /** The workspace outlives this thread's answer, and the watcher removes it. */
  constructor(
    private readonly entry: Prepared,
    options: RunOptions & JobOptions,
    private readonly workspace: Workspace,
    private readonly listener: Listener,
  ) {
    listener({ kind: "temporary", path: workspace.path });
    const out = options.out && workspace.folder("certificate");
    this.options = { ...options, out, sharedFolder: workspace.folder("shared") };
  }

  /** Takes each event of the first alternative. */
  follow(event: RunEvent): void {
    if (event.kind === "problem") this.type = event.type;
    const name = event.kind === "started" ? event.stage : event.kind === "finished" ? event.stage.name : undefined;
    if (name === undefined || this.isAnnounced) return;
    const { steps, pipeline } = this.entry.plan;
    const shared = steps.filter(({ index }) => index < pipeline.alternative!.shared);
    if (shared.some((step) => step.name === name)) return;
    this.isAnnounced = true;
    const rivals = this.rivals();
    if (rivals.length === 0) return;
    this.listener({ kind: "rivals", rivals, first: pipeline.alternative!.name, sharedStages: shared.length });
  }

  private rivals(): Rival[] {
    const { entry, options, type, workspace } = this;
    const { jobs = navigator.hardwareConcurrency, memory = DEFAULT_MEMORY } = options;
    const suited = entry.rivals.filter(({ pipeline: { accepts } }) => !type || (accepts?.includes(type) ?? true));
    if (suited.length === 0) return [];
    const hashing = suited.filter(hashes).length;
    this.memoryShare = (1 - hashing * HASHING_SHARE) / (1 + suited.length - hashing);
    // The user's files may have been standard input, or may change meanwhile.
    const copies = new Map(entry.files.map(({ kind, name, bytes }) => {
      const path = `${workspace.folder(kind.name)}/${baseName(name)}`;
      Deno.writeFileSync(path, bytes);
      return [kind, path];
    }));
    return suited.map((plan) => ({
      after: plan.pipeline.alternative!.after,
      folder: workspace.folder("job"),
      file: copies.get(artifacts.input)!,
      options: {
        ...options,
        alternative: plan.pipeline.alternative!.name,
        out: options.out && workspace.folder("certificate"),
        randomBits: copies.get(artifacts.givenBits),
        circuit: copies.get(artifacts.givenCircuit),
        jobs: Math.ceil(jobs / suited.length),
        memory: Math.floor((hashes(plan) ? HASHING_SHARE : this.memoryShare) * memory),
      },
    }));
  }
}
