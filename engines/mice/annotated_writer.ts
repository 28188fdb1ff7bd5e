import type { ByteSink } from "../../trusted/base/bytes.ts";
import type { MiceSystem } from "../../trusted/links/shared/mice_systems.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { type Residual, residual } from "../../trusted/links/shared/residual.ts";
import { type Branch, type Component, ProofWriter } from "./proof_writer.ts";

/** The number of a gate. */
export type Gate = number;

/** Writes an annotated Decision-DNNF. An implied literal is a decision whose other side is a refuted 0-gate. */
export class AnnotatedWriter extends ProofWriter<Gate> {
  private lastGate = 0;
  private readonly one = this.gate("one", []);
  /** Serves wherever unit propagation is refutation enough. */
  private readonly zero = this.zeroGate([]);

  constructor(problem: Problem, sink: ByteSink, system: MiceSystem = "annotated") {
    super(problem, sink, system);
  }

  decide(_component: Component, [first, second]: readonly Branch<Gate>[]): Gate {
    return this.decision(first.decision, this.branchGate(first), this.branchGate(second));
  }

  conclude(_whole: Component, branch: Branch<Gate>): void {
    this.line("root", [this.branchGate(branch)]);
  }

  refute(_whole: Component, steps: Residual): void {
    this.line("root", [this.zeroGate(steps)]);
  }

  private branchGate({ implied, derivations, parts }: Branch<Gate>): Gate {
    let gate = parts.length > 1 ? this.gate("and", parts) : parts[0] ?? this.one;
    const earlier = new Set(implied);
    for (const literal of implied.toReversed()) {
      earlier.delete(literal);
      const steps = derivations.get(literal);
      // The label of the 0-gate has lost the variables that the path assigns, so its refutation must lose them too.
      const holds = (other: number): number => +(other === -literal || earlier.has(other));
      const zero = steps === undefined
        ? this.zero
        : this.zeroGate(residual(steps, (other) => holds(other) - holds(-other)));
      gate = this.decision(literal, gate, zero);
    }
    return gate;
  }

  private decision(literal: number, ifTrue: Gate, ifFalse: Gate): Gate {
    return this.gate("decision", literal > 0 ? [literal, ifTrue, ifFalse] : [-literal, ifFalse, ifTrue]);
  }

  private zeroGate(steps: Residual): Gate {
    return this.gate("zero", [this.refutation(steps)]);
  }

  protected gate(kind: string, fields: readonly number[]): Gate {
    this.line(`${kind} ${++this.lastGate}`, fields);
    return this.lastGate;
  }
}
