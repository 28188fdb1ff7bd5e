import { complete, type Task } from "../../base/trampoline.ts";
import type { Budget } from "../shared/budget.ts";
import { type Cursor, quoted } from "../shared/cursor.ts";
import { Shapes } from "./shapes.ts";
import { CORE } from "./signatures.ts";
import type { Expression } from "./syntax.ts";
import { OPEN, type Sort, sortText, type Term } from "./term.ts";
import type { Head, TermStore } from "./term_store.ts";

/** A function that the file defines. Each use reads its body again. */
export interface Macro {
  readonly parameters: readonly (readonly [name: string, sort: Sort])[];
  readonly sort: Sort;
  readonly body: Expression;
  /** The length of its definition. */
  readonly bytes: number;
}

/** By local name: what it is bound to, innermost last. */
type Scope = Map<string, Term[]>;

const UNSUPPORTED_FORMS = ["forall", "exists", "match", "as", "lambda"];
/** What it costs to read an expression, which need not make a term. */
const READING_STEPS = 16;

/** Turns expressions into terms. */
export class Elaborator extends Shapes {
  private readonly globals = new Map<string, Term | Macro>();
  /** Operators that the file has used. A later definition of one would change what an earlier function means. */
  private readonly used = new Set(CORE.keys());

  constructor(cursor: Cursor, private readonly store: TermStore, private readonly budget: Budget) {
    super(cursor);
    this.globals.set("false", store.literal(0n, "Bool", 1)).set("true", store.literal(1n, "Bool", 1));
  }

  define(expression: Expression, meaning: Term | Macro): void {
    const name = this.name(expression);
    if (this.globals.has(name) || this.used.has(name)) {
      throw this.cursor.error(`the name ${quoted(name)} is already in use`, expression.line);
    }
    this.globals.set(name, meaning);
  }

  term(expression: Expression, sort: Sort, bindings: readonly (readonly [string, Term])[] = []): Term {
    return this.sorted(complete(this.readBound(expression, new Map(), bindings)), sort, expression.line);
  }

  private sorted(term: Term, sort: Sort, line: number): Term {
    if (term.sort === sort) return term;
    throw this.cursor.error(`expected a term of sort ${sortText(sort)}, found ${sortText(term.sort)}`, line);
  }

  private *read(expression: Expression, scope: Scope): Task<Term> {
    const { word, items, line } = expression;
    this.budget.spend("steps", READING_STEPS, line);
    if (word !== undefined) return scope.get(word)?.at(-1) ?? this.readWord(word, line);
    if (items.length === 0) throw this.cursor.error('expected a term, found "()"', line);
    const [first, ...rest] = items;
    if (first.word === "_") return this.readVector(expression);
    if (first.word === "let") return yield this.readLet(expression, scope);
    if (first.word === "!" && rest.length > 0) {
      const term = yield this.read(rest[0], scope);
      const label = rest.findIndex((item) => item.word === ":named") + 1;
      if (label === 0 || label === rest.length) return term;
      if (term.operator === OPEN) throw this.cursor.error("a named term cannot depend on a parameter", line);
      this.define(rest[label], term);
      return term;
    }
    const head = this.readHead(first);
    const indexed = head.indices.length > 0;
    const meaning = indexed ? undefined : scope.get(head.operator)?.at(-1) ?? this.globals.get(head.operator);
    if (meaning !== undefined && !("body" in meaning)) {
      throw this.cursor.error(`${quoted(head.operator)} is a constant, and takes no operands`, line);
    }
    if (UNSUPPORTED_FORMS.includes(head.operator)) throw this.cursor.error(`${head.operator} is not supported`, line);
    if (meaning === undefined && !indexed) this.used.add(head.operator);
    const operands: Term[] = [];
    for (const operand of rest) operands.push(yield this.read(operand, scope));
    if (meaning === undefined) return this.store.apply(head, operands);
    const { parameters, sort, body, bytes } = meaning;
    if (operands.length !== parameters.length) {
      throw this.cursor.error(`${quoted(head.operator)} takes ${parameters.length} operands`, line);
    }
    const bindings = parameters.map(([name, sort], i) => [name, this.sorted(operands[i], sort, line)] as const);
    if (operands.some((operand) => operand.operator === OPEN)) return this.store.open(sort, line);
    this.budget.spend("steps", bytes, line);
    return yield this.readBound(body, new Map(), bindings);
  }

  private *readLet(expression: Expression, scope: Scope): Task<Term> {
    const form = "(let ((name term) ...) term)";
    const [, pairs, body] = this.list(expression, form, 3);
    const bindings: [string, Term][] = [];
    for (const pair of this.list(pairs, form)) {
      const [name, value] = this.list(pair, form, 2);
      bindings.push([this.name(name), yield this.read(value, scope)]);
    }
    return yield this.readBound(body, scope, bindings);
  }

  private *readBound(body: Expression, scope: Scope, bindings: readonly (readonly [string, Term])[]): Task<Term> {
    if (new Map(bindings).size < bindings.length) throw this.cursor.error("one name is bound twice", body.line);
    for (const [name, term] of bindings) {
      if (!scope.has(name)) scope.set(name, []);
      scope.get(name)!.push(term);
    }
    const term = yield this.read(body, scope);
    for (const [name] of bindings) scope.get(name)!.pop();
    return term;
  }

  private readHead(expression: Expression): Head {
    const { items, line } = expression;
    if (items?.[0]?.word !== "_" || items.length < 3) return { operator: this.name(expression), indices: [], line };
    const operator = this.name(items[1]);
    const indices = items.slice(2).map((item) => /^pb/.test(operator) ? this.coefficient(item) : this.numeral(item));
    return { operator, indices, line };
  }

  private readVector(expression: Expression): Term {
    const form = "a bit-vector such as (_ bv5 8)";
    const [, name, size] = this.list(expression, form, 3);
    if (!/^bv\d+$/.test(name.word ?? "")) throw this.cursor.error(`expected ${form}`, name.line);
    const width = this.store.checkWidth(this.numeral(size), size.line);
    return this.store.literal(BigInt.asUintN(width, BigInt(name.word!.slice(2))), width, name.line);
  }

  private readWord(word: string, line: number): Term {
    const meaning = this.globals.get(word);
    if (meaning !== undefined) {
      if ("body" in meaning) throw this.cursor.error(`the function ${quoted(word)} needs operands`, line);
      return meaning;
    }
    // The standard writes (- 5), but solvers take -5 too.
    if (/^-?\d+$/.test(word)) return this.store.literal(BigInt(word), "Int", line);
    if (/^#(b[01]+|x[\da-fA-F]+)$/.test(word)) {
      return this.store.literal(BigInt(`0${word.slice(1)}`), (word.length - 2) * (word[1] === "x" ? 4 : 1), line);
    }
    const cause = /^[\d#:"]/.test(word) ? "is no integer or bit-vector" : "is not declared";
    throw this.cursor.error(`${quoted(word)} ${cause}`, line);
  }
}
