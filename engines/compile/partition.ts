import type { Variable } from "../sat/literal.ts";
import * as layout from "./clause_table.ts";
import type { ClauseTable } from "./clause_table.ts";
import type { Component, ComponentStack } from "./component.ts";
import { scramble } from "./random.ts";

const { HASH_HIGH, HASH_LOW, LITERALS, OPEN } = layout;

/** Sorts ranges of variables and clauses into connected parts, and hashes each. */
export class Partition {
  /** By variable: its parent in a union-find forest. */
  private readonly leaders: Int32Array;
  /** By variable: the index of its part on the stack. */
  private readonly partIndices: Int32Array;
  /** By literal: the two words that its variable adds to a hash. */
  private readonly variableHashes: Int32Array;
  private readonly scratch: Int32Array;
  private readonly scratchClauses: Int32Array;

  constructor(
    private readonly table: ClauseTable,
    private readonly shown: Uint8Array,
    private readonly variables: Int32Array,
    private readonly clauses: Int32Array,
  ) {
    this.leaders = new Int32Array(shown.length);
    this.partIndices = new Int32Array(shown.length);
    this.variableHashes = new Int32Array(2 * shown.length).map((_, index) => scramble(index));
    this.scratch = new Int32Array(shown.length);
    this.scratchClauses = new Int32Array(clauses.length);
  }

  /** Pushes the parts of `rest`. Pre: it has the hash of its clauses, and each of its variables is open in one. */
  push(rest: Component, stack: ComponentStack): void {
    const first = stack.size;
    if (rest.variablesEnd === rest.variablesBegin) return;
    if (this.unite(rest) > 1) this.sort(rest, stack);
    else {
      const part = stack.push();
      part.variablesBegin = rest.variablesBegin;
      part.variablesEnd = rest.variablesEnd;
      part.clausesBegin = rest.clausesBegin;
      part.clausesEnd = rest.clausesEnd;
      part.hashLow = rest.hashLow;
      part.hashHigh = rest.hashHigh;
    }
    for (let index = first; index < stack.size; index++) this.describe(stack.items[index]);
  }

  /** Returns the number of parts. A dense component is connected long before its last clause. */
  private unite({ variablesBegin, variablesEnd, clausesBegin, clausesEnd }: Component): number {
    const { variables, clauses, leaders, table: { records } } = this;
    for (let i = variablesBegin; i < variablesEnd; i++) leaders[variables[i]] = variables[i];
    let parts = variablesEnd - variablesBegin;
    for (let position = clausesBegin; position < clausesEnd && parts > 1; position++) {
      const start = clauses[position] + LITERALS;
      let leader = this.find(records[start] >> 1);
      for (let i = start + 1, stop = start + records[clauses[position] + OPEN]; i < stop; i++) {
        const other = this.find(records[i] >> 1);
        if (other === leader) continue;
        parts--;
        if (other < leader) leader = leaders[leader] = other;
        else leaders[other] = leader;
      }
    }
    return parts;
  }

  private find(start: Variable): Variable {
    const leaders = this.leaders;
    let variable = leaders[start];
    for (let next = leaders[variable]; next !== variable; next = leaders[variable]) {
      variable = leaders[variable] = leaders[next];
    }
    return leaders[start] = variable;
  }

  /** A counting sort: it counts in the parts' ends, turns the counts into ranges, and fills those. */
  private sort({ variablesBegin, variablesEnd, clausesBegin, clausesEnd }: Component, stack: ComponentStack): void {
    const { variables, clauses, leaders, partIndices, scratch, scratchClauses, table: { records } } = this;
    const parts = stack.items;
    const first = stack.size;
    for (let i = variablesBegin; i < variablesEnd; i++) {
      if (leaders[variables[i]] !== variables[i]) continue;
      partIndices[variables[i]] = stack.size;
      const part = stack.push();
      part.variablesEnd = part.clausesEnd = 0;
      part.hashLow = part.hashHigh = 0;
    }
    for (let i = variablesBegin; i < variablesEnd; i++) {
      const variable = scratch[i] = variables[i];
      parts[partIndices[variable] = partIndices[this.find(variable)]].variablesEnd++;
    }
    for (let i = clausesBegin; i < clausesEnd; i++) {
      const record = scratchClauses[i] = clauses[i];
      const part = parts[partIndices[records[record + LITERALS] >> 1]];
      part.clausesEnd++;
      part.hashLow = (part.hashLow + records[record + HASH_LOW]) | 0;
      part.hashHigh = (part.hashHigh + records[record + HASH_HIGH]) | 0;
    }
    for (let index = first, nextVariable = variablesBegin, nextClause = clausesBegin; index < stack.size; index++) {
      const part = parts[index];
      part.variablesBegin = nextVariable;
      part.clausesBegin = nextClause;
      nextVariable += part.variablesEnd;
      nextClause += part.clausesEnd;
      part.variablesEnd = part.variablesBegin;
      part.clausesEnd = part.clausesBegin;
    }
    for (let i = variablesBegin; i < variablesEnd; i++) {
      variables[parts[partIndices[scratch[i]]].variablesEnd++] = scratch[i];
    }
    for (let i = clausesBegin; i < clausesEnd; i++) {
      clauses[parts[partIndices[records[scratchClauses[i] + LITERALS] >> 1]].clausesEnd++] = scratchClauses[i];
    }
  }

  /** Adds the variables to the hash, and counts the shown ones. */
  private describe(part: Component): void {
    const { variables, shown, variableHashes } = this;
    let { hashLow, hashHigh } = part;
    let shownCount = 0;
    for (let i = part.variablesBegin, end = part.variablesEnd; i < end; i++) {
      const variable = variables[i];
      shownCount += shown[variable];
      hashLow = (hashLow + variableHashes[2 * variable]) | 0;
      hashHigh = (hashHigh + variableHashes[2 * variable + 1]) | 0;
    }
    part.hashLow = hashLow;
    part.hashHigh = hashHigh;
    part.shown = shownCount;
  }
}
