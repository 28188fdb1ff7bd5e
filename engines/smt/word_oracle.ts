import type { Parity } from "../../trusted/links/shared/parity.ts";
import type { ParityOracle } from "../stac/stac.ts";
import { Congruences, type Row } from "./congruences.ts";
import type { WordSolver } from "./word_solver.ts";

/** Answers STAC's questions about the bits of a script's constants. */
export function wordOracle(solver: WordSolver): ParityOracle {
  const bits = new Congruences(solver.words, 1);

  function rowOf({ variables, odd }: Parity): Row {
    const row = [...bits.slices.map(() => 0), Number(odd)];
    for (const variable of variables) row[variable] = 1;
    return row;
  }

  return {
    support: Int32Array.from(bits.slices.keys()),
    satisfiable: async (parities) => await solver.count(bits.conditions(parities.map(rowOf)), 1) > 0,
  };
}
