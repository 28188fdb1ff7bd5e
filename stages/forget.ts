import { forget as forgetHidden, showAll } from "../engines/forget/forget.ts";
import { checkedCircuit } from "../trusted/links/scpog/check.ts";
import { compact } from "../trusted/kernel/formula/compact.ts";
import { artifacts, defineStage } from "./api/stage.ts";

/** `formula` is the projected formula, and `proof` is about what `show-all` made of it. */
export const forget = defineStage({
  name: "forget",
  summary: "Forgets the hidden variables in a compiled circuit and encodes the rest as clauses.",
  inputs: { formula: artifacts.formula, proof: artifacts.scpog },
  outputs: { formula: artifacts.formula },
  run({ inputs, outputs, record }): void {
    const problem = inputs.formula.problem();
    const { circuit } = checkedCircuit(showAll(problem), inputs.proof.source(), inputs.proof.name);
    const encoded = forgetHidden(problem, circuit);
    record({ nodes: circuit.count, gates: encoded.variables - problem.variables });
    // The compiler would pay for each variable that is in no clause, as all hidden ones now are.
    outputs.formula.writeProblem(compact(encoded).problem);
  },
});
