import { differingPart } from "../kernel/formula/difference.ts";
import type { Input } from "../kernel/formula/input.ts";
import { INPUT_FILE, REDUCED_FILE } from "../kernel/manifest.ts";
import { asRejection, Rejection } from "../kernel/rejection.ts";
import { readDimacs } from "../languages/dimacs/parser.ts";

/**
 * Reads a formula file of a stored folder that is not strict DIMACS, such as one with a comment of another maker.
 * Reading 1 applies, which knows no dialects. A reduced formula or a cube's input is also given to `certify`, so it
 * must mean the same where other counters' lines are obeyed.
 */
export function looseDimacs(bytes: Uint8Array, file: string): Input {
  try {
    const input = readDimacs(bytes, { file, ignoreHeader: true, reading: 1 });
    const part = file === INPUT_FILE || file === REDUCED_FILE
      ? differingPart(input.problem, readDimacs(bytes, { file, ignoreHeader: true, reading: 2 }).problem)
      : undefined;
    if (part !== undefined) throw new Rejection(`counters would not agree on its ${part}`, { file });
    return input;
  } catch (error) {
    throw asRejection(error);
  }
}
