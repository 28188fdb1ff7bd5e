import { lowestBit } from "../../trusted/base/bits.ts";
import { IntList } from "../../trusted/base/int_list.ts";
import { type ClauseRef, NO_CLAUSE } from "../sat/clause_arena.ts";
import type { Literal, Variable } from "../sat/literal.ts";
import type { Cdcl } from "../sat/cdcl.ts";
import type { Component, ComponentStack } from "./component.ts";
import type { ComponentAnalyzer } from "./component_analyzer.ts";
import { TUNING } from "./tuning.ts";

const { stallConflicts } = TUNING;

/**
 * Keeps a model of every component on the compiler's stack. A second branch starts from the model of the first and
 * repairs it, which mostly costs no more than the branches differ.
 */
export class ModelFinder {
  ticks = 0;
  /** Whether to set all variables anew in the order of their numbers. A circuit set from its inputs meets few conflicts. */
  inOrder = false;
  /** The variables that open second branches have flipped, oldest first. */
  readonly flipped: IntList = new IntList();
  /** By variable: 1 if false in its component's model. Unlike saved phases, a search of a sibling leaves it alone. */
  private readonly negated: Uint8Array;

  constructor(
    private readonly cdcl: Cdcl,
    private readonly analyzer: ComponentAnalyzer,
    private readonly onStall: () => void,
  ) {
    this.negated = new Uint8Array(cdcl.phases.length);
  }

  /** The literal of this variable that the model makes true. */
  literalOf(variable: Variable): Literal {
    return 2 * variable + this.negated[variable];
  }

  /** Returns to the models that stood when `flipped` had this size. */
  restore(size: number): void {
    const { flipped, negated } = this;
    while (flipped.size > size) negated[flipped.pop()] ^= 1;
  }

  /**
   * Looks for a model of the components from index `first` up, above the current level. Returns `NO_CLAUSE`, or a clause
   * that is false at that level. Either way, it may have implied more literals there. With `repairs`, the models so far
   * agree with all levels below.
   */
  solve(stack: ComponentStack, first: number, repairs: boolean): ClauseRef {
    const { cdcl, cdcl: { propagator } } = this;
    cdcl.floor = propagator.level;
    // Learned clauses slow every branch, so a long run of easy searches should not keep them as one hard search would.
    cdcl.recentSearches++;
    const isLocal = repairs && !this.inOrder;
    const conflict = isLocal ? this.repair(stack, first) : this.followPhases(stack, first);
    if (conflict !== NO_CLAUSE && !this.searchAfter(conflict, stack, first)) return cdcl.conflict;
    if (conflict !== NO_CLAUSE || !isLocal) {
      for (let index = first; index < stack.size; index++) {
        const { variablesBegin, variablesEnd } = stack.items[index];
        for (let i = variablesBegin; i < variablesEnd; i++) {
          this.adopt(propagator.trueLiteral(this.analyzer.variables[i]));
        }
      }
    }
    propagator.backtrack(cdcl.floor);
    return NO_CLAUSE;
  }

  /** Lists the literals of a component's model. */
  list({ variablesBegin, variablesEnd }: Component, literals: IntList): void {
    literals.clear();
    for (let i = variablesBegin; i < variablesEnd; i++) literals.push(this.literalOf(this.analyzer.variables[i]));
  }

  private adopt(literal: Literal): void {
    this.cdcl.phases[literal >> 1] = literal & 1;
    if (this.negated[literal >> 1] === (literal & 1)) return;
    this.negated[literal >> 1] ^= 1;
    this.flipped.push(literal >> 1);
  }

  /** Says whether there is a model. Most calls of `solve` meet no conflict, and so need not pay for this heap. */
  private searchAfter(conflict: ClauseRef, stack: ComponentStack, first: number): boolean {
    const { cdcl, cdcl: { order }, analyzer: { variables } } = this;
    order.dismissAll();
    for (let index = first; index < stack.size; index++) {
      const { variablesBegin, variablesEnd } = stack.items[index];
      for (let i = variablesBegin; i < variablesEnd; i++) order.admit(variables[i]);
    }
    cdcl.learnFrom(conflict);
    let end = cdcl.run(cdcl.conflicts + stallConflicts);
    for (; end === "budget"; end = cdcl.run(cdcl.conflicts + stallConflicts)) this.onStall();
    return end === "model";
  }

  private followPhases(stack: ComponentStack, first: number): ClauseRef {
    const { cdcl: { propagator, phases }, analyzer: { variables } } = this;
    for (let index = first; index < stack.size; index++) {
      const { variablesBegin, variablesEnd } = stack.items[index];
      if (this.inOrder) variables.subarray(variablesBegin, variablesEnd).sort();
      for (let i = variablesBegin; i < variablesEnd; i++) {
        const variable = variables[i];
        if (propagator.values[2 * variable] !== 0) continue;
        propagator.decide(2 * variable + phases[variable]);
        const conflict = propagator.propagate();
        if (conflict !== NO_CLAUSE) return conflict;
      }
    }
    return NO_CLAUSE;
  }

  /** Satisfies the clauses that the trail has broken, until none is or there is a conflict. Propagation sees to binary ones. */
  private repair(stack: ComponentStack, first: number): ClauseRef {
    const { analyzer, negated, cdcl: { propagator, propagator: { trail } } } = this;
    const given = propagator.trailSize;
    let conflict = NO_CLAUSE;
    for (let index = first; index < stack.size; index++) analyzer.load(stack.items[index]);
    for (let i = propagator.levelStarts.items[propagator.level - 1]; i < propagator.trailSize; i++) {
      if (negated[trail[i] >> 1] !== (trail[i] & 1) && (conflict = this.replace(trail[i] ^ 1)) !== NO_CLAUSE) break;
    }
    for (let i = given; i < propagator.trailSize && conflict === NO_CLAUSE; i++) {
      if (analyzer.isLeft(trail[i] >> 1)) this.adopt(trail[i]);
    }
    for (let index = first; index < stack.size; index++) analyzer.unload(stack.items[index]);
    return conflict;
  }

  /** Gives another true literal to each clause that had only this one. */
  private replace(lost: Literal): ClauseRef {
    const { analyzer: { left, incidence: { members, longClauses: { starts, pairs } } }, cdcl: { propagator } } = this;
    for (let i = starts[lost], end = starts[lost + 1]; i < end; i += 2) {
      for (let bits = pairs[i + 1] & left[pairs[i]]; bits !== 0; bits &= bits - 1) {
        const literal = this.neededIn(members[pairs[i] << 5 | lowestBit(bits)]);
        if (literal === 0) continue;
        propagator.decide(literal);
        const conflict = propagator.propagate();
        if (conflict !== NO_CLAUSE) return conflict;
      }
    }
    return NO_CLAUSE;
  }

  /** 0 if the clause holds. Otherwise its highest open literal, since circuits number a gate after its inputs. */
  private neededIn(clause: number): Literal {
    const { negated, analyzer: { incidence: { starts, literals } }, cdcl: { propagator: { values } } } = this;
    let highest = 0;
    this.ticks += 1 + ((starts[clause + 1] - starts[clause]) >> 3);
    for (let i = starts[clause], end = starts[clause + 1]; i < end; i++) {
      const literal = literals[i];
      if (values[literal] < 0) continue;
      if (values[literal] > 0 || negated[literal >> 1] === (literal & 1)) return 0;
      if (literal > highest) highest = literal;
    }
    return highest;
  }
}
