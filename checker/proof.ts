import { InputError } from "../formula/errors.ts";
import { type Input, loadBytes, readInput, type ReadOptions } from "../formula/input.ts";
import type { ProblemType } from "../formula/problem.ts";
import { linkModule } from "./chain.ts";
import type { Link, LinkChecker, LinkContext, LinkOutcome } from "./link.ts";
import { isFile, LinkFiles } from "./link_files.ts";

interface LinkModule {
  readonly checkLink: LinkChecker;
  /** For a format whose formula does not go through the common reader. */
  readonly checkProof?: (link: Link, context: LinkContext, options: ReadOptions) => Promise<CheckedProof>;
}

export interface CheckedProof {
  readonly type: ProblemType;
  readonly outcome: LinkOutcome;
  readonly input: Input;
}

/** Checks one proof about one formula, whoever wrote them. The proof's suffix names its format. */
export async function checkProofFile(
  { formula, proof }: { readonly formula: string; readonly proof: string },
  { jobs = 1, ignoreHeader }: { readonly jobs?: number; readonly ignoreHeader?: boolean } = {},
): Promise<CheckedProof> {
  for (const file of [formula, proof]) {
    if (!isFile(file)) throw new InputError("there is no such file", { file });
  }
  const kind = /\.(\w+)$/.exec(proof)?.[1].toLowerCase() ?? "";
  const url = linkModule(kind);
  if (url === undefined) {
    throw new InputError("the name of a proof must end in .scpog, .cpog, .xlrup or .mice", { file: proof });
  }
  const { checkLink, checkProof }: LinkModule = await import(url.href);
  const link = { kind, files: { formula, proof } };
  using files = new LinkFiles(link, (name) => name, jobs);
  const options = { file: formula, ignoreHeader };
  if (checkProof !== undefined) return await checkProof(link, files, options);
  const input = await readInput(await loadBytes(formula), options);
  return { type: input.problem.type, outcome: await checkLink(input.problem, link, files), input };
}
