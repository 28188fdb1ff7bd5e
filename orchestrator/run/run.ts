import type { StageServices } from "../../stages/api/stage.ts";
import type { ProblemType } from "../../trusted/kernel/formula/problem.ts";
import type { Lineage } from "../../trusted/links/shared/lineage.ts";
import type { EstablishedCounts } from "../check/chain_checker.ts";
import type { Route } from "../plan/plan.ts";
import type { Prepared } from "../plan/prepare.ts";
import type { Source, Step } from "../plan/steps.ts";
import type { Listener } from "../request/journal.ts";
import type { Answer, StageResult } from "../request/result.ts";
import type { Keys } from "../store/keys.ts";
import type { StageRecord } from "../store/stage_record.ts";

export interface PlacedFile {
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
}

/** A step that is done, which a later route need not do again. Plain data, so that it can go to a side route's job. */
export interface FinishedStep {
  /** Has a folder for each of its outputs. */
  readonly folder: string;
  readonly record: StageRecord;
  readonly result: StageResult;
}

/** How a run has ended. */
export interface Outcome {
  readonly answer: Answer;
  readonly route: Route;
  /** The circuit that the checker has accepted, if the run `needsCircuit`. */
  readonly lineage?: Lineage;
}

/** What all routes of one request share. */
export interface Run extends Prepared {
  /** Where its files go. */
  readonly folder: string;
  readonly listener: Listener;
  /** The copies of the files from the command line. */
  readonly given: ReadonlyMap<Source, PlacedFile>;
  /** Absent if the stage cache is not used. */
  readonly keys?: Keys;
  readonly jobs: number;
  readonly freshSeed: string;
  readonly needsCircuit?: boolean;
  readonly question?: StageServices["question"];
  /** What stages may plan with. It shrinks when side routes are announced. */
  memoryBytes: number;
  /** The problem's type, once a guard or a stage has read the formula. */
  type?: ProblemType;
  /** Is called before each step that the side routes do not share. */
  onOwnStep(finished: readonly FinishedStep[]): void;
  fanOut(step: Step, context: never, established: EstablishedCounts): Promise<void>;
}
