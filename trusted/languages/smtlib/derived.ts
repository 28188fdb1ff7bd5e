/**
 * Operators that stand for terms over those of `SIGNATURES`: the overflow predicates of SMT-LIB 2.7, and Z3's own. They
 * are written out as they are read, so bounds, circuits and outside solvers never meet them.
 */
import { type Signature, vectors } from "./signatures.ts";
import type { Sort, Term } from "./term.ts";

export interface Builder {
  apply(operator: string, operands: readonly Term[], ...indices: number[]): Term;
  literal(value: number, sort: Sort): Term;
}

type Expansion = (build: Builder, operands: readonly Term[], indices: readonly number[]) => Term;

export interface Derived extends Signature {
  readonly expand: Expansion;
}

const width = (term: Term): number => term.sort as number;
const isZero = (build: Builder, a: Term): Term => build.apply("=", [a, build.literal(0, a.sort)]);
const isOnes = (build: Builder, a: Term): Term => isZero(build, build.apply("bvnot", [a]));

function predicate(operands: number, expand: Expansion): Derived {
  return { operands, sort: vectors(() => "Bool"), expand };
}

/** The result of an operator in words so wide that it cannot wrap around, and what it wraps around to. */
function results(build: Builder, operator: string, operands: readonly Term[], extend: string): [Term, Term] {
  const bits = width(operands[0]);
  const more = operator === "bvmul" ? bits : 1;
  const exact = build.apply(operator, operands.map((operand) => build.apply(extend, [operand], more)));
  return [exact, build.apply(extend, [build.apply("extract", [exact], bits - 1, 0)], more)];
}

/** Compares the exact result with the wrapped one. */
function overflow(relation: string, operator: string, extend: string): Derived {
  const expand: Expansion = (build, operands) => build.apply(relation, results(build, operator, operands, extend));
  return predicate(operator === "bvneg" ? 1 : 2, expand);
}

/** Rotation by the value of a word. */
function rotation(towards: string, back: string): Derived {
  const expand: Expansion = (build, [a, b]) => {
    const size = build.literal(width(a), a.sort);
    const distance = build.apply("bvurem", [b, size]);
    const rest = build.apply("bvsub", [size, distance]);
    return build.apply("bvor", [build.apply(towards, [a, distance]), build.apply(back, [a, rest])]);
  };
  return { operands: 2, sort: vectors((bits) => bits), expand };
}

function reduction(expand: Expansion): Derived {
  return { operands: 1, sort: vectors(() => 1), expand };
}

/** Compares a sum over the operands that are true with the first index. Further indices are coefficients. */
function pseudoBoolean(relation: string, indices: Signature["indices"]): Derived {
  const expand: Expansion = (build, operands, [bound, ...coefficients]) => {
    const zero = build.literal(0, "Int");
    const parts = operands.map((p, i) => build.apply("ite", [p, build.literal(coefficients[i] ?? 1, "Int"), zero]));
    return build.apply(relation, [build.apply("+", parts), build.literal(bound, "Int")]);
  };
  const sort = (sorts: readonly Sort[]): Sort | undefined =>
    sorts.length > 0 && sorts.every((one) => one === "Bool") ? "Bool" : undefined;
  return { operands: "all", indices, sort, expand };
}

export const DERIVED: ReadonlyMap<string, Derived> = new Map(Object.entries<Derived>({
  "bvnego": overflow("distinct", "bvneg", "sign_extend"),
  "bvuaddo": overflow("distinct", "bvadd", "zero_extend"),
  "bvsaddo": overflow("distinct", "bvadd", "sign_extend"),
  "bvusubo": overflow("distinct", "bvsub", "zero_extend"),
  "bvssubo": overflow("distinct", "bvsub", "sign_extend"),
  "bvumulo": overflow("distinct", "bvmul", "zero_extend"),
  "bvsmulo": overflow("distinct", "bvmul", "sign_extend"),
  "bvsdivo": predicate(2, (build, [a, b]) => build.apply("and", [build.apply("bvnego", [a]), isOnes(build, b)])),

  "bvumul_noovfl": overflow("=", "bvmul", "zero_extend"),
  // A signed result that is too large wraps around to a smaller one, and one that is too small to a larger one.
  "bvsmul_noovfl": overflow("bvsle", "bvmul", "sign_extend"),
  "bvsmul_noudfl": overflow("bvsge", "bvmul", "sign_extend"),
  "ext_rotate_left": rotation("bvshl", "bvlshr"),
  "ext_rotate_right": rotation("bvlshr", "bvshl"),
  "bvredor": reduction((build, [a]) => build.apply("bvnot", [build.apply("bvcomp", [a, build.literal(0, a.sort)])])),
  "bvredand": reduction((build, [a]) => build.apply("bvnot", [build.apply("bvredor", [build.apply("bvnot", [a])])])),
  "bit2bool": {
    operands: 1,
    indices: 1,
    sort: vectors((bits, [bit]) => bit < bits ? "Bool" : undefined),
    expand: (build, [a], [bit]) => isOnes(build, build.apply("extract", [a], bit, bit)),
  },

  "at-most": pseudoBoolean("<=", 1),
  "at-least": pseudoBoolean(">=", 1),
  "pble": pseudoBoolean("<=", "coefficients"),
  "pbge": pseudoBoolean(">=", "coefficients"),
  "pbeq": pseudoBoolean("=", "coefficients"),
}));

/** Z3's other names for operators. Its divisions with `_i` treat a zero divisor as the standard does. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ...["bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"].map((name) => [`${name}_i`, name] as const),
  ["implies", "=>"],
  ["iff", "="],
  ["if", "ite"],
]);
