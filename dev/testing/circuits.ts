/** Circuits for tests: made by the compiler, and read back by exhaustive search. */
import { compile } from "../../engines/compile/compiler.ts";
import { MemorySink, memorySource } from "../../trusted/base/bytes.ts";
import { type CheckedCircuit, checkedCircuit } from "../../trusted/links/scpog/check.ts";
import { SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { argumentsOf } from "../../trusted/links/shared/circuit_folding.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";

export function compiled(problem: Problem): CheckedCircuit {
  const proof = new MemorySink();
  compile(problem, proof);
  return checkedCircuit(problem, memorySource(proof.bytes()));
}

/** The literals along each path from the root, Skolem nodes left out. A variable is repeated if a product repeats it. */
export function pathsOf(circuit: Circuit, argument: number = circuit.root): number[][] {
  const node = argument - circuit.variables - 1;
  if (node < 0) return argument === 0 ? [] : [[argument]];
  if (circuit.kinds[node] === SKOLEM) return [[]];
  const sides = Array.from(argumentsOf(circuit, node), (child) => pathsOf(circuit, child));
  if (circuit.kinds[node] === SUM) return sides.flat();
  return sides.reduce((paths, side) => paths.flatMap((path) => side.map((rest) => [...path, ...rest])), [[]]);
}

/** The assignments on which a circuit is true, once for each path that they follow. Bit `v - 1` holds variable `v`. */
export function modelsOf(circuit: Circuit): number[] {
  const paths = pathsOf(circuit);
  return Array.from({ length: 2 ** circuit.variables }, (_, bits) => bits).flatMap((bits) =>
    paths.filter((path) => path.every((literal) => holds(bits, literal))).map(() => bits)
  );
}

export function holds(bits: number, literal: number): boolean {
  return ((bits >> (Math.abs(literal) - 1)) & 1) === +(literal > 0);
}
