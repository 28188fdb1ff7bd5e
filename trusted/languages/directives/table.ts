/** Every comment that means something to some counter, and what we do with it. */
import type { Declarations } from "../declarations.ts";
import type { Reading } from "../reading.ts";
import type { ListKeyword } from "./projection.ts";

/** Reads the rest of the line. */
type Action = (declarations: Declarations) => void;

export interface Directive {
  /** The words that follow the comment mark. */
  readonly keywords: readonly string[];
  /** What must come after them, as `Cursor.opening` gives it. Any other such line is prose. */
  readonly shape?: RegExp;
  /** The first reading that acts on it. To an earlier one it is a comment. */
  readonly since: Reading;
  readonly action: Action;
}

export function directive(since: Reading, keywords: string, action: Action, shape?: RegExp): Directive {
  return { keywords: keywords.split(" "), shape, since, action };
}

/** The source of a pattern for one word that is a number, or a power as Arjun writes it. */
export const NUMBER = String.raw`[-+]?\.?\d[-+\d.e/*^]*`;
const NUMBERS = new RegExp(`^${NUMBER}( ${NUMBER})+$`, "i");
const INTEGERS = /^-?\d+( -?\d+)*$/;
const CLOSED_LIST = /^(\d+ )+0$|^(\d+ ){4}\d+/;
const VARIABLES = /^(\d+( |$))*$/;

const ignore: Action = () => {};
const list = (keyword: ListKeyword): Action => (file) => file.projection.read(keyword, file.readLiteral);
const multiply: Action = (file) => file.readFactor("MUST MULTIPLY BY");
const refuse = (what: string): Action => ({ cursor }) => {
  throw cursor.error(`this line asks for ${what}, which cannot be counted`);
};
const nested = refuse("a problem over several semirings (aspmc)");

/** The first that fits is taken. */
export const COMMON_DIRECTIVES: readonly Directive[] = [
  directive(1, "p weight", (file) => file.weights.read(file.readLiteral(), "p weight")),
  directive(1, "p show", list("p show")),
  directive(1, "ind", list("ind"), /^(?![a-wyz]|x[a-z])/i),
  directive(1, "t", refuse("complex weights or another algebra"), /^amc/i),
  directive(1, "t", (file) => file.readType(), /^[^ ]*mc/i),
  directive(1, "must multiply by", multiply),
  directive(2, "must mutiply by", multiply),
  directive(2, "must shift by", (file) => file.readFactor("MUST SHIFT BY", { isShift: true }), /^\d+( 0)?$/),
  directive(2, "must", refuse("an unknown change to the count"), new RegExp(`^\\S+ by ${NUMBER}( 0)?$`, "i")),
];

export const DIMACS_DIRECTIVES: readonly Directive[] = [
  ...COMMON_DIRECTIVES,
  directive(2, "weights", (file) => file.weights.readList(), NUMBERS),
  directive(2, "max", refuse("the maximum over some variables (Max#SAT)"), CLOSED_LIST),
  directive(2, "dep", refuse("an unknown dependency between variables (dsharpy)"), CLOSED_LIST),
  directive(2, "red", ignore, INTEGERS),
  directive(2, "p gweight", (file) => file.readFactor("gweight")),
  directive(2, "p optshow", list("p optshow"), VARIABLES),
  directive(2, "p exist", list("p exist"), VARIABLES),
  directive(2, "p complex", refuse("complex weights")),
  directive(2, "p distribution", refuse("a probability over distributions (Schlandals)")),
  directive(2, "p semirings", ignore, /^(aspmc\.semirings\.probabilistic ?)?0?$/i),
  directive(2, "p semirings", nested, /^\S+ [a-z]/i),
  directive(2, "p semirings", refuse("the best model under a max or min semiring (aspmc)"), /^\S*(max|min)/i),
  directive(2, "p semirings", refuse("another semiring than the ordinary sum (aspmc)")),
  directive(2, "p quantify", (file) => ++file.quantifiers > 1 && nested(file), VARIABLES),
  directive(2, "p transform", nested),
  directive(2, "p auxilliary", ignore, VARIABLES),
  ...["cnf", "wcnf", "pcnf"].map((kind) => directive(2, `p ${kind}`, ignore, INTEGERS)),
];

/** For a `c` with no space after it. CryptoMiniSat's and D4's parsers need none, and GPMC's `cr` has none. */
export const JOINED_DIRECTIVES: readonly Directive[] = [
  directive(2, "r", list("cr"), INTEGERS),
  ...DIMACS_DIRECTIVES.map((row): Directive => ({ ...row, since: 2 })),
];
