/**
 * Streams a proof of more than 2^31 steps through the checker. Each round declares a node, derives it from the one
 * before, and lets that one go with its lemma, so memory should stay flat.
 *
 *     deno run -A dev/benchmarks/many_steps.ts [STEPS]
 */
import { print } from "../../cli/terminal.ts";
import { stepWriter } from "../../engines/scpog/forms.ts";
import { sizeText } from "../../system/sizes.ts";
import { MemorySink, memorySource } from "../../trusted/base/bytes.ts";
import { WideList } from "../../trusted/base/wide_list.ts";
import { checkScpog } from "../../trusted/links/scpog/check.ts";
import { PRODUCT } from "../../trusted/kernel/formula/circuit.ts";
import { problemOf } from "../testing/problems.ts";

const STEPS_PER_ROUND = 4;
const rounds = Math.ceil(Number(Deno.args[0] ?? 2 ** 31 + 8) / STEPS_PER_ROUND);
const [first, second] = [new WideList(), new WideList()];
let pending = new MemorySink();
let ready = memorySource("");
const steps = stepWriter({ write: (bytes) => pending.write(bytes) }, "binary");

function listOf(list: WideList, one?: number, two?: number): WideList {
  list.size = 0;
  if (one !== undefined) list.push(one);
  if (two !== undefined) list.push(two);
  return list;
}

// Node `round + 3` is the product of the one before it, and the first that of the literal 1, which clause 1 asserts.
let lemma = 1;

/** Pauses now and then, so that the checker can take what has been written. */
function* write(): Generator<void> {
  steps.expectDeaths();
  for (let round = 0; round < rounds; round++, lemma += 3) {
    const [name, before] = [round + 3, round === 0 ? 1 : round + 2];
    steps.node(lemma + 1, PRODUCT, name, listOf(first, before), listOf(second));
    steps.lemma(lemma + 3, listOf(first, name), listOf(second, lemma, lemma + 1), false);
    if (round === 0) continue;
    steps.deletion(listOf(first, lemma));
    steps.deaths(listOf(first, before));
    if (round % 100_000 === 0) yield;
  }
  steps.root(rounds + 2);
  steps.end();
  yield;
}

const writing = write();
function read(buffer: Uint8Array): number {
  const size = ready.read(buffer);
  if (size > 0 || writing.next().done) return size;
  [ready, pending] = [memorySource(pending.bytes()), new MemorySink()];
  return read(buffer);
}

const { verdict } = checkScpog(problemOf({ variables: 2, clauses: [[1]] }), { read });
const figures = `${(performance.now() / 1000).toFixed(0)} s, ${sizeText(Deno.memoryUsage().rss)}`;
print(`${STEPS_PER_ROUND * rounds} steps, up to clause ${lemma}: count ${verdict.count} (of 2), ${figures}`);
