import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { ProofLog } from "../sat/proof_log.ts";
import { type Refutation, Solver } from "../sat/solver.ts";
import type { Declared } from "./declare.ts";
import { DefinitionLoader } from "./definitions.ts";
import { missingModel } from "./witness.ts";

/** Proves that a node holds by one search over the formula and the node's whole subcircuit, whatever its structure. */
export class MonolithicProver {
  readonly solver: Solver;
  private readonly loader: DefinitionLoader;
  private assumed: readonly number[] = [];

  constructor(private readonly problem: Problem, { circuit, firstIds }: Declared, proof: ProofLog) {
    this.solver = new Solver(circuit.variables + circuit.count, { clauses: problem.clauses, proof });
    this.loader = new DefinitionLoader(this.solver, circuit, firstIds, "up");
  }

  /**
   * Derives a part of the clause "the node, or not all of the decisions"; for node 0, of "not all of the decisions".
   * Pre: under the decisions, the root cannot be true without the node.
   */
  prove(node: number, decisions: readonly number[]): Refutation {
    const solver = this.solver;
    let shared = 0;
    while (shared < decisions.length && decisions[shared] === this.assumed[shared]) shared++;
    solver.retractTo(shared);
    this.loader.load(node);
    for (const decision of decisions.slice(shared)) solver.assume(decision);
    this.assumed = [...decisions];
    if (node !== 0) solver.assume(-node);
    if (solver.solve() === "satisfiable") throw missingModel(this.problem, (variable) => solver.isTrue(variable));
    return solver.refutation;
  }
}
