import { sha256 } from "../base/digest.ts";
import { InputError } from "../base/errors.ts";
import { readInput } from "../languages/input.ts";
import { loadBytes } from "../base/files.ts";
import type { ReadingFlags } from "../kernel/formula/reading.ts";
import type { Input } from "../kernel/formula/input.ts";
import { checkerOf } from "../kernel/chain.ts";
import { isFile } from "../kernel/folder.ts";
import { findFile } from "./named_file.ts";
import type { LinkContext, LinkOutcome } from "../kernel/link.ts";
import { LinkFiles } from "../kernel/link_files.ts";

/** The kinds of link that need one file beside the formula. The others exist only in a certificate folder. */
const LONE_KINDS = ["scpog", "cpog", "xlrup", "mice", "preprocess"];

export interface CheckedProof {
  readonly outcome: LinkOutcome;
  readonly input: Input;
  readonly saved: Uint8Array;
  readonly inputSha256: string;
}

/** A proof's suffix names its format. */
export function loneKindOf(proof: string): string {
  const kind = /\.(\w+)$/.exec(proof)?.[1].toLowerCase().replace("scpogz", "scpog") ?? "";
  if (LONE_KINDS.includes(kind)) return kind;
  throw new InputError("the name of a proof must end in .scpog, .scpogz, .cpog, .xlrup or .mice", { file: proof });
}

/** Checks one proof about one formula, whoever wrote them. */
export async function checkProofFile(
  { formula, proof }: { readonly formula: string; readonly proof: string },
  { jobs = 1, needsCircuit, ...reading }:
    & Partial<Pick<LinkContext, "jobs" | "needsCircuit">>
    & ReadingFlags = {},
): Promise<CheckedProof> {
  const kind = loneKindOf(proof);
  if (!isFile(proof)) throw new InputError("there is no such file", { file: proof });
  const saved = await loadBytes(formula);
  const { checkLink, checkProof } = await checkerOf(kind);
  const link = { kind, files: { formula, proof } };
  using files = new LinkFiles(link, (name) => findFile(name, name));
  const checkPart = (): never => {
    throw new TypeError("A lone proof has no parts");
  };
  const context = { open: files.open, find: files.find, checkPart, jobs, needsCircuit };
  const input = await readInput(saved, { ...reading, file: formula });
  const outcome = await (checkProof?.(input, link, context) ?? checkLink(input.problem, link, context));
  return { outcome, input, saved, inputSha256: await sha256(saved) };
}
