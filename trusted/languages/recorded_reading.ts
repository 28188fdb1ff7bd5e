/**
 * A folder's maker chooses how its input is read. One rule keeps that from choosing the count: the whole problem must
 * be the one that the file has under the flags of whoever checks it.
 */
import { InputError, LimitError } from "../base/errors.ts";
import type { LinearProblem } from "../links/shared/constraint.ts";
import { readInput } from "./input.ts";
import { CURRENT_READING, type ReadingFlags, readingIn } from "../kernel/formula/reading.ts";
import type { ReadOptions } from "./language.ts";
import type { Input } from "../kernel/formula/input.ts";
import { differingPart } from "../kernel/formula/difference.ts";
import { optionsOfFolder } from "./stored_folders.ts";

/** The options as a user would give them. */
function wordsOf({ reading = CURRENT_READING, ignoreHeader, defaultWeight, intBits }: ReadOptions): string {
  const words = [
    reading < CURRENT_READING && "an older reading of its input",
    ignoreHeader && "--ignore-header",
    defaultWeight && `--default-weight ${defaultWeight}`,
    intBits && `--int-bits ${intBits}`,
  ];
  return words.filter(Boolean).join(" and ") || "no flags";
}

function constraintsText({ constraints }: LinearProblem): string | undefined {
  return JSON.stringify(constraints, (_, value) => typeof value === "bigint" ? `${value}` : value);
}

/** Reads a folder's input as its manifest says. `misreading` says why that is not what the file means to the caller. */
export async function readAsRecorded(
  bytes: Uint8Array,
  stated: ReadOptions,
  flags: ReadingFlags,
): Promise<{ input: Input; misreading?: string }> {
  const recorded = optionsOfFolder(stated);
  const input = await readInput(bytes, recorded);
  const asked = { file: recorded.file, linear: recorded.linear, ...readingIn(flags) };
  if (wordsOf(recorded) === wordsOf(asked)) return { input };
  const rests = `the certificate rests on ${wordsOf(recorded)}`;
  try {
    const own = await readInput(bytes, asked);
    const part = differingPart(input.problem, own.problem) ??
      (constraintsText(input.problem) === constraintsText(own.problem) ? undefined : "constraints");
    // The names and notes are then the caller's too.
    if (part === undefined) return { input: own };
    return { input, misreading: `${rests}, and with ${wordsOf(asked)} the problem differs in its ${part}` };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof LimitError)) throw error;
    return { input, misreading: `${rests}, and with ${wordsOf(asked)} this check refuses the file: ${error.message}` };
  }
}
