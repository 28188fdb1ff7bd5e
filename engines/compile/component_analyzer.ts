import { lowestBit } from "../../trusted/base/bits.ts";
import { IntList } from "../../trusted/base/int_list.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Literal, Variable } from "../sat/literal.ts";
import type { Propagator } from "../sat/propagator.ts";
import type { BitLists } from "./bit_lists.ts";
import { Component, type ComponentStack } from "./component.ts";
import { Incidence } from "./incidence.ts";
import { Partition } from "./partition.ts";
import { Subsumer } from "./subsumer.ts";

/**
 * Component analysis: finds what an assignment leaves of a component, which is settled literals and smaller components.
 *
 * A component is a sparse bit set of its variables and long clauses, so a true literal removes its clauses a word at a
 * time, and no clause is read to find that it stays. Its variables are also a range of `variables`, which analysis only
 * permutes: its parts get sub-ranges.
 */
export class ComponentAnalyzer {
  readonly incidence: Incidence;
  readonly shown: Uint8Array;
  readonly variables: Int32Array;
  /** The bit set of the component in hand. Empty between calls, and outside `load` and `unload`. */
  readonly left: Int32Array;
  /** After `analyze`: the component's true literals of shown variables. */
  readonly shownLiterals: IntList = new IntList();
  /** After `analyze`: hidden literals, true or pure, that satisfy the clauses that the shown ones and parts do not. */
  readonly hiddenLiterals: IntList = new IntList();
  /** How often `skip` has stood in for `analyze`. */
  skipped = 0;
  /** The pairs of the components on the stack, each component's parts above it. */
  readonly arena: IntList = new IntList();

  private readonly all = new Component();
  private readonly subsumer: Subsumer;
  private readonly partition: Partition;
  /** The true literals of the component in hand. */
  private readonly assigned = new IntList();
  private readonly excluded = new IntList();
  /** The words with hidden variables that may be pure, and a bit set of those. */
  private readonly doubtful = new IntList();
  private readonly isDoubtful: Int32Array;
  /** Where the range of the component in hand ends, without the variables that have left it. */
  private end = 0;
  private scanned = 0;

  constructor(problem: Problem, private readonly propagator: Propagator) {
    const incidence = this.incidence = new Incidence(problem);
    this.shown = problem.shown;
    this.variables = new Int32Array(problem.variables).map((_, index) => index + 1);
    const left = this.left = new Int32Array(incidence.words);
    this.isDoubtful = new Int32Array(incidence.variableWords);
    this.subsumer = new Subsumer(incidence, left, propagator.values);
    this.partition = new Partition(incidence, left, this.variables, this.arena);
    for (let word = 0; word < incidence.words; word++) {
      const count = (word < incidence.variableWords ? problem.variables : incidence.members.length) - 32 * word;
      this.arena.push(word);
      this.arena.push(count >= 32 ? -1 : ~(-1 << count));
    }
    // The whole formula may be disconnected.
    this.all.skippedAnalyses = 1;
    this.all.variablesEnd = problem.variables;
    this.all.pairsMiddle = 2 * incidence.variableWords;
    this.all.pairsEnd = this.all.partsBegin = this.arena.size;
  }

  /** A deterministic measure of the effort so far. */
  get ticks(): number {
    return this.scanned + this.subsumer.ticks + this.partition.ticks;
  }

  /** The whole formula. */
  whole(): Component {
    return this.all;
  }

  /** Has the next analysis give these hidden literals to the Skolem node. They must satisfy all their variables' clauses. */
  exclude(literals: IntList): void {
    for (let i = 0; i < literals.size; i++) this.excluded.push(literals.items[i]);
  }

  /** Pushes the parts of a component. Pre: propagation is complete and found no conflict. */
  analyze(component: Component, stack: ComponentStack): void {
    const { assigned, subsumer } = this;
    const first = stack.size;
    this.settle(component);
    for (let i = 0; i < assigned.size; i++) subsumer.tryShortened(assigned.items[i] ^ 1);
    subsumer.finish();
    if (component.shown < component.variablesEnd - component.variablesBegin) this.takePureLiterals(component);
    this.partition.push(component, this.end, stack);
    this.stamp(stack, first);
  }

  /**
   * Like `analyze`, but only drops what is assigned or satisfied, and pushes one part with all the rest. Returns false,
   * and pushes nothing, if no shown variable is open.
   */
  skip(component: Component, stack: ComponentStack): boolean {
    this.settle(component);
    this.partition.pushWhole(component, stack);
    const part = stack.items[--stack.size];
    if (part.shown === 0) return false;
    this.stamp(stack, stack.size++);
    part.skippedAnalyses = component.skippedAnalyses + 1;
    this.skipped++;
    return true;
  }

  load({ pairsBegin, pairsEnd }: Component): void {
    const { left, arena: { items } } = this;
    for (let i = pairsBegin; i < pairsEnd; i += 2) left[items[i]] |= items[i + 1];
    this.scanned += (pairsEnd - pairsBegin) >> 3;
  }

  unload({ pairsBegin, pairsEnd }: Component): void {
    const { left, arena: { items } } = this;
    for (let i = pairsBegin; i < pairsEnd; i += 2) left[items[i]] = 0;
  }

  /** Lists a waiting component's clauses. With `hiddenOnly`, binary clauses of two shown variables are left out. */
  listClauses(component: Component, clauses: IntList, hiddenOnly: boolean = false): void {
    const { incidence, variables, shown, arena: { items }, incidence: { members, occurrences, occurrenceStarts } } =
      this;
    clauses.clear();
    for (let i = component.pairsMiddle; i < component.pairsEnd; i += 2) {
      for (let bits = items[i + 1]; bits !== 0; bits &= bits - 1) {
        clauses.push(members[items[i] << 5 | lowestBit(bits)]);
      }
    }
    this.load(component);
    for (let i = component.variablesBegin; i < component.variablesEnd; i++) {
      const variable = variables[i];
      if (hiddenOnly && shown[variable]) continue;
      for (let h = occurrenceStarts[2 * variable]; h < occurrenceStarts[2 * variable + 2]; h++) {
        const other = incidence.partnerIn(occurrences[h], variable) >> 1;
        if (other === 0 || (other < variable && !(hiddenOnly && shown[other]))) continue;
        if (this.isLeft(other)) clauses.push(occurrences[h]);
      }
      this.scanned += (occurrenceStarts[2 * variable + 2] - occurrenceStarts[2 * variable]) >> 2;
    }
    this.unload(component);
  }

  /** Whether a loaded component has this variable. */
  isLeft(variable: Variable): boolean {
    const position = this.incidence.positions[variable];
    return (this.left[position >> 5] & (1 << position)) !== 0;
  }

  /** Loads a component, and takes out what has been assigned since it was made, or excluded, and what that satisfies. */
  private settle(component: Component): void {
    const { left, assigned, excluded, shown, shownLiterals, hiddenLiterals, propagator: { trail, trailSize } } = this;
    const { longClauses, partners } = this.incidence;
    this.load(component);
    this.end = component.variablesEnd;
    this.arena.size = component.partsBegin;
    assigned.size = shownLiterals.size = hiddenLiterals.size = 0;
    for (let i = component.trailSize; i < trailSize; i++) {
      const literal = trail[i];
      if (!this.isLeft(literal >> 1)) continue;
      assigned.push(literal);
      this.scanned += 2 + (longClauses.length(literal) >> 2);
      if (!shown[literal >> 1]) continue;
      shownLiterals.push(literal);
      longClauses.removeFrom(literal, left);
    }
    for (let i = 0; i < assigned.size && shownLiterals.size < assigned.size; i++) {
      const literal = assigned.items[i];
      if (shown[literal >> 1]) continue;
      // Unit clauses have no position either, and only the whole formula has any.
      const isNeeded = longClauses.removeFrom(literal, left) || partners.meets(literal, left) || component === this.all;
      if (isNeeded) hiddenLiterals.push(literal);
    }
    for (let i = 0; i < assigned.size; i++) this.dismiss(assigned.items[i] >> 1);
    while (excluded.size > 0) {
      const literal = excluded.pop();
      hiddenLiterals.push(literal);
      longClauses.removeFrom(literal, left);
      this.dismiss(literal >> 1);
    }
  }

  private dismiss(variable: Variable): void {
    const position = this.incidence.positions[variable];
    this.left[position >> 5] ^= 1 << position;
    this.variables[--this.end] = variable;
  }

  /** Tells new parts where their own will start. */
  private stamp(stack: ComponentStack, first: number): void {
    for (let index = first; index < stack.size; index++) {
      stack.items[index].partsBegin = this.arena.size;
      stack.items[index].trailSize = this.propagator.trailSize;
    }
  }

  /**
   * Gives pure hidden literals to the Skolem node, and drops their clauses. They stay off the trail: the formula does
   * not imply them, and the lemma of what remains does not need them.
   */
  private takePureLiterals({ pairsBegin, pairsMiddle }: Component): void {
    const { left, doubtful, isDoubtful, arena: { items }, incidence: { members } } = this;
    for (let i = pairsBegin; i < pairsMiddle; i += 2) this.doubt(items[i], left[items[i]]);
    while (doubtful.size > 0) {
      const word = doubtful.pop();
      let bits = isDoubtful[word];
      for (isDoubtful[word] = 0; bits !== 0; bits &= bits - 1) {
        if ((left[word] & bits & -bits) === 0) continue;
        const positive = 2 * members[word << 5 | lowestBit(bits)];
        const isPositive = this.occurs(positive);
        if (isPositive !== this.occurs(positive + 1)) this.takePure(isPositive ? positive : positive + 1);
        this.scanned += 2;
      }
    }
  }

  private occurs(literal: Literal): boolean {
    const { left, incidence: { longClauses, partners } } = this;
    return partners.meets(literal, left) || longClauses.meets(literal, left);
  }

  private takePure(literal: Literal): void {
    const { left, incidence: { partners, variablesAround, longClauses: { starts, pairs } } } = this;
    this.hiddenLiterals.push(literal);
    this.dismiss(literal >> 1);
    this.doubtAll(partners, literal);
    for (let i = starts[literal], end = starts[literal + 1]; i < end; i += 2) {
      const word = pairs[i];
      for (let bits = left[word] & pairs[i + 1]; bits !== 0; bits &= bits - 1) {
        this.doubtAll(variablesAround, word << 5 | lowestBit(bits));
      }
      left[word] &= ~pairs[i + 1];
    }
  }

  private doubtAll({ starts, pairs }: BitLists, set: number): void {
    for (let i = starts[set], end = starts[set + 1]; i < end; i += 2) this.doubt(pairs[i], pairs[i + 1]);
    this.scanned++;
  }

  private doubt(word: number, variables: number): void {
    const bits = variables & this.left[word] & ~this.incidence.shownWords[word];
    if (bits !== 0 && this.isDoubtful[word] === 0) this.doubtful.push(word);
    this.isDoubtful[word] |= bits;
  }
}
