import { productOf } from "../../kernel/formula/integers.ts";
import { formulaKey, type Residual, residual, withoutWeakened } from "../shared/residual.ts";
import {
  areConsistent,
  type Assumption,
  type Claim,
  claimOf,
  type Component,
  has,
  lookUp,
  mentions,
  openVariables,
  outside,
  restricted,
} from "./claims.ts";
import { type Equivalence, KEY_WORK, type Lines, SEARCH_WORK } from "./lines.ts";

/** Checks claims one at a time, each on the supposition that the claims it rests on are right. */
export class Rules {
  /** By component with a checked join: the variables that two or more of its children have. */
  private readonly overlaps = new Map<Component, Int32Array>();

  constructor(private readonly lines: Lines) {}

  /** Rejects a claim that breaks its rule, and otherwise returns the claims that it rests on. */
  premisesOf(claim: Claim): readonly Claim[] {
    const { by } = claim;
    if (by.rule !== "composition" && by.rule !== "join") this.spendOn(claim.component);
    switch (by.rule) {
      case "model":
        return this.model(claim);
      case "composition":
        return this.composition(claim, by.given, by.parts);
      case "join":
        return this.join(claim);
      case "extension":
        return this.extension(claim, by.from);
      case "reform":
        return this.reform(claim, this.premise(claim, by.from, by.under), by.equivalence);
    }
  }

  private model(claim: Claim): Claim[] {
    const { clauses } = claim.component;
    if (this.lines.system !== "mice" && clauses.length > 0) this.reject(claim, "the axiom is about no clauses");
    for (const variable of openVariables(claim)) this.reject(claim, `variable ${variable} has no value`);
    this.requireSatisfied(claim, clauses);
    this.requireCount(claim, 1n);
    return [];
  }

  private composition(claim: Claim, given: Assumption, exhaustive: readonly Claim[]): Claim[] {
    for (const literal of given) {
      if (!has(claim.assumption, literal)) this.reject(claim, `the absence of models holds only under ${literal}`);
    }
    this.lines.spend(
      SEARCH_WORK * exhaustive.length * (2 + claim.assumption.length + (exhaustive[0]?.assumption.length ?? 0)),
    );
    const parts = exhaustive.filter((part) => areConsistent(claim.assumption, part.assumption));
    for (const part of parts) {
      for (const literal of outside(claim.assumption, part.assumption)) {
        this.reject(claim, `the claim on line ${part.line} does not assume ${literal}`);
      }
    }
    this.requireCount(claim, parts.reduce((sum, part) => sum + part.count, 0n));
    return parts;
  }

  private join(claim: Claim): Claim[] {
    const { component, assumption } = claim;
    if (!this.overlaps.has(component)) this.overlaps.set(component, this.checkChildren(claim));
    for (const variable of outside(this.overlaps.get(component)!, assumption)) {
      this.reject(claim, `two children share variable ${variable}, which has no value`);
    }
    const children = [...component.children];
    this.lines.spend(children.length * (KEY_WORK + SEARCH_WORK * assumption.length));
    if (claim.count === 0n) {
      // A solver stops at the first child without models, so the others need no claim.
      const empty = children.flatMap((child) => claimOf(child, restricted(assumption, child)) ?? [])
        .filter(({ count }) => count === 0n).sort((a, b) => a.line - b.line);
      if (empty.length > 0) return [empty[0]];
    }
    const premises = children.map((child) => this.premise(claim, child, restricted(assumption, child)));
    this.requireCount(claim, productOf(premises.map((premise) => premise.count)));
    return premises;
  }

  /** Checks that the children make up the component, and returns the variables that they share. */
  private checkChildren(claim: Claim): Int32Array {
    const { component } = claim;
    const children = [...component.children];
    for (const child of children) {
      this.requireInside(claim, child);
      this.forEachCutLiteral(child, (literal, clause) => {
        if (!mentions(component.variables, literal)) return;
        this.reject(
          claim,
          `clause ${clause} of component ${child.id} has variable ${Math.abs(literal)} of another child`,
        );
      });
    }
    const variables = gathered(children.map((child) => child.variables));
    for (const variable of outside(component.variables, variables)) {
      this.reject(claim, `no child has variable ${variable}`);
    }
    for (const clause of outside(component.clauses, gathered(children.map((child) => child.clauses)))) {
      this.reject(claim, `no child has clause ${clause}`);
    }
    return variables.filter((variable, i) => variable === variables[i + 1]);
  }

  private extension(claim: Claim, from: Component): Claim[] {
    const { component, assumption } = claim;
    this.requireInside(claim, from);
    const free = outside(openVariables(claim), from.variables);
    if (this.lines.system === "mice" && free.length > 0) this.reject(claim, `the new variable ${free[0]} has no value`);
    this.requireSatisfied(claim, outside(component.clauses, from.clauses));
    this.forEachCutLiteral(from, (literal, clause) => {
      if (has(assumption, literal)) {
        this.reject(claim, `a new variable satisfies clause ${clause} of component ${from.id}`);
      }
    });
    const premise = this.premise(claim, from, restricted(assumption, from));
    this.requireCount(claim, premise.count << BigInt(free.length));
    return [premise];
  }

  /** Equivalent formulas have the same share of satisfying assignments, however many variables are open. */
  private reform(claim: Claim, premise: Claim, equivalence?: Equivalence): Claim[] {
    this.spendOn(premise.component);
    const [own, other] = [this.remainder(claim), this.remainder(premise)];
    if (equivalence !== undefined) this.lines.checkEquivalence(equivalence, [own, other], "reform", claim.line);
    else if (this.keyOf(own) !== this.keyOf(other)) {
      this.reject(claim, `the claim on line ${premise.line} leaves other clauses`);
    }
    const gained = openVariables(claim).length - openVariables(premise).length;
    // A shift to the right is exact if the premise is right, since the formula does not depend on the variables that go.
    this.requireCount(claim, premise.count << BigInt(gained));
    return [premise];
  }

  private remainder({ component, assumption }: Claim): Residual {
    const clauses = Array.from(component.clauses, (clause) => this.lines.clause(clause, KEY_WORK));
    return residual(clauses, (literal) => lookUp(assumption, Math.abs(literal)) * literal);
  }

  private keyOf(clauses: Residual): string {
    return formulaKey(withoutWeakened(clauses, (literals) => this.lines.spend(SEARCH_WORK * literals)));
  }

  /** Visits the literals that the component's clauses have over variables that the component lacks. */
  private forEachCutLiteral(component: Component, visit: (literal: number, clause: number) => void): void {
    if (this.lines.system !== "mice") return;
    for (const clause of component.clauses) {
      const literals = this.lines.clause(clause);
      for (let i = 0; i < literals.length; i++) {
        if (!mentions(component.variables, literals[i])) visit(literals[i], clause);
      }
    }
  }

  private requireInside(claim: Claim, part: Component): void {
    this.spendOn(part);
    for (const [noun, list] of [["variable", "variables"], ["clause", "clauses"]] as const) {
      for (const item of part[list]) {
        if (has(claim.component[list], item)) continue;
        this.reject(claim, `${noun} ${item} of component ${part.id} is not in component ${claim.component.id}`);
      }
    }
  }

  private spendOn({ variables, clauses }: Component): void {
    this.lines.spend(SEARCH_WORK * (variables.length + clauses.length));
  }

  private requireSatisfied(claim: Claim, clauses: Int32Array): void {
    const isTrue = (literal: number): boolean => has(claim.assumption, literal);
    for (const clause of clauses) {
      if (!this.lines.clause(clause).some(isTrue)) {
        this.reject(claim, `the assumption does not satisfy clause ${clause}`);
      }
    }
  }

  private requireCount(claim: Claim, count: bigint): void {
    if (claim.count !== count) this.reject(claim, `the count is ${count}, not ${claim.count}`);
  }

  private premise(claim: Claim, component: Component, assumption: Assumption): Claim {
    return claimOf(component, assumption) ??
      this.reject(claim, `component ${component.id} has no claim under {${assumption.join(" ")}}`);
  }

  private reject(claim: Claim, reason: string): never {
    this.lines.rejectAt(claim.line, `${claim.by.rule}: ${reason}`);
  }
}

/** All the items of the lists, ascending, with repeats. */
function gathered(lists: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((size, list) => size + list.length, 0));
  let size = 0;
  for (const list of lists) all.set(list, (size += list.length) - list.length);
  return all.sort();
}
