import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Sandbox, testdata } from "../../dev/testing/sandbox.ts";
import { sha256 } from "../base/digest.ts";
import { checkCertificate } from "./certificate.ts";
import { Folder, openFound } from "./folder.ts";

function copyOf(sample) {
  const box = new Sandbox();
  cpSync(testdata(sample), box.path("c"), { recursive: true });
  return box;
}

Deno.test("the checker opens each file of a folder once", async () => {
  for (const sample of ["certificates/cubes", "certificates/exact", "certificates/reduced", "approx"]) {
    using box = copyOf(sample);
    const [opened, originals] = [[], { ...Deno }];
    for (const name of ["openSync", "open", "readFileSync", "readFile", "readTextFileSync", "readTextFile"]) {
      Deno[name] = (path, ...rest) => (opened.push(path), originals[name](path, ...rest));
    }
    try {
      await checkCertificate(box.path("c"));
    } finally {
      for (const name of Object.keys(Deno)) if (Deno[name] !== originals[name]) Deno[name] = originals[name];
    }
    assert.deepEqual(opened.sort(), box.files("c").map((name) => box.path(name)).sort());
  }
});

Deno.test("no symbolic link and no pipe stands in for a file, but a link may lead to the folder", async () => {
  for (const name of ["part-2/compiled.scpog", "part-2", "input", "manifest.json"]) {
    using box = copyOf("certificates/cubes");
    Deno.symlinkSync("c", box.path("link"));
    assert.equal(`${(await checkCertificate(box.path("link"))).outcome.verdict.count}`, "18");
    Deno.renameSync(box.path(`c/${name}`), box.path("outside"));
    Deno.symlinkSync(box.path("outside"), box.path(`c/${name}`));
    await assert.rejects(checkCertificate(box.path("c")), /^Rejection: .* a symbolic link stands in/);
    Deno.removeSync(box.path(`c/${name}`));
    await new Deno.Command("mkfifo", { args: [box.path(`c/${name}`)] }).output();
    await assert.rejects(checkCertificate(box.path("c")), /is missing|no manifest/);
  }
});

Deno.test("a file that is replaced once it has been found is not read", () => {
  using box = new Sandbox({ "c/proof": "one", "other": "two" });
  const found = Folder.at(box.path("c")).take("proof");
  Deno.renameSync(box.path("other"), box.path("c/proof"));
  assert.throws(() => openFound(found), /replaced during the check/);
});

Deno.test("one folder cannot be two parts", async () => {
  const [part, whole] = ["c t mc\np cnf 1 0\n", "p cnf 2 0\n"];
  const manifest = async (text, links, count) =>
    JSON.stringify({
      format: "countersign-certificate",
      version: 1,
      input: { name: "f", sha256: await sha256(text), ignoreHeader: false },
      links,
      count,
    });
  const scpog = { kind: "scpog", files: { formula: "f.cnf", proof: "f.scpog" } };
  using box = new Sandbox({
    "input": whole,
    "split": "p cubes 1\nk 1 0\nq 0\nk 2 0\nq 0\n",
    "a/input": part,
    "a/f.cnf": part,
    "a/f.scpog": "1 p 2 0\nr 2\n",
    "a/manifest.json": await manifest(part, [scpog], "2"),
  });
  cpSync(box.path("a"), box.path("b"), { recursive: true });
  const check = async (second) => {
    const files = { "split": "split", "part-1/input": "a/input", "part-2/input": `${second}/input` };
    box.write("manifest.json", await manifest(whole, [{ kind: "cubes", files }], "4"));
    return checkCertificate(box.root);
  };
  assert.equal(`${(await check("b")).outcome.verdict.count}`, "4");
  await assert.rejects(check("a"), /^Rejection: part-2: .* names this file twice/);
});

Deno.test("a formula inside a certificate is read as plain DIMACS and as nothing else", async () => {
  for (const [sample, name] of [["direct", "compiled.cnf"], ["reduced", "reduced.cnf"]]) {
    using box = copyOf(`certificates/${sample}`);
    for (const content of [gzipSync(box.read(`c/${name}`)), "(declare-const a Bool)", "+1 x1 >= 1;\n"]) {
      Deno.writeFileSync(
        box.path(`c/${name}`),
        typeof content === "string" ? new TextEncoder().encode(content) : content,
      );
      await assert.rejects(checkCertificate(box.path("c")), new RegExp(`^Rejection: ${name}:1: `));
    }
  }
});
