import type { ByteSource } from "../base/bytes.ts";
import { IntList } from "../base/int_list.ts";
import type { Compacted } from "../kernel/formula/compact.ts";
import { imageOf } from "../links/shared/lineage.ts";
import type { Problem } from "../kernel/formula/problem.ts";
import { Replay, type StepObserver } from "../kernel/preprocess/replay.ts";
import { Scanner } from "../kernel/scanner.ts";
import { Weighting } from "../links/shared/weighting.ts";

/**
 * What became of a shown variable. The steps pair off the terms of the counts before and after a reduction, and a fate
 * says which value the variable has in the earlier term of each pair.
 */
export type Fate =
  | { readonly kind: "fixed"; readonly value: boolean }
  /** That of this shown literal of the reduced problem. */
  | { readonly kind: "kept"; readonly literal: number }
  /** That of this literal of the earlier numbering, whose variable is shown and left without clauses. */
  | { readonly kind: "free"; readonly literal: number }
  /** No single literal has its value. */
  | { readonly kind: "removed" };

/** The map between a reduced problem and the problem before it, whose numbers go on with the variables added to it. */
export interface Origins {
  /** How many earlier variables there are. */
  readonly variables: number;
  /** By variable of the reduced problem: its earlier number. */
  readonly earlier: Int32Array;
  /** The earlier variables that are shown after the last step and have no clauses, so that they went into the factor. */
  readonly free: Int32Array;
  /** As in `Undoing`. Empty unless it was asked for. */
  readonly blocked: Int32Array;
  fateOf(earlierVariable: number): Fate;
}

/**
 * Follows each variable's value through the steps. A model of a later formula leads back to one of the first, and on
 * that way a variable changes only where a clause is blocked on it.
 */
class History implements StepObserver {
  /** By variable: the literal of the first formula whose value it has, or 0. No two have the same variable. */
  private readonly carried: Int32Array;
  /** By variable of the first formula: 1 if fixed to true, -1 if to false, otherwise 0. */
  private readonly values: Int8Array;
  /** By variable of the first formula: an equal literal that was carried longer, or 0. So the links form no cycle. */
  private readonly equals: Int32Array;
  private readonly blocked = new IntList(0);

  constructor(private readonly variables: number, private readonly keepsBlocked: boolean) {
    this.carried = new Int32Array(variables + 1).map((_, variable) => variable);
    this.values = new Int8Array(variables + 1);
    this.equals = new Int32Array(variables + 1);
  }

  blockedOn(pivot: number, deleted?: IntList): void {
    this.carried[Math.abs(pivot)] = 0;
    if (deleted === undefined || !this.keepsBlocked) return;
    for (let i = 0; i < deleted.size; i++) this.blocked.push(deleted.items[i]);
    this.blocked.push(deleted.size);
    this.blocked.push(pivot);
  }

  fixed(literal: number): void {
    const first = imageOf(this.carried, literal);
    if (first !== 0) this.values[Math.abs(first)] = Math.sign(first);
  }

  merged(variable: number, literal: number): void {
    const [first, other] = [this.carried[variable], imageOf(this.carried, literal)];
    this.carried[variable] = 0;
    if (other === 0) this.carried[Math.abs(literal)] = Math.sign(literal) * first;
    else if (first !== 0) this.equals[Math.abs(first)] = Math.sign(first) * other;
  }

  /** `shown` is by earlier variable, after the last step. */
  origins({ earlier }: Compacted, shown: Uint8Array): Origins {
    const { variables, carried, values, equals } = this;
    const later = new Int32Array(variables + 1);
    earlier.forEach((variable, index) => later[variable] = index);
    const carriers = new Int32Array(variables + 1);
    const free: number[] = [];
    for (let variable = 1; variable <= variables; variable++) {
      if (!shown[variable]) continue;
      carriers[Math.abs(carried[variable])] = Math.sign(carried[variable]) * variable;
      if (!later[variable]) free.push(variable);
    }
    const fateOf = (first: number): Fate => {
      while (imageOf(equals, first) !== 0 && imageOf(values, first) === 0) first = imageOf(equals, first);
      if (imageOf(values, first) !== 0) return { kind: "fixed", value: imageOf(values, first) > 0 };
      const carrier = imageOf(carriers, first);
      if (carrier === 0) return { kind: "removed" };
      const literal = imageOf(later, carrier);
      return literal === 0 ? { kind: "free", literal: carrier } : { kind: "kept", literal };
    };
    return { variables, earlier, free: Int32Array.from(free), blocked: this.blocked.view(), fateOf };
  }
}

/** A problem with the count and the satisfiability of an earlier one. */
export interface Reduction {
  readonly problem: Problem;
  readonly origins: Origins;
}

/** Checks a preprocessing proof with the kernel's rules, and records what becomes of each variable. */
export function replay(problem: Problem, proof: ByteSource, file: string, keepsBlocked: boolean = false): Reduction {
  const steps = new Replay(problem, new Scanner(proof, file), problem.weights.size > 0 ? Weighting : undefined);
  const history = steps.observer = new History(steps.problem.variables, keepsBlocked);
  const compacted = steps.run();
  return { problem: compacted.problem, origins: history.origins(compacted, steps.shown) };
}
