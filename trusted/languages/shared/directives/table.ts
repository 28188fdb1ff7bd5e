/** Every comment that means something to some counter, and what we do with it. */
import type { Declarations } from "../declarations.ts";
import type { ListKeyword } from "./projection.ts";

/** Reads the rest of the line. */
type Action = (declarations: Declarations) => void;

export interface Directive {
  /** The words that follow the comment mark. */
  readonly keywords: readonly string[];
  /** What must come after them, as `Cursor.opening` gives it. Any other such line is prose. */
  readonly shape?: RegExp;
  /** True if no space stands between the comment mark and the first keyword. */
  readonly isJoined?: boolean;
  readonly action: Action;
}

export function directive(keywords: string, action: Action, shape?: RegExp): Directive {
  return { keywords: keywords.split(" "), shape, action };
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
  directive("p weight", (file) => file.weights.read(file.readLiteral(), "p weight")),
  directive("p show", list("p show")),
  directive("ind", list("ind"), /^(?![a-wyz]|x[a-z])/i),
  directive("t", refuse("complex weights or another algebra"), /^amc/i),
  directive("t", (file) => file.readType(), /^[^ ]*mc/i),
  directive("must multiply by", multiply),
  directive("must mutiply by", multiply),
  directive("must shift by", (file) => file.readFactor("MUST SHIFT BY", { isShift: true }), /^\d+( 0)?$/),
  directive("must", refuse("an unknown change to the count"), new RegExp(`^\\S+ by ${NUMBER}( 0)?$`, "i")),
];

export const DIMACS_DIRECTIVES: readonly Directive[] = [
  ...COMMON_DIRECTIVES,
  directive("weights", (file) => file.weights.readList(), NUMBERS),
  directive("max", refuse("the maximum over some variables (Max#SAT)"), CLOSED_LIST),
  directive("dep", refuse("an unknown dependency between variables (dsharpy)"), CLOSED_LIST),
  directive("red", ignore, INTEGERS),
  directive("p gweight", (file) => file.readFactor("gweight")),
  directive("p optshow", list("p optshow"), VARIABLES),
  directive("p exist", list("p exist"), VARIABLES),
  directive("p complex", refuse("complex weights")),
  directive("p distribution", refuse("a probability over distributions (Schlandals)")),
  directive("p semirings", ignore, /^(aspmc\.semirings\.probabilistic ?)?0?$/i),
  directive("p semirings", nested, /^\S+ [a-z]/i),
  directive("p semirings", refuse("the best model under a max or min semiring (aspmc)"), /^\S*(max|min)/i),
  directive("p semirings", refuse("another semiring than the ordinary sum (aspmc)")),
  directive("p quantify", (file) => ++file.quantifiers > 1 && nested(file), VARIABLES),
  directive("p transform", nested),
  directive("p auxilliary", ignore, VARIABLES),
  ...["cnf", "wcnf", "pcnf"].map((kind) => directive(`p ${kind}`, ignore, INTEGERS)),
];

/** For a `c` with no space after it. CryptoMiniSat's and D4's parsers need none, and GPMC's `cr` has none. */
export const JOINED_DIRECTIVES: readonly Directive[] = [
  directive("r", list("cr"), INTEGERS),
  ...DIMACS_DIRECTIVES,
].map((row) => ({ ...row, isJoined: true }));
