/** Gets the proved checker's count of a file, and lets a result stand only if that is its own. */
import { writeDimacs } from "../../engines/dimacs/writer.ts";
import type { SecondCheck } from "../../stages/api/stage.ts";
import { CURRENT_READING } from "../../trusted/kernel/formula/reading.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";
import { numberedAsWritten } from "../../trusted/kernel/formula_file.ts";
import { readInput } from "../../trusted/languages/input.ts";
import type { ReadOptions } from "../../trusted/languages/language.ts";
import { plainText } from "../../trusted/languages/text.ts";
import type { Answer } from "../request/result.ts";
import { fileSink } from "../../system/files.ts";
import { ProvedProcess, type Ruling } from "./program.ts";
import type { Proof } from "./proofs.ts";

const CHECKER = "proved";

export interface Subject extends ReadOptions {
  /** The user's file, as it was saved. */
  readonly bytes: Uint8Array;
  /** Where to put the text that the checker reads. */
  readonly scratchPath: string;
  /** True for a proof outside a certificate folder, which numbers tautologies too. */
  readonly isLone?: boolean;
}

export interface Opinion {
  readonly ruling: Ruling;
  /** What came between the user's file and the text that the theorem is about. */
  readonly trusted: readonly string[];
  /** The name of each proof that was sent. */
  readonly names: readonly string[];
}

/** Writes one text after another for the checker to try, from the least trust to the most, and says what each takes. */
async function* texts(subject: Subject): AsyncGenerator<string[], void> {
  const { bytes, file, scratchPath, isLone, reading = CURRENT_READING } = subject;
  if (reading === CURRENT_READING) {
    Deno.writeFileSync(scratchPath, bytes);
    yield [];
    const plain = await plainText(bytes, file);
    if (plain !== bytes) {
      Deno.writeFileSync(scratchPath, plain);
      yield ["the proved checker read the file as our reader unpacked and decoded it"];
    }
  }
  const input = await readInput(bytes, subject);
  {
    using text = Deno.createSync(scratchPath);
    writeDimacs(isLone ? numberedAsWritten(input) : input.problem, fileSink(text));
  }
  yield ["the file is outside the proved checker's specification, so it read the DIMACS that our reader made of it"];
}

export async function secondOpinion(
  subject: Subject,
  proofs: Iterable<Proof> | AsyncIterable<Proof>,
): Promise<Opinion> {
  let refusal: Ruling | undefined;
  for await (const trusted of texts(subject)) {
    await using process = new ProvedProcess(subject.scratchPath, !subject.isLone);
    if (await process.readsFormula()) return await opinionOf(process, proofs, trusted);
    refusal = await process.end();
    if ("count" in refusal || !refusal.hasRuled) break;
  }
  throw new Error(`the proved checker read no formula: ${"reason" in refusal! ? refusal.reason : "it gave a count"}`);
}

async function opinionOf(
  process: ProvedProcess,
  proofs: Iterable<Proof> | AsyncIterable<Proof>,
  trusted: readonly string[],
): Promise<Opinion> {
  const names: string[] = [];
  for await (const { name, bytes } of proofs) {
    names.push(name);
    await process.send(bytes, name);
  }
  return { ruling: await process.end(), trusted, names };
}

/** A count in bounded numbers must be within a factor of 1 + ε of the exact one, and any other must equal it. */
function agrees({ count, guarantee }: Answer, exact: string): boolean {
  if (count === undefined || typeof guarantee !== "object" || guarantee.delta > 0) return count === exact;
  const [ours, theirs] = [count, exact].map(Rational.restored);
  const ratio = Rational.ONE.plus(Rational.ofDecimal(`${guarantee.epsilon}`));
  return theirs.compare(ours.dividedBy(ratio)) * theirs.compare(ours.times(ratio)) <= 0;
}

function checkOf({ ruling, names }: Opinion, answer: Answer): SecondCheck {
  if ("count" in ruling) {
    return agrees(answer, ruling.count)
      ? { checker: CHECKER, verdict: "accepted" }
      : { checker: CHECKER, verdict: "rejected", detail: `it counts ${ruling.count}` };
  }
  const detail = ruling.reason.replace(/^proof (\d+)/, (place, number) => names[number - 1] ?? place);
  return { checker: CHECKER, verdict: ruling.hasRuled ? "rejected" : "undecided", detail };
}

/** Our checker's answer with the proved one's beside it. It keeps its count only if the two agree. */
export function countersigned(answer: Answer, opinion: Opinion): Answer {
  const check = checkOf(opinion, answer);
  const secondChecks = [check];
  if (check.verdict === "accepted") {
    return { ...answer, trusted: [...answer.trusted ?? [], ...opinion.trusted], secondChecks };
  }
  return check.verdict === "rejected"
    ? { status: "rejected", message: `${CHECKER} rejects the certificate: ${check.detail}`, secondChecks }
    : { status: "failed", message: `the proved checker gave no verdict: ${check.detail}`, secondChecks };
}
