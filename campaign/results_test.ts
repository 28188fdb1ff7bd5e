import assert from "node:assert/strict";
import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import { CampaignFolder, script } from "../dev/testing/campaigns.ts";
import { summaryLines } from "./report/summary.ts";

/** A function from a selector to the text of each element of the report that it selects. */
function pageOf(folder) {
  const { document } = parseHTML(folder.read("out/report.html"));
  return (selector) => [...document.querySelectorAll(selector)].map(({ textContent }) => textContent);
}

Deno.test("a count that a certified one refutes is unsolved in every table, plot and file", async () => {
  // One clause of two literals leaves three quarters of the assignments: 6 of 8, and 3 × 2^98 of 2^100.
  using folder = new CampaignFolder({ "a.cnf": "p cnf 3 1\n1 2 0\n", "b.cnf": "p cnf 100 1\n1 2 0\n" });
  const tools = { direct: { pipeline: "direct" }, five: script("echo 5"), about: script("echo 7", { epsilon: 0.8 }) };
  folder.specify({ tools });
  const progress = [];
  const { results } = await folder.run({ log: (line) => progress.push(line) });

  const stored = JSON.parse(folder.read("out/results.json"));
  assert.deepEqual(stored.tools.map(({ solved, wrong, outside }) => [solved, wrong, outside]), [[2, 0, 0], [0, 2, 0], [
    1,
    0,
    1,
  ]]);
  assert.equal(stored.tools[1].par2, 120);
  assert.ok(stored.pairs.find(({ tool, baseline }) => tool === "five" && baseline === "direct").speed < 1);
  assert.deepEqual(stored.solvedByOne.map(({ instance, tool }) => [instance, tool]), [["b.cnf", "direct"]]);

  const table = parse(folder.read("out/results.csv"), { columns: true });
  assert.deepEqual(table.slice(3).map(({ count, agreement, guarantee }) => [count, agreement, guarantee]), [
    [`${3n << 98n}`, "right", "exact"],
    ["5", "wrong", "exact"],
    ["7", "outside", "estimate, ε = 0.8"],
  ]);

  const summary = summaryLines(results).join("\n");
  assert.match(summary, /^five +0\/2 +0 +0 +0 +2 +0 +120 /m);
  assert.match(summary, /a\.cnf: direct 6 \[certified\], five 5 \[wrong\], about ≈7\. A count is wrong/);
  assert.match(progress.join("\n"), /direct on b\.cnf: certified 9\.5073795…e29 /);
  assert.match(progress.join("\n"), /about on b\.cnf: uncertified ≈7 /);

  const texts = pageOf(folder);
  assert.deepEqual(texts("#tools td:nth-child(2)"), ["2 of 2", "0 of 2", "1 of 2"]);
  assert.deepEqual(texts("#runs .status").slice(3), ["certified", "wrong", "outside"]);
  assert.deepEqual(texts("#runs td:nth-child(4)").slice(3), ["9.5073795…e29", "5", "≈7estimate, ε = 0.8"]);
  assert.match(folder.read("out/cactus.svg"), /direct \(2\).*about \(1\).*five \(0\)/s);
  const tooltips = texts("circle title").flatMap((text) => text.match(/^five: .*/gm) ?? []);
  assert.deepEqual(new Set(tooltips), new Set(["five: unsolved (wrong), drawn at the limit of 60 s"]));
});

Deno.test("a certified count with doubts refutes nothing, and disputed counts earn no speed", async () => {
  using folder = new CampaignFolder({ "a.cnf": "p cnf 2 1\nc p unheard-of 1 0\n1 2 0\n" });
  folder.specify({ tools: { direct: { pipeline: "direct" }, five: script("echo 5") }, keep: 0 });
  await folder.run();
  Deno.removeSync(`${folder.out}/runs`, { recursive: true });
  const { results } = await folder.run({ reportOnly: true });
  assert.deepEqual(results.tools.map(({ solved, wrong, disputed }) => [solved, wrong, disputed]), [[0, 0, 1], [
    0,
    0,
    1,
  ]]);
  assert.deepEqual(results.pairs.map(({ speed }) => speed), [undefined, undefined]);
  assert.match(summaryLines(results)[0], / wrong +disputed /);
  assert.deepEqual(pageOf(folder)("#runs .status"), ["certified with doubts, disputed", "disputed"]);
  assert.match(parse(folder.read("out/results.csv"), { columns: true })[0].doubts, /unheard-of/);
});

Deno.test("each failed run is shown under its own cause, and its tooltip says that it failed", async () => {
  const causes = ["no licence", ...Array.from({ length: 11 }, (_, index) => `fault ${index}`), "no licence"];
  using folder = new CampaignFolder(Object.fromEntries(causes.map((cause, index) => [`${10 + index}.cnf`, cause])));
  folder.specify({ tools: { broken: script(`echo "$1: $(cat "$1")" >&2; exit 1`), good: script("echo 1") } });
  const lines = summaryLines((await folder.run()).results);
  assert.match(lines[1], /^ {2}broken on 10\.cnf and 1 more: Exit code 1: .*: no licence$/);
  assert.match(lines[2], /^ {2}broken on 11\.cnf: Exit code 1: .*: fault 0$/);
  assert.equal(lines[11], "  and 2 more, which the report lists");
  const texts = pageOf(folder);
  assert.deepEqual(texts("#failures td:nth-child(4)").map((text) => text.split(": ").at(-1)), causes.slice(0, -1));
  assert.match(
    texts("circle title")[0],
    /^10\.cnf\nbroken: unsolved \(failed\), drawn at the limit of 60 s\ngood: [\d.]+ s$/,
  );
});
