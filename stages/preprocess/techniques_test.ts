import assert from "node:assert/strict";
import * as fc from "fast-check";
import { andClauses, gateSketches, xorClauses } from "../../dev/testing/gates.ts";
import { mutated, mutations } from "../../dev/testing/mutations.ts";
import { bruteForce, problemOf, projectedModels, sketches } from "../../dev/testing/problems.ts";
import { compile } from "../../engines/compile/compiler.ts";
import { primalGraph } from "../../engines/decompose/graph.ts";
import { minFill } from "../../engines/decompose/min_fill.ts";
import { boundsFor, Eliminator, SAFE_BOUNDS } from "../../engines/preprocess/eliminate.ts";
import { DefinedEliminator } from "../../engines/preprocess/eliminate_defined.ts";
import { recoverGates } from "../../engines/preprocess/gates.ts";
import { eliminate, findSupport, preprocess, showDefined, simplify } from "../../engines/preprocess/preprocess.ts";
import { probe } from "../../engines/preprocess/probe.ts";
import { satProbe } from "../../engines/preprocess/sat_probe.ts";
import { Simplifier } from "../../engines/preprocess/simplifier.ts";
import { sparsify } from "../../engines/preprocess/sparsify.ts";
import { vivify } from "../../engines/preprocess/vivify.ts";
import { WorkingFormula } from "../../engines/preprocess/working_formula.ts";
import { MemorySink, memorySource } from "../../trusted/base/bytes.ts";
import { Rejection } from "../../trusted/kernel/rejection.ts";
import { replay } from "../../trusted/queries/origins.ts";
import { checkScpog } from "../../trusted/links/scpog/check.ts";
import { clauseAt } from "../../trusted/kernel/formula/problem.ts";
import { shownVariables } from "../../trusted/links/shared/shown_variables.ts";

const TYPES = ["mc", "wmc", "pmc", "pwmc"];
const AMPLE = 1e7;

const TECHNIQUES = {
  tidy: (simplifier) => simplifier.tidy(),
  probe: ({ formula }) => probe(formula, AMPLE),
  vivify: ({ formula }) => vivify(formula, AMPLE),
  sweep: ({ formula }) => satProbe(formula, AMPLE, { shortening: true, conflicts: 100 }),
  sparsify: ({ formula }) => sparsify(formula, AMPLE, { conflicts: 100, blocked: false }),
  sparsifyBlocked: ({ formula }) => sparsify(formula, AMPLE, { conflicts: 100, blocked: true }),
  blocked: (simplifier) => simplifier.removeBlocked(),
  eliminateSafely: (simplifier) => simplifier.eliminate(SAFE_BOUNDS),
  eliminate: (simplifier) => simplifier.eliminate(boundsFor(16)),
  eliminateDefined: (simplifier) => simplifier.eliminateDefined(6, AMPLE),
  add: (simplifier) => simplifier.addVariables(),
  hide: (simplifier) => simplifier.hideDefined(),
  showLocally: (simplifier) => simplifier.showLocallyDefined(),
  show: (simplifier) => simplifier.showDefined(),
};

const ENGINES = {
  simplify,
  showDefined,
  findSupport: (problem, proof, effort) => findSupport(problem, proof, recoverGates(problem), effort),
  eliminate: (problem, proof, effort) => eliminate(problem, proof, 4, effort),
  compiling: (problem, proof, effort) =>
    preprocess(problem, proof, { goal: "compiling", effort, gates: recoverGates(problem) }),
  hashing: (problem, proof, effort) =>
    preprocess(problem, proof, { goal: "hashing", effort, gates: recoverGates(problem) }),
};

const inTurn = (names, added = 0) => (problem, proof) => {
  const simplifier = new Simplifier(new WorkingFormula(problem, proof, added), 1);
  for (const name of names) TECHNIQUES[name](simplifier);
  return simplifier.formula.finish();
};

/** Runs an engine, and demands that the checker derives the very problem that it returns. */
function checked(problem, engine, effort = 1) {
  const proof = new MemorySink();
  const reduced = engine(problem, proof, effort);
  const reduction = replay(problem, memorySource(proof.bytes()), "steps");
  assert.deepEqual(reduction.problem, reduced);
  return { ...reduction, text: proof.text() };
}

const problems = (type) =>
  fc.oneof({ weight: 3, arbitrary: gateSketches(type, 11) }, { weight: 1, arbitrary: sketches(type) });
const orders = fc.array(fc.noBias(fc.constantFrom(...Object.keys(TECHNIQUES))), { minLength: 1, maxLength: 6 });

for (const type of TYPES) {
  Deno.test(`techniques in any order keep the ${type} count and satisfiability`, () => {
    const steps = new Set();
    const property = fc.property(problems(type), orders, (sketch, names) => {
      const problem = problemOf(sketch);
      const { problem: reduced, text } = checked(problem, inTurn(names));
      assert.deepEqual(bruteForce(reduced), bruteForce(problem));
      for (const line of text.trim().split("\n")) steps.add(line[0]);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
    assert.deepEqual([..."abdefhlstu", ...(type.startsWith("p") ? "r" : "")].filter((step) => !steps.has(step)), []);
  });

  Deno.test(`so does each stage's engine for ${type}, wherever its budget ends`, () => {
    const engines = fc.noBias(fc.constantFrom(...Object.keys(ENGINES)));
    const efforts = fc.noBias(fc.constantFrom(0, 1e-5, 4e-5, 2e-4, 1, 1));
    const property = fc.property(problems(type), engines, efforts, (sketch, name, effort) => {
      const problem = problemOf(sketch);
      assert.deepEqual(bruteForce(checked(problem, ENGINES[name], effort).problem), bruteForce(problem));
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });
}

/** Too wide to look easy, so that B+E goes through its rounds. Where gates are left whole, it is a circuit. */
const wideProblems = fc.noBias(fc.array(fc.nat(), { minLength: 900, maxLength: 900 })).map((dice) => {
  let next = 0;
  const roll = (sides) => dice[next++ % dice.length] % sides;
  const literals = (count, below) => Array.from({ length: count }, () => (1 + roll(below)) * (roll(2) ? 1 : -1));
  const [inputs, variables, isCircuit] = [17, 80, roll(2) === 0];
  const clauses = [];
  for (let output = inputs + 1; output <= variables; output++) {
    const gate = (roll(3) ? andClauses : xorClauses)(output, literals(2, output - 1));
    clauses.push(...gate.filter(() => isCircuit || roll(4)));
  }
  for (let count = 0; count < 45; count++) clauses.push(literals(4, variables));
  const shown = Array.from({ length: inputs }, (_, index) => index + 1);
  return problemOf({ variables, clauses, shown, weights: [[1, 0, 1], [-2, -3, 2], [3, 5, 1], [-3, 5, 1]] });
});

Deno.test("rounds of B+E keep the count that compiling the unchanged formula certifies", async () => {
  const verdictOf = async (problem) => {
    const proof = new MemorySink();
    compile(problem, proof);
    return (await checkScpog(problem, memorySource(proof.bytes()))).verdict;
  };
  const property = fc.asyncProperty(wideProblems, fc.constantFrom(1, 0.01), async (problem, effort) => {
    assert.deepEqual(await verdictOf(checked(problem, ENGINES.compiling, effort).problem), await verdictOf(problem));
  });
  await fc.assert(property, { seed: 6, numRuns: 6 });
});

Deno.test("simplify keeps a chain of gates narrow", () => {
  const length = 200;
  const clauses = Array.from({ length }, (_, index) => andClauses(-(2 * index + 3), [2 * index + 1, 2 * index + 2]))
    .flat();
  const shown = Array.from({ length }, (_, index) => 2 * index + 2);
  const { problem } = checked(
    problemOf({ variables: 2 * length + 1, clauses: [...clauses, [2 * length + 1], [1]], shown }),
    simplify,
  );
  const graph = primalGraph(problem.clauses, problem.variables);
  assert.ok(problem.variables > length && minFill(graph, { random: () => 0, tickLimit: AMPLE }).width <= 2);
});

/** Replays steps under whatever conclusion they lead to. */
function replayedIfAccepted(problem, steps) {
  const attempt = (claim) => replay(problem, memorySource(`${steps}\nq ${claim}\n`), "steps").problem;
  try {
    return attempt("-1 -1 0");
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    const derived = error.message.match(/than claimed: (.*)$/);
    return derived ? attempt(derived[1]) : undefined;
  }
}

Deno.test("a proof that is changed, or used on a changed problem, is rejected or still right", () => {
  const outcomes = { accepted: 0, rejected: 0 };
  const property = fc.property(
    gateSketches("pwmc", 8),
    orders,
    fc.array(mutations, { minLength: 8 }),
    (sketch, names, changes) => {
      const steps = checked(problemOf(sketch), inTurn(names)).text.replace(/\nq .*\n$/, "");
      for (const change of changes) {
        const variable = 1 + change[1] % sketch.variables;
        const toggled = sketch.shown.includes(variable)
          ? sketch.shown.filter((v) => v !== variable)
          : [...sketch.shown, variable];
        const flipped = sketch.clauses.map((clause, i) =>
          i === change[2] % sketch.clauses.length ? clause.with(0, -clause[0]) : clause
        );
        const variants = [
          [sketch, mutated(steps, change)],
          [{ ...sketch, shown: toggled }, steps],
          [{ ...sketch, clauses: flipped }, steps],
          [{ ...sketch, weights: [...sketch.weights, [variable, 7, 1]] }, steps],
        ];
        for (const [changed, text] of variants) {
          const reduced = replayedIfAccepted(problemOf(changed), text);
          outcomes[reduced ? "accepted" : "rejected"]++;
          if (reduced) assert.deepEqual(bruteForce(reduced), bruteForce(problemOf(changed)));
        }
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 120 });
  assert.ok(outcomes.accepted > 500 && outcomes.rejected > 500, JSON.stringify(outcomes));
});

Deno.test("each variable's fate holds in every model", () => {
  const kinds = new Set();
  const property = fc.property(gateSketches("mc", 9), orders, (sketch, names) => {
    const problem = problemOf(sketch);
    const { problem: reduced, origins } = checked(problem, inTurn(names));
    const holds = (model, literal) => ((model >> (Math.abs(literal) - 1)) & 1) === Number(literal > 0);
    const fates = [...shownVariables(problem)].map((variable) => ({ variable, ...origins.fateOf(variable) }));
    const kept = fates.filter(({ kind }) => kind === "kept");
    for (const { kind } of fates) kinds.add(kind);
    const before = [...projectedModels(problem)];
    for (const { variable, kind, value, literal } of fates) {
      if (kind === "fixed") assert.ok(before.every((model) => holds(model, variable) === value));
      if (kind === "free") assert.ok(before.every((model) => holds(model, variable) === holds(model, literal)));
    }
    assert.deepEqual(
      new Set([...projectedModels(reduced)].map((model) => `${kept.map(({ literal }) => holds(model, literal))}`)),
      new Set(before.map((model) => `${kept.map(({ variable }) => holds(model, variable))}`)),
    );
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
  assert.equal(kinds.size, 4);
});

Deno.test("the support is minimal, and all that it defines is shown again", () => {
  const property = fc.property(gateSketches("pmc", 10), (sketch) => {
    const { problem: support } = checked(problemOf(sketch), ENGINES.findSupport);
    const { problem: extended } = checked(support, showDefined);
    const countWithToggled = (problem, variable) =>
      projectedModels({ ...problem, shown: problem.shown.with(variable, 1 - problem.shown[variable]) }).size;
    const count = projectedModels(support).size;
    if (count === 0) return;
    for (let variable = 1; variable <= support.variables; variable++) {
      if (support.shown[variable]) assert.ok(countWithToggled(support, variable) < count);
      if (!extended.shown[variable]) assert.ok(countWithToggled(extended, variable) > count);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

Deno.test("each technique finds what it is for", () => {
  const result = (names, clauses, shown) => {
    const { problem, origins } = checked(problemOf({ variables: 6, clauses, shown }), inTurn(names));
    const earlier = (literal) => Math.sign(literal) * origins.earlier[Math.abs(literal)];
    return Array.from({ length: problem.clauses.count }, (_, index) => {
      return [...clauseAt(problem.clauses, index)].map(earlier).sort((a, b) => Math.abs(a) - Math.abs(b)).join(" ");
    }).sort();
  };
  const unless = (literal, clauses) => clauses.map((clause) => [literal, ...clause]);
  const contradiction = [[2, 3], [2, -3], [-2, 4], [-2, -4]];
  assert.deepEqual(result(["tidy"], [[1, 2], [1, 2, 3], [-1, 2, 4]]), ["1 2", "2 4"]);
  assert.deepEqual(result(["tidy"], [[-1, 2], [-2, 3], [-3, 1], [3, 4]]), ["1 4"]);
  assert.deepEqual(result(["probe"], [[-1, 2], [-1, 3], [-2, -3], [1, 4, 5]]), ["-2 -3", "4 5"]);
  assert.deepEqual(result(["vivify"], [[-1, 2], [-2, 3], [-1, 3, 4]]), ["-1 2", "-2 3"]);
  assert.deepEqual(result(["sweep", "tidy"], [...unless(1, contradiction), [-1, 5, 6]]), ["5 6"]);
  assert.ok(!result(["sparsify"], [[1, 5, 6], ...unless(1, contradiction)]).includes("1 5 6"));
  assert.deepEqual(result(["blocked"], [...andClauses(3, [1, 2]), [3, 4]], [1, 2, 4]), ["1 -3", "2 -3", "3 4"]);
  assert.deepEqual(result(["eliminate"], [...andClauses(3, [1, 2]), [3, 4]]), ["1 4", "2 4"]);
});

Deno.test("a variable goes that only the whole formula defines, and none stays hidden", () => {
  // 1 is 2 or 3, but its own clauses leave it open where both hold, which only the clauses over 4 rule out.
  const clauses = [[-1, 2, 3], [1, -2, 3], [1, 2, -3], [-2, -3, 4, 5], [-2, -3, -4, 5], [-2, -5, 4], [-3, -5, -4]];
  const weights = [2, 3, 4, 5].map((variable) => [variable, variable, 1]);
  const problem = problemOf({ variables: 5, clauses, weights });
  const { problem: reduced, origins } = checked(problem, (given, proof) => {
    const space = new WorkingFormula(given, proof);
    const bounds = { ...boundsFor(0), keepWidth: "none" };
    assert.equal(new Eliminator(space).run(bounds, AMPLE), 0);
    new DefinedEliminator(space, new Eliminator(space)).round(bounds, { budget: AMPLE, conflicts: 100 });
    return space.finish();
  });
  assert.deepEqual(origins.fateOf(1), { kind: "removed" });
  assert.deepEqual([reduced.type, bruteForce(reduced)], ["wmc", bruteForce(problem)]);
});

for (const type of TYPES) {
  Deno.test(`a variable that is added for a product of clauses keeps the ${type} count, whatever follows`, () => {
    const signs = fc.array(fc.constantFrom(1, -1), { minLength: 11, maxLength: 11 });
    let added = 0;
    const property = fc.property(sketches(type, 11), signs, fc.boolean(), orders, (sketch, sign, isLong, names) => {
      const signed = (variables) => variables.map((variable) => variable * sign[variable - 1]);
      const product = [1, 2, 3, 4, 5].flatMap((first) =>
        [6, 7, 8, 9, 10].map((second) => signed([first, second, ...(isLong && second > 7 ? [11] : [])]))
      );
      const shown = sketch.shown && [...new Set([...sketch.shown, 1, 2, 3, 4, 5])];
      const clauses = [...product, product[3], ...sketch.clauses.slice(0, 3)];
      const problem = problemOf({ ...sketch, variables: 11, shown, clauses });
      const { problem: reduced, text } = checked(problem, inTurn(["add", ...names], 2));
      assert.deepEqual(bruteForce(reduced), bruteForce(problem));
      if (/^s 12 /m.test(text)) added++;
    });
    fc.assert(property, { seed: 7, numRuns: 60 });
    assert.ok(added > 40, `${added}`);
  });
}

Deno.test("B+E adds variables where they narrow the formula, and the count stays that of the closed form", async () => {
  // In a row of groups, no two neighbours both have a true variable.
  const [groups, size] = [8, 30];
  const members = (group) => Array.from({ length: size }, (_, index) => group * size + index + 1);
  const clauses = Array.from({ length: groups - 1 }, (_, group) => group)
    .flatMap((group) => members(group).flatMap((a) => members(group + 1).map((b) => [-a, -b])));
  const { problem } = checked(problemOf({ variables: groups * size, clauses }), ENGINES.compiling, 2);
  assert.ok(problem.variables > groups * size && problem.clauses.count < clauses.length / 10);
  let [empty, used] = [1n, 0n];
  for (let group = 0; group < groups; group++) [empty, used] = [empty + used, empty * (2n ** BigInt(size) - 1n)];
  const proof = new MemorySink();
  compile(problem, proof);
  assert.equal(`${(await checkScpog(problem, memorySource(proof.bytes()))).verdict.count}`, `${empty + used}`);
});

Deno.test("a long circuit of gates vanishes into the factor", () => {
  const inputs = 300;
  const clauses = Array.from({ length: 3000 }, (_, index) => {
    const gate = index % 3 === 0 ? xorClauses : andClauses;
    return gate(inputs + index + 1, [inputs + index, -(1 + (index * 7919) % (inputs + index - 1))]);
  }).flat();
  for (const engine of [simplify, ENGINES.hashing]) {
    const { problem } = checked(problemOf({ variables: 100_000, clauses }), engine);
    assert.deepEqual([problem.variables, `${problem.factor}`], [0, `${2n ** 97_000n}`]);
  }
});
