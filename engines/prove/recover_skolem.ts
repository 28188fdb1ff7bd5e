import { IntList } from "../../trusted/base/int_list.ts";
import { complete, type Task } from "../../trusted/base/trampoline.ts";
import { PRODUCT, SUM } from "../../trusted/kernel/formula/circuit.ts";
import { argumentsOf } from "../../trusted/links/shared/circuit_folding.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { shownVariables } from "../../trusted/links/shared/shown_variables.ts";
import { type GivenCircuit, GivenCircuitBuilder, TRUE } from "../circuits/given_circuit.ts";
import { digest, joined, type Residual, Residuals, wholeResidual } from "./residual.ts";
import { completed, implicantWith, WrongCircuit } from "./witness.ts";

/** The circuit may be right, but no Skolem nodes fit its structure. */
export class UnrecoverableCircuit extends Error {
  override readonly name = "UnrecoverableCircuit";
}

/**
 * Gives a decomposable circuit, in place of any that it has, the Skolem nodes with which it implies the formula. It
 * walks the circuit with what is left of the clauses, as the compiler did, and copies a node for each such residual.
 */
export function recoverSkolem(problem: Problem, given: GivenCircuit): GivenCircuit {
  const recovery = new Recovery(problem, given);
  return recovery.builder.build(complete(recovery.conjunction([given.circuit.root], wholeResidual(problem), 0)));
}

/** Each task returns a new argument that equals an old one over the shown variables, and implies the residual. */
class Recovery {
  readonly builder: GivenCircuitBuilder;
  private readonly residuals: Residuals;
  /** By variable, and then by node: the shown variables that it depends on, as bits. */
  private readonly supports: bigint[];
  private readonly known = new Map<string, number>();
  /** The shown literals between the root and the current node. */
  private readonly path: number[] = [];

  constructor(private readonly problem: Problem, private readonly given: GivenCircuit) {
    this.builder = new GivenCircuitBuilder(problem);
    this.residuals = new Residuals(problem);
    this.supports = new Array<bigint>(problem.variables + 1).fill(0n);
    shownVariables(problem).forEach((variable, i) => this.supports[variable] = 1n << BigInt(i));
    const { circuit } = given;
    for (let node = 0; node < circuit.count; node++) this.supports.push(this.supportOf(argumentsOf(circuit, node)));
  }

  /** `name` is the node of the file that has these factors. */
  *conjunction(factors: Iterable<number>, residual: Residual, name: number): Task<number> {
    const { problem: { variables }, given: { circuit, names }, path } = this;
    const literals: number[] = [];
    const sums: number[] = [];
    for (const stack = [...factors]; stack.length > 0;) {
      const factor = stack.pop()!;
      const node = factor - variables - 1;
      if (node < 0) literals.push(factor);
      else if (circuit.kinds[node] === SUM) sums.push(factor);
      else if (circuit.kinds[node] === PRODUCT) {
        name ||= names[node];
        for (const argument of argumentsOf(circuit, node)) stack.push(argument);
      }
    }
    const depth = path.length;
    for (const literal of literals) path.push(literal);

    let rest = this.residuals.assign(residual, literals) ?? this.refute();
    let shares = this.distribute(rest, sums);
    // The compiler may have fixed hidden literals that propagation does not find, and decomposed on their strength.
    while (shares === undefined) {
      let fixed = this.residuals.pure(rest);
      if (fixed.length === 0) fixed = this.residuals.backbone(rest) ?? this.refute();
      if (fixed.length === 0) throw new UnrecoverableCircuit(`hidden variables link two arguments of node ${name}`);
      rest = this.residuals.assign(rest, fixed) ?? this.refute();
      for (const literal of fixed) literals.push(literal);
      shares = this.distribute(rest, sums);
    }

    const args = IntList.from(literals);
    for (const [i, sum] of sums.entries()) args.push(yield this.solve(sum, joined(shares[i])));
    for (const component of shares[sums.length]) args.push(yield this.solve(TRUE, component));
    path.length = depth;
    this.builder.name = name;
    return this.builder.and(args);
  }

  /** `argument` is a sum, or `TRUE` for a component on which the circuit is silent. */
  private *solve(argument: number, residual: Residual): Task<number> {
    const key = `${argument} ${digest(residual)}`;
    let result = this.known.get(key);
    if (result !== undefined) return result;
    const cover = argument === TRUE ? this.residuals.cover(residual) : undefined;
    if (cover !== undefined) result = this.builder.and(IntList.from(cover));
    else {
      const { circuit, names } = this.given;
      const node = argument - circuit.variables - 1;
      const name = argument === TRUE ? this.builder.name : names[node];
      const [first, second] = argument === TRUE ? this.branchOnFree(residual) : argumentsOf(circuit, node);
      const terms = [yield this.conjunction([first], residual, name), yield this.conjunction([second], residual, name)];
      this.builder.name = name;
      result = this.builder.or(IntList.from(terms));
    }
    this.known.set(key, result);
    return result;
  }

  /** The hidden values depend on a shown variable that the circuit leaves free. */
  private branchOnFree(residual: Residual): number[] {
    const literal = residual.find((other) => this.problem.shown[Math.abs(other)] === 1) ?? this.refute();
    return [literal, -literal];
  }

  /** By sum, and last for none of them, the components that share its variables. Undefined if one meets two sums. */
  private distribute(residual: Residual, sums: readonly number[]): Residual[][] | undefined {
    const shares = Array.from({ length: sums.length + 1 }, (): Residual[] => []);
    for (const component of this.residuals.components(residual)) {
      const support = this.supportOf(component);
      const meets = (sum: number): boolean => (this.supports[sum] & support) !== 0n;
      const owner = sums.findIndex(meets);
      if (owner !== sums.findLastIndex(meets)) return undefined;
      shares.at(owner)!.push(component);
    }
    return shares;
  }

  /** No hidden values satisfy the formula under the path. */
  private refute(): never {
    const literals = [...this.path, ...implicantWith(this.given.circuit, this.path)];
    const assignment = completed(literals, shownVariables(this.problem));
    throw new WrongCircuit("the circuit is true under an assignment that extends to no model", { assignment });
  }

  private supportOf(items: Int32Array): bigint {
    let support = 0n;
    for (const item of items) if (this.supports[Math.abs(item)] !== 0n) support |= this.supports[Math.abs(item)];
    return support;
  }
}
