import { IntList } from "../../formula/int_list.ts";
import type { Problem } from "../../formula/problem.ts";
import type { Variable } from "../sat/literal.ts";
import * as layout from "./clause_table.ts";
import { ClauseTable } from "./clause_table.ts";
import { Component, type ComponentStack } from "./component.ts";
import { scramble } from "./random.ts";
import * as strategy from "./strategy.ts";

const { HASH_HIGH, HASH_LOW, LITERALS, SIZE, STAMP, WEIGHT } = layout;
const { LONGEST_WEIGHED } = strategy;

/**
 * Finds what an assignment leaves of a component: literals that are settled, and smaller components.
 *
 * A component's parts are sub-ranges of its own ranges of `variables` and `clauses`, which splitting only permutes. So
 * the search needs no more memory as it goes deeper.
 */
export class Splitter {
  readonly table: ClauseTable;
  readonly shown: Uint8Array;
  /** As `clauseWeights` gives them. */
  readonly weights: Int32Array = new Int32Array(2 * LONGEST_WEIGHED + 2).fill(1);
  readonly variables: Int32Array;
  /** Offsets of records in the table. */
  readonly clauses: Int32Array;
  /** By literal: how strongly the clauses of its component ask for it. Valid until that component is split. */
  readonly demand: Int32Array;
  /** After a split: the component's true literals of shown variables. */
  readonly shownLiterals: IntList = new IntList();
  /** After a split: hidden literals, true or pure, that satisfy the clauses which the shown ones and the parts do not. */
  readonly hiddenLiterals: IntList = new IntList();
  /** Clauses visited so far: a deterministic measure of effort. */
  ticks = 0;

  /** By literal: the two words that its variable adds to a hash. */
  private readonly variableHashes: Int32Array;
  /** By variable: its parent in a union-find forest. */
  private readonly leaders: Int32Array;
  /** By variable: 1 if it was the first true literal of some clause. */
  private readonly needed: Uint8Array;
  /** By leader: the index of its part on the stack. */
  private readonly partIndices: Int32Array;
  /** By position in `clauses`: one unassigned variable of that clause. */
  private readonly members: Int32Array;
  private readonly scratch: Int32Array;
  private readonly excluded = new IntList();
  private readonly pure = new IntList();
  /** A clause's stamp is this if it is unsatisfied, and the negation if a pure literal or an autarky has taken it. */
  private round = 1;
  // Where the unassigned variables and the unsatisfied clauses of the component in hand end.
  private variablesEnd = 0;
  private clausesEnd = 0;
  // The sums over those clauses, and how many times two sets were united.
  private hashLow = 0;
  private hashHigh = 0;
  private unions = 0;

  constructor(problem: Problem, private readonly values: Int8Array) {
    const size = problem.variables + 1;
    this.table = new ClauseTable(problem);
    this.shown = problem.shown;
    this.variables = new Int32Array(problem.variables);
    this.variableHashes = new Int32Array(2 * size);
    for (let i = 0; i < problem.variables; i++) this.variables[i] = i + 1;
    for (let i = 0; i < 2 * size; i++) this.variableHashes[i] = scramble(i);
    this.clauses = this.table.offsets.slice();
    this.demand = new Int32Array(2 * size);
    this.leaders = new Int32Array(size);
    this.needed = new Uint8Array(size);
    this.partIndices = new Int32Array(size);
    this.members = new Int32Array(this.clauses.length);
    this.scratch = new Int32Array(Math.max(size, this.clauses.length));
  }

  /** The whole formula. */
  whole(): Component {
    const component = new Component();
    component.variablesEnd = this.variables.length;
    component.clausesEnd = this.clauses.length;
    return component;
  }

  /** Pushes the parts of a component. Pre: propagation is complete and found no conflict. */
  split(component: Component, stack: ComponentStack): void {
    this.dropAssignedVariables(component);
    const unassignedEnd = this.variablesEnd;
    this.clausesEnd = component.clausesEnd;
    this.scanClauses(component);
    this.collectAssignedLiterals(unassignedEnd, component.variablesEnd);
    if (this.holdsPureLiterals(component)) {
      this.takePureLiterals();
      this.scanClauses(component);
    }
    this.pushParts(component, stack);
    this.round = this.round % 0x3fffffff + 1;
  }

  /** Has the next split give these hidden literals to the Skolem node, and drop the clauses that they satisfy. */
  exclude({ literals, clauses }: { literals: IntList; clauses: IntList }): void {
    for (let i = 0; i < clauses.size; i++) this.table.records[clauses.items[i] + STAMP] = -this.round;
    for (let i = 0; i < literals.size; i++) this.excluded.push(literals.items[i]);
  }

  private dropAssignedVariables(component: Component): void {
    const { variables, values } = this;
    let end = component.variablesBegin;
    for (let i = end; i < component.variablesEnd; i++) {
      const variable = variables[i];
      if (values[2 * variable] !== 0) this.needed[variable] = 0;
      else {
        variables[i] = variables[end];
        variables[end++] = variable;
      }
    }
    this.variablesEnd = end;
  }

  /** Moves the satisfied clauses aside, and joins and counts the variables of the rest. */
  private scanClauses(component: Component): void {
    const { variables, clauses, values, leaders, demand, needed, members, scratch, weights, round } = this;
    const records = this.table.records;
    for (let i = component.variablesBegin; i < this.variablesEnd; i++) {
      const variable = variables[i];
      leaders[variable] = variable;
      demand[2 * variable] = demand[2 * variable + 1] = 0;
    }
    let end = component.clausesBegin;
    let hashLow = 0;
    let hashHigh = 0;
    let unions = 0;
    const last = this.clausesEnd;
    this.ticks += last - end + this.variablesEnd - component.variablesBegin;
    clauses: for (let position = end; position < last; position++) {
      const record = clauses[position];
      if (records[record + STAMP] === -round) continue;
      let open = 0;
      for (let i = record + LITERALS, stop = i + records[record + SIZE]; i < stop; i++) {
        const literal = records[i];
        const value = values[literal];
        if (value > 0) {
          needed[literal >> 1] = 1;
          continue clauses;
        }
        scratch[open] = literal;
        open += value + 1;
      }
      let leader = this.find(scratch[0] >> 1);
      const weight = records[record + WEIGHT] =
        weights[2 * Math.min(open, LONGEST_WEIGHED) + (open < records[record + SIZE] ? 1 : 0)];
      demand[scratch[0]] += weight;
      for (let i = 1; i < open; i++) {
        const literal = scratch[i];
        demand[literal] += weight;
        if (leaders[literal >> 1] === leader) continue;
        const other = this.find(literal >> 1);
        if (other === leader) continue;
        unions++;
        if (other < leader) leader = leaders[leader] = other;
        else leaders[other] = leader;
      }
      records[record + STAMP] = round;
      hashLow = (hashLow + records[record + HASH_LOW]) | 0;
      hashHigh = (hashHigh + records[record + HASH_HIGH]) | 0;
      members[end] = leader;
      clauses[position] = clauses[end];
      clauses[end++] = record;
    }
    this.clausesEnd = end;
    this.hashLow = hashLow;
    this.hashHigh = hashHigh;
    this.unions = unions;
  }

  private find(start: Variable): Variable {
    const leaders = this.leaders;
    let variable = start;
    for (let next = leaders[variable]; next !== variable; next = leaders[variable]) {
      variable = leaders[variable] = leaders[next];
    }
    return variable;
  }

  private collectAssignedLiterals(begin: number, end: number): void {
    const { variables, values, shown, needed, shownLiterals, hiddenLiterals } = this;
    shownLiterals.clear();
    hiddenLiterals.clear();
    while (this.excluded.size > 0) hiddenLiterals.push(this.excluded.pop());
    for (let i = begin; i < end; i++) {
      const variable = variables[i];
      const literal = 2 * variable + (values[2 * variable] >>> 31);
      if (shown[variable]) shownLiterals.push(literal);
      else if (needed[variable]) hiddenLiterals.push(literal);
    }
  }

  /** Queues the hidden literals whose negations no clause holds. */
  private holdsPureLiterals(component: Component): boolean {
    const { variables, demand, shown, pure } = this;
    if (component.shown === component.variablesEnd - component.variablesBegin) return false;
    for (let i = component.variablesBegin; i < this.variablesEnd; i++) {
      const positive = 2 * variables[i];
      if ((demand[positive] === 0) === (demand[positive + 1] === 0) || shown[variables[i]]) continue;
      pure.push(demand[positive] === 0 ? positive + 1 : positive);
    }
    return pure.size > 0;
  }

  /**
   * Gives pure literals to the Skolem node and drops their clauses. They stay off the trail: the formula does not imply
   * them, and the lemma of what remains does not need them.
   */
  private takePureLiterals(): void {
    const { pure, demand, values, shown, round } = this;
    const { records, holders, holderStarts } = this.table;
    while (pure.size > 0) {
      const literal = pure.pop();
      if (demand[literal] === 0) continue;
      this.hiddenLiterals.push(literal);
      for (let h = holderStarts[literal]; demand[literal] > 0; h++) {
        const record = holders[h];
        if (records[record + STAMP] !== round) continue;
        records[record + STAMP] = -round;
        for (let i = record + LITERALS, stop = i + records[record + SIZE]; i < stop; i++) {
          const other = records[i];
          if (values[other] === 0 && (demand[other] -= records[record + WEIGHT]) === 0 && !shown[other >> 1]) {
            pure.push(other ^ 1);
          }
        }
      }
    }
  }

  private pushParts(component: Component, stack: ComponentStack): void {
    const { variables, demand, shown, variableHashes } = this;
    let { hashLow, hashHigh } = this;
    let shownCount = 0;
    let end = component.variablesBegin;
    for (let i = end; i < this.variablesEnd; i++) {
      const variable = variables[i];
      if ((demand[2 * variable] | demand[2 * variable + 1]) === 0) continue;
      variables[i] = variables[end];
      variables[end++] = variable;
      shownCount += shown[variable];
      hashLow = (hashLow + variableHashes[2 * variable]) | 0;
      hashHigh = (hashHigh + variableHashes[2 * variable + 1]) | 0;
    }
    this.variablesEnd = end;
    const parts = end - component.variablesBegin - this.unions;
    if (parts > 1) this.pushSeveralParts(component, stack);
    else if (parts === 1) {
      const part = stack.push();
      part.variablesBegin = component.variablesBegin;
      part.variablesEnd = end;
      part.clausesBegin = component.clausesBegin;
      part.clausesEnd = this.clausesEnd;
      part.hashLow = hashLow;
      part.hashHigh = hashHigh;
      part.shown = shownCount;
    }
  }

  /** Sorts variables and clauses by part: counts them in the parts' ends, then turns the counts into ranges. */
  private pushSeveralParts({ variablesBegin, clausesBegin }: Component, stack: ComponentStack): void {
    const { variables, clauses, leaders, partIndices, members, scratch, variableHashes, variablesEnd, clausesEnd } =
      this;
    const records = this.table.records;
    const parts = stack.items;
    const first = stack.size;
    for (let i = variablesBegin; i < variablesEnd; i++) {
      if (leaders[variables[i]] !== variables[i]) continue;
      partIndices[variables[i]] = stack.size;
      const part = stack.push();
      part.variablesEnd =
        part.clausesEnd =
        part.hashLow =
        part.hashHigh =
        part.shown =
          0;
    }
    for (let i = variablesBegin; i < variablesEnd; i++) {
      const variable = scratch[i] = variables[i];
      parts[partIndices[variable] = partIndices[this.find(variable)]].variablesEnd++;
    }
    for (let i = clausesBegin; i < clausesEnd; i++) parts[partIndices[members[i]]].clausesEnd++;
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
      const variable = scratch[i];
      const part = parts[partIndices[variable]];
      variables[part.variablesEnd++] = variable;
      part.shown += this.shown[variable];
      part.hashLow = (part.hashLow + variableHashes[2 * variable]) | 0;
      part.hashHigh = (part.hashHigh + variableHashes[2 * variable + 1]) | 0;
    }
    for (let i = clausesBegin; i < clausesEnd; i++) scratch[i] = clauses[i];
    for (let i = clausesBegin; i < clausesEnd; i++) {
      const record = scratch[i];
      const part = parts[partIndices[members[i]]];
      clauses[part.clausesEnd++] = record;
      part.hashLow = (part.hashLow + records[record + HASH_LOW]) | 0;
      part.hashHigh = (part.hashHigh + records[record + HASH_HIGH]) | 0;
    }
  }
}
