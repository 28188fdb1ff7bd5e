/** The systems in which one proof serves every equivalent component. */
import type { ByteSink } from "../../trusted/base/bytes.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { clauseKey, type Residual } from "../../trusted/links/shared/residual.ts";
import { AnnotatedWriter, type Gate } from "./annotated_writer.ts";
import { type Counted, ReformWriter } from "./claim_writers.ts";
import { LocalProver } from "./local_prover.ts";
import type { Branch, Component } from "./proof_writer.ts";

interface Match<Result> {
  readonly known: Component;
  readonly result: Result;
  /** From the new component towards the known one, and back. */
  readonly steps: readonly Residual[];
}

/** Proved components by their fingerprints. */
class SemanticCache<Result> {
  private readonly proved = new Map<string, { readonly known: Component; readonly result: Result }>();
  private readonly pending = new Map<Component, string>();

  constructor(private readonly formulaOf: (component: Component) => Residual) {}

  /** One over no other variables, since a gate may not gain any. */
  find(component: Component, fingerprint: string): Match<Result> | undefined {
    const found = this.proved.get(fingerprint);
    const own = new Set(component.variables);
    if (found?.known.variables.every((variable) => own.has(variable))) {
      const formulas = [component, found.known].map(this.formulaOf);
      const steps = formulas.map((formula, side) => {
        const present = new Set(formula.map(clauseKey));
        const lacking = formulas[1 - side].filter((clause) => !present.has(clauseKey(clause)));
        return new LocalProver(component.variables, formula).proveAll(lacking);
      });
      if (steps.every((own) => own !== undefined)) return { ...found, steps };
    }
    this.pending.set(component, fingerprint);
    return undefined;
  }

  /** Pre: `find` has missed it. Of equivalent components the first to be proved stays, which is the innermost. */
  add(known: Component, result: Result): Result {
    const fingerprint = this.pending.get(known)!;
    if (!this.proved.has(fingerprint)) this.proved.set(fingerprint, { known, result });
    this.pending.delete(known);
    return result;
  }
}

export class SemanticReformWriter extends ReformWriter {
  private readonly cache = new SemanticCache<Counted>((component) => this.formulaOf(component));

  constructor(problem: Problem, sink: ByteSink) {
    super(problem, sink, "semantic-reform");
  }

  override recall(component: Component, fingerprint: () => string): Counted | undefined {
    const equal = super.recall(component, fingerprint);
    const match = equal === undefined ? this.cache.find(component, fingerprint()) : undefined;
    if (match === undefined) return equal;
    const { result: known, steps } = match;
    const declared = this.declare(component);
    const count = known.count << BigInt(component.variables.length - known.variables.length);
    const refutations = steps.map((own) => this.refutation(own)).join(" ");
    this.line(`s ${declared.id} ${known.id} ${refutations} ${count}`, known.context, declared.context);
    return { ...declared, count };
  }

  override decide(component: Component, branches: readonly Branch<Counted>[]): Counted {
    return this.cache.add(component, super.decide(component, branches));
  }
}

export class SemanticAnnotatedWriter extends AnnotatedWriter {
  private readonly cache = new SemanticCache<Gate>((component) => this.formulaOf(component));
  /** By gate: the number of the list that states its label. */
  private readonly labels = new Map<Gate, number>();

  constructor(problem: Problem, sink: ByteSink) {
    super(problem, sink, "semantic-annotated");
  }

  override recall(component: Component, fingerprint: () => string): Gate | undefined {
    const match = this.cache.find(component, fingerprint());
    if (match === undefined) return undefined;
    const { known, result, steps } = match;
    if (!this.labels.has(result)) this.labels.set(result, this.refutation(this.formulaOf(known)));
    return this.gate("equal", [this.labels.get(result)!, ...steps.map((own) => this.refutation(own)), result]);
  }

  override decide(component: Component, branches: readonly Branch<Gate>[]): Gate {
    return this.cache.add(component, super.decide(component, branches));
  }
}
