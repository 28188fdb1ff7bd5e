import type { Parity } from "../../trusted/links/shared/parity.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { HashedSolver } from "../hashing/hashed_solver.ts";
import { prepare } from "../hashing/prepare.ts";
import type { ParityOracle } from "./stac.ts";

/** This many XORs more than there are variables have a solution with probability 2^-64. */
const SPARE_XORS = 64;

/** Answers STAC's queries about a problem's shown variables, with one incremental solver for each trial. */
export function clauseOracle(problem: Problem): ParityOracle {
  const formula = prepare(problem);
  const maxXors = formula.support.length + SPARE_XORS;
  let current: { trial: number; solver: HashedSolver } | undefined;
  let latest: readonly Parity[] = [];
  return {
    support: formula.support,
    satisfiable(parities: readonly Parity[], trial: number): boolean {
      latest = parities;
      if (current?.trial !== trial) {
        current = { trial, solver: new HashedSolver(formula, { maxXors, parityAt: (index) => latest[index] }) };
      }
      return parities.length <= maxXors && current.solver.solve(parities.length) === "satisfiable";
    },
  };
}
