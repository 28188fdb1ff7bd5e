/** Writes a script for an outside solver, in QF_BV. Terms go by number, so no text of the user's reaches the solver. */
import { bitLength } from "../../trusted/kernel/formula/integers.ts";
import { integerBounds } from "../../trusted/languages/smtlib/bounds.ts";
import { type Range, spreadRanges, widthOf } from "../../trusted/languages/smtlib/ranges.ts";
import { type Script, sortText, type Term, termsBelow } from "../../trusted/languages/smtlib/term.ts";

/** A bit-vector that the solver knows by this name. */
export interface SolverWord {
  readonly name: string;
  readonly width: number;
}

export interface ScriptText {
  readonly commands: readonly string[];
  /** For each constant that is counted, a word whose values stand one to one for the constant's. */
  readonly words: readonly SolverWord[];
}

export function vector(value: bigint, width: number): string {
  return `(_ bv${BigInt.asUintN(width, value)} ${width})`;
}

export function slice({ name }: SolverWord, low: number, width: number): string {
  return `((_ extract ${low + width - 1} ${low}) ${name})`;
}

const SIGNED: Readonly<Record<string, string>> = {
  "+": "bvadd",
  "-": "bvsub",
  "*": "bvmul",
  "<": "bvslt",
  "<=": "bvsle",
  ">": "bvsgt",
  ">=": "bvsge",
};

/**
 * An integer becomes a signed word that is wide enough never to wrap around. Hashes speak of bits in any case, and Z3
 * is many times slower when it has to join them to integer arithmetic.
 */
function integerBody(term: Term, ranges: ReadonlyMap<Term, Range>): string {
  const { operator, operands } = term;
  const result = term.sort === "Int" ? widthOf(term, ranges) : 0;
  const width = 1 + Math.max(result, ...operands.map((operand) => widthOf(operand, ranges)));
  const texts = operands.map((operand) =>
    operand.sort === "Int" ? `((_ sign_extend ${width - widthOf(operand, ranges)}) t${operand.id})` : `t${operand.id}`
  );
  const [a, b] = texts;
  const magnitude = (text: string): string => `(ite (bvslt ${text} ${vector(0n, width)}) (bvneg ${text}) ${text})`;
  let body = `(${SIGNED[operator] ?? operator} ${texts.join(" ")})`;
  if (operator === "abs") body = magnitude(a);
  if (operator === "mod" || operator === "div") body = `(bvsmod ${a} ${magnitude(b)})`;
  if (operator === "div") body = `(bvsdiv (bvsub ${a} ${body}) ${b})`;
  return result > 0 ? `((_ extract ${result - 1} 0) ${body})` : body;
}

function bodyOf(term: Term, ranges: ReadonlyMap<Term, Range>): string {
  const { operator, indices, operands, sort, value } = term;
  if (value !== undefined) return sort === "Bool" ? `${value === 1n}` : vector(value, widthOf(term, ranges));
  if (operands.length === 0) return `${operator === "and"}`;
  if (operands.some((operand) => operand.sort === "Int")) return integerBody(term, ranges);
  const head = indices.length > 0 ? `(_ ${operator} ${indices.join(" ")})` : operator;
  return `(${head} ${operands.map(({ id }) => `t${id}`).join(" ")})`;
}

/**
 * An integer is declared as its lower bound plus a word, so hashes see all of its bits: a sum of whole integers modulo
 * 2 could not tell x from x + 2. Throws `InputError` if an integer is unbounded.
 */
export function scriptText(script: Script): ScriptText {
  const terms = termsBelow([...script.constants.values(), ...script.assertions]);
  const ranges = spreadRanges(terms, integerBounds(script).ranges, script.budget);
  const commands = ["(set-logic QF_BV)"];
  const words: SolverWord[] = [];

  function declare(constant: Term, range?: Range): string {
    const width = range === undefined ? widthOf(constant, ranges) : Math.max(1, bitLength(range.high - range.low));
    const word = { name: `w${constant.id}`, width };
    if (script.shown.has(constant)) words.push(word);
    commands.push(`(declare-const ${word.name} ${sortText(width)})`);
    if (range === undefined) return constant.sort === "Bool" ? `(= ${word.name} #b1)` : word.name;
    commands.push(`(assert (bvule ${word.name} ${vector(range.high - range.low, width)}))`);
    const wide = widthOf(constant, ranges);
    return `(bvadd ${vector(range.low, wide)} ((_ zero_extend ${wide - width}) ${word.name}))`;
  }

  for (const term of terms) {
    const body = term.operator === "declared" ? declare(term, ranges.get(term)) : bodyOf(term, ranges);
    const sort = sortText(term.sort === "Bool" ? "Bool" : widthOf(term, ranges));
    commands.push(`(define-fun t${term.id} () ${sort} ${body})`);
  }
  for (const { id } of script.assertions) commands.push(`(assert t${id})`);
  return { commands, words };
}
