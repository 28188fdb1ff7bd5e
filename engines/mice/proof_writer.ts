import type { ByteSink } from "../../trusted/base/bytes.ts";
import { TextWriter } from "../../trusted/base/text_writer.ts";
import { MICE_HEADERS, type MiceSystem } from "../../trusted/links/shared/mice_systems.ts";
import { clauseAt, type Problem } from "../../trusted/kernel/formula/problem.ts";
import { type Residual, residual } from "../../trusted/links/shared/residual.ts";
import { endWithLists } from "../dimacs/lists.ts";

/** Clauses that the branches above have not satisfied, and the variables in them that are still open. */
export interface Component {
  /** Ascending. */
  readonly variables: Int32Array;
  /** Their numbers, from 1, ascending. */
  readonly clauses: Int32Array;
}

/** A component under a decision. It has a model. */
export interface Branch<Result> {
  /** 0 for the whole formula, which is taken apart without one. */
  readonly decision: number;
  /** In an order in which each follows from those before, by unit propagation or by its `derivations`. */
  readonly implied: readonly number[];
  /** By implied literal that propagation misses: RUP steps from the component's clauses alone, up to that literal. */
  readonly derivations: ReadonlyMap<number, Residual>;
  /** The components that are left. No two share a variable. */
  readonly parts: readonly Result[];
  /** The variables that are in none of them and have no value. */
  readonly free: readonly number[];
}

/** Writes one proof system, from the leaves up. A `Result` is what it keeps of a component that it has proved. */
export abstract class ProofWriter<Result> {
  protected readonly text: TextWriter;
  private lastRefutation = 0;

  constructor(protected readonly problem: Problem, sink: ByteSink, system: MiceSystem) {
    this.text = new TextWriter(sink);
    this.line(`p ${MICE_HEADERS[system]}`, [problem.variables, problem.clauses.count]);
    for (let id = 1; id <= problem.clauses.count; id++) this.line(`f ${id}`, this.clause(id));
  }

  /** Proves a component from an equal one, if the system can and there is one. Equivalent ones have one fingerprint. */
  recall(_component: Component, _fingerprint: () => string): Result | undefined {
    return undefined;
  }

  abstract decide(component: Component, branches: readonly Branch<Result>[]): Result;

  /** `whole` has every clause, and the variables that occur in them. */
  abstract conclude(whole: Component, branch: Branch<Result>): void;

  abstract refute(whole: Component, steps: Residual): void;

  flush(): void {
    this.text.flush();
  }

  protected clause(id: number): Int32Array {
    return clauseAt(this.problem.clauses, id - 1);
  }

  /** What is left of a component's clauses. */
  protected formulaOf({ variables, clauses }: Component): Residual {
    const open = new Set(variables);
    return residual(Array.from(clauses, (id) => this.clause(id)), (literal) => open.has(Math.abs(literal)) ? 0 : -1);
  }

  /** Writes a line's first words, and then each list with a closing 0. */
  protected line(start: string, ...lists: ArrayLike<number>[]): void {
    this.text.word(start);
    endWithLists(this.text, lists);
  }

  /** Declares a refutation, and returns its number. The closing empty clause goes without saying. */
  protected refutation(steps: Iterable<Int32Array>): number {
    const id = ++this.lastRefutation;
    this.line("xp", [id]);
    for (const step of steps) if (step.length > 0) this.line(`xs ${id}`, step);
    return id;
  }
}
