import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import * as fc from "fast-check";
import { bruteForce, problemOf, sketches } from "../../../dev/testing/problems.ts";
import { testdata } from "../../../dev/testing/sandbox.ts";
import { compile } from "../../../engines/compile/compiler.ts";
import { stepWriter } from "../../../engines/scpog/forms.ts";
import { MemorySink, memorySource } from "../../base/bytes.ts";
import { BINARY_MAGIC } from "../shared/compact_scpog.ts";
import { checkCertificate } from "../../kernel/certificate.ts";
import { checkProofFile } from "../lone_proof.ts";
import { checkScpog } from "./check.ts";
import { readerOf } from "./reader.ts";

const UNIT = problemOf({ variables: 1, clauses: [[1]] });
const countOf = (problem, bytes) => `${checkScpog(problem, memorySource(bytes)).verdict.count}`;

function proofOf(problem, form) {
  const sink = new MemorySink();
  compile(problem, sink, { form });
  return sink.bytes();
}

function converted(bytes, form) {
  const sink = new MemorySink();
  const steps = stepWriter(sink, form);
  readerOf(memorySource(bytes), "proof").read(steps);
  steps.end();
  return sink.bytes();
}

/** A file of one block. */
function framed(stored, size = stored.length) {
  return Uint8Array.of(
    ...BINARY_MAGIC,
    ...new Uint8Array(Uint32Array.of(stored.length, size).buffer),
    ...stored,
    ...Array(8).fill(0),
  );
}

Deno.test("the stored sample of version 1 is accepted, and is the text beside it", async () => {
  const { outcome } = await checkProofFile({ formula: testdata("projected.cnf"), proof: testdata("projected.scpogz") });
  assert.equal(`${outcome.verdict.count}`, "3");
  const { outcome: { verdict } } = await checkCertificate(testdata("certificates/compact"));
  assert.equal(`${verdict.count}`, "9639/10000");
  const [text, compact] = ["scpog", "scpogz"].map((suffix) => Deno.readFileSync(testdata(`projected.${suffix}`)));
  assert.deepEqual(converted(compact, "text"), converted(text, "text"));
});

Deno.test("text becomes compact and text again, whatever its numbers and however well it packs", async () => {
  await fc.assert(
    fc.property(sketches("pwmc", 10).map(problemOf), (problem) => {
      assert.deepEqual(converted(proofOf(problem, "compact"), "text"), proofOf(problem, "text"));
    }),
    { seed: 1, numRuns: 60 },
  );
  const odd = "20 p 90 -1 2 0\n700 s 8 1 -90 21 -5 0\nr -8\n999999999999999 as 8 -4294967296 0 701 0\nD 20 0\n";
  for (const text of [odd, "D 7 0\n".repeat(200_000), `9 a ${"70000 ".repeat(200_000)}0 0\n`]) {
    assert.equal(new TextDecoder().decode(converted(converted(text, "compact"), "text")), text);
  }
});

Deno.test("a stream that is cut anywhere is rejected, and one with a changed byte never gives another count", async () => {
  let accepted = 0;
  for (const problem of await fc.sample(sketches("pwmc", 8).map(problemOf), { seed: 2, numRuns: 12 })) {
    for (const bytes of [proofOf(problem, "binary"), proofOf(problem, "compact")]) {
      assert.throws(() => countOf(problem, Uint8Array.of(...bytes, 0)), /data follows the end/);
      for (let at = 0; at < bytes.length; at++) {
        assert.throws(() => countOf(problem, bytes.subarray(0, at)), { name: "Rejection" });
        let count;
        try {
          count = countOf(problem, bytes.with(at, bytes[at] ^ 1 << (at * 5 % 8)));
        } catch (error) {
          assert.match(`${error}`, /^Rejection|^InputError: .* version/, error.stack);
          continue;
        }
        accepted++;
        assert.equal(count, `${bruteForce(problem).count}`);
      }
    }
  }
  assert.ok(accepted > 0);
});

Deno.test("each fault of the form is rejected for its reason", () => {
  const root = [6, 4];
  assert.equal(countOf(UNIT, framed(root)), "1");
  const packed = deflateSync(new Uint8Array(100_000));
  for (
    const [bytes, reason] of [
      [framed(root).with(7, 2), /^InputError: .* version 2, and this release reads 1/],
      [framed([...root, 10]), /:2: no step here has the tag 10/],
      [framed([...root, 7]), /no step here has the tag 7/],
      [framed([...root, 8, 0]), /has not said that it names its dead nodes/],
      [framed([1, 1, 4, 0]), /a sum must have two arguments/],
      [framed([5, 9, 4]), /a list is cut off/],
      [framed([5, 1, 0, ...root]), /a list holds 0/],
      [framed([5, 1, 10, ...root]), /out of range/],
      [framed([6, ...Array(7).fill(255), 127]), /out of range/],
      [framed([6, ...Array(9).fill(128), 0]), /too long/],
      [framed([6, 132]), /cut off by the end of its block/],
      [framed(packed, 100_000), /no block has 100000 bytes/],
      [framed(packed, 1000), /a block is damaged/],
      [framed(root, 1), /no block has 1 bytes/],
    ]
  ) assert.throws(() => countOf(UNIT, bytes), reason);
});
