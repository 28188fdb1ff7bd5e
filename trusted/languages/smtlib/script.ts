import { Budget } from "../shared/budget.ts";
import { Cursor, quoted } from "../shared/cursor.ts";
import { type Rules, rulesOf } from "../stored_folders.ts";
import type { ReadOptions } from "../language.ts";
import { Elaborator } from "./elaborator.ts";
import { Question } from "./question.ts";
import { INTEGERS, VECTORS } from "./signatures.ts";
import { type Expression, readExpression } from "./syntax.ts";
import type { Script, Sort, Term } from "./term.ts";
import { TermStore } from "./term_store.ts";

/** Commands that have no bearing on the set of models. */
const IGNORED = /^(set-info|set-option|echo|get-[a-z-]+)$/;

class ScriptParser {
  private readonly store: TermStore;
  private readonly reader: Elaborator;
  private readonly constants = new Map<string, Term>();
  private readonly assertions: Term[] = [];
  private readonly sorts = new Map<string, Sort>([["Bool", "Bool"], ["Int", "Int"]]);
  private readonly question: Question;
  private readonly notes: string[] = [];
  private logic?: string;
  /** The last `check-sat`, and whether it had assumptions. */
  private query?: { readonly assumes: boolean };

  constructor(private readonly cursor: Cursor, private readonly budget: Budget, private readonly rules: Rules) {
    this.store = new TermStore(cursor, budget);
    this.reader = new Elaborator(cursor, this.store, budget);
    this.question = new Question(cursor, this.constants, budget);
  }

  parse(): Script {
    const { cursor, budget, constants, assertions, notes } = this;
    for (;;) {
      const start = cursor.offset;
      const command = readExpression(cursor, budget, this.rules);
      if (command === undefined) break;
      const name = command.items?.[0]?.word;
      if (name === undefined) throw cursor.error("expected a command such as (assert ...)", command.line);
      if (name === "exit") break;
      if (name === "check-sat" || name === "check-sat-assuming") this.ask(name, command);
      else if (!IGNORED.test(name)) this.run(name, command, cursor.offset - start);
    }
    if (this.logic === undefined && constants.size + assertions.length === 0) {
      throw cursor.error("the file sets no logic, declares nothing and asserts nothing");
    }
    return { budget, terms: this.store.terms, constants, assertions, notes, ...this.question.settle() };
  }

  private ask(name: string, command: Expression): void {
    const { reader } = this;
    const form = "(check-sat-assuming (term ...))";
    // Z3 takes the operands of a plain `check-sat` for assumptions too.
    const plain = this.rules.assumesOperandsOfCheckSat ? command.items!.slice(1) : [];
    const assumptions = name === "check-sat" ? plain : reader.list(reader.list(command, form, 2)[1], form);
    const assumes = assumptions.length > 0;
    if (this.query !== undefined && (assumes || this.query.assumes)) {
      throw this.cursor.error(
        `${name} is a second query, with other assumptions, so it is unclear what to count`,
        command.line,
      );
    }
    this.query = { assumes };
    for (const assumption of assumptions) this.assertions.push(reader.term(assumption, "Bool"));
    if (assumes) this.notes.push(`the count is under the assumptions of the file's ${name}`);
  }

  private run(name: string, command: Expression, bytes: number): void {
    const { cursor, reader } = this;
    if (this.query !== undefined) {
      throw cursor.error(`${quoted(name)} follows check-sat, so it is unclear what to count`, command.line);
    }
    const parts = (...names: string[]): readonly Expression[] =>
      reader.list(command, `(${name} ${names.join(" ")})`, names.length + 1).slice(1);
    if (name === "set-logic") this.setLogic(parts("logic")[0]);
    else if (name === "assert") this.assertions.push(reader.term(parts("term")[0], "Bool"));
    else if (name === "declare-projvar") this.question.project(command.items!.slice(1), command.line);
    else if (name === "declare-weight") this.question.weigh(command.items!.slice(1), command.line);
    else if (name === "declare-const") {
      const [constant, sort] = parts("name", "sort");
      this.declare(constant, sort);
    } else if (name === "declare-fun") {
      const [constant, parameters, sort] = parts("name", "()", "sort");
      reader.list(parameters, "(), since functions with parameters are not supported", 0);
      this.declare(constant, sort);
    } else if (name === "define-const") {
      const [constant, sort, body] = parts("name", "sort", "term");
      reader.define(constant, reader.term(body, this.sort(sort)));
    } else if (name === "define-fun") {
      const [symbol, parameters, sort, body] = parts("name", "((name sort) ...)", "sort", "term");
      this.defineFunction(symbol, parameters, this.sort(sort), body, bytes);
    } else if (name === "define-sort") {
      const [alias, parameters, sort] = parts("name", "()", "sort");
      reader.list(parameters, "(), since sorts with parameters are not supported", 0);
      if (this.sorts.has(reader.name(alias))) throw cursor.error("this sort is already defined", alias.line);
      this.sorts.set(reader.name(alias), this.sort(sort));
    } else throw cursor.error(`the command ${quoted(name)} is not supported`, command.line);
  }

  private setLogic(expression: Expression): void {
    if (this.logic !== undefined) throw this.cursor.error("the logic is already set", expression.line);
    this.logic = this.reader.name(expression);
  }

  private declare(name: Expression, sort: Expression): void {
    const constant = this.store.declared(this.sort(sort), name.line);
    this.reader.define(name, constant);
    this.constants.set(name.word!, constant);
  }

  private defineFunction(name: Expression, list: Expression, sort: Sort, body: Expression, bytes: number): void {
    const { reader, store, logic = "ALL" } = this;
    const parameters = reader.list(list, "a list of parameters").map((pair) => {
      const [parameter, parameterSort] = reader.list(pair, "(name sort)", 2);
      return [reader.name(parameter), this.sort(parameterSort)] as const;
    });
    // Solvers differ in whether such a function or their own operator wins.
    const symbol = reader.name(name);
    const taken = (INTEGERS.has(symbol) && /ALL|I(R?A|DL)/.test(logic)) ||
      (VECTORS.has(symbol) && /ALL|BV/.test(logic));
    if (taken && parameters.length > 0) throw this.cursor.error(`${quoted(symbol)} is already an operator`, name.line);
    // Reading the body once, with unknown operands, checks its sorts and that it names only earlier definitions.
    const unknown = (sort: Sort): Term =>
      this.rules.hasUnknownOperands ? store.open(sort, list.line) : store.literal(1n, sort, list.line);
    const term = reader.term(body, sort, parameters.map(([parameter, sort]) => [parameter, unknown(sort)]));
    reader.define(name, parameters.length === 0 ? term : { parameters, sort, body, bytes });
  }

  private sort({ word, items, line }: Expression): Sort {
    const isVector = items?.length === 3 && items[0].word === "_" && items[1].word === "BitVec";
    const sort = isVector ? this.store.checkWidth(this.reader.numeral(items[2]), line) : this.sorts.get(word ?? "");
    if (sort === undefined) {
      const name = quoted(word ?? items.find((item) => item.word !== "_")?.word ?? "()");
      throw this.cursor.error(`the sort ${name} is not supported; use Bool, Int or (_ BitVec n)`, line);
    }
    return sort;
  }
}

/** Reads SMT-LIB text that is already unpacked and decoded. */
export function parseSmtLib(text: Uint8Array, options: ReadOptions): Script {
  const { file, reading, savedBytes = text.length, intBits } = options;
  return {
    ...new ScriptParser(new Cursor(text, file), new Budget(file, savedBytes), rulesOf(reading)).parse(),
    intBits,
  };
}
