import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bruteForce, problemOf, projectedModels } from "../../../dev/testing/problems.ts";
import { countByDiagrams } from "../../../engines/diagrams/count.ts";
import { clauseAt } from "../../kernel/formula/problem.ts";
import { readInput } from "../input.ts";
import { parseOpb } from "./parser.ts";

const VARIABLES = 4;
const ASSIGNMENTS = [...Array(2 ** VARIABLES).keys()];
const RELATIONS = { ">=": (d) => d >= 0, "<=": (d) => d <= 0, "=": (d) => !d, "!=": (d) => d !== 0, "<": (d) => d < 0 };
const DIAGRAMS = { order: "auto", clusterOrder: "min-fill", clustering: "auto", backbone: true, deletion: true };

const bytesOf = (lines) => new TextEncoder().encode(lines.join("\n"));
const isTrue = (bits) => (literal) => (bits >> Math.abs(literal) - 1 & 1) === Number(literal > 0);
const holds = (bits) => ({ terms, relation, bound }) =>
  RELATIONS[relation](terms.reduce((sum, [a, factors]) => sum + a * factors.every(isTrue(bits)), -bound));
const literal = fc.integer({ min: -VARIABLES, max: VARIABLES }).filter((value) => value !== 0);
const sums = (relations, factors) =>
  fc.array(
    fc.record({
      terms: fc.array(fc.tuple(fc.integer({ min: -2, max: 4 }), factors), { maxLength: 5 }),
      relation: fc.constantFrom(...relations),
      bound: fc.integer({ min: -1, max: 4 }),
    }),
    { maxLength: 2 },
  );

/** The user's part of each model, once for each way in which it extends to the helpers. */
function extensions({ variables, clauses }) {
  const rows = Array.from({ length: clauses.count }, (_, index) => clauseAt(clauses, index));
  const models = projectedModels(problemOf({ variables, clauses: rows }));
  return [...models].map((bits) => bits % 2 ** VARIABLES).sort((a, b) => a - b);
}

Deno.test("products, != and parity lines keep each solution once, as clauses and as diagrams", async () => {
  const parities = fc.array(fc.tuple(fc.array(literal, { minLength: 1, maxLength: 7 }), fc.nat(1)), { maxLength: 1 });
  const products = sums([...Object.keys(RELATIONS), "!="], fc.array(literal, { minLength: 1, maxLength: 3 }));
  const spelt = (literals) => literals.map((l) => `${l < 0 ? "~" : ""}x${Math.abs(l)}`).join(" ");
  await fc.assert(
    fc.asyncProperty(fc.noBias(products), parities, fc.boolean(), async (constraints, xors, projected) => {
      const text = bytesOf([
        `* #variable= ${VARIABLES} #constraint= ${constraints.length}`,
        projected ? "* ind 1 2 0" : "",
        "* w 1 3\n* w -1 1",
        ...xors.map(([literals, parity]) => `* xor ${spelt(literals)} ${parity}`),
        ...constraints.map(({ terms, relation, bound }) =>
          `${terms.map(([a, factors]) => `${a} ${spelt(factors)}`).join(" ")} ${relation} ${bound}`
        ),
      ]);
      const models = ASSIGNMENTS.filter((bits) =>
        constraints.every(holds(bits)) && xors.every(([all, parity]) => all.filter(isTrue(bits)).length % 2 === parity)
      );
      const counted = new Set(models.map((bits) => projected ? bits & 3 : bits));
      const expected = `${[...counted].reduce((sum, bits) => sum + (bits & 1 ? 3 : 1), 0)}`;
      const { problem } = await readInput(text, { file: "f" });
      assert.deepEqual(extensions(problem), models);
      assert.equal(`${bruteForce(problem).count}`, expected);
      const formula = parseOpb(text, { file: "f" });
      assert.equal(`${countByDiagrams(formula, { ...DIAGRAMS, memoryBytes: 1e8 }).count}`, expected);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("the sums of p cnf+ keep each solution once, and no proof can take the clauses for the file", async () => {
  await fc.assert(
    fc.asyncProperty(fc.noBias(sums([">=", "<="], fc.tuple(literal))), fc.boolean(), async (drawn, weighted) => {
      const constraints = drawn.map((sum) => ({ ...sum, terms: sum.terms.map(([a, l]) => [weighted ? a : 1, l]) }));
      const lines = constraints.map(({ terms, relation, bound }) => {
        const words = terms.map(([a, [l]], i) => weighted ? `${i === 0 ? "w " : ""}${a}*${l}` : l);
        return `${words.join(" ")} ${relation} ${bound}`;
      });
      const text = bytesOf([`p cnf+ ${VARIABLES} ${lines.length + 1}`, ...lines, "1 2 0"]);
      const { problem, written } = await readInput(text, { file: "f" });
      assert.deepEqual(extensions(problem), ASSIGNMENTS.filter((bits) => bits & 3 && constraints.every(holds(bits))));
      assert.equal(written === undefined, lines.length > 0);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("a long product, parity line, != or cardinality line has an encoding of about its own size", async () => {
  const numbers = Array.from({ length: 500 }, (_, i) => i + 1);
  const listed = (prefix) => numbers.map((variable) => prefix + variable).join(" ");
  const texts = [`+1 ${listed("x")} >= 1`, `* xor ${listed("x")} 1`, `${listed("+x")} != 250`];
  for (const text of [...texts, `p cnf+ 500 1\n${listed("")} <= 250`]) {
    const { problem } = await readInput(bytesOf([text]), { file: "f" });
    assert.ok(problem.variables < 40 * 500 && problem.clauses.count < 200 * 500, text.slice(0, 20));
  }
});

Deno.test("names differ by letter case and by any byte, and are numbered as they first appear", async () => {
  const text = Uint8Array.from('#variable= 4 #constraint= 1\nb + B + "\xe9" -3 "\xe8" = -3', (c) => c.charCodeAt(0));
  assert.deepEqual(extensions((await readInput(text, { file: "f" })).problem), [0b1000]);
});
