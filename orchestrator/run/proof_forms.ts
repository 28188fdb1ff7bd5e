/** SCPOG proofs in their forms: which one a run needs, and how to turn one into another. */
import { type ProofForm, stepWriter } from "../../engines/scpog/forms.ts";
import { artifacts } from "../../stages/api/stage.ts";
import { readerOf } from "../../trusted/links/scpog/reader.ts";
import { BINARY_MAGIC } from "../../trusted/links/shared/compact_scpog.ts";
import { fileSink } from "../files.ts";
import type { Plan, Source, Step } from "../plan/plan.ts";
import type { RunOptions } from "../plan/request.ts";

export const COMPACT_SUFFIX = ".scpogz";
/** The cache keeps no stage whose SCPOG proof is larger than this, in the form that it was written in. */
export const CACHED_PROOF_BYTES = 64 << 20;

/** The proof that a step can write in any form, and the form that this run needs. It is `binary` if it needs no file. */
export function proofOf(
  step: Step,
  { plan, options, chain }: { plan: Plan; options: RunOptions; chain?: readonly Step[] },
): { source: Source; form: ProofForm } | undefined {
  const source = Object.values(step.outputs).find(({ kind }) => kind.name === artifacts.scpog.name);
  if (source === undefined || !step.stage.link?.anyForm) return undefined;
  const isRead = plan.steps.some(({ inputs }) =>
    Object.values(inputs).some((input) => input === source || input.kind.name === artifacts.certificate.name)
  );
  if (isRead || !chain?.includes(step)) return { source, form: "text" };
  return { source, form: options.out === undefined ? "binary" : options.proof ?? "text" };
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
