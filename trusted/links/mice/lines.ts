import type { ByteSource } from "../../base/bytes.ts";
import { InputError } from "../../base/errors.ts";
import { IntList } from "../../base/int_list.ts";
import { MICE_HEADERS, MICE_SYSTEMS, type MiceSystem } from "../shared/mice_systems.ts";
import { clauseAt, isTautology, type Problem } from "../../kernel/formula/problem.ts";
import { clauseKey, type Residual } from "../shared/residual.ts";
import { Rejection } from "../../kernel/rejection.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { Refuter } from "./refuter.ts";

/** A wrong count of up to this many digits is left to its rule, which says what is right. */
const SHORT_COUNT = 100;
/** The work of searching a list for one item, and of making one item part of a key, in the units of `spend`. */
export const SEARCH_WORK = 16;
export const KEY_WORK = 128;

/** A clause of a refutation. */
export interface Step {
  readonly literals: Int32Array;
  readonly line: number;
}

/** The steps from a first formula towards a second, and from the second towards the first. */
export type Equivalence = readonly [forth: readonly Step[], back: readonly Step[]];

/** Things that one line defines and later lines name by number. */
export class Definitions<Value> {
  private readonly values = new Map<number, Value>();

  constructor(private readonly lines: Lines, private readonly noun: string) {}

  define(id: number, value: Value): void {
    if (this.values.has(id)) this.lines.malformed(`${this.noun} ${id} is defined twice`);
    this.values.set(id, value);
  }

  /** Reads a number and gives what it names. */
  read(): Value {
    return this.get(this.lines.id());
  }

  get(id: number): Value {
    return this.values.get(id) ?? this.lines.malformed(`${this.noun} ${id} is not defined on an earlier line`);
  }
}

/** Reads what all systems of the family share: the header, the formula, comments, lists and refutations. */
export class Lines extends Scanner {
  readonly system: MiceSystem;
  readonly variables: number;
  /** By the number that the trace gives it, less one. No clause repeats a literal. */
  readonly clauses: readonly Int32Array[];
  readonly refutations: Definitions<Step[]> = new Definitions(this, "refutation");
  private readonly refuter: Refuter;
  private readonly numbers = new IntList();

  /** Reads up to the last clause, and rejects a trace that is about another formula. */
  constructor(problem: Problem, source: ByteSource, file: string) {
    super(source, file, InputError);
    if (!this.nextContent() || !this.accept("p")) {
      this.expected('a header such as "p st 3 2 0" (a trace is unpacked ASCII text, with LF or CRLF line ends)');
    }
    this.system = MICE_SYSTEMS.find((system) => this.accept(MICE_HEADERS[system])) ??
      this.expected(`one of ${Object.values(MICE_HEADERS).join(", ")}`);
    this.variables = this.int();
    const count = this.int();
    this.zero();
    if (this.variables < 0 || count < 0) this.malformed("the numbers of variables and clauses cannot be negative");
    if (this.variables !== problem.variables) {
      this.reject(`the trace is about ${this.variables} variables, but the formula has ${problem.variables}`);
    }
    this.clauses = this.readFormula(problem, count);
    this.refuter = new Refuter(this.variables, this);
  }

  /** Moves to the next line that is neither a comment nor part of a refutation, and takes in those that are. */
  nextStatement(): boolean {
    while (this.nextContent()) {
      if (this.accept("xp")) {
        this.refutations.define(this.id(), []);
        this.zero();
      } else if (this.accept("xs")) this.refutations.read().push({ literals: this.literals(), line: this.line });
      else return true;
    }
    return false;
  }

  /** Rejects unless the steps, closed by the empty clause, refute the clauses that `load` adds. */
  checkRefutation(steps: readonly Step[], load: (refuter: Refuter) => void, reason: string, line: number): void {
    this.follow(steps, load, reason, line);
    if (!this.refuter.refuted) this.rejectAt(line, `${reason}: the refutation does not reach the empty clause`);
  }

  /** Reads the numbers of two refutations. Steps that they get later are not part of it. */
  equivalence(): Equivalence {
    const [forth, back] = [this.refutations.read(), this.refutations.read()];
    this.spend(forth.length + back.length);
    return [[...forth], [...back]];
  }

  /** Rejects unless, after its steps, each formula refutes the negation of each clause of the other. */
  checkEquivalence(
    equivalence: Equivalence,
    formulas: readonly [Residual, Residual],
    reason: string,
    line: number,
  ): void {
    equivalence.forEach((steps, side) => {
      this.follow(steps, (refuter) => formulas[side].forEach((clause) => refuter.add(clause)), reason, line);
      const wrong = formulas[1 - side].find((clause) => !this.refuter.derive(clause));
      if (wrong === undefined) return;
      this.rejectAt(line, `${reason}: the clause "${[...wrong, 0].join(" ")}" does not follow from the other formula`);
    });
  }

  /** The clause that has this number, after accounting for `work` on each of its literals. */
  clause(id: number, work: number = SEARCH_WORK): Int32Array {
    this.spend(work * (1 + this.clauses[id - 1].length));
    return this.clauses[id - 1];
  }

  id(): number {
    const id = this.int();
    return id > 0 ? id : this.malformed(`expected a positive number, found ${id}`);
  }

  zero(): void {
    if (!this.accept("0")) this.expected("the closing 0");
  }

  count(): bigint {
    const word = this.word();
    if (!/^\d+$/.test(word)) this.malformed(`expected a count, found ${JSON.stringify(word.slice(0, 40))}`);
    const digits = word.replace(/^0+/, "").length;
    if (digits > SHORT_COUNT && digits > this.variables / 3 + 1) {
      this.reject(`${this.variables} variables cannot have a count of ${digits} digits`);
    }
    return BigInt(word);
  }

  /** Reads numbers from 1 to `largest`, up to a 0. They come back ascending and without repeats. */
  set(noun: string, largest: number): Int32Array {
    const members = this.distinct();
    const outside = members[0] < 0 ? members[0] : members.at(-1) ?? 0;
    if (outside < 0 || outside > largest) this.malformed(`there is no ${noun} ${outside}`);
    return members;
  }

  /** Reads literals up to a 0. They come back in the order of their variables, and no variable has two. */
  assumption(): Int32Array {
    const literals = this.literals().sort((a, b) => Math.abs(a) - Math.abs(b));
    const clash = literals.find((literal, i) => literal === -literals[i + 1]);
    if (clash !== undefined) this.malformed(`the assumption has both ${clash} and ${-clash}`);
    return literals;
  }

  malformedAt(line: number, cause: string): never {
    throw new InputError(cause, { file: this.file, line });
  }

  rejectAt(line: number, reason: string): never {
    throw new Rejection(reason, { file: this.file, line });
  }

  private follow(steps: readonly Step[], load: (refuter: Refuter) => void, reason: string, line: number): void {
    const { refuter } = this;
    this.spend(SEARCH_WORK * steps.length);
    refuter.reset();
    load(refuter);
    const wrong = steps.find((step) => !refuter.derive(step.literals));
    if (wrong !== undefined) {
      this.rejectAt(line, `${reason}: unit propagation does not give the step on line ${wrong.line}`);
    }
  }

  private nextContent(): boolean {
    while (this.nextLine()) {
      if (!this.accept("c")) return true;
      this.skipLine();
    }
    return false;
  }

  private distinct(): Int32Array {
    this.list(this.numbers);
    const items = this.numbers.view().sort();
    let size = 0;
    for (let i = 0; i < items.length; i++) if (i === 0 || items[i] !== items[size - 1]) items[size++] = items[i];
    return items.slice(0, size);
  }

  private literals(): Int32Array {
    const literals = this.distinct();
    const largest = literals.length === 0 ? 0 : Math.max(-literals[0], literals.at(-1)!);
    if (largest > this.variables) this.malformed(`there is no variable ${largest}`);
    return literals;
  }

  /** The two formulas must be the same set of clauses, apart from tautologies. Order and repeats do not matter. */
  private readFormula(problem: Problem, count: number): Int32Array[] {
    const header = this.line;
    const given = new Set<string>();
    for (let i = 0; i < problem.clauses.count; i++) given.add(clauseKey(clauseAt(problem.clauses, i)));
    const missing = new Set(given);
    const clauses = new Definitions<Int32Array>(this, "clause");
    for (let read = 0; read < count; read++) {
      if (!this.nextContent() || !this.accept("f")) this.expected(`${count - read} more of the ${count} "f" lines`);
      const id = this.id();
      if (id > count) this.malformed(`the header announces ${count} clauses, so there is no clause ${id}`);
      const clause = this.literals();
      clauses.define(id, clause);
      const key = clauseKey(clause);
      missing.delete(key);
      if (!given.has(key) && !isTautology(clause)) this.reject(`clause ${id} of the trace is not in the formula`);
    }
    for (const key of missing) this.rejectAt(header, `the trace lacks the formula's clause "${key.slice(0, 80)} 0"`);
    return Array.from({ length: count }, (_, index) => clauses.get(index + 1));
  }
}
