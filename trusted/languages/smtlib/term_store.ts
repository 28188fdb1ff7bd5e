import { bitLength } from "../../kernel/formula/integers.ts";
import type { Budget } from "../shared/budget.ts";
import { type Cursor, quoted } from "../shared/cursor.ts";
import { LIMITS } from "../shared/limits.ts";
import { type Builder, DERIVED, SYNONYMS } from "./derived.ts";
import { numberSteps } from "./ranges.ts";
import { type Signature, SIGNATURES } from "./signatures.ts";
import { OPEN, type Sort, sortText, type Term } from "./term.ts";

/** An operator as it stands in the file. */
export interface Head {
  readonly operator: string;
  readonly indices: readonly number[];
  readonly line: number;
}

const FOLDS = new Map<string, (a: bigint, b: bigint) => bigint>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
]);

function signatureOf(operator: string): Signature | undefined {
  return SIGNATURES.get(operator) ?? DERIVED.get(operator);
}

/**
 * Makes well-sorted terms. Only `and` and `or` keep more than their basic number of operands; `(- x)` is `(- 0 x)`;
 * one operand of `*` is a literal, and the second of `div` and `mod` is a literal other than 0.
 */
export class TermStore {
  readonly terms: Term[] = [];

  constructor(private readonly cursor: Cursor, private readonly budget: Budget) {}

  checkWidth(width: number, line: number): number {
    if (width >= 1 && width <= LIMITS.width) return width;
    throw this.cursor.error(`a width must be from 1 to the limit of ${LIMITS.width} bits, not ${width}`, line);
  }

  declared(sort: Sort, line: number): Term {
    return this.add({ operator: "declared", indices: [], line }, [], sort);
  }

  /** A term of which only the sort is known. It is not kept. */
  open(sort: Sort, line: number): Term {
    this.budget.spend("terms", 1, line);
    return { id: -1, operator: OPEN, indices: [], operands: [], sort, line };
  }

  literal(value: bigint, sort: Sort, line: number): Term {
    this.budget.spend("steps", numberSteps(value), line);
    if (sort === "Int") this.checkWidth(bitLength(value < 0n ? -value : value) + 1, line);
    return this.add({ operator: "literal", indices: [], line }, [], sort, value);
  }

  apply(head: Head, operands: readonly Term[]): Term {
    const { operator, indices, line } = head;
    if (SYNONYMS.has(operator)) return this.apply({ ...head, operator: SYNONYMS.get(operator)! }, operands);
    const signature = signatureOf(operator);
    if (signature === undefined) throw this.cursor.error(`the operator ${quoted(operator)} is not supported`, line);
    const shape = signature.operands;
    const wanted = signature.indices === "coefficients" ? operands.length + 1 : signature.indices ?? 0;
    if (indices.length !== wanted) {
      throw this.cursor.error(`${operator} takes ${wanted || "no"} indices, not ${indices.length}`, line);
    }
    if (operator === "-" && operands.length === 1) {
      return this.basic(head, [this.literal(0n, "Int", line), operands[0]]);
    }
    // Solvers take (+ x) for x, and generators rely on it.
    if (operands.length === 1 && shape === "left" && operands[0].sort === "Int" && FOLDS.has(operator)) {
      return operands[0];
    }
    if (typeof shape === "number" ? operands.length !== shape : shape !== "all" && operands.length < 2) {
      const wanted = typeof shape === "number" ? shape : "at least 2";
      throw this.cursor.error(`${operator} takes ${wanted} operands, not ${operands.length}`, line);
    }
    if (shape === "left") return operands.reduce((a, b) => this.basic(head, [a, b]));
    if (shape === "right") return operands.reduceRight((b, a) => this.basic(head, [a, b]));
    if (shape !== "chain" && shape !== "pairs") return this.basic(head, operands);
    const parts = operands.flatMap((a, i) =>
      operands.slice(i + 1, shape === "chain" ? i + 2 : undefined).map((b) => this.basic(head, [a, b]))
    );
    return parts.length === 1 ? parts[0] : this.basic({ ...head, operator: "and" }, parts);
  }

  private builder(line: number): Builder {
    return {
      apply: (operator, operands, ...indices) => this.apply({ operator, indices, line }, operands),
      literal: (value, sort) => this.literal(BigInt(value), sort, line),
    };
  }

  private basic(head: Head, operands: readonly Term[]): Term {
    const { operator, indices, line } = head;
    const sorts = operands.map((operand) => operand.sort);
    const sort = signatureOf(operator)!.sort(sorts, indices);
    if (sort === undefined) {
      const found = sorts.slice(0, 8).map(sortText).join(", ");
      throw this.cursor.error(`${[operator, ...indices.slice(0, 8)].join(" ")} cannot be applied to ${found}`, line);
    }
    // Whether a product is linear and a divisor a number shows only where the function is used.
    if (operands.some((operand) => operand.operator === OPEN)) return this.open(sort, line);
    if (DERIVED.has(operator)) return DERIVED.get(operator)!.expand(this.builder(line), operands, indices);
    const [a, b] = operands.map((operand) => operand.value);
    const fold = FOLDS.get(operator);
    if (fold !== undefined && a !== undefined && b !== undefined) return this.literal(fold(a, b), sort, line);
    if (operator === "*" && a === undefined && b === undefined) {
      throw this.cursor.error("a product of two unknowns is not linear", line);
    }
    if ((operator === "div" || operator === "mod") && !b) {
      throw this.cursor.error(`${operator} needs a divisor that is a number other than 0`, line);
    }
    return this.add(head, operands, sort);
  }

  private add({ operator, indices, line }: Head, operands: readonly Term[], sort: Sort, value?: bigint): Term {
    this.budget.spend("terms", 1, line);
    if (typeof sort === "number") this.checkWidth(sort, line);
    const term = { id: this.terms.length, operator, indices, operands, sort, value, line };
    this.terms.push(term);
    return term;
  }
}
