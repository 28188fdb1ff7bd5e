import { scriptText } from "../../engines/smt/script_text.ts";
import { WordSolver } from "../../engines/smt/word_solver.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { isWeighted } from "../../trusted/kernel/formula/problem.ts";
import { parseSmtLib } from "../../trusted/languages/smtlib/script.ts";
import type { StageServices } from "../api/stage.ts";
import { withZ3 } from "./z3.ts";

/** Runs `use` with Z3 on the user's SMT-LIB file. A fault in the file is reported before Z3 is looked for. */
export async function withWordSolver<Result>(
  { subject, adopt, note }: Pick<StageServices, "subject" | "adopt" | "note">,
  use: (solver: WordSolver) => Promise<Result>,
): Promise<Result> {
  const { text, language, savedBytes } = subject.source;
  const options = { ...subject.reading, file: subject.name, savedBytes };
  if (language.name !== "smtlib") {
    throw new InputError("this pipeline needs an SMT-LIB file; use --pipeline approx", options);
  }
  // Z3 turns the terms into clauses too, so the file must be within the limits on those.
  const { problem, notes } = await subject.asClauses();
  if (isWeighted(problem.type)) {
    throw new InputError("hashing cannot count a file with declare-weight; use --pipeline exact", options);
  }
  for (const text of notes) note(text);
  const script = scriptText(parseSmtLib(text, options));
  return await withZ3(adopt, (ask) => use(new WordSolver(script, ask)));
}
