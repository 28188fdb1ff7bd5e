import type { z } from "zod";
import type { ProblemType } from "../../trusted/kernel/formula/problem.ts";
import type { Rational } from "../../trusted/kernel/formula/rational.ts";
import type { Guarantee } from "../../trusted/kernel/link.ts";
import type { ArtifactKind, InputArtifact, OptionalKind, OutputArtifact } from "./artifacts.ts";
import type { Detour } from "./detour.ts";
import type { Subject } from "./subject.ts";

export { artifacts, defineArtifact, optional } from "./artifacts.ts";
export type { ArtifactKind, InputArtifact, OutputArtifact } from "./artifacts.ts";

/** A stage's inputs or outputs, by name. */
export type Ports = Readonly<Record<string, ArtifactKind>>;

/** The link of the certificate that a stage's files form. It is about the stage's first `formula` input. */
export interface LinkDeclaration<Inputs extends Ports = Ports, Outputs extends Ports = Ports> {
  /** One of the kinds that the checker knows. */
  readonly kind: string;
  /** By role, the artifact that plays it. Each file of a folder artifact takes its own name as its role. */
  readonly files: Readonly<Record<string, `inputs.${keyof Inputs & string}` | `outputs.${keyof Outputs & string}`>>;
  /** True if it may be checked while the stage still writes: it has no folder and no parameters. */
  readonly streamed?: boolean;
  /** True if the stage writes its SCPOG proof to `sink()` alone, in that output's `form`. It may then be no file. */
  readonly anyForm?: boolean;
}

/** A count that no checker has seen. A pipeline that ends with one reports `uncertified`. */
export interface Estimate {
  /** The count of the user's problem, so with the `factor` of the stage's formula multiplied in. */
  readonly count: Rational;
  readonly satisfiable: boolean;
  readonly guarantee: Guarantee | "none";
}

/** What an outside checker said of a certificate. `rejected` makes the whole result `rejected`. */
export interface SecondCheck {
  readonly checker: string;
  readonly verdict: "accepted" | "rejected" | "undecided";
  readonly detail?: string;
}

/** What `run` may return. It is cached with the outputs. */
export interface StageReport {
  /** The `parameters` of the stage's link, as JSON. */
  readonly parameters?: Readonly<Record<string, unknown>>;
  /** The type of the user's problem, from a stage that reads the user's file. The first report counts. */
  readonly type?: ProblemType;
  readonly estimate?: Estimate;
  /** True if the stage has an estimate, but no proof for its link. The run then ends before `check`. */
  readonly unproved?: boolean;
  readonly secondChecks?: readonly SecondCheck[];
  /** Present if the stage has stopped before its work was done. */
  readonly detour?: Detour;
}

export interface ToolOptions {
  /** Stops the tool after this long; the run's own limits apply in any case. */
  readonly seconds?: number;
  /** What to tell a user who lacks the tool, such as where to get it. */
  readonly whenMissing?: string;
}

export interface ToolOutcome {
  /** The exit code, or undefined if `seconds` ran out. */
  readonly code: number | undefined;
  /** The last megabyte of standard output and standard error together. */
  readonly output: string;
}

/** What a stage may use besides its options and artifacts. */
export interface StageServices {
  /** The user's formula, for a stage that has the input `artifacts.input`. */
  readonly subject: Subject;
  /** Present if the stage may give way, with the effort of search after which it should. */
  readonly fallback?: { readonly afterEffort?: number };
  /** Present if the run is for a query. It says what can answer that: only a circuit, or also tables in these numbers. */
  readonly question?: "circuit" | "exact" | "bounded";
  /** Drawn once for the whole run, so that a route which starts again makes no second draw. */
  readonly freshSeed: string;
  /** Work that the runner does for a stage, because its outcome can make a result `certified`. */
  readonly runner: { check(certificate: OutputArtifact): Promise<void>; fanOut(context: never): Promise<void> };
  /** How many threads the stage may keep busy. */
  readonly jobs: number;
  /** The limit on the resident memory of the whole process, a checker on another thread included. */
  readonly memoryBytes: number;
  /** An empty folder that is removed when the stage ends. */
  scratch(): string;
  /** Replaces the stage's line of live progress. Cheap enough for a thousand calls a second. */
  progress(text: string): void;
  /** Goes to standard error, also when the stage is later taken from the cache. */
  warn(text: string): void;
  /** Goes into the result, as a `c o` line. */
  note(text: string): void;
  /** Sets counters in the stage's entry of the result. They survive a time-out. */
  record(counters: Readonly<Record<string, number>>): void;
  /** Runs a program from `PATH` in the scratch folder, under the run's limits. No shell reads the arguments. */
  tool(command: readonly string[], options?: ToolOptions): Promise<ToolOutcome>;
  /** Puts a process that the stage started by other means, and its children, under the run's limits. */
  adopt(processId: number): void;
}

export interface StageContext<Options, Inputs extends Ports, Outputs extends Ports> extends StageServices {
  readonly options: Options;
  readonly inputs: {
    readonly [Name in keyof Inputs]: Inputs[Name] extends OptionalKind ? InputArtifact | undefined : InputArtifact;
  };
  readonly outputs: { readonly [Name in keyof Outputs]: OutputArtifact };
}

export interface Stage<
  Schema extends z.ZodObject = z.ZodObject,
  Inputs extends Ports = Ports,
  Outputs extends Ports = Ports,
> {
  readonly name: string;
  /** One sentence, for `countersign stages`. */
  readonly summary?: string;
  /** `--seed`, `--epsilon` and `--delta` set the option of that name on every stage that has one. */
  readonly options?: Schema;
  readonly inputs: Inputs;
  readonly outputs: Outputs;
  readonly link?: LinkDeclaration<NoInfer<Inputs>, NoInfer<Outputs>>;
  /** True for the stage that calls `runner.check`. It is given the chain of the links before it. */
  readonly checks?: boolean;
  /** False if the outputs are not a function of the options and inputs, as with fresh random bits. */
  readonly cached?: boolean;
  /** Throws `InputError`, `LimitError` or `Rejection` to end the run with that status. Anything else is `failed`. */
  run(context: StageContext<z.output<Schema>, Inputs, Outputs>): StageReport | void | Promise<StageReport | void>;
}

/** Declares a stage, and gives `run` the types of its options and artifacts. */
export function defineStage<Schema extends z.ZodObject, Inputs extends Ports, Outputs extends Ports>(
  stage: Stage<Schema, Inputs, Outputs>,
): Stage<Schema, Inputs, Outputs> {
  return stage;
}
