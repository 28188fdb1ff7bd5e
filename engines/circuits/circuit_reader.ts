import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { Cursor } from "../../trusted/languages/shared/cursor.ts";
import { plainText } from "../../trusted/languages/text.ts";
import { readC2d } from "./c2d_reader.ts";
import { nextRecord } from "./circuit_text.ts";
import { readD4 } from "./d4_reader.ts";
import type { GivenCircuit } from "./given_circuit.ts";

/**
 * Reads a circuit in D4's or c2d's format, as the user saved it. Literals of the problem's hidden variables become
 * Skolem nodes. Throws `InputError`.
 */
export async function readCircuit(
  saved: Uint8Array,
  file: string,
  problem: Pick<Problem, "variables" | "shown">,
): Promise<GivenCircuit> {
  const cursor = new Cursor(await plainText(saved, file), file);
  nextRecord(cursor, 0);
  return cursor.accept("nnf") ? readC2d(cursor, problem) : readD4(cursor, problem);
}
