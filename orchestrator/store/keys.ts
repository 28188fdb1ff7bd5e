import { sha256 } from "../../trusted/base/digest.ts";
import type { Prepared } from "../plan/prepare.ts";
import type { Source, Step } from "../plan/steps.ts";
import type { Cache } from "./cache.ts";
import { CodeVersions } from "./code_version.ts";
import { describeFolder, type FileRecords } from "./stage_record.ts";

/** All that a stage's outputs depend on. */
interface Ingredients {
  readonly stage: string;
  readonly code: string;
  readonly options: string;
  readonly inputs: Readonly<Record<string, string>>;
}

/** A step's key, if it may be cached, and why it must run if the cache does not hold that. */
export interface Keyed {
  readonly key?: string;
  readonly reason: string;
}

function difference(before: Ingredients | undefined, now: Ingredients): string {
  if (before === undefined) return "not in the cache";
  if (before.code !== now.code) return "its code changed";
  if (before.options !== now.options) return "its options changed";
  const port = Object.keys({ ...before.inputs, ...now.inputs }).find((one) => before.inputs?.[one] !== now.inputs[one]);
  return port === undefined ? "not in the cache" : `its input ${port} changed`;
}

/** Gives the steps of one run their keys, and compares them with those of the last run on a file of this name. */
export class Keys {
  /** By artifact, what gives the digest of its content. A large output is hashed only if some key needs it. */
  private readonly identities = new Map<Source, () => string | Promise<string>>();
  private readonly code = new CodeVersions();
  private readonly history: Record<string, Ingredients>;

  private constructor(readonly cache: Cache, private readonly topic: string) {
    this.history = { ...cache.recall(topic) };
  }

  static async of(cache: Cache, { plan, subject, files }: Prepared): Promise<Keys> {
    const keys = new Keys(cache, await sha256([Deno.cwd(), subject.name, plan.pipeline.name].join("\0")));
    for (const [source, { digest }] of files) {
      keys.identities.set(source, () => `${digest} ${JSON.stringify(subject.reading)}`);
    }
    return keys;
  }

  async keyOf(step: Step): Promise<Keyed> {
    if (step.stage.cached === false || step.module === undefined) return { reason: "it is never cached" };
    const inputs: Record<string, string> = {};
    for (const [port, source] of Object.entries(step.inputs)) {
      const identity = await this.identities.get(source)?.();
      if (identity === undefined) return { reason: `it depends on what ${source.maker!.step.name} makes` };
      inputs[port] = identity;
    }
    const options = JSON.stringify(step.options, (_, value) => typeof value === "bigint" ? `${value}n` : value);
    const now = { stage: step.stage.name, code: await this.code.of(step.module), options, inputs };
    const reason = difference(this.history[step.name], now);
    this.history[step.name] = now;
    return { key: await sha256(JSON.stringify(now)), reason };
  }

  /** Takes note of a step's outputs, for the keys of later steps: their description, or else their folder. */
  made(step: Step, outputs: FileRecords | string): void {
    for (const [port, source] of Object.entries(step.outputs)) {
      this.identities.set(source, async () => {
        if (typeof outputs === "string") outputs = await describeFolder(outputs);
        const own = Object.entries(outputs).filter(([path]) => path.startsWith(`${port}/`));
        return sha256(own.map(([path, { identity }]) => `${path.slice(port.length)} ${identity}`).join("\n"));
      });
    }
  }

  remember(): void {
    this.cache.remember(this.topic, this.history);
  }
}
