/** SCPOG proofs in their forms: which one a run needs, and how to turn one into another. */
import { type ProofForm, stepWriter } from "../../engines/scpog/forms.ts";
import { artifacts } from "../../stages/api/stage.ts";
import { fileSink } from "../../system/files.ts";
import { readerOf } from "../../trusted/links/scpog/reader.ts";
import { BINARY_MAGIC } from "../../trusted/links/shared/compact_scpog.ts";
import { checkedChain, readerOf as stepReading, type Source, type Step } from "../plan/steps.ts";
import type { RunOptions } from "../request/request.ts";

export const COMPACT_SUFFIX = ".scpogz";
/** The cache keeps no stage whose SCPOG proof is larger than this, in the form that it was written in. */
export const CACHED_PROOF_BYTES = 64 << 20;

/** The proofs that can be written in any form, with the form that this run needs: `binary` if it needs no file. */
export function proofForms(steps: readonly Step[], { out, proof = "text" }: RunOptions): Map<Source, ProofForm> {
  const forms = new Map<Source, ProofForm>();
  for (const step of steps) {
    const source = Object.values(step.outputs).find(({ kind }) => kind.name === artifacts.scpog.name);
    if (source === undefined || !step.stage.link?.anyForm) continue;
    const isRead = stepReading(artifacts.certificate, steps) ||
      steps.some(({ inputs }) => Object.values(inputs).includes(source));
    forms.set(source, isRead || !checkedChain(steps)?.includes(step) ? "text" : out === undefined ? "binary" : proof);
  }
  return forms;
}

/** Brings a proof into the form that is needed, if one is. The checker takes any, so `binary` needs nothing. */
export function convertInPlace(path: string, form?: ProofForm): void {
  if (form === undefined || form === "binary" || (form === "text" && isText(path))) return;
  convertProof(path, `${path}.new`, form);
  Deno.renameSync(`${path}.new`, path);
}

export function isText(path: string): boolean {
  using file = Deno.openSync(path);
  const first = new Uint8Array(1);
  return file.readSync(first) === null || first[0] !== BINARY_MAGIC[0];
}

/** Writes the steps of a proof, without its comments, to a new file. Checks nothing but their syntax. */
export function convertProof(from: string, to: string, form: ProofForm): void {
  using source = Deno.openSync(from);
  using target = Deno.openSync(to, { write: true, createNew: true });
  try {
    const steps = stepWriter(fileSink(target), form);
    readerOf({ read: (buffer) => source.readSync(buffer) ?? 0 }, from).read(steps);
    steps.end();
  } catch (error) {
    Deno.removeSync(to);
    throw error;
  }
}
