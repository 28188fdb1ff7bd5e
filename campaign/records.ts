/** The records from which a campaign resumes: one file for each finished run, under `records/TOOL/`. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Limits, Machine, Usage } from "../orchestrator/jobs/pool.ts";
import { replaceTextFile } from "../system/files.ts";
import { InputError } from "../trusted/base/errors.ts";
import { couldNotStart, readAgain, withPrintedDoubts } from "./outcomes.ts";
import { isCount } from "./report/counts.ts";
import type { Outcome } from "./report/results.ts";
import type { ToolDefinition } from "./spec.ts";

/** Version 1 did not store the doubts of a certified count. */
export const RECORD_VERSION = 2;
/** The version of the rules that find an answer in a command's output. Raise it when they change. */
export const READING = 2;
export const RUNS_FOLDER = "runs";

export interface RunName {
  readonly instance: string;
  readonly tool: string;
  readonly seed?: number;
}

/** All that a run's result depends on, the machine aside. */
export interface Setup {
  readonly inputSha256: string;
  /** The tool's entry in the spec. */
  readonly definition: ToolDefinition;
  readonly toolVersion: string;
  readonly limits: Limits & { readonly seconds: number };
}

export interface RunRecord extends RunName {
  readonly version: number;
  readonly setup: Setup;
  readonly finished: string;
  readonly outcome: Outcome;
  /** The `READING` by which the outcome came from the output. Absent for 1. */
  readonly reading?: number;
  /** Both are absent if the run was lost. */
  readonly usage?: Usage;
  readonly machine?: Machine;
}

/** The fields that are checked to recognise a damaged record. */
const shape = z.object({
  setup: z.object({
    inputSha256: z.string(),
    definition: z.object({}),
    toolVersion: z.string(),
    limits: z.object({ seconds: z.number() }),
  }),
  outcome: z.object({ status: z.string(), count: z.string().refine(isCount).optional() }),
  usage: z.object({ wallSeconds: z.number() }).optional(),
});

function digest(value: unknown, length: number): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, length);
}

/** A file name that a person can recognise and that no other run of the tool has. */
function fileName({ instance, seed }: RunName): string {
  const readable = basename(instance).replace(/[^\w.-]/g, "_").slice(0, 80);
  return `${readable}-${digest(instance, 12)}${seed === undefined ? "" : `-seed${seed}`}`;
}

/** Where a run's output goes. It depends on the setup, so a run still going on a cluster cannot disturb its successor. */
export function runFolder(run: RunName & { readonly setup: Setup }): string {
  return join(RUNS_FOLDER, run.tool, `${fileName(run)}-${digest(run.setup, 6)}`);
}

/** Why a record does not stand for a run with this setup, or undefined if it does. */
export function whyRepeat({ setup: old, usage, outcome }: RunRecord, setup: Setup): string | undefined {
  if (old.inputSha256 !== setup.inputSha256) return "input changed";
  if (!isDeepStrictEqual(old.definition, setup.definition)) return "options changed";
  if (old.toolVersion !== setup.toolVersion) return "version changed";
  if (usage === undefined) return "lost last time";
  if (couldNotStart(outcome)) return "could not start last time";
  const others = ["memoryBytes", "cores", "outputBytes"] as const;
  if (others.some((name) => old.limits[name] !== setup.limits[name])) return "limits changed";
  // A run that ended within both time limits would end the same way again, unless its command is told the limit.
  const unaffected = outcome.limit !== "time" && usage.wallSeconds <= setup.limits.seconds &&
    !JSON.stringify(setup.definition).includes("{seconds}");
  return old.limits.seconds === setup.limits.seconds || unaffected ? undefined : "time limit changed";
}

export class RecordStore {
  /** By tool, the files that were there when we first looked. One listing is quicker than a look-up for each run. */
  private readonly listings = new Map<string, Set<string>>();

  constructor(private readonly folder: string) {}

  /** The record that an earlier process left for a run. */
  read(run: RunName): RunRecord | "damaged" | undefined {
    const path = this.path(run);
    if (!this.listings.has(run.tool)) {
      this.listings.set(run.tool, new Set(existsSync(dirname(path)) ? readdirSync(dirname(path)) : []));
    }
    if (!this.listings.get(run.tool)!.has(basename(path))) return undefined;
    let record;
    try {
      record = JSON.parse(readFileSync(path, "utf8"));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
    if (record?.version > RECORD_VERSION) {
      throw new InputError(`format version ${record.version} is newer than this Countersign can read`, { file: path });
    }
    if (!shape.safeParse(record).success) return "damaged";
    return this.migrated(record);
  }

  /** Stores a record, and removes the output of the one it replaces. */
  write(record: RunRecord, replaced?: RunRecord): void {
    const path = this.path(record);
    mkdirSync(dirname(path), { recursive: true });
    replaceTextFile(path, JSON.stringify(record, undefined, 2) + "\n");
    const old = replaced && runFolder({ ...record, setup: replaced.setup });
    if (old && old !== runFolder(record)) rmSync(join(this.folder, old), { recursive: true, force: true });
  }

  /** An older record in today's format, completed from the run's output if that was kept. The file stays as it is. */
  private migrated(record: RunRecord): RunRecord {
    const { version, reading = 1, setup } = record;
    if (version === RECORD_VERSION && reading >= READING) return record;
    const folder = join(this.folder, runFolder(record));
    let { outcome } = record;
    if (reading < READING) outcome = readAgain(outcome, setup.definition, folder);
    if (version < 2) outcome = withPrintedDoubts(outcome, folder);
    return { ...record, version: RECORD_VERSION, outcome };
  }

  private path(run: RunName): string {
    return join(this.folder, "records", run.tool, `${fileName(run)}.json`);
  }
}
