/** Checks a run of ApproxMC by the rules of CertCheck, and the refutations that CertCheck leaves to another tool. */
import { shareWork } from "../../base/shared_work.ts";
import { hashedDigest } from "../shared/derived_bits.ts";
import { medianEstimate, type Method, MIN_DELTA, MIN_EPSILON, roundCount, threshold } from "../shared/estimate.ts";
import {
  type HashedFormula,
  type Projection,
  randomBytesNeeded,
  roundParities,
  writeHashedProblem,
} from "../shared/hashing.ts";
import { isWeighted, type Problem } from "../../kernel/formula/problem.ts";
import { shownVariables } from "../shared/shown_variables.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import type { Link, LinkContext, LinkOutcome } from "../../kernel/link.ts";
import { Rejection } from "../../kernel/rejection.ts";
import { readFound } from "../../kernel/link_files.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { checkBits } from "./bits.ts";
import { checkCell, checkCopy, type SmallCell } from "./cells.ts";
import { readSolutions } from "./solutions.ts";

/** Proofs of fewer bytes than this, all together, are checked sooner than another thread would start. */
const SHARED_FROM_BYTES = 8 << 20;

/** A round ends with the first `xors` XORs that leave a small cell, whose solutions are `found`, or with none that do. */
type Round = { readonly xors: number; readonly found?: readonly Projection[] };

export async function checkLink(problem: Problem, link: Link, context: LinkContext): Promise<LinkOutcome> {
  if (isWeighted(problem.type) || problem.weights.size > 0) throw new Rejection("hashing cannot count with weights");
  const method = methodOf(link);
  const formula = { variables: problem.variables, clauses: problem.clauses, support: shownVariables(problem) };
  checkCopy(context.find("formula"), (sink) => writeHashedProblem(problem, sink));

  const bits = readFound(context.find("bits"));
  const scanner = new Scanner(context.open("solutions"), link.files.solutions);
  const rounds = readRounds(scanner, { formula, bits, small: threshold(method.epsilon), rounds: roundCount(method) });
  const used = rounds.has(0) ? 0 : randomBytesNeeded(formula.support.length, rounds.size);
  const classicalBytes = randomBytesNeeded(formula.support.length, roundCount({ ...method, rounded: false }));
  // A maker who has seen an auditor's bits must not have two estimates to choose from.
  if (method.rounded && used > 0 && (context.audit?.bits?.bytes.length ?? 0) >= classicalBytes) {
    throw new Rejection("the bits that were handed over suffice for the classical form, and this count is rounded");
  }
  const trust = await checkBits(link, { bits, used, digest: hashedDigest(problem) }, context.audit);

  const cells: SmallCell[] = [];
  for (const [round, { xors, found }] of rounds) {
    if (found === undefined) continue;
    cells.push({
      round,
      xors,
      found,
      formulaFile: context.find(`round-${round}.xnf`),
      proofFile: context.find(`round-${round}.xlrup`),
    });
  }
  const claims = { formula, bits, cells };
  const bytes = cells.reduce((sum, cell) => sum + cell.proofFile.bytes, 0);
  await shareWork({
    tasks: cells.length,
    jobs: context.jobs,
    // In a browser, which starts no helper, this module has no address.
    get helper(): URL {
      return new URL("./cell_worker.ts", import.meta.url);
    },
    setup: claims,
    perform(index: number, recruit: () => void): void {
      if (bytes >= SHARED_FROM_BYTES) recruit();
      checkCell(claims, index);
    },
    deliver(): void {},
  });

  if (rounds.has(0)) {
    const { length } = rounds.get(0)!.found!;
    const count = problem.factor.times(Rational.of(BigInt(length)));
    return { verdict: { count, satisfiable: length > 0, guarantee: "exact", trusted: [] } };
  }
  const ends = Array.from(rounds.values(), ({ xors, found }) => ({ xors, size: found?.length ?? 0 }));
  const count = problem.factor.times(Rational.of(medianEstimate(ends, method, formula.support.length)));
  const guarantee = { epsilon: Math.min(method.epsilon, 1), delta: method.delta };
  return { verdict: { count, satisfiable: true, guarantee, ...trust } };
}

function methodOf({ parameters }: Link): Method {
  const { epsilon, delta, version = 1 } = parameters ?? {};
  if (version !== 1 && version !== 2) throw new Rejection("this release knows versions 1 and 2 of an approx link");
  if (typeof epsilon !== "number" || !(epsilon >= MIN_EPSILON)) {
    throw new Rejection(`epsilon must be a number of at least ${MIN_EPSILON}`);
  }
  if (typeof delta !== "number" || !(delta >= MIN_DELTA && delta < 1)) {
    throw new Rejection(`delta must be a number of at least ${MIN_DELTA}, and below 1`);
  }
  return { epsilon, delta, rounded: version === 2 };
}

/** Checks all solutions. Returns, by number, round 0 if the formula itself is a small cell, and else all the others. */
function readRounds(
  scanner: Scanner,
  { formula, bits, small, rounds }: { formula: HashedFormula; bits: Uint8Array; small: number; rounds: number },
): Map<number, Round> {
  const { support } = formula;
  if (!scanner.nextLine() || scanner.int() !== 0) scanner.reject("round 0 is missing");
  const unhashed = readSolutions(scanner, formula, { parities: [], cell: "round 0" });
  const results = new Map<number, Round>();
  if (unhashed.length < small) results.set(0, { xors: 0, found: unhashed });
  else if (bits.length < randomBytesNeeded(support.length, rounds)) {
    throw new Rejection(`${rounds} rounds need ${randomBytesNeeded(support.length, rounds)} random bytes`);
  }
  for (let round = 1; round <= rounds && !results.has(0); round++) {
    if (!scanner.nextLine()) scanner.reject(`round ${round} of ${rounds} is missing`);
    const xors = scanner.int();
    if (xors < 1 || xors > support.length) scanner.reject(`m is ${xors} in round ${round}, not 1 to ${support.length}`);
    const parities = roundParities(support, bits, { round, xors: Math.min(xors, support.length - 1) });
    const large = { parities: parities.slice(0, xors - 1), cell: `round ${round} with ${xors - 1} XORs` };
    const shown = readSolutions(scanner, formula, large).length;
    if (shown < small) scanner.reject(`m is too large: ${large.cell} shows only ${shown} of ${small} solutions`);
    const cell = `round ${round} with ${xors} XORs`;
    const found = readSolutions(scanner, formula, { parities, cell });
    if (xors === support.length) results.set(round, { xors });
    else if (found.length < small) results.set(round, { xors, found });
    else scanner.reject(`m is too small: ${cell} has ${found.length} solutions, not fewer than ${small}`);
  }
  if (scanner.nextLine()) scanner.reject("there are more rounds than epsilon and delta call for");
  return results;
}
