import assert from "node:assert/strict";
import { COSTLY_PROOFS } from "../../dev/testing/costly_proofs.ts";
import { Sandbox } from "../../dev/testing/sandbox.ts";
import { memorySource } from "../base/bytes.ts";
import { checkProofFile } from "../links/lone_proof.ts";
import { Scanner } from "./scanner.ts";

async function check({ formula, kind, proof }) {
  using box = new Sandbox();
  const files = { formula: box.write("formula", formula), proof: box.write(`proof.${kind}`, proof) };
  return (await checkProofFile(files)).outcome;
}

Deno.test("the work that a proof may cause grows with the bytes that have been read", () => {
  const scanner = new Scanner(memorySource("c\n".repeat(200_001)), "f");
  scanner.nextLine();
  scanner.spend(500_000_000);
  assert.throws(() => scanner.spend(1), { name: "LimitError", message: /^f:1: the proof takes more work/ });
  while (scanner.line <= 200_000) {
    scanner.skipLine();
    scanner.nextLine();
  }
  scanner.spend(400_000_000 - 1);
  assert.throws(() => scanner.spend(1), { name: "LimitError" });
});

Deno.test("each way to use a long thing over and over is accounted for", async () => {
  const { spend } = Scanner.prototype;
  // The real limit takes a second to reach.
  Scanner.prototype.spend = function (work) {
    spend.call(this, 1000 * work);
  };
  try {
    const names = Object.keys(COSTLY_PROOFS).filter((name) => /hint|XORs|partner|^many/.test(name));
    assert.equal(names.length, 7);
    for (const name of names) await assert.rejects(check(COSTLY_PROOFS[name](2000)), /more work to check/, name);
  } finally {
    Scanner.prototype.spend = spend;
  }
});

Deno.test("deaths are comments like any other in CPOG", async () => {
  const proof = "c scpog-deaths-1\nc dead code\n1 p 2 0\nr 2\n";
  assert.equal(`${(await check({ formula: "p cnf 1 0\n", kind: "cpog", proof })).verdict.count}`, "2");
});

Deno.test("high identifiers and deep circuits are counted", async () => {
  const counts = { "a high clause identifier": 2, "a high node": 2, "a deep circuit": 1, "a chain of labels": 1 };
  for (const [name, count] of Object.entries(counts)) {
    const { verdict } = await check(COSTLY_PROOFS[name](name.includes("deep") ? 20_000 : 50));
    assert.equal(`${verdict.count}`, `${count}`, name);
  }
});

Deno.test("defining clauses are found however far apart their identifiers are", async () => {
  for (const gap of [2, 31, 33, 2049, 5000, 20_000_000]) {
    const ids = Array.from({ length: 100 }, (_, i) => i < 50 ? (i + 1) * gap : 50 * gap + 2 * (i - 49));
    const nodes = ids.map((id, i) => `${id} p ${i + 2} ${i + 1} 0\n`).join("");
    const proof = (hints) => `${nodes}${ids[99] + 2} a 101 0 1 ${hints.join(" ")} 0\nr 101\n`;
    const about = { formula: "p cnf 1 1\n1 0\n", kind: "scpog" };
    assert.equal(`${(await check({ ...about, proof: proof(ids) })).verdict.count}`, "1");
    await assert.rejects(check({ ...about, proof: proof([ids[99] + 9]) }), /unknown clause/);
  }
});

Deno.test("a proof cannot call for numbers out of all proportion", async () => {
  await assert.rejects(check(COSTLY_PROOFS["a product of one node with itself"](50_000)), /not decomposable/);
  await assert.rejects(check(COSTLY_PROOFS["squares of squares"](2000)), /not decomposable/);
  const units = Array.from({ length: 40 }, (_, i) => i + 1);
  const formula = `p cnf 40 40\n${
    units.map((v) => `c p weight ${v} 1e9000 0\nc p weight -${v} 1 0\n${v} 0\n`).join("")
  }`;
  const copies = Array.from({ length: 900 }, (_, i) => `${100 + 2 * i} p ${42 + i} 41 0\n`).join("");
  const proof = `41 p 41 ${units.join(" ")} 0\nr 41\n90 a 41 0 ${units.join(" ")} 41 0\n${copies}`;
  // Only a checker that has the whole circuit knows that the root reaches none of the copies.
  assert.equal(`${(await check({ formula, kind: "scpog", proof })).verdict.count}`, `1${"0".repeat(360_000)}`);
  const streamed = `c scpog-deaths-1\n${proof}`;
  await assert.rejects(check({ formula, kind: "scpog", proof: streamed }), /pass the limit of 536870912 bits/);
  await assert.rejects(check(COSTLY_PROOFS["a long count"](1)), /1 variables cannot have a count of 400 digits/);
});
