/** Where a run keeps its files. Whoever opens a site outlives the run's thread, and so also clears it away. */
import type { Journal, Listener } from "../request/journal.ts";
import type { RunOptions } from "../request/request.ts";
import { type Answer, describeFailure, EXIT_CODES } from "../request/result.ts";
import { removeWorkspace, Workspace } from "../../system/workspace.ts";
import { Cache } from "./cache.ts";

/** Plain data, so that it can go to the run's thread. */
export interface Site {
  readonly folder: string;
  /** True if the folder lies in the stage cache, which the run then uses. */
  readonly isCached: boolean;
}

/** A cache that cannot be written, as in a read-only home folder, is no reason to fail. */
function workspaceInCache(listener: Listener): Workspace | undefined {
  const cache = new Cache();
  try {
    return cache.workspace();
  } catch (error) {
    listener({ kind: "warning", text: `running without the cache in ${cache.folder}: ${(error as Error).message}` });
    return undefined;
  }
}

export class OpenSite implements Disposable {
  readonly site: Site;
  private readonly workspace: Workspace;
  /** Loaded while the run goes on, and only if it is needed. */
  private readonly delivery?: Promise<typeof import("./delivery.ts")>;

  constructor(private readonly options: RunOptions, private readonly journal: Journal, listener: Listener) {
    const inCache = options.cache === false ? undefined : workspaceInCache(listener);
    if (options.out !== undefined) this.delivery = import("./delivery.ts");
    this.workspace = inCache ?? new Workspace();
    this.site = { folder: this.workspace.path, isCached: inCache !== undefined };
  }

  /** Moves the certificate to `--out`. One that our checker has accepted goes there even if a later stage has failed. */
  async delivered(answer: Answer): Promise<Answer> {
    const { out } = this.options;
    const hasFailed = EXIT_CODES[answer.status] !== 0;
    const gathered = hasFailed ? this.journal.paths.certificate : answer.certificate;
    if (out === undefined || gathered === undefined) return answer;
    try {
      (await this.delivery!).deliverCertificate(gathered, out);
      return { ...answer, certificate: answer.certificate && out };
    } catch (error) {
      return hasFailed ? answer : describeFailure(error);
    }
  }

  [Symbol.dispose](): void {
    this.workspace[Symbol.dispose]();
    if (this.journal.paths.workspace !== undefined) removeWorkspace(this.journal.paths.workspace);
  }
}
