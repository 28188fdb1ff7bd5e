import assert from "node:assert/strict";
import { solvedByOne, summarizePair, summarizeTool, virtualBest } from "./statistics.ts";

/** A time of undefined is a time-out at 30 s. */
function rows(tool, times, more = []) {
  return times.map((seconds, index) => ({
    tool,
    instance: `${index}`,
    limitSeconds: 30,
    ...(seconds ? { status: "certified", count: "1", wallSeconds: seconds } : { status: "limit", wallSeconds: 30.02 }),
    ...more[index],
  }));
}

Deno.test("PAR-2 charges twice the limit for a time-out and for a wrong count", () => {
  const summary = summarizeTool("a", rows("a", [1, 3, undefined, 2], [{}, {}, {}, { agreement: "wrong" }]));
  assert.deepEqual([summary.solved, summary.wrong, summary.limits, summary.par2], [2, 1, 1, (1 + 3 + 60 + 60) / 4]);
});

function assertClose(actual, expected) {
  assert.ok(Math.abs(actual / expected - 1) < 1e-9, `${actual} is not ${expected}`);
}

Deno.test("speed is over runs where either tool needs a second and either finishes", () => {
  const ours = rows("ours", [0.01, 0.5, 1.875, undefined, undefined, 5, 2]);
  const theirs = rows("theirs", [0.9, 4, undefined, 15, undefined, 0.5]);
  const [pair, mirror] = [summarizePair(ours, theirs), summarizePair(theirs, ours)];
  assert.deepEqual([pair.compared, mirror.compared, pair.instances, pair.solvedAlone], [4, 4, 4, 1]);
  assertClose(pair.speed, (8 * 16 * 0.5 * 0.1) ** (1 / 4));
  assertClose(mirror.speed, 1 / pair.speed);
  for (const end of [0, 1]) assertClose(mirror.speedInterval[end], 1 / pair.speedInterval[1 - end]);
  assert.equal(summarizePair(ours.slice(0, 1), theirs).speed, undefined);
});

Deno.test("two tools that mirror each other come out level", () => {
  const { speed, cpuSpeed, speedInterval } = summarizePair(rows("a", [0.1, 10]), rows("b", [10, 0.1]));
  [speed, cpuSpeed, 100 * speedInterval[0], speedInterval[1] / 100].forEach((ratio) => assertClose(ratio, 1));
});

Deno.test("the interval is as wide as the normal approximation, and more seeds of an instance do not narrow it", () => {
  // The logarithms are 1 and -1, a hundred times each, so their mean has the standard error 1 / √200.
  const times = Array.from({ length: 200 }, (_, index) => 10 * Math.exp(index % 2 ? 1 : -1));
  const sides = [rows("a", times.map(() => 10)), rows("b", times)];
  const once = summarizePair(...sides).speedInterval;
  for (const end of once) assert.ok(Math.abs(Math.abs(Math.log(end)) - 1.96 / Math.sqrt(200)) < 0.015, `${once}`);
  const thrice = summarizePair(
    ...sides.map((side) => side.flatMap((row) => [1, 2, 3].map((seed) => ({ ...row, seed })))),
  );
  assert.deepEqual([thrice.compared, thrice.instances], [600, 200]);
  for (const end of [0, 1]) assertClose(thrice.speedInterval[end], once[end]);
});

Deno.test("an unsolved run is charged the larger of its CPU time and the limit", () => {
  const steady = rows("steady", [3], [{ cpuSeconds: 3 }]);
  assertClose(summarizePair(rows("crashes", [0], [{ status: "failed", cpuSeconds: 0.01 }]), steady).cpuSpeed, 3 / 30);
  assertClose(summarizePair(rows("threads", [0], [{ cpuSeconds: 60 }]), steady).cpuSpeed, 3 / 60);
});

Deno.test("the virtual best takes no wrong count, and a run is one tool's alone only if all have tried it", () => {
  const all = [
    ...rows("a", [1, 8, undefined, 0.1, undefined, 7], { 3: { agreement: "wrong" } }),
    ...rows("b", [2, 4, 5, 6, undefined]),
  ];
  assert.deepEqual(virtualBest(all), { runs: 6, solved: 5, par2: (1 + 4 + 5 + 6 + 60 + 7) / 6 });
  assert.deepEqual(solvedByOne(all, 2).map(({ instance, tool }) => instance + tool), ["2b", "3b"]);
});

Deno.test("memory is compared only where the baseline's largest process is large", () => {
  const ours = rows("ours", [1, 1], [{ peakBytes: 900e6 }, { peakBytes: 600e6 }]);
  const theirs = rows("theirs", [1, 1], [{ largestProcessBytes: 100e6 }, { largestProcessBytes: 400e6 }]);
  assert.equal(summarizePair(ours, theirs).worstMemory, 1.5);
});

Deno.test("a count that is wrong, outside its tolerance or disputed earns no speed and no memory figure", () => {
  const steady = rows("steady", [3], [{ largestProcessBytes: 400e6 }]);
  for (const agreement of ["wrong", "outside", "disputed"]) {
    const quick = rows("quick", [0.01], [{ agreement, peakBytes: 1e6 }]);
    const summary = summarizeTool("quick", quick);
    assert.deepEqual([summary.solved, summary.certified, summary[agreement], summary.par2], [0, 0, 1, 60]);
    const pair = summarizePair(quick, steady);
    if (agreement !== "disputed") assertClose(pair.speed, 3 / 30);
    assert.equal(pair.worstMemory, undefined);
    assert.equal(virtualBest([...quick, ...steady]).par2, 3);
    assert.equal(summarizePair(quick, rows("rival", [5], [{ agreement }])).speed, undefined);
  }
});

Deno.test("no tool wins against a disputed run, which may be right", () => {
  const [wide, disputed] = [rows("wide", [2]), rows("exact", [1], [{ agreement: "disputed" }])];
  for (const { speed, solvedAlone } of [summarizePair(wide, disputed), summarizePair(disputed, wide)]) {
    assert.deepEqual([speed, solvedAlone], [undefined, 0]);
  }
  assert.deepEqual(solvedByOne([...wide, ...disputed], 2), []);
});
