/** Small problems that are rich in gates, as encodings of circuits are. */
import * as fc from "fast-check";
import type { ProblemType } from "../../trusted/kernel/formula/problem.ts";
import type { ProblemSketch } from "./problems.ts";

/** The clauses of `output = table(inputs)`, one for each row. Bit `i` of a row is the value of input `i`. */
export function tableClauses(output: number, inputs: readonly number[], table: (row: number) => boolean): number[][] {
  return Array.from({ length: 1 << inputs.length }, (_, row) => [
    table(row) ? output : -output,
    ...inputs.map((input, i) => (row >> i) & 1 ? -input : input),
  ]);
}

export function andClauses(output: number, inputs: readonly number[]): number[][] {
  return [[output, ...inputs.map((input) => -input)], ...inputs.map((input) => [-output, input])];
}

export function xorClauses(output: number, inputs: readonly number[]): number[][] {
  return tableClauses(output, inputs, (row) => row.toString(2).split("1").length % 2 === 0);
}

/** The clauses that say that an odd number of these literals is true. */
export function oddClauses([first, ...rest]: readonly number[]): number[][] {
  return xorClauses(-first, rest);
}

export function iteClauses(output: number, [condition, then, otherwise]: readonly number[]): number[][] {
  return [1, -1].flatMap((sign) => [
    [sign * output, -condition, -sign * then],
    [sign * output, condition, -sign * otherwise],
  ]);
}

/** Random circuits with a few constraints and some clauses left out. Weights are zero, negative, equal or unequal. */
export function gateSketches(type: ProblemType, maxVariables: number = 12): fc.Arbitrary<ProblemSketch> {
  return fc.noBias(fc.array(fc.nat(), { minLength: 400, maxLength: 400 })).map((dice) => {
    let next = 0;
    const roll = (sides: number): number => dice[next++ % dice.length] % sides;
    const variables = 3 + roll(maxVariables - 2);
    const literals = (count: number, below: number): number[] =>
      Array.from({ length: count }, () => (1 + roll(below)) * (roll(2) ? 1 : -1));
    const clauses: number[][] = [];
    for (let variable = 2 + roll(4); variable <= variables; variable++) {
      const output = roll(2) ? variable : -variable;
      const table = roll(256);
      const gate = [
        () => andClauses(output, literals(1 + roll(4), variable - 1)),
        () => andClauses(output, literals(2, variable - 1)),
        () => xorClauses(output, literals(2 + roll(3), variable - 1)),
        () => iteClauses(output, literals(3, variable - 1)),
        () => tableClauses(output, literals(3, variable - 1), (row) => ((table >> row) & 1) === 1),
        () => [],
      ][roll(6)]();
      clauses.push(...(roll(8) === 0 ? gate.filter(() => roll(2)) : gate));
    }
    for (let count = roll(4) === 0 ? 3 * variables : roll(6); count > 0; count--) {
      clauses.push(literals(roll(12) === 0 ? 1 : 2 + roll(3), variables));
    }
    const all = Array.from({ length: variables }, (_, index) => index + 1);
    const weights = all.flatMap((variable): [number, number, number][] => {
      const positive = roll(7) - 2;
      return roll(3) === 0 ? [] : [[variable, positive, 3], [-variable, roll(2) ? positive : roll(7) - 2, 3]];
    });
    const share = 1 + roll(4);
    const shown = type.startsWith("p") ? all.filter(() => roll(5) < share) : undefined;
    return { variables, clauses, shown, weights: type.includes("w") ? weights : undefined };
  });
}
