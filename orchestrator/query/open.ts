/** Opens the circuit of a certificate folder or of a lone proof. */
import { InputError } from "../../trusted/base/errors.ts";
import { checkCertificate } from "../../trusted/kernel/certificate.ts";
import { type ReadingFlags, readingIn } from "../../trusted/kernel/formula/reading.ts";
import { INPUT_FILE } from "../../trusted/kernel/manifest.ts";
import { checkProofFile } from "../../trusted/links/lone_proof.ts";
import { lineageOf } from "../../trusted/queries/lineage.ts";
import { describeInput, type Opened } from "./opened.ts";

export interface OpenOptions extends ReadingFlags {
  readonly proof?: string;
  readonly jobs?: number;
  /** Says how to put the question to this formula instead. */
  remedyFor(formula: string): string;
}

/** The checker has accepted the certificate, which has neither a circuit nor a plan of tables for the whole formula. */
export class NoCircuit extends InputError {}

/** Throws unless the checker accepts the whole chain, and it is about the file as the caller reads it. */
export async function openCertificate(path: string, options: OpenOptions): Promise<Opened> {
  const { proof, jobs, remedyFor } = options;
  const checking = { ...readingIn(options), jobs, needsCircuit: true };
  const { input, saved, outcomes, misreading } = proof === undefined
    ? await checkCertificate(path, checking)
    : await checkProofFile({ formula: path, proof }, checking)
      .then((checked) => ({ ...checked, outcomes: [checked.outcome], misreading: undefined }));
  const remedy = remedyFor(proof === undefined ? `${path.replace(/\/+$/, "")}/${INPUT_FILE}` : path);
  const refuse = (cause: string, Refusal = InputError): InputError =>
    new Refusal(`${cause} ${remedy}`, { file: proof ?? path });
  if (misreading !== undefined) throw refuse(`${misreading}; give the same flags as the maker, or`);
  const lineage = lineageOf(input.problem, outcomes);
  if (lineage === undefined) throw refuse("this certificate holds no circuit to ask;", NoCircuit);
  return { ...await describeInput(saved, input), lineage, remedy };
}
