import assert from "node:assert/strict";
import * as fc from "fast-check";
import { sensorNetwork } from "../../dev/benchmarks/linear_families.ts";
import { linearBruteForce, linearSketches, opbText } from "../../dev/testing/linear.ts";
import { parseOpb } from "../../trusted/languages/opb/parser.ts";
import { sweepCost } from "./sweep.ts";
import { CLUSTERINGS } from "./clusters.ts";
import { countByDiagrams } from "./count.ts";
import { layOut } from "./layout.ts";
import { ORDERS } from "./orders.ts";
import { Scopes } from "./scopes.ts";

const DEFAULTS = { order: "auto", clusterOrder: "min-fill", clustering: "auto", backbone: true, deletion: true };

function count(text, options = {}) {
  const formula = parseOpb(typeof text === "string" ? new TextEncoder().encode(text) : text, { file: "f" });
  return countByDiagrams(formula, { ...DEFAULTS, memoryBytes: 2 ** 30, ...options });
}

const ones = (length) => Array.from({ length }, (_, i) => `+1 x${i + 1}`).join(" ");

for (const type of ["mc", "wmc", "pmc", "pwmc"]) {
  Deno.test(`every order and clustering agrees with brute force on ${type}`, () => {
    const options = fc.noBias(fc.record({
      order: fc.constantFrom("auto", ...ORDERS),
      clusterOrder: fc.constantFrom(...ORDERS),
      clustering: fc.constantFrom("auto", "sweep", ...CLUSTERINGS),
      backbone: fc.boolean(),
      deletion: fc.boolean(),
    }));
    fc.assert(
      fc.property(linearSketches(type), options, (sketch, chosen) => {
        const { count: found, satisfiable } = count(opbText(sketch), chosen);
        assert.deepEqual({ count: found, satisfiable }, linearBruteForce(sketch));
      }),
      { seed: 7, numRuns: 250 },
    );
  });
}

Deno.test("the backbone finds what propagation misses, and an implied constraint is deleted", () => {
  const hidden = "x1 + x2 >= 1; x1 + ~x2 >= 1; x3 + x4 >= 1;";
  assert.equal(count(hidden).counters.fixed, 1);
  assert.equal(count(hidden, { backbone: false }).counters.fixed, 0);
  const implied = count("~x1 + x3 >= 1; ~x1 + x2 >= 1; ~x2 + x3 >= 1;");
  assert.deepEqual([`${implied.count}`, implied.counters.deleted], ["4", 1]);
});

Deno.test("diagrams deeper than the call stack are counted", () => {
  for (const clustering of ["sweep", "bucket-tree"]) {
    assert.equal(`${count(`${ones(15_000)} = 1 ;`, { clustering, order: "declared" }).count}`, "15000");
  }
});

Deno.test("clusters finish first on a tree, where breadth first in the declared order is hopeless", () => {
  // The independent sets of a full binary tree.
  const edges = Array.from({ length: 510 }, (_, i) => `x${i + 2} + x${(i + 2) >> 1} <= 1;`);
  let [within, without] = [1n, 1n];
  for (let height = 1; height < 9; height++) [within, without] = [without ** 2n, (within + without) ** 2n];
  assert.equal(`${count(edges.join("\n"), { order: "declared" }).count}`, `${within + without}`);
});

Deno.test("garbage collection keeps the diagrams that are still to come", () => {
  // The domino tilings of a 10 by 10 board.
  const cells = Array.from({ length: 100 }, () => []);
  let dominoes = 0;
  for (let cell = 0; cell < 100; cell++) {
    for (const other of [cell % 10 < 9 ? cell + 1 : 100, cell + 10].filter((other) => other < 100)) {
      dominoes++;
      for (const end of [cell, other]) cells[end].push(`+1 x${dominoes}`);
    }
  }
  const text = cells.map((terms) => `${terms.join(" ")} = 1;`).join("\n");
  for (const clustering of ["sweep", "bouquet-list"]) {
    assert.equal(`${count(text, { clustering, clusterOrder: "declared" }).count}`, "258584046368");
  }
});

Deno.test("a breadth-first count keeps more open constraints than fit in one word", () => {
  const pairs = Array.from({ length: 70 }, (_, i) => `x${i + 1} + x${i + 71} <= 1;`);
  const { count: found } = count(`${ones(70)} <= 2; ${pairs.join(" ")}`, { clustering: "sweep", order: "declared" });
  assert.equal(`${found}`, `${2n ** 70n + 70n * 2n ** 69n + 2415n * 2n ** 68n}`);
});

Deno.test("running out of memory is a limit, not a crash", () => {
  assert.throws(() => count(`${ones(200)} = 100 ;`, { memoryBytes: 10_000 }), { name: "LimitError" });
});

Deno.test("the automatic order is as good as the best named one on a long row of sensors", () => {
  const text = new TextEncoder().encode(sensorNetwork(1, { sensors: 50, targets: 20, periods: 8 }));
  const scopes = new Scopes(parseOpb(text, { file: "f" }).constraints);
  const cost = (order) => sweepCost(layOut(scopes, order, 2 ** 30).factors, scopes.variables.length);
  assert.ok(cost("auto") <= Math.min(...["frontier", "declared", "mcs"].map(cost)));
});
