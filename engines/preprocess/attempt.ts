import { MemorySink } from "../../trusted/base/bytes.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { FinishedPilot } from "../compile/pilot.ts";
import { widthOf } from "./predict.ts";
import { Simplifier } from "./simplifier.ts";
import { TUNING } from "./tuning.ts";
import { WorkingFormula } from "./working_formula.ts";

const { literalsPerAdded, mostAdded, widthTicks } = TUNING;

/** A reduced problem that preprocessing may end with, and the proof steps that lead to it. */
export class Candidate {
  /** Present if a pilot run has compiled the problem. */
  pilot?: FinishedPilot;
  private knownWidth: number | undefined;

  constructor(readonly problem: Problem, readonly steps: Uint8Array, private readonly effort: number) {}

  /** The width of a quick tree decomposition, which is made when it is first asked for. */
  get width(): number {
    return this.knownWidth ??= widthOf(this.problem, this.effort * widthTicks);
  }
}

/** One try at preprocessing a problem. Its proof stays in memory, so that an earlier state or another try can be chosen. */
export class Attempt {
  readonly simplifier: Simplifier;
  private readonly proof = new MemorySink();

  constructor(problem: Problem, { effort, keepsProof }: { readonly effort: number; readonly keepsProof: boolean }) {
    const added = Math.min(Math.floor(problem.clauses.starts[problem.clauses.count] / literalsPerAdded), mostAdded);
    const formula = new WorkingFormula(problem, keepsProof ? this.proof : { write(): void {} }, added);
    this.simplifier = new Simplifier(formula, effort);
  }

  /** The problem as it stands now. The attempt may go on afterwards. */
  snapshot(): Candidate {
    const { formula, effort } = this.simplifier;
    return new Candidate(formula.result(), this.proof.bytes(), effort);
  }
}
