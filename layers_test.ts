import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { filesUnder } from "./orchestrator/files.ts";

const ALLOWED = {
  cli: ["orchestrator", "stages", "engines", "checker", "formula"],
  orchestrator: ["stages", "engines", "checker", "formula"],
  stages: ["engines", "checker", "formula"],
  engines: ["formula"],
  checker: ["formula"],
  formula: [],
};

function sources(layer) {
  return filesUnder(join(import.meta.dirname, layer)).filter((name) => /(?<!_test)\.ts$/.test(name))
    .map((name) => [join(layer, name), Deno.readTextFileSync(join(import.meta.dirname, layer, name))]);
}

Deno.test("imports point down the layers, so the checker can reach no engine and no engine the checker", () => {
  for (const [layer, allowed] of Object.entries(ALLOWED)) {
    assert.ok(sources(layer).length > 0);
    for (const [file, text] of sources(layer)) {
      for (const [, path] of text.matchAll(/"(\.\.?\/[^"]+\.ts)"/g)) {
        assert.ok([layer, ...allowed].includes(join(dirname(file), path).split("/")[0]), `${file} imports ${path}`);
      }
    }
  }
});

Deno.test("package.json names each library that the product imports, at the version of deno.json", () => {
  const read = (name) => JSON.parse(Deno.readTextFileSync(join(import.meta.dirname, name)));
  const texts = Object.keys(ALLOWED).flatMap(sources).map(([, text]) => text).join("\n");
  const used = Object.entries(read("deno.json").imports)
    .filter(([name, target]) => target.startsWith("npm:") && new RegExp(`(from |import\\()"${name}["/]`).test(texts))
    .map(([name, target]) => [name, target.split("@").at(-1)]);
  assert.deepEqual(read("package.json").dependencies, Object.fromEntries(used));
});
