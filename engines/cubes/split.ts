/** Splits a problem into components and those into cubes, after Xu, Yin and Lagniez, and writes the proof. */
import type { ByteSink } from "../../trusted/base/bytes.ts";
import type { IntList } from "../../trusted/base/int_list.ts";
import { TextWriter } from "../../trusted/base/text_writer.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { type Piece, restriction } from "../../trusted/links/shared/restriction.ts";
import { type Advice, adviceFor } from "../compile/strategy.ts";
import { endWithLists } from "../dimacs/lists.ts";
import { toDimacs } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import { Solver } from "../sat/solver.ts";
import { type PlanOptions, planPieces } from "./plan.ts";
import { type Cube, growTree } from "./tree.ts";
import { TUNING } from "./tuning.ts";

const { refuteTicks, totalRefuteTicks } = TUNING;

export interface SplitStatistics {
  readonly components: number;
  readonly cubes: number;
  readonly refuted: number;
}

/** For the job of a part. Nothing in it bears on the count. */
export interface PartAdvice {
  /** A guess at the logarithm of its effort. */
  readonly cost: number;
  /** The share of the usual budgets that preprocessing it is worth. */
  readonly preprocessing: number;
  readonly search: Advice;
}

/** A piece's literals as those of the whole problem. */
function inWhole({ variables }: Piece, cube: Cube): number[] {
  return cube.map((literal) => Math.sign(literal) * variables[Math.abs(literal) - 1]);
}

/** Refutes the cubes that it can within a budget, and logs the lemmas. */
class Refuter {
  private readonly solver: Solver;
  private lastId: ClauseId;

  constructor(problem: Problem, private readonly writer: TextWriter) {
    this.lastId = problem.clauses.count;
    // Lemmas are never deleted, since any may refute a cube. The budget bounds their number.
    const proof = { derive: this.derive.bind(this), forget(): void {} };
    this.solver = new Solver(problem.variables, { clauses: problem.clauses, proof });
  }

  refutationOf(cube: Cube): ClauseId | undefined {
    const { solver } = this;
    solver.retractTo(0);
    for (const literal of cube) solver.assume(literal);
    // Once the budget is spent, a call still propagates, and so finds the cubes that fail at once.
    const budget = solver.propagator.ticks < totalRefuteTicks ? { ticks: refuteTicks } : { conflicts: 1 };
    return solver.solve(budget) === "unsatisfiable" ? solver.refutation.id : undefined;
  }

  private derive(literals: IntList, hints: IntList): ClauseId {
    this.writer.word("a");
    endWithLists(this.writer, [[++this.lastId, ...literals.view().map(toDimacs)], hints.view()]);
    return this.lastId;
  }
}

/** Splits a problem into parts, handing on each in turn, and logs the proof that they add up to it. */
export function split(
  problem: Problem,
  proof: ByteSink,
  options: PlanOptions & { onPart(part: Problem, advice: PartAdvice): void },
): SplitStatistics {
  const writer = new TextWriter(proof);
  writer.line("p cubes 1");
  const refuter = new Refuter(problem, writer);
  const pieces = planPieces(problem, options);
  const statistics = { components: pieces.length, cubes: 0, refuted: 0 };
  for (const { piece, strategy, raced, cubes, logEffort, preprocessing } of pieces) {
    const search = adviceFor(strategy, raced);
    const leaves = growTree(restriction(problem, piece), {
      strategy,
      cubes,
      refutationOf: (cube) => refuter.refutationOf(inWhole(piece, cube)),
    });
    writer.word("k");
    endWithLists(writer, [piece.variables]);
    for (const { cube, refutation, size } of leaves) {
      const literals = inWhole(piece, cube);
      writer.word(refutation === undefined ? "q" : "r");
      endWithLists(writer, refutation === undefined ? [literals] : [literals, [refutation]]);
      statistics[refutation === undefined ? "cubes" : "refuted"]++;
      if (refutation !== undefined) continue;
      options.onPart(restriction(problem, piece, literals), { cost: logEffort * size, preprocessing, search });
    }
  }
  writer.flush();
  return statistics;
}
