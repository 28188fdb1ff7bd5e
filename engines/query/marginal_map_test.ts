import assert from "node:assert/strict";
import * as fc from "fast-check";
import { FoldingBuilder } from "../../trusted/links/shared/circuit_folding.ts";
import { Evaluation, INTEGERS } from "./evaluate.ts";
import { marginalMap } from "./marginal_map.ts";
import { smooth } from "./smooth.ts";

/** A decision diagram over variables 1, 2, …. Each row has, for each of its nodes, two picks from the row below. */
function diagram(rows) {
  const builder = new FoldingBuilder(rows.length);
  const [root] = rows.reduceRight((below, row, index) => {
    const pick = (choice) => choice === 0 ? 0 : below[choice % below.length];
    return row.map(([high, low]) => builder.decide(index + 1, pick(high), pick(low)));
  }, [builder.truth]);
  return smooth(builder.build(root), new Uint8Array(rows.length + 1).fill(1, 1));
}

const totalWith = (circuit, literals, weightOf) =>
  new Evaluation(circuit, INTEGERS, (literal) => literals.includes(-literal) ? 0n : weightOf(literal)).total;

const listOf = (item, length) => fc.array(fc.noBias(item), { minLength: length, maxLength: length });

Deno.test("the values found weigh as much as the best of all assignments", () => {
  const rows = listOf(listOf(listOf(fc.nat(5), 2), 5), 12);
  let branched = 0;
  const property = fc.property(rows, listOf(fc.nat(15), 25), listOf(fc.boolean(), 12), (rows, weights, isListed) => {
    const circuit = diagram(rows);
    const weightOf = (literal) => BigInt(Math.ceil(weights[12 + literal] / 4));
    const listed = isListed.flatMap((flag, index) => flag ? index + 1 : []);
    const all = listed.reduce((partial, v) => partial.flatMap((one) => [[...one, v], [...one, -v]]), [[]]);
    const greatest = all.map((one) => totalWith(circuit, one, weightOf)).reduce((a, b) => a > b ? a : b);
    const found = marginalMap(circuit, new Set(listed), weightOf);
    assert.deepEqual(found.map(Math.abs).sort((a, b) => a - b), greatest > 0n ? listed : []);
    assert.equal(totalWith(circuit, found, weightOf), greatest);
    branched += +(greatest > 0n && !isListed[0] && listed.length > 3);
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
  assert.ok(branched > 150);
});

Deno.test("a deep circuit needs no stack, and a search past its limit is refused with the cause", () => {
  // No two neighbours are both true, so an even variable that is false leaves its neighbours free.
  const circuit = diagram(Array.from({ length: 6001 }, () => [[1, 2], [0, 2]]));
  const even = Array.from({ length: 3000 }, (_, index) => 2 * index + 2);
  assert.deepEqual(new Set(marginalMap(circuit, new Set(even), () => 1n)), new Set(even.map((v) => -v)));
  assert.throws(() => marginalMap(circuit, new Set(even), () => 1n, { mostSteps: 1000 }), {
    name: "LimitError",
    message: /past its limit of 1000 steps; list fewer variables/,
  });
});
