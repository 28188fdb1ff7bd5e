import assert from "node:assert/strict";
import { ApproxFolder } from "../../../dev/testing/approx_folder.ts";
import { problemOf } from "../../../dev/testing/problems.ts";
import { sharedFile } from "../../../dev/testing/surroundings.ts";
import { CellCounter } from "../../../engines/hashing/cell_counter.ts";
import { prepare } from "../../../engines/hashing/prepare.ts";
import { writeCell } from "../../../engines/hashing/round.ts";
import { roundFiles } from "../../../stages/hashing/round_files.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { readDimacs } from "../../languages/dimacs/parser.ts";
import { Rejection } from "../../kernel/rejection.ts";

/** Variable 13 is hidden and free, and 12 is in every solution. */
const problem = problemOf({
  variables: 13,
  clauses: [[1, 2, 3], [-4, 5], [6, -7, 8], [12]],
  shown: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
});

interface Round {
  m: number;
  large: string[];
  small: string[];
}

function parse(text: string): { first: string[]; rounds: Round[] } {
  const lines = text.trimEnd().split("\n").slice(1);
  const list = () => lines.splice(0, Number(lines.shift()));
  const first = list();
  const rounds = [];
  while (lines.length > 0) rounds.push({ m: Number(lines.shift()), large: list(), small: list() });
  return { first, rounds };
}

/** Changes the solutions of a certificate. */
function editing(change: (rounds: Round[], first: string[]) => unknown) {
  return (folder: ApproxFolder) =>
    folder.edit("hashed.cert", (text) => {
      const { first, rounds } = parse(text);
      change(rounds, first);
      const lists = rounds.flatMap(({ m, large, small }) => [m, large.length, ...large, small.length, ...small]);
      return [0, first.length, ...first, ...lists, ""].join("\n");
    });
}

function flipping(index: number) {
  return (folder: ApproxFolder) => {
    const bits = Deno.readFileSync(folder.file("hashed.rand"));
    Deno.writeFileSync(folder.file("hashed.rand"), bits.with(index, bits.at(index)! ^ 0x80));
  };
}

function copying(from: string, to: string) {
  return (folder: ApproxFolder) => Deno.copyFileSync(folder.file(from), folder.file(to));
}

const FAULTS: [string, (folder: ApproxFolder) => unknown, RegExp][] = [
  ["a repeated solution", editing(([{ large }]) => large[40] = large[0]), /round 1 with \d XORs is repeated/],
  ["a hidden difference", editing((_, first) => first[1] = `13 ${first[0]}`), /:4: a solution of round 0 is repeated/],
  ["a non-solution", editing((_, first) => first[70] = first[70].replace("12 ", "")), /:73: .* breaks clause 4$/],
  ["a solution of another cell", editing(([a, b]) => b.small = a.small), /round 2 with \d XORs breaks XOR \d/],
  ["a foreign variable", editing((_, first) => first[0] = `14 ${first[0]}`), /variable 14 is not in the formula/],
  ["m raised", editing(([r]) => [r.m, r.large] = [r.m + 1, r.small]), /m is too large: round 1 .* of 73/],
  ["m lowered", editing(([r]) => [r.m, r.small] = [r.m - 1, r.large]), /m is too small: round 1 .* has 73/],
  ["m of 0", editing(([r]) => r.m = 0), /m is 0 in round 1, not 1 to 11/],
  ["m beyond the support", editing(([r]) => r.m = 12), /m is 12 in round 1/],
  ["a missing round", editing((rounds) => rounds.pop()), /round 3 of 3 is missing/],
  ["a further round", editing((rounds) => rounds.push(rounds[0])), /more rounds than/],
  ["a withheld solution", editing(([r]) => r.small.pop()), /round-1.xlrup:\d+: .* does not follow/],
  ["a false claim to be exact", editing((rounds, first) => [rounds.length = 0, first.pop()]), /no round-0/],
  ["a cut list", (f) => f.edit("hashed.cert", (text) => text.replace(/.*\n$/, "")), /round 3 .* ends after/],
  ["no round 0", (f) => f.edit("hashed.cert", (text) => text.replace("0", "1")), /:1: round 0 is missing/],
  ["no list", (f) => f.edit("hashed.cert", () => "0\n"), /the solutions of round 0 are missing/],
  ["a negative length", (f) => f.edit("hashed.cert", () => "0\n-1\n"), /:2: round 0 has a negative number/],
  ["a refutation of another cell", copying("round-2.xlrup", "round-1.xlrup"), /round-1.xlrup:1: XOR 1 is not in/],
  ["an empty refutation", (f) => f.edit("round-3.xlrup", () => ""), /round-3.xlrup:1: .* without the empty clause/],
  ["another cell's formula", copying("round-2.xnf", "round-1.xnf"), /round-1.xnf: this is not the formula/],
  ["a longer formula", (f) => f.edit("hashed.cnf", (text) => `${text}1 0\n`), /hashed.cnf: this is not the formula/],
  ["a changed bit", flipping(0), /round 1 with \d XORs breaks XOR 1 of the random bits/],
  ["a changed bit that no round reaches", flipping(-1), /not the random bits that were drawn/],
  ["too few bits", (f) => Deno.truncateSync(f.file("hashed.rand"), 44), /3 rounds need 45 random bytes/],
  ["a smaller epsilon", (f) => f.parameters.epsilon = 0.5, /more rounds than/],
  ["a smaller delta", (f) => f.parameters.delta = 0.2, /9 rounds need/],
  ["no epsilon", (f) => f.parameters.epsilon = "0.8", /epsilon must be/],
  ["a delta of 1", (f) => f.parameters.delta = 1, /delta must be/],
  ["bits from nowhere", (f) => f.parameters.bitsFrom = "toString", /where its random bits came from/],
];

for (const [name, damage, reason] of FAULTS) {
  Deno.test(`an approximate count is rejected for ${name}`, async () => {
    using folder = new ApproxFolder(problem);
    await folder.count({ delta: 0.3 });
    damage(folder);
    await assert.rejects(folder.check(), (error) => error instanceof Rejection && reason.test(error.message));
  });
}

Deno.test("a rounded count needs a known version, the rounds of its own analysis, and no rival in an auditor's bits", async () => {
  using folder = new ApproxFolder(problem);
  const { count, rounds } = await folder.count({ delta: 0.1, rounded: true });
  assert.deepEqual([`${(await folder.check()).count}`, rounds], [`${count}`, 3]);
  const honest = folder.parameters;
  for (
    const [change, reason] of [
      [{ version: 3 }, /knows versions 1 and 2/],
      [{ version: "2" }, /knows versions 1 and 2/],
      [{ version: 1 }, /21 rounds need/],
      [{ delta: 0.04 }, /5 rounds need/],
      [{ delta: 0.2 }, /more rounds than/],
    ]
  ) {
    folder.parameters = { ...honest, ...change };
    await assert.rejects(folder.check(), (error) => error instanceof Rejection && reason.test(error.message));
  }
  folder.parameters = honest;
  // 21 classical rounds have 10 XORs of 12 bits each.
  const bytes = new Uint8Array(315);
  bytes.set(Deno.readFileSync(folder.file("hashed.rand")));
  await assert.rejects(folder.check(1, { bits: { name: "bits", bytes } }), /suffice for the classical form/);
  assert.equal(
    `${(await folder.check(1, { bits: { name: "bits", bytes: bytes.subarray(0, 314) } })).count}`,
    `${count}`,
  );
});

Deno.test("the verdict has the problem's factor, the tolerance that was proved, and what was trusted", async () => {
  using folder = new ApproxFolder({ ...problem, factor: Rational.of(3n) });
  const { count } = await folder.count({ epsilon: 4 });
  const verdict = await folder.check();
  assert.equal(`${verdict.count}`, `${3n * count}`);
  assert.match(Deno.readTextFileSync(folder.file("hashed.cnf")), /^c MUST MULTIPLY BY 3 0$/m);
  assert.deepEqual(verdict.guarantee, { epsilon: 1, delta: 0.2 });
  assert.match(verdict.trusted.join(), /from a seed that the user chose/);
  using weighted = new ApproxFolder(problemOf({ variables: 1, clauses: [], weights: [[1, 1, 2]] }));
  await assert.rejects(weighted.check(), /cannot count with weights/);
});

Deno.test("the published certificate gives 184 with our refutations", { ignore: !sharedFile("circuits") }, async () => {
  const read = (suffix: string) => Deno.readFileSync(sharedFile(`circuits/pigeons.${suffix}`)!);
  const pigeons = readDimacs(read("cnf"), { file: "pigeons.cnf" }).problem;
  const bits = read("rand");
  using folder = new ApproxFolder(pigeons);
  assert.equal((await folder.count({ bits })).count, 184n);
  Deno.writeFileSync(folder.file("hashed.cert"), read("cert"));
  const formula = prepare(pigeons);
  parse(new TextDecoder().decode(read("cert"))).rounds.forEach(({ m, small }, index) => {
    const round = index + 1;
    const counter = new CellCounter(formula, { bits, round });
    for (const line of small) {
      counter.add(Int32Array.of(line.split(" ").map(Number).reduce((set, l) => l > 0 ? set | 1 << l : set, 0)));
    }
    assert.equal(counter.count(m, 73), small.length);
    writeCell(counter, { round, xors: m }, roundFiles({ output: folder.path, scratch: folder.path }));
  });
  assert.equal(`${(await folder.check()).count}`, "184");
});

Deno.test("a round whose XORs all leave a large cell estimates 2^|S|, and needs no refutation", async () => {
  using folder = new ApproxFolder(problemOf({ variables: 8, clauses: [[1, 2]] }));
  // Every XOR is 0 = 0.
  await folder.count({ delta: 0.3, bits: new Uint8Array(24) });
  assert.ok(![...Deno.readDirSync(folder.path)].some(({ name }) => name.startsWith("round-")));
  assert.equal(`${(await folder.check()).count}`, "256");
});
