import type { Stage } from "../../stages/api/stage.ts";
import type { Lineage } from "../../trusted/links/shared/lineage.ts";
import type { Dispatcher } from "../jobs/fan_out/dispatcher.ts";
import type { Plan } from "../plan/plan.ts";
import type { Request, RunOptions } from "../plan/request.ts";
import type { Cache } from "../store/cache.ts";
import type { Keys } from "../store/keys.ts";
import type { Listener } from "./journal.ts";
import type { Answer } from "./result.ts";
import type { Surroundings } from "./stage_services.ts";

export interface PipelineOptions extends RunOptions {
  /** Stages that the pipeline's `use` may name besides the built-in ones. They are never cached. */
  readonly stages?: readonly Stage[];
}

/** Where a run stands that a fan-out has started for one of its slow parts. */
export interface Nesting {
  readonly dispatcher: Dispatcher;
  readonly depth: number;
}

export interface NestedOptions extends PipelineOptions, Request {
  readonly nesting?: Nesting;
  /** Takes the circuit that the checker has accepted. The checker then keeps every node. */
  readonly onLineage?: (lineage?: Lineage) => void;
}

export interface PlacedFile {
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
}

/** All that is settled before a run's first stage. */
export interface RunSetting extends Surroundings {
  readonly plan: Plan;
  /** In the order of `plan.given`. */
  readonly given: readonly PlacedFile[];
  /** The SHA-256 of the user's formula, taken before any stage could touch its copy. */
  readonly inputDigest: string;
  readonly store?: { readonly cache: Cache; readonly keys: Keys };
  readonly options: NestedOptions;
  /** Starts another run on this thread. */
  answerFor(file: string, options: NestedOptions, listener: Listener): Promise<Answer>;
}
