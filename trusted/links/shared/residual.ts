/** What is left of clauses under an assignment, and when two such formulas are the same. */

/** Clauses as signed literals. None repeats a literal. */
export type Residual = readonly Int32Array[];

/**
 * The clauses that no true literal satisfies, without their false literals. `valueOf` is positive for a true literal,
 * negative for a false one, and otherwise 0. A clause that does not change is not copied.
 */
export function residual(clauses: Iterable<Int32Array>, valueOf: (literal: number) => number): Residual {
  const left: Int32Array[] = [];
  nextClause: for (const clause of clauses) {
    let shortened = false;
    for (let i = 0; i < clause.length; i++) {
      const value = valueOf(clause[i]);
      if (value > 0) continue nextClause;
      shortened ||= value < 0;
    }
    left.push(shortened ? clause.filter((literal) => valueOf(literal) === 0) : clause);
  }
  return left;
}

export function clauseKey(clause: Int32Array): string {
  return clause.toSorted().join(" ");
}

/** Equal for two formulas exactly if they are the same set of clauses. */
export function formulaKey(clauses: Residual): string {
  return [...new Set(clauses.map((clause) => `${clauseKey(clause)};`))].sort().join("");
}

/** Drops each clause that has all the literals of another. Of equal clauses, one stays. `onCompare` hears of each size that is compared. */
export function withoutWeakened(clauses: Residual, onCompare?: (literals: number) => void): Residual {
  const kept: Int32Array[] = [];
  const byFirstLiteral = new Map<number, Int32Array[]>();
  for (const clause of clauses.toSorted((a, b) => a.length - b.length)) {
    if (clause.length === 0) return [clause];
    const literals = new Set(clause);
    const isInside = (other: Int32Array): boolean => {
      onCompare?.(other.length);
      return other.every((literal) => literals.has(literal));
    };
    if (clause.some((literal) => byFirstLiteral.get(literal)?.some(isInside))) continue;
    kept.push(clause);
    if (byFirstLiteral.get(clause[0])?.push(clause) === undefined) byFirstLiteral.set(clause[0], [clause]);
  }
  return kept;
}

/** Groups of variables that have been linked, directly or through others. */
export class Connections {
  /** By variable: one nearer to the leader of its group, or itself. */
  private readonly links: Int32Array;

  constructor(variables: number) {
    this.links = new Int32Array(variables + 1);
  }

  /** Makes a variable a group of its own. Do so for all variables in play before linking any. */
  isolate(variable: number): void {
    this.links[variable] = variable;
  }

  link(first: number, second: number): void {
    this.links[this.leaderOf(first)] = this.leaderOf(second);
  }

  leaderOf(variable: number): number {
    const links = this.links;
    while (links[variable] !== variable) variable = links[variable] = links[links[variable]];
    return variable;
  }
}
