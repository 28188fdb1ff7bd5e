/** How users write variables and literals: by number or by name, one or a list. */
import { InputError } from "../../trusted/base/errors.ts";
import type { Named } from "../../trusted/kernel/formula/input.ts";
import { inQuotes, INTEGER, isVariable, type Listed, type Names } from "./names.ts";

/** A number, or text such as `TLS`, `-TLS`, `x=5` or `1 -2, "Air conditioning"`. */
export type Term = number | string;

/** One way to read a piece of text. */
interface Parse {
  readonly name: string;
  /** `false` for a negation. */
  readonly value?: string;
}

type Meaning = (named: Named, value: string | undefined) => Listed[];

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const BETWEEN_COMMAS = new RegExp(`(?:${QUOTED}|[^,])+`, "gs");
const WORDS = new RegExp(String.raw`(?:${QUOTED}|[^\s,])+`, "gs");
const TRUTHS: Readonly<Record<string, number>> = { "true": 1, "1": 1, "false": -1, "0": -1 };

/** The literals that a term asks for. A constant without bits stands for itself if the term wants another value than 0. */
export function literalsIn(term: Term, names: Names): Listed[] {
  return read(term, names, (named, value) => {
    const { name, variables, sort } = named;
    if (sort === undefined) {
      if (Object.hasOwn(TRUTHS, value ?? "true")) return [TRUTHS[value ?? "true"] * variables[0]];
      throw new InputError(`${inQuotes(name)} is true or false, not ${inQuotes(value!)}`);
    }
    if (!/^([+-]?\d+|[#0]b[01]+|[#0]x[\da-f]+)$/i.test(value ?? "")) {
      throw new InputError(`${inQuotes(name)} is a number, so give it one, as in ${name}=5`);
    }
    const number = BigInt(value!.replace("#", "0"));
    const fitted = (sort === "signed" ? BigInt.asIntN : BigInt.asUintN)(variables.length, number);
    const bits = variables.map((variable, bit) => (number >> BigInt(bit) & 1n) === 1n ? variable : -variable);
    if (fitted === number) return bits;
    // An integer has only the bits that its bounds need, so no model has this value.
    if (sort !== "word") return variables.length > 0 ? [variables[0], -variables[0]] : [named];
    throw new InputError(`${inQuotes(name)} has ${variables.length} bits, which cannot hold ${value}`);
  });
}

/** The variables that a term lists. A word stands for its bits, and a constant without bits for itself. */
export function variablesIn(term: Term, names: Names): Listed[] {
  const refusal = (what: Term): InputError => new InputError(`${what} is a literal, not a variable`);
  return read(term, names, (named, value) => {
    if (value !== undefined) throw refusal(inQuotes(`${term}`));
    return named.variables.length > 0 ? [...named.variables] : [named];
  }).map((variable) => {
    if (isVariable(variable) && variable < 0) throw refusal(variable);
    return variable;
  });
}

/** A name may hold blanks, commas and signs, so a text is read in every way, and refused unless all agree. */
function read(term: Term, names: Names, meaning: Meaning): Listed[] {
  if (typeof term !== "string") return [term];
  const words = wordsOf(term, names);
  const known = (piece: string): Parse[] => parsesOf(piece).filter(({ name }) => names.has(name));
  const isKnown = (piece: string): boolean => INTEGER.test(piece) || known(piece).length > 0;
  const agreed = (readings: Listed[][]): Listed[] => {
    if (readings.every((reading) => JSON.stringify(reading) === JSON.stringify(readings[0]))) return readings[0];
    throw new InputError(`${inQuotes(term)} can be read in two ways; put each name in double quotes, or use numbers`);
  };
  const meaningOf = (piece: string): Listed[] =>
    INTEGER.test(piece)
      ? [Number(piece)]
      : agreed(known(piece).map(({ name, value }) => meaning(names.find(name)!, value)));

  const pieces = (term.match(BETWEEN_COMMAS) ?? []).map((piece) => piece.trim()).filter((piece) => piece !== "");
  const cuts = [[term.trim()], pieces, words].filter((cut) => cut.length > 0 && cut.every(isKnown));
  if (cuts.length > 0) return agreed(cuts.map((cut) => cut.flatMap(meaningOf)));
  const piece = pieces.find((one) => !isKnown(one) && !wordsOf(one, names).every(isKnown)) ?? term;
  const inner = wordsOf(piece, names);
  const stranger = inner.some(isKnown) ? inner.find((word) => !isKnown(word)) ?? piece : piece;
  throw names.unknown(parsesOf(stranger).at(-1)!.name);
}

/** The words of a list. It may be a line of DIMACS or of our own output, whose `v` and closing 0 are dropped. */
function wordsOf(text: string, names: Names): string[] {
  const words = [...text.match(WORDS) ?? []];
  const isLine = words.length > 1 && words[0] === "v" && !names.has("v");
  const isClosed = words.length > 1 && words.at(-1) === "0" && (isLine || words.every((word) => INTEGER.test(word)));
  return words.slice(isLine ? 1 : 0, isClosed ? -1 : undefined);
}

function parsesOf(piece: string): Parse[] {
  const parses: Parse[] = [{ name: piece }];
  if (/^[-!~]/.test(piece)) parses.push({ name: piece.slice(1), value: "false" });
  const equals = piece.lastIndexOf("=");
  const value = piece.slice(equals + 1).trim();
  if (equals > 0 && /^[\w#.+-]+$/.test(value)) parses.push({ name: piece.slice(0, equals).trim(), value });
  return parses.flatMap(({ name, value }) => Array.from(new Set([name, unquoted(name)]), (name) => ({ name, value })));
}

function unquoted(name: string): string {
  try {
    return name.startsWith('"') ? JSON.parse(name) : name;
  } catch {
    return name;
  }
}
