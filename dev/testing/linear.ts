/** Small OPB files and their counts by exhaustive search over the constraints as written. */
import * as fc from "fast-check";
import type { Problem, ProblemType } from "../../trusted/kernel/formula/problem.ts";
import { bruteForce, problemOf, type ProblemSketch, sketches } from "./problems.ts";

const RELATIONS = {
  ">=": (sum: bigint, bound: bigint) => sum >= bound,
  "<=": (sum: bigint, bound: bigint) => sum <= bound,
  "=": (sum: bigint, bound: bigint) => sum === bound,
  ">": (sum: bigint, bound: bigint) => sum > bound,
  "<": (sum: bigint, bound: bigint) => sum < bound,
};

interface WrittenConstraint {
  terms: (readonly [coefficient: bigint, literal: number])[];
  relation: keyof typeof RELATIONS;
  bound: bigint;
}

export interface LinearSketch extends Omit<ProblemSketch, "clauses"> {
  constraints: WrittenConstraint[];
}

function sumOf(terms: WrittenConstraint["terms"], bits: number): bigint {
  const isTrue = (literal: number): boolean => (bits >> (Math.abs(literal) - 1) & 1) === Number(literal > 0);
  return terms.reduce((sum, [coefficient, literal]) => isTrue(literal) ? sum + coefficient : sum, 0n);
}

/** Random constraints with unit, small, zero, negative and huge coefficients, and bounds at or next to a real sum. */
export function linearSketches(type: ProblemType, maxVariables: number = 8): fc.Arbitrary<LinearSketch> {
  return fc.noBias(
    sketches(type, maxVariables).chain(({ variables, shown, weights }) => {
      const literal = fc.tuple(fc.integer({ min: 1, max: variables }), fc.constantFrom(1, 1, -1)).map(([v, s]) =>
        v * s
      );
      const coefficients = [fc.constant(1n), fc.bigInt(-3n, 9n), fc.bigInt(-(2n ** 70n), 2n ** 70n)];
      const constraint = fc.tuple(
        fc.oneof(...coefficients.map((coefficient) => fc.array(fc.tuple(coefficient, literal), { maxLength: 8 }))),
        fc.constantFrom(">=", "<=", "=", ">", "<"),
        fc.nat(2 ** variables),
        fc.constantFrom(0n, 0n, 0n, 1n, -1n),
      );
      return fc.tuple(fc.array(constraint, { maxLength: 5 }), fc.option(fc.nat(2 ** variables))).map(
        ([drawn, model]) => {
          // Most sketches are bent around one assignment, or few would have a model.
          const constraints = drawn.map(([terms, relation, bits, shift]) => {
            const slack = relation === ">" ? -1n : relation === "<" ? 1n : 0n;
            return {
              terms,
              relation,
              bound: model === null ? sumOf(terms, bits) + shift : sumOf(terms, model) + slack,
            };
          });
          return { variables, shown, weights, constraints };
        },
      );
    }),
  );
}

export function opbText({ variables, shown, weights, constraints }: LinearSketch): Uint8Array {
  const lines = [`* #variable= ${variables} #constraint= ${constraints.length}`];
  if (shown !== undefined) lines.push(`* p show ${shown.join(" ")} 0`);
  if (shown?.length === 0) lines.push(`* t ${weights === undefined ? "pmc" : "pwmc"}`);
  const given = new Map(weights?.map(([literal, top, bottom]) => [literal, `${top}/${bottom}`]));
  for (const literal of given.keys()) {
    for (const side of [literal, -literal]) lines.push(`* w ${side} ${given.get(side) ?? 1}`);
  }
  for (const { terms, relation, bound } of constraints) {
    const written = terms.map(([coefficient, literal]) =>
      `${coefficient} ${literal < 0 ? "~" : ""}x${Math.abs(literal)}`
    );
    lines.push(`${written.join(" ")} ${relation} ${bound} ;`);
  }
  return new TextEncoder().encode(lines.join("\n"));
}

/** The assignments that meet every constraint. Bit `v - 1` holds variable `v`. */
export function linearModels({ variables, constraints }: LinearSketch): number[] {
  return Array.from({ length: 2 ** variables }, (_, bits) => bits).filter((bits) =>
    constraints.every(({ terms, relation, bound }) => RELATIONS[relation](sumOf(terms, bits), bound))
  );
}

/** The same problem, with a clause against each assignment that is no model. */
export function clausesOf(sketch: LinearSketch, models: ReadonlySet<number> = new Set(linearModels(sketch))): Problem {
  const clauses = Array.from({ length: 2 ** sketch.variables }, (_, bits) => bits).filter((bits) => !models.has(bits))
    .map((bits) => Array.from({ length: sketch.variables }, (_, i) => bits >> i & 1 ? -i - 1 : i + 1));
  return problemOf({ ...sketch, clauses });
}

export function linearBruteForce(sketch: LinearSketch): ReturnType<typeof bruteForce> {
  return bruteForce(clausesOf(sketch));
}
