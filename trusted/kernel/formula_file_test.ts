import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { Sandbox, testdata } from "../../dev/testing/sandbox.ts";
import { readDimacs } from "../languages/dimacs/parser.ts";
import { checkCertificate } from "./certificate.ts";
import { problemInFile } from "./formula_file.ts";

Deno.test("a formula file cannot state its problem in a dialect", async () => {
  for (
    const text of [
      "p cnf 2 1\ncr 1 0\n1 2 0\n",
      "p cnf 2 1\nvp 1 0\n1 2 0\n",
      "p cnf 2 1\nc weights 2 3 1 1\n1 2 0\n",
      "p cnf 2 1\nc MUST SHIFT BY 2\n1 2 0\n",
      "p wcnf 2 1\nw 1 0.5 0\n1 2 0\n",
      "p cnf+ 2 1\n1 2 >= 1\n",
    ]
  ) {
    const bytes = new TextEncoder().encode(text);
    const { problem } = readDimacs(bytes, { file: "f" });
    await assert.rejects(problemInFile(problem, bytes, "f"), { name: "Rejection" }, text);
  }
});

Deno.test("a stored folder opens although its formula file is not strict DIMACS", async () => {
  using box = new Sandbox();
  cpSync(testdata("release-ef32cbc/exact"), box.root, { recursive: true });
  box.write("compiled.cnf", "c seed 7\n", { append: true });
  const { outcome, manifest } = await checkCertificate(box.root);
  assert.equal(`${outcome.verdict.count}`, manifest.count);
});

Deno.test("a reduced formula cannot hide a line that certify would obey", async () => {
  using box = new Sandbox();
  cpSync(testdata("certificates/reduced"), box.root, { recursive: true });
  box.write("reduced.cnf", "c MUST MUTIPLY BY 2\n", { append: true });
  await assert.rejects(checkCertificate(box.root), { name: "Rejection", message: /^reduced.cnf.*factor/ });
});
