import { InputError } from "./errors.ts";
import { LIMITS } from "./limits.ts";
import { ClausesBuilder } from "./problem.ts";

/** The longest parity constraint that is written out directly, in 2^(n-1) clauses. */
const DIRECT_PARITY = 4;

/** Builds clauses with helper variables. Each helper is a function of earlier variables, so none changes a count. */
export class Gates {
  readonly clauses = new ClausesBuilder();

  constructor(public variables: number, private readonly file: string) {}

  fresh(): number {
    if (this.variables < LIMITS.variables) return ++this.variables;
    throw new InputError(`the encoding needs more than the limit of ${LIMITS.variables} variables`, {
      file: this.file,
    });
  }

  /** Requires that an odd number of the literals are true. */
  requireOdd(literals: Iterable<number>): void {
    let piece: number[] = [];
    for (const literal of literals) {
      if (piece.length === DIRECT_PARITY) {
        const sum = this.fresh();
        const last = piece.pop()!;
        this.forbidEven([...piece, -sum]);
        piece = [sum, last];
      }
      piece.push(literal);
    }
    this.forbidEven(piece);
  }

  private forbidEven(literals: readonly number[]): void {
    for (let trueOnes = 0; trueOnes < 1 << literals.length; trueOnes++) {
      const isTrue = (_: number, index: number): boolean => (trueOnes >> index & 1) === 1;
      if (literals.filter(isTrue).length % 2 === 0) this.clauses.add(literals.map((l, i) => isTrue(l, i) ? -l : l));
    }
  }
}
