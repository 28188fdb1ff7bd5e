import { IntList } from "../../base/int_list.ts";
import { compact, type Compacted } from "../formula/compact.ts";
import { type Problem, withHidden } from "../formula/problem.ts";
import type { Weighting } from "../../links/shared/weighting.ts";
import type { Scanner } from "../scanner.ts";
import { COPY_WORK, TwinFormula } from "./twin_formula.ts";

/** How much of a result a message quotes: a factor can have a million digits. */
const QUOTED = 200;

/** Is told of each step that changes how the models before and after it correspond. It cannot affect the check. */
export interface StepObserver {
  /** `deleted` is the blocked clause, unless it was added. */
  blockedOn(pivot: number, deleted?: IntList): void;
  fixed(literal: number): void;
  merged(variable: number, literal: number): void;
}

/** Returns how many new variables the proof asks for. */
function readHeader({ clauses }: Problem, scanner: Scanner): number {
  const isHeader = scanner.nextLine() && scanner.accept("p") && scanner.accept("preprocess");
  if (isHeader && scanner.accept("1")) return 0;
  if (!(isHeader && scanner.accept("2"))) {
    scanner.reject('the proof does not start with "p preprocess 1" or "p preprocess 2"');
  }
  const [more, most] = [scanner.int(), clauses.starts[clauses.count]];
  if (more < 0 || more > most) scanner.reject(`the new variables must be from 0 to ${most}, the formula's literals`);
  return more;
}

/**
 * Checks a preprocessing proof and derives its result. Every step keeps the count, with the factor, and whether the
 * formula has a model. docs/formats/preprocessing.md argues each rule.
 */
export class Replay {
  /** By variable: 1 if it is shown now. */
  readonly shown: Uint8Array;
  /** The first problem, with the variables that the proof adds. */
  readonly problem: Problem;
  observer?: StepObserver;
  private readonly formula: TwinFormula;
  private readonly weighting?: Weighting;
  private readonly literals = new IntList();
  private readonly partner = new IntList();

  /** Only a problem with weights needs the class that moves them. */
  constructor(problem: Problem, private readonly scanner: Scanner, Weights?: typeof Weighting) {
    if (problem.weights.size > 0 && !Weights) throw new TypeError("Cannot preprocess weights without a Weighting");
    this.problem = withHidden(problem, readHeader(problem, scanner));
    this.formula = new TwinFormula(this.problem, scanner);
    this.weighting = Weights && new Weights(this.problem);
    this.shown = this.weighting?.shown ?? this.problem.shown.slice();
  }

  run(): Compacted {
    const scanner: Scanner = this.scanner;
    while (scanner.nextLine()) {
      if (scanner.accept("d")) this.deleteImplied();
      else if (scanner.accept("a")) this.add(false);
      else if (scanner.accept("b")) this.deleteBlocked();
      else if (scanner.accept("l")) this.add(true);
      else if (scanner.accept("r")) this.addBlocked();
      else if (scanner.accept("h")) this.hideDefined();
      else if (scanner.accept("s")) this.showDefined();
      else if (scanner.accept("f")) this.hideFixed();
      else if (scanner.accept("e")) this.hideEqual();
      else if (scanner.accept("t")) this.tie();
      else if (scanner.accept("u")) this.formula.dropLemmas();
      else if (scanner.accept("c")) scanner.skipLine();
      else if (scanner.accept("q")) return this.conclude();
      else scanner.expected("a step");
    }
    scanner.reject('the proof ends before its "q" line');
  }

  private add(isLemma: boolean): void {
    const { scanner, formula, literals } = this;
    const id = scanner.int();
    scanner.list(literals);
    for (let i = 0; i < literals.size; i++) {
      this.variableOf(literals.items[i], isLemma ? 3 : 1);
      formula.falsify(literals.items[i]);
    }
    formula.refute("the new clause is not implied");
    formula.add(id, literals, isLemma);
  }

  private deleteImplied(): void {
    const { formula, literals } = this;
    formula.remove(this.scanner.int(), literals);
    for (let i = 0; i < literals.size; i++) formula.falsify(literals.items[i]);
    formula.refute("the deleted clause is not implied by the others");
  }

  private deleteBlocked(): void {
    this.formula.remove(this.scanner.int(), this.literals);
    const pivot = this.requireBlocked();
    this.observer?.blockedOn(pivot, this.literals);
  }

  private addBlocked(): void {
    const { scanner, literals } = this;
    const id = scanner.int();
    scanner.list(literals);
    for (let i = 0; i < literals.size; i++) this.variableOf(literals.items[i]);
    const pivot = this.requireBlocked();
    this.observer?.blockedOn(pivot);
    this.formula.add(id, literals, false);
  }

  /** RAT on a hidden literal, which is returned: flipping it makes `literals` true in any model, which stays one. */
  private requireBlocked(): number {
    const { scanner, formula, literals, partner } = this;
    const pivot = scanner.int();
    if (!has(literals, pivot)) scanner.reject(`the clause lacks its pivot ${pivot}`);
    if (this.shown[Math.abs(pivot)]) scanner.reject(`the pivot ${pivot} is shown`);
    let missing = formula.count(-pivot);
    for (let previous = 0, id = scanner.int(); id !== 0; previous = id, id = scanner.int(), missing--) {
      if (id <= previous) scanner.reject("the partners are not in ascending order");
      scanner.spend(COPY_WORK * literals.size);
      formula.read(id, partner);
      if (!has(partner, -pivot)) scanner.reject(`partner ${id} lacks ${-pivot}`);
      for (let i = 0; i < literals.size; i++) formula.falsify(literals.items[i]);
      for (let i = 0; i < partner.size; i++) if (partner.items[i] !== -pivot) formula.falsify(partner.items[i]);
      formula.refute("a resolvent on the pivot is not implied");
    }
    if (missing > 0) scanner.reject(`the partners leave out ${missing} of the clauses with ${-pivot}`);
    return pivot;
  }

  private tie(): void {
    const { scanner, literals } = this;
    const id = scanner.int();
    const variable = this.shownVariable(scanner.int());
    literals.clear();
    literals.push(2 * this.problem.variables + variable);
    this.formula.add(id, literals, true);
    this.formula.tied.add(variable);
  }

  private hideDefined(): void {
    const variable = this.variableToHide(this.scanner.int());
    if (this.weighting?.isEven(variable) === false) {
      this.scanner.reject(`the two weights of variable ${variable} differ`);
    }
    this.weighting?.hide(variable);
    this.shown[variable] = 0;
    this.requireDefinition(variable);
  }

  private showDefined(): void {
    const variable = this.scanner.int();
    if (this.variableOf(variable) !== variable || this.shown[variable]) {
      this.scanner.reject(`${variable} is not a hidden variable`);
    }
    this.requireDefinition(variable);
    this.shown[variable] = 1;
  }

  private hideFixed(): void {
    const literal = this.scanner.int();
    this.variableToHide(Math.abs(literal));
    this.formula.falsify(literal);
    this.formula.refute("the literal is not fixed");
    this.weighting?.hide(literal);
    this.shown[Math.abs(literal)] = 0;
    this.observer?.fixed(literal);
  }

  private hideEqual(): void {
    const { scanner, formula } = this;
    const variable = this.variableToHide(scanner.int());
    const representative = scanner.int();
    if (this.shownVariable(Math.abs(representative)) === variable) {
      scanner.reject(`variable ${variable} is merged with itself`);
    }
    for (const sign of [1, -1]) {
      formula.falsify(-sign * variable);
      formula.falsify(sign * representative);
      formula.refute("the literals are not equal");
    }
    this.weighting?.merge(variable, representative);
    this.shown[variable] = 0;
    this.observer?.merged(variable, representative);
  }

  /** Padoa's condition: two models that agree on the inputs agree on the variable. Pre: the variable is hidden. */
  private requireDefinition(variable: number): void {
    const { formula, literals: inputs, problem: { variables } } = this;
    this.scanner.list(inputs);
    for (let i = 0; i < inputs.size; i++) formula.falsify(-2 * variables - this.shownVariable(inputs.items[i]));
    formula.falsify(-variable);
    formula.falsify(variables + variable);
    formula.refute("the variable is not defined");
  }

  private conclude(): Compacted {
    const { scanner, problem, shown } = this;
    const remaining = this.formula.clauses();
    const compacted = compact(this.weighting?.problemWith(remaining) ?? { ...problem, clauses: remaining, shown });
    const { variables, clauses, factor } = compacted.problem;
    const derived = `${variables} ${clauses.count} ${factor}`;
    if (`${scanner.int()} ${scanner.int()} ${scanner.word()}` !== derived) {
      scanner.reject(`the steps lead to other variables, clauses or factor than claimed: ${derived.slice(0, QUOTED)}`);
    }
    if (scanner.nextLine()) scanner.reject('the proof goes on after its "q" line');
    return compacted;
  }

  /** Lemmas range over three layers of variables: the originals, their copies and their selectors. */
  private variableOf(literal: number, layers: number = 1): number {
    const variable = Math.abs(literal);
    if (variable === 0 || variable > layers * this.problem.variables) {
      this.scanner.reject(`there is no variable ${variable}`);
    }
    return variable;
  }

  private shownVariable(variable: number): number {
    if (this.shown[variable] !== 1) this.scanner.reject(`${variable} is not a shown variable`);
    return variable;
  }

  private variableToHide(variable: number): number {
    if (this.formula.tied.has(variable)) this.scanner.reject(`variable ${variable} is tied, so it must stay shown`);
    return this.shownVariable(variable);
  }
}

function has(literals: IntList, literal: number): boolean {
  for (let i = 0; i < literals.size; i++) if (literals.items[i] === literal) return true;
  return false;
}
