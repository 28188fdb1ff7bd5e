import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { finished, Sandbox, testdata } from "../../dev/testing/sandbox.ts";

const NAMED = /set COUNTERSIGN_EXPANSION=N/;

/** Runs a module's text in a process of its own, since tests share their environment. */
async function evaluate(box, text, ...permissions) {
  const flags = ["--no-check", "--config", testdata("../deno.json"), "--allow-read", ...permissions];
  const { stdout, stderr } = await finished(box.spawn([Deno.execPath(), "run", ...flags, box.write("main.js", text)]));
  return stdout.trim() || stderr;
}

Deno.test("a folder past a limit opens with a factor, and the refusal says so", async () => {
  using box = new Sandbox();
  Deno.writeFileSync(box.path("f"), gzipSync(`p cnf 2 1\n1 2 0\nc ${"7".repeat(300_000)}${" ".repeat(6_000_000)}\n`));
  box.env.COUNTERSIGN_EXPANSION = "1.5";
  assert.equal((await box.json("certify", "f", "--pipeline=direct", "--out=c")).count, "3");
  assert.equal((await box.json("verify", "c", "--require=exact")).code, 0);
  box.env.COUNTERSIGN_EXPANSION = "";
  const { code, message } = await box.json("verify", "c");
  assert.equal(code, 3);
  assert.match(message, NAMED);
});

Deno.test("a bad factor is the user's fault, and not the certificate's", async () => {
  using box = new Sandbox();
  for (const [value, ...words] of [["0.5", "verify", testdata("approx")], ["1,5", "certify", testdata("either.cnf")]]) {
    box.env.COUNTERSIGN_EXPANSION = value;
    const { code, message } = await box.json(...words);
    assert.deepEqual([code, message], [
      2,
      `COUNTERSIGN_EXPANSION must be a number from 1 to 999999999, not "${value}"`,
    ]);
  }
});

Deno.test("the factor multiplies the limits of readers and checkers, where it may be read", async () => {
  using box = new Sandbox();
  box.env.COUNTERSIGN_EXPANSION = "2";
  const program = `
    import { Scanner } from "${import.meta.resolve("../kernel/scanner.ts")}";
    import { LongNumbers } from "${import.meta.resolve("../kernel/scpog/long_numbers.ts")}";
    import { Budget } from "${import.meta.resolve("../languages/shared/budget.ts")}";
    const long = new LongNumbers(1, 0);
    const uses = [
      () => new Budget("f", 10).spend("summands", 500_080),
      () => new Scanner(undefined, "f").spend(1e9),
      () => Array(33).fill(1n << 2n ** 24n).forEach((value) => long.charged(value)),
    ];
    for (const use of uses) {
      try { use(); console.log("fits") } catch (error) { console.log(error.message) }
    }`;
  assert.equal(await evaluate(box, program, "--allow-env"), "fits\nfits\nfits");
  assert.deepEqual((await evaluate(box, program)).split("\n").map((line) => NAMED.test(line)), [true, true, true]);
});
