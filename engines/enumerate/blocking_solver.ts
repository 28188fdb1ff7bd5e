import { IntList } from "../../trusted/base/int_list.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Node, ScpogWriter } from "../compile/scpog_writer.ts";
import { FIRST_CLAUSE, ID, LEARNED, STATE } from "../sat/clause_arena.ts";
import { type Literal, toDimacs } from "../sat/literal.ts";
import type { ClauseId, ProofLog } from "../sat/proof_log.ts";
import { Solver } from "../sat/solver.ts";
import { TUNING } from "./tuning.ts";

const { renewalBlocks } = TUNING;

/** A blocking clause. With the cube's node as a further literal it is valid, and the proof has it as `id`. */
export interface Block {
  readonly clause: Int32Array;
  readonly node: Node;
  readonly id: ClauseId;
}

/**
 * A solver under a stack of decisions, each with at most one blocking clause. A block's node is a variable of the
 * solver that is assumed false, so whatever is learned from the block has that node in it, and is valid in the proof.
 */
export class BlockingSolver implements ProofLog {
  solver!: Solver;
  readonly decisions: Literal[] = [];
  /** By decision. */
  private readonly blocks: (Block | undefined)[] = [];
  /** By solver variable above the formula's, from the first. */
  private nodes: Node[] = [];
  private capacity = 0;
  private readonly renamed = new IntList();

  constructor(
    private readonly problem: Problem,
    private readonly writer: ScpogWriter,
    private readonly blocksPerSolver: number = renewalBlocks,
  ) {
    this.renew();
  }

  push(decision: Literal, block?: Block): void {
    if (block !== undefined && this.nodes.length === this.capacity) this.renew();
    this.decisions.push(decision);
    this.blocks.push(block);
    this.assume(decision, block);
  }

  pop(): void {
    const { solver } = this;
    const block = this.blocks.pop();
    this.decisions.pop();
    const top = solver.cdcl.assumptions.items[solver.assumptionCount - 1];
    solver.retractTo(solver.assumptionCount - (block === undefined ? 1 : 2));
    if (block === undefined) return;
    // No clause has a node negated, so this unit only satisfies clauses, and no hint will ever name it or the block.
    solver.addClause([top >> 1]);
    // A block of the empty cube is its node's unit clause, and so the very refutation that the caller still needs.
    if (block.clause.length > 0) this.writer.forget(block.id);
  }

  /** The negations of all that is assumed, as the proof names them. */
  context(): Literal[] {
    return [...this.decisions.map((literal) => literal ^ 1), ...this.blocks.flatMap((block) => block?.node ?? [])];
  }

  derive(literals: IntList, hints: IntList): ClauseId {
    const { renamed, nodes, problem: { variables } } = this;
    renamed.clear();
    for (let i = 0; i < literals.size; i++) {
      const literal = literals.items[i];
      renamed.push(literal >> 1 > variables ? nodes[(literal >> 1) - variables - 1] : literal);
    }
    return this.writer.derive(renamed, hints);
  }

  forget(id: ClauseId): void {
    this.writer.forget(id);
  }

  private assume(decision: Literal, block?: Block): void {
    this.solver.assume(toDimacs(decision));
    if (block === undefined) return;
    const variable = this.problem.variables + this.nodes.push(block.node);
    this.solver.addClause([variable, ...block.clause.map(toDimacs)], block.id);
    this.solver.assume(-variable);
  }

  private renew(): void {
    if (this.capacity > 0) {
      const { arena } = this.solver.propagator;
      for (let clause = FIRST_CLAUSE; clause < arena.end; clause = arena.next(clause)) {
        if (arena.memory[clause + STATE] & LEARNED) this.forget(arena.memory[clause + ID]);
      }
    }
    this.nodes = [];
    this.capacity = this.blocks.length + this.blocksPerSolver;
    this.solver = new Solver(this.problem.variables + this.capacity, { clauses: this.problem.clauses, proof: this });
    this.decisions.forEach((decision, index) => this.assume(decision, this.blocks[index]));
  }
}
