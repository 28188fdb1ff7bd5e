import assert from "node:assert/strict";
import { problemOf } from "../../dev/testing/problems.ts";
import { IntList } from "../base/int_list.ts";
import { ClauseStore } from "./clause_store.ts";
import { whyNotImplied } from "../links/unit_propagation.ts";

const unmetered = { spend() {} };

Deno.test("hinted propagation accepts what follows and says why the rest does not", () => {
  const store = ClauseStore.of(problemOf({ variables: 3, clauses: [[1, 2], [-2, 3], [-2, -3]] }).clauses, unmetered);
  const why = (clause: number[], hints: number[]) => whyNotImplied(store, IntList.from(clause), IntList.from(hints));
  assert.equal(why([1], [1, 2, 3]), undefined);
  assert.equal(why([9, -9], []), undefined);
  assert.equal(why([1], [1, 2]), "the hints reach no conflict");
  assert.equal(why([1], [2]), "hint 2 is neither a unit nor a conflict");
  assert.equal(why([-1], [1]), "hint 1 is neither a unit nor a conflict");
  store.add(7, [2, 2, 1]);
  assert.equal(why([1], [7, 2, 3]), undefined);
  store.add(8, [3, 2, 1]);
  assert.equal(why([], [8]), "hint 8 is neither a unit nor a conflict");
  store.delete(2);
  assert.equal(why([1], [1, 2, 3]), "hint 2 names a deleted or unknown clause");
  assert.equal(why([1], [-1]), "hint -1 names a deleted or unknown clause");
});

Deno.test("the store agrees with a map, in memory that follows the living clauses", () => {
  const store = new ClauseStore(unmetered);
  const model = new Map<number, number[]>();
  for (let step = 1; step < 50_000; step++) {
    const id = 1 + (Math.imul(step, step + 12345) >>> 8) % 1500 * 1024;
    const clause = Array.from({ length: step % 7 }, (_, i) => step + i);
    assert.equal(store.add(id, clause), !model.has(id));
    if (model.delete(id)) assert.ok(store.delete(id) && !store.delete(id));
    else model.set(id, clause);
  }
  assert.deepEqual([...store.ids()].map((id) => [id, [...store.get(id)!]]), [...model]);
  assert.equal(store.count, model.size);
  assert.ok(store.literals.length < 20_000);
});
