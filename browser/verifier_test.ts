import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync, readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildVerifier } from "../dev/scripts/build_verifier.ts";
import { browserTest } from "../dev/testing/browser.ts";
import { pathFormula, Sandbox, testdata } from "../dev/testing/sandbox.ts";
import { verdictFor } from "../orchestrator/check/verification.ts";
import { describeFailure } from "../orchestrator/request/result.ts";
import { runPipeline } from "../orchestrator/run/certify.ts";

/** Opens the verifier. What is returned drops paths on it, and says what it then shows. */
async function opened(page, box) {
  buildVerifier(box.path("verifier.html"));
  const stray = [];
  for (const kind of ["dialog", "pageerror", "console"]) page.on(kind, (event) => stray.push(`${kind} ${event}`));
  page.on("request", (request) => /^blob:|verifier\.html$/.test(request.url()) || stray.push(request.url()));
  const input = await page.context().newCDPSession(page);
  return async (...files) => {
    await page.goto(pathToFileURL(box.path("verifier.html")).href);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await input.send("Input.dispatchDragEvent", { type, x: 600, y: 130, data });
    }
    const seen = await shown(page);
    assert.deepEqual(stray, []);
    return seen;
  };
}

async function shown(page) {
  const title = await page.locator("#verdict h2").textContent();
  const [[count], [sha256], [text], states] = await Promise.all(
    ["#count", "#sha256", "#verdict", ".state"].map((selector) => page.locator(selector).allTextContents()),
  );
  return { title, count, sha256, text, states };
}

/** A folder with one link, of a kind that no pipeline writes. */
function oneLink(box, kind, formula, proof, count) {
  const sha256 = createHash("sha256").update(formula).digest("hex");
  const links = [{ kind, files: { formula: "formula.cnf", proof: `proof.${kind}` } }];
  const input = { name: "f.cnf", sha256, ignoreHeader: false, reading: 2 };
  const manifest = JSON.stringify({ format: "countersign-certificate", version: 2, input, links, count });
  const files = { "input": formula, "formula.cnf": formula, [`proof.${kind}`]: proof, "manifest.json": manifest };
  for (const [name, content] of Object.entries(files)) box.write(`${kind}/${name}`, content);
  return box.path(kind);
}

const byCommand = (path) => verdictFor({ path, jobs: 1 }, () => {}).catch(describeFailure);

browserTest("the page agrees with verify on honest and damaged folders of every link kind", async (page) => {
  using box = new Sandbox();
  const drop = await opened(page, box);
  const text = (name) => Deno.readTextFileSync(testdata(name));
  const folders = [
    ...readdirSync(testdata("certificates")).map((name) => testdata(`certificates/${name}`)),
    oneLink(box, "cpog", text("either.cnf"), text("either.cpog"), "3"),
    oneLink(box, "xlrup", "p cnf 1 2\n1 0\n-1 0\n", "3 0 1 2 0\n", "0"),
  ];
  const kinds = new Set();
  for (const folder of folders) {
    const [seen, { status, count, inputSha256, doubts }] = [await drop(folder), await byCommand(folder)];
    assert.equal(status, "certified", folder);
    assert.deepEqual([seen.count, seen.sha256, seen.title.includes("doubts")], [count, inputSha256, !!doubts], folder);
    const { links } = JSON.parse(Deno.readTextFileSync(`${folder}/manifest.json`));
    assert.deepEqual(seen.states, Array(links.length + 1).fill("accepted"));
    for (const [index, { kind, files }] of links.entries()) {
      if (kinds.size === kinds.add(kind).size) continue;
      const copy = box.path(`damaged-${kind}`);
      const name = files.proof ?? files.split ?? files.plan ?? files["round-1.xlrup"];
      cpSync(folder, copy, { recursive: true });
      const lines = Deno.readTextFileSync(`${copy}/${name}`).trimEnd().split("\n");
      Deno.writeTextFileSync(`${copy}/${name}`, `${lines.with(lines.length >> 1, "7 7 7").join("\n")}\n`);
      const [damaged, { message }] = [await drop(copy), await byCommand(copy)];
      assert.match(message, /:\d+: /);
      assert.deepEqual([damaged.text, damaged.count], [`Rejected${message}`, undefined]);
      assert.equal(damaged.states.indexOf("rejected"), index + 1);
    }
  }
  const checkers = readdirSync(new URL("../trusted", import.meta.url), { recursive: true });
  assert.deepEqual(
    [...kinds].sort(),
    checkers.flatMap((name) => /^\w+\/(\w+)\/link\.ts$/.exec(name)?.[1] ?? []).sort(),
  );
});

browserTest(
  "the page reads packed inputs and long proofs, compares the formula, and keeps text as text",
  async (page) => {
    const { text, count } = pathFormula(30_000);
    using box = new Sandbox({ "long.cnf": text, "<img src=x onerror=alert(1)>": "p cnf 0 0\n" });
    const drop = await opened(page, box);
    let folders = 0;
    const certify = async (file, options) => {
      const out = box.path(`${folders++}`);
      assert.equal((await runPipeline(file, { out, cache: false, jobs: 1, ...options })).status, "certified");
      return out;
    };
    const weighted = Deno.readFileSync(testdata("weighted.cnf"));
    Deno.writeFileSync(
      box.path("two.gz"),
      Uint8Array.from([...gzipSync(weighted.slice(0, 9)), ...gzipSync(weighted.slice(9))]),
    );
    for (const file of [box.path("two.gz"), testdata("weighted.cnf.xz"), testdata("weighted.cnf.bz2")]) {
      const seen = await drop(await certify(file), file);
      assert.equal(seen.count, "13/25", seen.text);
      assert.match(seen.text, /0\.52 rounded[^]*byte for byte/);
    }
    for (const proof of ["text", "compact"]) {
      const folder = await certify(box.path("long.cnf"), { pipeline: "direct", proof });
      assert.equal((await drop(folder)).count, count);
    }

    await page.getByLabel("Choose a formula").setInputFiles(box.path("<img src=x onerror=alert(1)>"));
    assert.match((await shown(page)).text, /^Rejected.*<img src=x.*about another file/);
    assert.equal(await page.locator("img").count(), 0);
    await page.getByRole("button", { name: "Remove" }).click();
    assert.equal((await shown(page)).count, count);
    await page.getByLabel("Choose a folder").setInputFiles(testdata("certificates/cubes"));
    await page.getByText("Split into cubes").waitFor();
    assert.equal((await shown(page)).title, "Certified count");

    box.write("0/manifest.json", box.read("0/manifest.json").replace("13/25", "14/25"));
    assert.match((await drop(box.path("0"))).text, /^Rejected.*does not lead to the count/);
    assert.match((await drop(testdata("mice"))).text, /^Not checked.*it has no manifest.json/);
    assert.match((await drop(box.path("1"), box.path("2"))).text, /Drop one certificate folder/);
  },
);
