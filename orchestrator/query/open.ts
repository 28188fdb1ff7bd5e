/** Opens the circuit of a certificate folder or of a lone proof. */
import { namesIn } from "../../engines/query/name_lines.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { checkCertificate } from "../../trusted/kernel/certificate.ts";
import type { LinkOutcome } from "../../trusted/kernel/link.ts";
import { INPUT_FILE } from "../../trusted/kernel/manifest.ts";
import { checkProofFile } from "../../trusted/links/lone_proof.ts";
import { lineageOf } from "../../trusted/queries/lineage.ts";
import type { ReadingFlags } from "../../trusted/kernel/formula/reading.ts";
import type { Input } from "../../trusted/kernel/formula/input.ts";
import { statIfPresent } from "../files.ts";
import type { Opened } from "./opened.ts";

export interface OpenOptions extends ReadingFlags {
  readonly proof?: string;
  readonly jobs?: number;
  /** Says how to put the question to this formula instead. */
  remedyFor(formula: string, reading: ReadingFlags): string;
  warn(text: string): void;
}

interface Checked {
  readonly input: Input;
  readonly saved: Uint8Array;
  readonly outcomes: readonly LinkOutcome[];
  readonly remedy: string;
}

/** False for a formula that has yet to be certified. */
export function isCertificate(path: string, proof?: string): boolean {
  return proof !== undefined || (statIfPresent(path)?.isDirectory ?? false);
}

async function check(path: string, options: OpenOptions): Promise<Checked> {
  const { proof, jobs, ignoreHeader, defaultWeight, intBits, remedyFor } = options;
  const reading = { ignoreHeader, defaultWeight, intBits };
  if (proof !== undefined) {
    const checked = await checkProofFile({ formula: path, proof }, { ...reading, jobs, needsCircuit: true });
    return { ...checked, outcomes: [checked.outcome], remedy: remedyFor(path, reading) };
  }
  const checked = await checkCertificate(path, { ...reading, jobs, needsCircuit: true });
  if (checked.misreading !== undefined) {
    const remedy = remedyFor(`${path.replace(/\/+$/, "")}/${INPUT_FILE}`, reading);
    throw new InputError(`${checked.misreading}; give the same flags as the maker, or ${remedy}`, { file: path });
  }
  return { ...checked, remedy: remedyFor(`${path.replace(/\/+$/, "")}/${INPUT_FILE}`, reading) };
}

/** Throws unless the checker accepts the whole chain. */
export async function openCertificate(path: string, options: OpenOptions): Promise<Opened> {
  const { input, saved, outcomes, remedy } = await check(path, options);
  const { problem, userVariables, notes, warnings, trusted } = input;
  warnings.forEach((text) => options.warn(text));
  const lineage = lineageOf(problem, outcomes);
  if (lineage !== undefined) {
    return { problem, userVariables, named: await namesIn(saved, input), notes, warnings, trusted, lineage, remedy };
  }
  throw new InputError(`this certificate holds no circuit to ask; ${remedy}`, { file: options.proof ?? path });
}
