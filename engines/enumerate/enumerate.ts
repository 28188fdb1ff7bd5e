/**
 * Counts by blocking shrunk solutions (Aziz, Chu, Muise and Stuckey), and writes the cubes as a SCPOG proof.
 *
 * Each solution is shrunk to a cube, which is blocked, and the search then branches on one of the cube's literals. The
 * block is needed only on the side where that literal holds, so no more are in force than there are decisions.
 */
import type { ByteSink } from "../../trusted/base/bytes.ts";
import { complete, type Task } from "../../trusted/base/trampoline.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { ScpogWriter } from "../compile/scpog_writer.ts";
import type { Literal } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import { type ProofForm, stepWriter } from "../scpog/forms.ts";
import { BlockingSolver } from "./blocking_solver.ts";
import { type Cube, type Part, Parts } from "./parts.ts";
import { Shrinker } from "./shrink.ts";

export interface EnumerateOptions {
  readonly form?: ProofForm;
  readonly onCube?: () => void;
  readonly blocksPerSolver?: number;
}

/** The solutions under the current decisions that no block in force covers. */
interface Remainder {
  /** Absent if there are none. */
  readonly part?: Part;
  /** Says that the part holds, or that a decision is false or a blocked cube holds. */
  readonly lemma: ClauseId;
  /** False if the solver may need the lemma again. */
  readonly disposable: boolean;
}

export function enumerate(problem: Problem, proof: ByteSink, options: EnumerateOptions = {}): void {
  const writer = new ScpogWriter(problem, stepWriter(proof, options.form));
  const enumerator = new Enumerator(problem, writer, options);
  // There may be as many decisions as shown variables, which the call stack could not hold.
  const result = complete(enumerator.explore([]));
  writer.root(result.part?.node ?? 0);
  // The format wants the root's clause after its declaration.
  enumerator.parts.lemma(result.part === undefined ? [] : [result.part.node], [result.lemma]);
  writer.end();
}

class Enumerator {
  readonly parts: Parts;
  private readonly blocking: BlockingSolver;
  private readonly shrinker: Shrinker;

  constructor(problem: Problem, private readonly writer: ScpogWriter, private readonly options: EnumerateOptions) {
    this.parts = new Parts(writer);
    this.blocking = new BlockingSolver(problem, writer, options.blocksPerSolver);
    this.shrinker = new Shrinker(problem);
  }

  /** `blocked` are the cubes whose blocks are in force and that no decision contradicts. */
  *explore(blocked: readonly Cube[]): Task<Remainder> {
    const { blocking, parts } = this;
    const { solver } = blocking;
    if (solver.solve() === "unsatisfiable") {
      return { lemma: solver.refutation.id, disposable: solver.refutation.clause.length > 1 };
    }
    this.options.onCube?.();
    const { values, levels } = solver.propagator;
    const { shown, hidden } = this.shrinker.shrink(values, blocking.decisions, blocked.map((cube) => cube.clause));
    if (shown.length === 0) {
      const whole = parts.cube([], hidden, []);
      return { part: whole, lemma: whole.id, disposable: true };
    }
    // A literal that the assumptions imply would leave one branch empty.
    const pivot = shown.find((literal) => levels[literal >> 1] > solver.assumptionCount) ?? shown[0];
    const allowing = (decision: Literal): Cube[] => blocked.filter((cube) => !cube.implications.has(decision ^ 1));
    const earlier = allowing(pivot);
    const cube = parts.cube(shown.filter((literal) => literal !== pivot), hidden, earlier);

    blocking.push(pivot, cube);
    const beside = yield this.explore([...earlier, cube]);
    blocking.pop();
    const found = beside.part &&
      parts.either(cube, beside.part, { hints: [beside.part.exclusions.get(cube)!], earlier });
    const first = parts.under(pivot, found ?? cube, blocked);
    const firstLemma = parts.lemma(
      [first.node, pivot ^ 1, ...blocking.context()],
      [first.definition, ...summandsOf(found), beside.lemma],
    );
    this.dispose(beside);

    blocking.push(pivot ^ 1);
    const opposite = yield this.explore(allowing(pivot ^ 1));
    blocking.pop();
    const second = opposite.part && parts.under(pivot ^ 1, opposite.part, blocked);
    const both = second &&
      parts.either(first, second, { hints: [first.definition + 1, second.definition + 1], earlier: blocked });
    const part = both ?? first;
    const lemma = parts.lemma(
      [part.node, ...blocking.context()],
      [...summandsOf(both), firstLemma, ...second ? [second.definition] : [], opposite.lemma],
    );
    this.dispose(opposite);
    this.writer.forget(firstLemma);
    return { part, lemma, disposable: true };
  }

  private dispose({ lemma, disposable }: Remainder): void {
    if (disposable) this.writer.forget(lemma);
  }
}

/** The clauses by which a sum that is false makes both its arguments false. */
function summandsOf(sum: Part | undefined): ClauseId[] {
  return sum === undefined ? [] : [sum.definition + 1, sum.definition + 2];
}
