import { Rejection } from "../../kernel/rejection.ts";
import { type Cost, COST_KINDS, type CostKind } from "../shared/table_plan.ts";

/** A plan has passed the cost that its link states. */
export class CostExceeded extends Rejection {
  constructor(readonly kind: CostKind, stated: number) {
    super(`the plan needs more ${kind} than the ${stated} that are stated`);
  }
}

/** Counts what a plan costs, on all threads together. */
export class Meter {
  /** The counter of bytes is what the tables hold now, so it also falls. */
  private mostBytes = 0;

  constructor(
    readonly stated: Cost,
    readonly counters = new BigInt64Array(new SharedArrayBuffer(8 * COST_KINDS.length)),
  ) {}

  /** Returns what had been spent before. It comes before the work, which is thus never done if it is too much. */
  spend(kind: CostKind, amount: number): number {
    // The cap keeps the counter from wrapping round, and is above anything that can be stated.
    const before = Atomics.add(this.counters, COST_KINDS.indexOf(kind), BigInt(Math.min(amount, 2 ** 53)));
    this.requireWithin(kind);
    return Number(before);
  }

  /** For one pass over their literals. */
  spendOnClauses(clauses: readonly ArrayLike<number>[]): void {
    this.spend("probes", clauses.reduce((sum, { length }) => sum + length + 1, 1));
  }

  requireWithin(kind: CostKind): void {
    if (this.spent(kind) <= this.stated[kind]) return;
    throw new CostExceeded(kind, this.stated[kind]);
  }

  /** Pre: no other thread is at work. */
  freeBytesFrom(bytes: number): void {
    this.mostBytes = Math.max(this.mostBytes, this.spent("bytes"));
    this.counters[COST_KINDS.indexOf("bytes")] = BigInt(bytes);
  }

  cost(): Cost {
    const cost = Object.fromEntries(COST_KINDS.map((kind) => [kind, this.spent(kind)])) as Cost;
    return { ...cost, bytes: Math.max(cost.bytes, this.mostBytes) };
  }

  spent(kind: CostKind): number {
    return Number(Atomics.load(this.counters, COST_KINDS.indexOf(kind)));
  }
}
