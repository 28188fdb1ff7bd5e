import { scriptText } from "../../engines/smt/script_text.ts";
import { WordSolver } from "../../engines/smt/word_solver.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { isWeighted } from "../../trusted/kernel/formula/problem.ts";
import { readInput, sourceOf } from "../../trusted/languages/input.ts";
import { parseSmtLib } from "../../trusted/languages/smtlib/script.ts";
import type { InputArtifact, StageServices } from "../api/stage.ts";
import { withZ3 } from "./z3.ts";

/** Runs `use` with Z3 on the user's SMT-LIB file. A fault in the file is reported before Z3 is looked for. */
export async function withWordSolver<Result>(
  input: InputArtifact,
  { adopt, note, intBits }: Pick<StageServices, "adopt" | "note"> & { readonly intBits?: number },
  use: (solver: WordSolver) => Promise<Result>,
): Promise<Result> {
  const saved = input.bytes();
  const options = { file: input.name, intBits };
  const { text, language } = await sourceOf(saved, input.name);
  if (language.name !== "smtlib") {
    throw new InputError("this pipeline needs an SMT-LIB file; use --pipeline approx", options);
  }
  // Z3 turns the terms into clauses too, so the file must be within the limits on those.
  const { problem, notes } = await readInput(saved, options);
  if (isWeighted(problem.type)) {
    throw new InputError("hashing cannot count a file with declare-weight; use --pipeline exact", options);
  }
  for (const text of notes) note(text);
  const script = scriptText(parseSmtLib(text, { ...options, savedBytes: saved.length }));
  return await withZ3(adopt, (ask) => use(new WordSolver(script, ask)));
}
