import type { GivenCircuit } from "../../engines/circuits/given_circuit.ts";
import { prove, type ProveOptions, type ProveStatistics } from "../../engines/prove/prove.ts";
import { recoverSkolem, UnrecoverableCircuit } from "../../engines/prove/recover_skolem.ts";
import { completed, implicantWith, WrongCircuit } from "../../engines/prove/witness.ts";
import { Solver } from "../../engines/sat/solver.ts";
import type { ByteSink } from "../../trusted/base/bytes.ts";
import { InputError, type Place } from "../../trusted/base/errors.ts";
import { Rejection } from "../../trusted/kernel/rejection.ts";
import { requireDecomposable } from "../../trusted/links/scpog/check.ts";
import { Entailment } from "../../trusted/kernel/scpog/entailment.ts";
import { SKOLEM } from "../../trusted/kernel/formula/circuit.ts";
import { bottomUp, layOut } from "../../trusted/links/shared/layout.ts";
import { clauseAt, type Problem } from "../../trusted/kernel/formula/problem.ts";

/** Writes the proof of the circuit in `options.file`. Throws a `Rejection` with a witness if the circuit is wrong. */
export function proveCircuit(
  problem: Problem,
  given: GivenCircuit,
  sink: ByteSink,
  options: ProveOptions & { readonly file: string },
): ProveStatistics {
  const place = { file: options.file };
  try {
    return prove(problem, implyingCircuit(problem, given, place), sink, options);
  } catch (error) {
    if (error instanceof WrongCircuit) throw new Rejection(error.message, place, error.witness);
    if (!(error instanceof UnrecoverableCircuit)) throw error;
    const advice = "have the compiler write them, or use the pipeline `direct`";
    throw new InputError(`cannot recover this circuit's Skolem literals, because ${error.message}; ${advice}`, place);
  }
}

/** The checker would find these faults too, but only after the whole proof, and not in the terms of the user's file. */
function implyingCircuit(problem: Problem, given: GivenCircuit, place: Place): GivenCircuit {
  const { circuit, names } = given;
  const layout = layOut(circuit);
  requireDecomposable(layout, (argument) => names[argument - circuit.variables - 1], place);
  const entailment = new Entailment(problem);
  const index = entailment.firstUnentailed(
    bottomUp(layout, (slot, kind, operands) => entailment.add(slot, kind, operands)),
  );
  if (index === undefined) return given;
  const against = Array.from(clauseAt(problem.clauses, index), (literal) => -literal);
  if (problem.shown.includes(0, 1) && !contradictsFormula(problem, given, against)) {
    return recoverSkolem(problem, given);
  }
  const assignment = completed([...against, ...implicantWith(circuit, against)], problem.shown.keys().drop(1));
  throw new WrongCircuit(`the circuit is true under an assignment that falsifies clause ${index + 1}`, { assignment });
}

/** Whether the Skolem literals that let a clause be false are wrong, rather than too few. */
function contradictsFormula(problem: Problem, { circuit }: GivenCircuit, against: readonly number[]): boolean {
  if (!circuit.kinds.includes(SKOLEM)) return false;
  const solver = new Solver(problem.variables);
  solver.addClauses(problem.clauses);
  for (const literal of implicantWith(circuit, against)) solver.assume(literal);
  return solver.solve() === "unsatisfiable";
}
