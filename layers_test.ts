import assert from "node:assert/strict";
import {
  kernelModules,
  linesOf,
  modulesUnder,
  reachedFrom,
  referencesOf,
  textOf,
  VERIFICATION,
} from "./dev/scripts/imports.ts";
import { trustedModulesLoadedBy } from "./dev/testing/loaded_modules.ts";

/** Each may import those after it. */
const ORCHESTRATOR = [
  "library",
  "schedule",
  "query",
  "run",
  "jobs",
  "check",
  "store",
  "plan",
  "proved",
  "request",
];
const LAYERS = [
  "browser",
  "cli",
  "campaign",
  ...ORCHESTRATOR.map((name) => `orchestrator/${name}`),
  "questions",
  "stages",
  "engines",
  "system",
  "trusted",
  "trusted/base",
];
/** What an engine may share with the checker: definitions, and the readers of users' files. */
const SHARED = /^trusted\/(base|kernel\/formula|links\/shared|languages)\//;
const MODULES = [...new Set(LAYERS.flatMap(modulesUnder))];
const layerOf = (module) => LAYERS.findLastIndex((layer) => module.startsWith(`${layer}/`));

Deno.test("imports point down the layers, so the checker can reach no engine and no engine the checker", () => {
  for (const layer of LAYERS) assert.ok(modulesUnder(layer).length > 0);
  assert.deepEqual(modulesUnder("orchestrator").filter((module) => layerOf(module) < 0), []);
  for (const file of MODULES) {
    const references = referencesOf(file);
    assert.equal(references.length, textOf(file).match(/"\.\.?\/[^"]+\.ts"/g)?.length ?? 0, `${file} hides an import`);
    for (const { module } of references) {
      const isChecker = module.startsWith("trusted/") && !SHARED.test(module);
      const meet = isChecker && (file.startsWith("engines/") || SHARED.test(file));
      assert.ok(layerOf(module) >= layerOf(file) && !meet, `${file} imports ${module}`);
    }
  }
});

Deno.test("no files import each other in a circle, types included", () => {
  const cleared = new Set();
  function visit(module, path) {
    assert.ok(!path.includes(module), [...path.slice(path.indexOf(module)), module].join(" imports "));
    if (cleared.has(module)) return;
    for (const next of referencesOf(module)) if (next.kind !== "thread") visit(next.module, [...path, module]);
    cleared.add(module);
  }
  for (const module of MODULES) visit(module, []);
});

Deno.test("verify and query reach every file of trusted/, and verify no engine or stage", () => {
  const runFrom = (...modules) => reachedFrom(modules, ["static", "late", "thread"]);
  const run = runFrom(VERIFICATION, "cli/outcome.ts", "orchestrator/library/query.ts");
  const declared = reachedFrom([...run].filter((module) => module.startsWith("trusted/")), ["type"]);
  const isTypesAlone = (module) => !/^export (async |default )?(function|class|const|let)/m.test(textOf(module));
  const isReached = (module) => run.has(module) || (declared.has(module) && isTypesAlone(module));
  assert.deepEqual(modulesUnder("trusted").filter((module) => !isReached(module)), []);
  assert.deepEqual([...runFrom(VERIFICATION)].filter((module) => /^(engines|stages)\//.test(module)), []);
});

Deno.test("verify checks a plain certificate with at most 3,500 trusted lines, all in kernel/ and base/", async () => {
  const counted = kernelModules();
  assert.ok(linesOf(counted) <= 3500, `${linesOf(counted)} lines`);
  assert.deepEqual(counted.filter((module) => !/^trusted\/(kernel|base)\//.test(module)), []);
  const loaded = await trustedModulesLoadedBy("testdata/release-ef32cbc/exact");
  assert.deepEqual(loaded, counted.filter((module) => module !== "trusted/base/threads.ts"));
});
