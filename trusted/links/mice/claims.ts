/** The components and claims of a trace, and the sorted lists that they are made of. */
import type { Equivalence } from "./lines.ts";

/** Literals in the order of their variables, no two of one variable. */
export type Assumption = Int32Array;

/** Some clauses and some variables. Its models assign just those variables: other literals count as false. */
export interface Component {
  readonly id: number;
  /** Ascending. */
  readonly variables: Int32Array;
  /** The trace's numbers for them, ascending. */
  readonly clauses: Int32Array;
  /** By the text of the assumption. */
  readonly claims: Map<string, Claim>;
  /** What every join of this component joins. */
  readonly children: Set<Component>;
  /** Whether it has a join claim, after which `children` stays as it is. */
  joined: boolean;
}

/** Why a claim is said to hold. `parts` are the earlier claims that an absence of models has shown to be exhaustive. */
export type Justification =
  | { readonly rule: "model" }
  | { readonly rule: "join" }
  | { readonly rule: "composition"; readonly given: Assumption; readonly parts: readonly Claim[] }
  | { readonly rule: "extension"; readonly from: Component }
  | {
    readonly rule: "reform";
    readonly from: Component;
    readonly under: Assumption;
    readonly equivalence?: Equivalence;
  };

/** Says that `count` models of the component agree with the assumption, which is over the component's variables. */
export interface Claim {
  readonly component: Component;
  readonly assumption: Assumption;
  readonly count: bigint;
  readonly by: Justification;
  readonly line: number;
}

/** By claim, the claims that it rests on. Those come earlier in the map. */
export type Derivation = ReadonlyMap<Claim, readonly Claim[]>;

export function claimOf(component: Component, assumption: Assumption): Claim | undefined {
  return component.claims.get(assumption.join(" "));
}

/** The item of a list ascending by magnitude that has this magnitude, or 0. */
export function lookUp(list: Int32Array, magnitude: number): number {
  for (let low = 0, high = list.length; low < high;) {
    const middle = (low + high) >> 1;
    const found = Math.abs(list[middle]);
    if (found === magnitude) return list[middle];
    if (found < magnitude) low = middle + 1;
    else high = middle;
  }
  return 0;
}

export function has(list: Int32Array, item: number): boolean {
  return lookUp(list, Math.abs(item)) === item;
}

/** Whether the list has this variable or number, with either sign. */
export function mentions(list: Int32Array, item: number): boolean {
  return lookUp(list, Math.abs(item)) !== 0;
}

/** The items of `list` that `other` does not mention. Both are ascending by magnitude. */
export function outside(list: Int32Array, other: Int32Array): Int32Array {
  const rest: number[] = [];
  for (let i = 0, j = 0; i < list.length; i++) {
    const magnitude = Math.abs(list[i]);
    while (j < other.length && Math.abs(other[j]) < magnitude) j++;
    if (j === other.length || Math.abs(other[j]) !== magnitude) rest.push(list[i]);
  }
  return Int32Array.from(rest);
}

export function restricted(assumption: Assumption, component: Component): Assumption {
  return assumption.filter((literal) => mentions(component.variables, literal));
}

export function areConsistent(first: Assumption, second: Assumption): boolean {
  return !first.some((literal) => has(second, -literal));
}

/** The variables of a claim's component that its assumption leaves open. */
export function openVariables(claim: Claim): Int32Array {
  return outside(claim.component.variables, claim.assumption);
}
