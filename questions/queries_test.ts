import assert from "node:assert/strict";
import * as fc from "fast-check";
import { compiled, holds, pathsOf } from "../dev/testing/circuits.ts";
import { gateSketches } from "../dev/testing/gates.ts";
import { hardSquareClauses } from "../dev/testing/hard_squares.ts";
import { clausesOf, linearSketches, opbText } from "../dev/testing/linear.ts";
import { problemOf, projectedModels, sketches } from "../dev/testing/problems.ts";
import { AMPLE_COST, plannedProblems } from "../dev/testing/random_plan.ts";
import { readCircuit } from "../engines/circuits/circuit_reader.ts";
import { proveLinear } from "../engines/linear/prove.ts";
import { preprocess, simplify } from "../engines/preprocess/preprocess.ts";
import { randomSide } from "../engines/query/models.ts";
import { circuitOf } from "../orchestrator/query/opened.ts";
import { MemorySink, memorySource } from "../trusted/base/bytes.ts";
import { SKOLEM } from "../trusted/kernel/formula/circuit.ts";
import { decimalOf } from "../trusted/kernel/formula/decimal.ts";
import { weightOf } from "../trusted/kernel/formula/problem.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";
import { readDimacs } from "../trusted/languages/dimacs/parser.ts";
import { parse } from "../trusted/languages/opb/read.ts";
import { checkLink } from "../trusted/links/linear/link.ts";
import { shownVariables } from "../trusted/links/shared/shown_variables.ts";
import { lineageOf } from "../trusted/queries/lineage.ts";
import { replay } from "../trusted/queries/origins.ts";
import { Queries } from "./queries.ts";

const TYPES = ["mc", "wmc", "pmc", "pwmc"];
const anySketch = (size) => fc.oneof(...TYPES.flatMap((type) => [sketches(type, size), gateSketches(type, size)]));

/** Checks a chain of reductions with these goals and a compilation, and opens its circuit. */
function open(problem, goals = [], userVariables = problem.variables) {
  const outcomes = [];
  let current = problem;
  for (const goal of goals) {
    const proof = new MemorySink();
    const { kept } = goal === "simplify" ? simplify(current, proof, 1) : preprocess(current, proof, { goal });
    outcomes.push(replay(current, memorySource(proof.bytes()), "steps", true));
    current = { ...outcomes.at(-1).problem, kept };
  }
  const lineage = lineageOf(problem, [...outcomes, compiled(current)]);
  return new Queries(circuitOf({ problem, userVariables, named: [], lineage, remedy: "ask the formula" }));
}

const sum = (rows) => rows.reduce((total, { weight }) => total.plus(weight), Rational.ZERO);
const sorted = (models) => [...models].map((model) => `${model.toSorted((a, b) => Math.abs(a) - Math.abs(b))}`).sort();

/** The models that meet the conditions, with their weights, by exhaustive search. */
function truth(problem, { assume = [], uniform = false, weights = {} } = {}) {
  const weigh = (literal) => {
    const given = weights[Math.abs(literal)]?.[+(literal < 0)];
    if (given !== undefined) return Rational.of(...given.split("/").map(BigInt));
    return uniform ? Rational.ONE : weightOf(problem, literal);
  };
  return [...projectedModels(problem)].filter((bits) => assume.every((literal) => holds(bits, literal))).map((bits) => {
    const model = Array.from(shownVariables(problem), (variable) => holds(bits, variable) ? variable : -variable);
    return { model, weight: model.reduce((product, literal) => product.times(weigh(literal)), Rational.ONE) };
  });
}

const moves = fc.array(fc.noBias(fc.nat(99_999)), { minLength: 5, maxLength: 5 });

function conditionsFrom(problem, [shape, ...picks]) {
  const shown = shownVariables(problem);
  if (shown.length === 0) return {};
  const variable = (pick) => shown[(pick >> 4) % shown.length];
  return {
    assume: picks.slice(0, shape % 3).map((pick) => pick & 1 ? variable(pick) : -variable(pick)),
    uniform: (shape >> 2) % 4 === 0,
    weights: Object.fromEntries(
      picks.slice(2, 2 + (shape >> 4) % 3).map((p) => [variable(p), [`${p % 5 - 1}/2`, `${p % 4}/3`]]),
    ),
  };
}

/** Each asserts one query's answer against the truth. */
const CHECKS = {
  count(queries, problem, conditions) {
    assert.equal(queries.count(conditions), `${sum(truth(problem, conditions))}`);
  },
  marginals(queries, problem, conditions, variables = [...shownVariables(problem)]) {
    const rows = truth(problem, conditions);
    if (sum(rows).numerator === 0n) {
      return assert.throws(() => queries.marginals(conditions), /total weight is 0|ask the formula/);
    }
    const share = (variable) => `${sum(rows.filter(({ model }) => model.includes(variable))).dividedBy(sum(rows))}`;
    assert.deepEqual([...queries.marginals({ ...conditions, variables })], variables.map((v) => [v, share(v)]));
  },
  oneMarginal(queries, problem, conditions) {
    CHECKS.marginals(queries, problem, conditions, [...shownVariables(problem)].slice(-1));
  },
  models(queries, problem, { assume }) {
    assert.deepEqual(sorted(queries.models({ assume })), sorted(truth(problem, { assume }).map(({ model }) => model)));
  },
  mostProbable(queries, problem, conditions) {
    const rows = truth(problem, conditions).sort((a, b) => b.weight.compare(a.weight));
    const best = queries.mostProbable(conditions);
    assert.equal(best?.weight, rows[0]?.weight.toString());
    if (best) assert.equal(`${rows.find(({ model }) => `${model}` === `${best.model}`).weight}`, best.weight);
  },
  mostProbableValues(queries, problem, conditions) {
    for (const step of [2, 3]) {
      const variables = [...shownVariables(problem)].filter((variable) => variable % step !== 0).reverse();
      const valuesIn = ({ model }) => `${variables.map((v) => model.includes(v) ? v : -v)}`;
      const groups = Map.groupBy(truth(problem, conditions), valuesIn);
      const [greatest] = Array.from(groups.values(), sum).sort((a, b) => b.compare(a));
      const best = queries.mostProbable({ ...conditions, variables });
      assert.equal(best?.weight, greatest?.toString());
      if (best) assert.equal(`${sum(groups.get(`${best.model}`))}`, best.weight);
    }
  },
  samples(queries, problem, conditions) {
    const possible = sorted(
      truth(problem, conditions).filter(({ weight }) => weight.numerator > 0n).map(({ model }) => model),
    );
    if (possible.length === 0) {
      return assert.throws(() => queries.samples(conditions), /total weight is 0|negative|ask the formula/);
    }
    for (const model of queries.samples({ ...conditions, seed: 1 }).take(5)) assert.ok(possible.includes(`${model}`));
  },
  semiring(queries, problem, conditions) {
    // In the semiring of lists of weighted terms, nothing is lost: any other semiring's value follows from this one.
    const terms = queries.evaluate({
      zero: [],
      one: [{ model: [], weight: Rational.ONE }],
      plus: (a, b) => [...a, ...b],
      times: (a, b) =>
        a.flatMap((x) => b.map((y) => ({ model: [...x.model, ...y.model], weight: x.weight.times(y.weight) }))),
      label: (literal, weight) => [{ model: [literal], weight }],
    }, conditions);
    const texts = (rows) => rows.map(({ model, weight }) => `${sorted([model])} ${weight}`).sort();
    assert.deepEqual(texts(terms), texts(truth(problem, conditions)));
  },
  witness(queries, problem, { assume = [] }) {
    const witness = queries.witness({ assume });
    assert.equal(witness === undefined, truth(problem, { assume }).length === 0);
    if (witness === undefined) return;
    const whole = { ...problem, shown: new Uint8Array(problem.variables + 1).fill(1, 1) };
    assert.equal(witness.length, problem.variables);
    assert.equal(truth(whole, { assume: [...witness, ...assume] }).length, 1);
  },
  async export(queries, problem) {
    for (const format of ["c2d", "d4"]) {
      const sink = new MemorySink();
      queries.export(sink, { format });
      const { circuit } = await readCircuit(sink.bytes(), "export", problem);
      // Paths that are whole models, one each, show at once that it is smooth, decomposable and deterministic.
      assert.deepEqual(sorted(pathsOf(circuit)), sorted(truth(problem).map(({ model }) => model)));
    }
  },
  async unsmoothedExport(queries, problem) {
    const sink = new MemorySink();
    queries.export(sink, { format: "d4", smooth: false });
    const { circuit } = await readCircuit(sink.bytes(), "export", problem);
    const completed = pathsOf(circuit).flatMap((path) =>
      shownVariables(problem).filter((v) => !path.includes(v) && !path.includes(-v))
        .reduce((paths, v) => paths.flatMap((one) => [[...one, v], [...one, -v]]), [path])
    );
    assert.deepEqual(sorted(completed), sorted(truth(problem).map(({ model }) => model)));
  },
  backbone(queries, problem, { assume }) {
    const models = truth(problem, { assume }).map(({ model }) => model);
    if (models.length === 0) return assert.throws(() => queries.backbone({ assume }), /no model|ask the formula/);
    const always = (sign) => [...shownVariables(problem)].filter((v) => models.every((one) => one.includes(sign * v)));
    assert.deepEqual(queries.backbone({ assume }), { core: always(1), dead: always(-1) });
  },
};

/** Runs every check on random problems. By check: how often it was answered, and refused for preprocessing. */
async function runChecks(goals, runs, keepsAll = false) {
  const tally = Object.fromEntries(Object.keys(CHECKS).map((name) => [name, { answered: 0, refused: 0 }]));
  const property = fc.asyncProperty(anySketch(8), moves, async (sketch, moves) => {
    const problem = problemOf(sketch);
    const queries = open({ ...problem, kept: keepsAll ? [...shownVariables(problem)] : undefined }, goals);
    const conditions = conditionsFrom(problem, moves);
    const weights = [...conditions.uniform ? [] : sketch.weights ?? [], ...Object.values(conditions.weights ?? {})];
    for (const [name, check] of Object.entries(CHECKS)) {
      try {
        await check(queries, problem, conditions);
        tally[name].answered++;
      } catch (error) {
        if (error.name !== "InputError") throw error;
        if (/ask the formula/.test(error.message)) tally[name].refused++;
        else {assert.ok(
            /negative weight/.test(error.message) && weights.some((row) => row[1] < 0 || row[0][0] === "-"),
            error,
          );}
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: runs });
  return Object.entries(tally);
}

Deno.test("every query agrees with brute force", async () => {
  for (const [name, { answered, refused }] of await runChecks([], 250)) {
    assert.ok(answered > 150 && refused === 0, name);
  }
});

const CHAINS = [["simplify", "compiling"], ["hashing", "compiling"]];

Deno.test("after preprocessing, a query agrees with brute force or says what to ask instead", async () => {
  for (const goals of CHAINS) {
    for (const [name, { answered, refused }] of await runChecks(goals, 250)) {
      assert.ok(answered > 80 && refused > 0, name);
    }
  }
});

Deno.test("where preprocessing keeps the shown variables, no query is refused", async () => {
  for (const goals of CHAINS) {
    for (const [name, { answered, refused }] of await runChecks(goals, 200, true)) {
      assert.ok(answered > 120 && refused === 0, name);
    }
  }
});

Deno.test("every query on a search or a sweep of linear constraints agrees with brute force", async () => {
  const sketch = fc.oneof(...TYPES.map((type) => linearSketches(type, 6)));
  const property = fc.asyncProperty(sketch, moves, fc.constantFrom("auto", "search"), async (sketch, moves, method) => {
    const { problem } = parse(opbText(sketch), { file: "f" }).asConstraints();
    const proof = new MemorySink();
    proveLinear(problem, proof, { method, memoryBytes: 1e9 });
    const context = { open: () => memorySource(proof.bytes()), needsCircuit: true };
    const lineage = lineageOf(problem, [checkLink(problem, { files: {} }, context)]);
    const queries = new Queries(
      circuitOf({ problem, userVariables: problem.variables, named: [], lineage, remedy: "" }),
    );
    const asClauses = clausesOf(sketch);
    for (const check of Object.values(CHECKS)) {
      try {
        await check(queries, asClauses, conditionsFrom(problem, moves));
      } catch (error) {
        assert.match(error.message, /^cannot .* negative weight/, error);
      }
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 250 });
});

Deno.test("a circuit that is not the formula's gives out no model", () => {
  const [problem, other] = [[[1, 2]], [[-1], [-2]]].map((clauses) => problemOf({ variables: 2, clauses }));
  const lineage = lineageOf(other, [compiled(other)]);
  const queries = new Queries(circuitOf({ problem, userVariables: 2, named: [], lineage, remedy: "" }));
  const asks = [() => queries.samples().next(), () => queries.models().next(), () => queries.witness()];
  for (const ask of [...asks, () => queries.mostProbable()]) assert.throws(ask, /breaks clause 1/);
});

Deno.test("an export with Skolem literals, smooth or not, has only paths that satisfy every clause", async () => {
  let skolemNodes = 0;
  const property = fc.asyncProperty(
    sketches("pmc", 7),
    fc.constantFrom("c2d", "d4"),
    fc.boolean(),
    async (sketch, format, smooth) => {
      const problem = problemOf(sketch);
      const sink = new MemorySink();
      open(problem).export(sink, { format, smooth, skolem: true });
      const { circuit } = await readCircuit(sink.bytes(), "export", problem);
      skolemNodes += circuit.kinds.filter((kind) => kind === SKOLEM).length;
      const paths = pathsOf({ ...circuit, kinds: circuit.kinds.map((kind) => kind === SKOLEM ? 0 : kind) });
      const isTautology = (clause) => clause.some((literal) => clause.includes(-literal));
      for (const path of paths) {
        assert.ok(
          sketch.clauses.every((c) => isTautology(c) || c.some((l) => path.includes(l))),
        );
      }
      const unassigned = (path) =>
        shownVariables(problem).filter((v) => !path.includes(v) && !path.includes(-v)).length;
      assert.equal(paths.reduce((total, path) => total + 2 ** unassigned(path), 0), projectedModels(problem).size);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 100 });
  assert.ok(skolemNodes > 20);
});

Deno.test("answers leave out the reader's helper variables, and only the count has the factor", () => {
  const text = "p cnf 9 1\nx 1 2 3 4 5 6 7 8 9 0\nc MUST MULTIPLY BY 3\n";
  const { problem, userVariables } = readDimacs(new TextEncoder().encode(text), { file: "xor" });
  assert.ok(problem.variables > 9);
  const queries = open(problem, [], userVariables);
  const models = [...queries.models()];
  assert.equal(new Set(sorted(models)).size, 256);
  assert.ok(models.every((model) => model.length === 9 && model.filter((literal) => literal > 0).length % 2 === 1));
  assert.equal(queries.count({ assume: [1] }), "384");
  assert.equal(queries.marginals().get(9), "1/2");
  assert.throws(() => queries.count({ assume: [10] }), /the formula has no variable 10/);
});

/** Pearson's statistic of samples against weights, in standard deviations (Wilson and Hilferty's normal form). */
function chiSquare(samples, rows) {
  const seen = Map.groupBy(samples, String);
  const number = ({ numerator, denominator }) => Number(numerator) / Number(denominator);
  let statistic = 0;
  for (const { model, weight } of rows) {
    const expected = samples.length * number(weight.dividedBy(sum(rows)));
    statistic += ((seen.get(`${model}`)?.length ?? 0) - expected) ** 2 / expected;
  }
  const variance = 2 / (9 * (rows.length - 1));
  return (Math.cbrt(statistic / (rows.length - 1)) - 1 + variance) / Math.sqrt(variance);
}

Deno.test("uniform and weighted samples pass a chi-square test that each fails against the other's law", () => {
  const clauses = [[1, 2, 3], [-1, 4, 8], [-2, -4, 5], [3, -5, -8], [-3, 6]];
  const weights = [[1, 2, 3], [-1, 1, 3], [5, 3, 2], [7, 1, 2], [-6, 2, 1]];
  const problem = problemOf({ variables: 8, clauses, shown: [1, 2, 3, 4, 5, 6, 7], weights });
  const queries = open(problem);
  for (const conditions of [{}, { uniform: true }, { assume: [-3] }]) {
    const samples = queries.samples({ ...conditions, seed: 7 }).take(12_000).toArray();
    // 3.29 standard deviations either way: a true sampler is outside them for one seed in a thousand.
    assert.ok(Math.abs(chiSquare(samples, truth(problem, conditions))) < 3.29);
    assert.ok(chiSquare(samples, truth(problem, { ...conditions, uniform: !conditions.uniform })) > 10);
    assert.deepEqual(queries.samples({ ...conditions, seed: 7 }).take(50).toArray(), samples.slice(0, 50));
  }
  assert.notDeepEqual(queries.samples().take(50).toArray(), queries.samples().take(50).toArray());
});

Deno.test("a random choice is exact beyond any fixed precision", () => {
  const third = (last) => (length) => new Uint8Array(length).fill(0x55).fill(last, 40);
  assert.equal(randomSide(third(0x54), 1)(1n, 2n, 0), true);
  assert.equal(randomSide(third(0x56), 1)(1n, 2n, 0), false);
});

Deno.test("long clauses and many free variables cost neither stack nor quadratic size, and enumeration is lazy", async () => {
  const size = 3000;
  const clause = Array.from({ length: size }, (_, index) => index + 1);
  const queries = open(problemOf({ variables: 2 * size, clauses: [clause] }));
  const all = 2n ** BigInt(size);
  assert.equal(queries.count({ assume: [-1] }), `${(all / 2n - 1n) * all}`);
  assert.equal(queries.marginals({ variables: [size] }).get(size), `${all / 2n}/${all - 1n}`);
  assert.equal(new Set(sorted(queries.models().take(3))).size, 3);
  const sink = new MemorySink();
  queries.export(sink, { format: "c2d" });
  assert.ok(Number(sink.text().split(" ", 3)[2]) < 30 * size);
  await assert.rejects(queries.picture(), /a picture shows at most 300/);
});

Deno.test("conditions that make no sense are refused with their cause", () => {
  const queries = open(problemOf({ variables: 3, clauses: [[1, 2, 3]], shown: [1, 2] }));
  assert.throws(() => queries.count({ assume: [-3] }), /variable 3 is hidden/);
  assert.throws(() => queries.count({ assume: [0] }), /no variable 0/);
  assert.throws(() => queries.count({ weights: { 3: 0.5 } }), /variable 3 is hidden/);
  assert.throws(() => queries.count({ weights: { "-1": 0.5 } }), /weights go by variable/);
  assert.throws(() => queries.count({ weights: { 1: 2 } }), /outside \[0, 1\]/);
  assert.throws(() => queries.count({ weights: { 1: "half" } }), /weight of variable 1: expected a number/);
  assert.throws(() => queries.marginals({ variables: [-1] }), /-1 is a literal/);
  assert.throws(() => queries.export(new MemorySink(), { format: "toString" }), /"c2d" or "d4"/);
  assert.equal(queries.count({ assume: [1], weights: { 1: 0.1, 2: ["1e-1", 3] } }), "31/100");
});

Deno.test("every method refuses an option that it would ignore or misread", async () => {
  const queries = open(problemOf({ variables: 2, clauses: [[1, 2]] }));
  const semiring = { zero: 0, one: 1, plus: (a, b) => a + b, times: (a, b) => a * b, label: () => 1 };
  const methods = ["count", "marginals", "backbone", "samples", "models", "mostProbable", "witness", "picture"];
  const asks = [
    ...methods.map((name) => [name, (options) => queries[name](options)]),
    ["evaluate", (options) => queries.evaluate(semiring, options)],
    ["export", (options) => queries.export(new MemorySink(), options)],
  ];
  for (const [name, ask] of asks) {
    const refuses = (options, cause) =>
      assert.rejects(async () => await ask(options), { name: "InputError", message: new RegExp(cause) });
    await refuses({ assumptions: [1] }, `^${name} has no option "assumptions"; it takes `);
    for (const options of [[1], 1, "1", null, true, new Set([1]), new Map([["assume", [1]]])]) {
      await refuses(options, `^the options of ${name} must be an object`);
    }
  }
  const wrong = {
    assume: [1, "1", [[1]], [1.5], [null], new Set([1]), null],
    uniform: ["false", 0],
    weights: [0.5, [0.5], { 1: [1, 2, 3] }, { 1: [1] }, { 1: null }, { 1: NaN }, new Map([[[1], 0.5]])],
    variables: [1, [true]],
    seed: ["1", -1, 0.5],
  };
  for (const [key, values] of Object.entries(wrong)) {
    for (const value of values) {
      assert.throws(() => queries.samples({ [key]: value }), new RegExp(`option ${key} of samples must be`));
    }
  }
  assert.throws(() => queries.count({ variables: [1] }), /count has no option "variables"/);
  assert.throws(() => queries.models({ weights: { 1: 0 } }), /models has no option "weights"/);
  assert.throws(() => queries.count({ digits: "3" }), /from 1 to 100000, not "3"/);
  assert.throws(() => queries.export(new MemorySink(), {}), /format of export must be/);
  assert.throws(() => queries.export({ format: "d4" }), /sink of export must be/);
  assert.throws(() => queries.evaluate({ assume: [1] }), /it lacks zero/);
  for (const variable of [-1, 3, "1"]) assert.throws(() => queries.name(variable), /from 1 to 2/);
  for (const model of [{ model: [1] }, [1, 0], [3], [1, -1]]) {
    assert.throws(() => queries.values(model), /a model over/);
  }
  assert.equal(queries.count({ assume: [1], weights: { 2: [3n, "1"] }, digits: undefined }), "4");
});

Deno.test("the most probable values need not be those of the best model, and independent parts are solved apart", () => {
  // In each part, x has one model of weight 3, and -x has four of weight 1.
  const firsts = Array.from({ length: 200 }, (_, part) => 3 * part + 1);
  const clauses = firsts.flatMap((x) => [[-x, x + 1], [-x, x + 2]]);
  const queries = open(problemOf({ variables: 600, clauses, weights: firsts.map((x) => [x, 3, 1]) }));
  assert.ok(queries.mostProbable().model.includes(1));
  assert.deepEqual(queries.mostProbable({ variables: firsts }), {
    model: firsts.map((x) => -x),
    weight: `${4n ** 200n}`,
  });
});

function openTables(problem, plan) {
  const lineage = lineageOf(problem, [{ plan, parameters: { cost: AMPLE_COST } }]);
  const circuit = circuitOf({ problem, userVariables: problem.variables, named: [], lineage, remedy: "" });
  return new Queries(circuit, {}, { bytes: 1 << 22, jobs: 1 });
}

Deno.test("tables give the counts, marginals and samples of brute force, and never a wrong digit", () => {
  const answered = { count: 0, marginals: 0, samples: 0 };
  const property = fc.property(plannedProblems(9), moves, (planned, draws) => {
    const problem = { ...planned.problem, factor: Rational.ONE };
    const [queries, conditions] = [openTables(problem, planned.plan), conditionsFrom(problem, draws)];
    for (const question of Object.keys(answered)) {
      try {
        CHECKS[question](queries, problem, conditions);
        answered[question]++;
      } catch (error) {
        // Negative weights, and for samples slices too, are left to a search.
        if (!/tables give|negative weight/.test(error.message) || question === "count") throw error;
        return;
      }
    }
    const digits = 1 + draws[0] % 10;
    const isRounded = (text, exact) => Rational.ofDecimal(text).equals(Rational.ofDecimal(decimalOf(exact, digits)));
    const rows = truth(problem, conditions);
    assert.ok(isRounded(queries.count({ ...conditions, digits }), sum(rows)));
    for (const [variable, text] of sum(rows).numerator === 0n ? [] : queries.marginals({ ...conditions, digits })) {
      const share = sum(rows.filter(({ model }) => model.includes(variable))).dividedBy(sum(rows));
      assert.ok(isRounded(text, share) && (text === "1") <= (digits === 1 || share.equals(Rational.ONE)), text);
    }
  });
  fc.assert(property, { seed: 28, numRuns: 1000 });
  assert.ok(Object.values(answered).every((count) => count > 200), JSON.stringify(answered));
});

Deno.test("samples from tables are as frequent as their weights say", () => {
  const problem = problemOf({ variables: 4, clauses: hardSquareClauses(2), weights: [[1, 3, 1], [-4, 1, 2]] });
  const rows = truth(problem);
  for (const isDense of [true, false]) {
    const queries = openTables(problem, {
      fixed: [],
      steps: [[1], [2, 3], [4]].map((variables) => ({ variables, isDense })),
    });
    const drawn = Map.groupBy(queries.samples({ seed: 1 }).take(4000), String);
    for (const { model, weight } of rows) {
      const expected = 4000 * decimalOf(weight.dividedBy(sum(rows)), 6);
      assert.ok(Math.abs(drawn.get(`${model}`).length - expected) < 4 * Math.sqrt(expected), `${model}`);
    }
  }
});
