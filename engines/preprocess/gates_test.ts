import assert from "node:assert/strict";
import * as fc from "fast-check";
import { andClauses, gateSketches, iteClauses, tableClauses, xorClauses } from "../../dev/testing/gates.ts";
import { problemOf, projectedModels } from "../../dev/testing/problems.ts";
import { clauseAt } from "../../trusted/kernel/formula/problem.ts";
import { recoverGates } from "./gates.ts";

const gatesOf = (variables, clauses) => recoverGates(problemOf({ variables, clauses }));
const summary = ({ kind, output, inputs }) => `${output} = ${kind}(${inputs})`;

Deno.test("each kind of gate is recovered, in the problem's own numbering", () => {
  const wide = Array.from({ length: 200 }, (_, index) => -2 * (index + 1));
  const majority = (row) => [3, 5, 6, 7].includes(row);
  const cases = [
    [andClauses(7, [-3]), "7 = equal(-3)"],
    [andClauses(-401, wide), `-401 = and(${wide})`],
    [iteClauses(9, [2, -4, 6]), "9 = ite(2,-4,6)"],
    [xorClauses(5, [1, 2, 3, 4]), "5 = xor(1,2,3,4)"],
    [tableClauses(8, [1, 2, 3], majority), "8 = irregular(1,2,3)"],
  ];
  for (const [clauses, expected] of cases) assert.ok(gatesOf(401, clauses).map(summary).includes(expected), expected);
});

Deno.test("an XOR is recovered after subsumption has shortened its clauses", () => {
  const gates = gatesOf(3, [[1, 2], [1, 3], [-1, 2, 3], [-1, -2, -3]]);
  assert.deepEqual(gates.filter(({ kind }) => kind === "xor").map(summary), [
    "1 = xor(2,3)",
    "2 = xor(1,3)",
    "3 = xor(1,2)",
  ]);
});

Deno.test("a gate's clauses make its output the function that it names", () => {
  const functions = {
    equal: ([value]) => value,
    and: (values) => values.every(Boolean),
    ite: ([condition, then, otherwise]) => condition ? then : otherwise,
    xor: (values) => values.filter(Boolean).length % 2 === 1,
  };
  const kinds = new Set();
  const property = fc.property(gateSketches("mc", 7), (sketch) => {
    const problem = problemOf(sketch);
    for (const { kind, output, inputs, clauses } of recoverGates(problem)) {
      kinds.add(kind);
      const own = problemOf({ ...sketch, clauses: clauses.map((id) => clauseAt(problem.clauses, id - 1)) });
      const table = new Map();
      for (const model of projectedModels(own)) {
        const holds = (literal) => ((model >> (Math.abs(literal) - 1)) & 1) === Number(literal > 0);
        const values = inputs.map(holds);
        assert.equal(holds(output), functions[kind]?.(values) ?? table.get(`${values}`) ?? holds(output));
        table.set(`${values}`, holds(output));
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  assert.equal(kinds.size, 5);
});

Deno.test("no effort finds no gates", () => {
  assert.deepEqual(recoverGates(problemOf({ variables: 3, clauses: xorClauses(3, [1, 2]) }), 0), []);
});
