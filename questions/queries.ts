import { writeC2d } from "../engines/circuits/c2d_writer.ts";
import { writeD4 } from "../engines/circuits/d4_writer.ts";
import { randomBytes } from "../engines/hashing/random_bits.ts";
import { Evaluation, HEAVIEST, INTEGERS } from "../engines/query/evaluate.ts";
import { type Chooser, heavierSide, numberedPath, randomSide } from "../engines/query/models.ts";
import { valueIn } from "../engines/query/names.ts";
import { drawCircuit } from "../engines/query/picture.ts";
import { lackingInSemiring, type Semiring } from "../engines/query/semiring.ts";
import type { Term } from "../engines/query/terms.ts";
import type { UserCircuit } from "../engines/query/user_circuit.ts";
import { requireOptions, requireValue, wholeNumber } from "../system/options.ts";
import type { ByteSink } from "../trusted/base/bytes.ts";
import { InputError } from "../trusted/base/errors.ts";
import type { Input } from "../trusted/kernel/formula/input.ts";
import { type Problem, weightOf } from "../trusted/kernel/formula/problem.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";
import { countModels } from "../trusted/links/scpog/weighted_count.ts";
import { marginalsOf } from "../trusted/queries/marginals.ts";
import { numberText } from "../trusted/queries/number_text.ts";
import { assuming, reweighed } from "../trusted/queries/reweigh.ts";
import { TableAnswers, type TableLimits } from "../trusted/queries/table_answers.ts";
import { Conditioned, type Conditions } from "./conditions.ts";
import { modelsOf } from "./models.ts";
import { CONDITIONS, digits, format as formats, isListOf, seed, terms } from "./options.ts";
import { Paths } from "./paths.ts";
import { TableSampler } from "./table_samples.ts";

export type { Semiring };

/** What `certify` says about a formula beside its count. */
export type Remarks = Pick<Input, "notes" | "warnings" | "trusted">;

export interface Selection {
  /** The variables that the answer lists, by number or name, in this order. By default, all that are shown. */
  readonly variables?: readonly Term[];
}

export interface Rounding {
  /** Gives decimals with this many significant digits, correctly rounded. */
  readonly digits?: number;
}

export interface ExportOptions {
  readonly format: "c2d" | "d4";
  /** False for the circuit as it was compiled. */
  readonly smooth?: boolean;
  /** Keeps the Skolem literals, which give values to hidden variables. */
  readonly skolem?: boolean;
}

interface Heaviest {
  readonly model: number[];
  readonly weight: Rational;
}

const WRITERS = { c2d: writeC2d, d4: writeD4 };

/** The problem in which only the models that meet the conditions have weight, and nothing multiplies their total. */
function withoutFactor({ problem, assumed }: Conditioned): Problem {
  return assuming({ ...problem, factor: Rational.ONE }, assumed);
}

function weightless(action: string): InputError {
  return new InputError(`cannot ${action}: there is no model under these conditions, or their total weight is 0`);
}

/**
 * Exact answers from a certified circuit, in the user's variables. A model is a list of literals, and a number is all
 * its digits or a reduced `N/D`. What cannot be answered throws an `InputError` that says why.
 */
export class Queries {
  /** What bears on the meaning of every answer, such as a line of the file that was taken for a comment. */
  readonly notes: readonly string[];
  /** What looked wrong in the file, or went wrong in the run without stopping it. */
  readonly warnings: readonly string[];
  /** What the answers take on trust, such as the range that `intBits` gave an unbounded integer. */
  readonly trusted: readonly string[];
  readonly #circuit: UserCircuit;
  /** Present if there is a plan in place of a circuit. Only `count`, `marginals`, `backbone` and `samples` work then. */
  readonly #tables?: TableAnswers;

  constructor(
    circuit: UserCircuit,
    { notes = [], warnings = [], trusted = [] }: Partial<Remarks> = {},
    limits?: TableLimits,
  ) {
    if ("plan" in circuit.lineage) this.#tables = new TableAnswers(circuit.lineage, limits!);
    this.notes = notes;
    this.warnings = warnings;
    this.trusted = trusted;
    this.#circuit = circuit;
  }

  /** The total weight of the models, times the formula's factor. */
  count(options: Conditions & Rounding = {}): string {
    requireOptions("count", options, { ...CONDITIONS, digits });
    const { problem, assumed } = this.#conditioned(options);
    const narrowed = assuming(problem, assumed);
    return this.#tables?.count(narrowed, options.digits) ?? numberText(this.#total(narrowed), options.digits);
  }

  /** By variable: the share of the total weight that has it true. */
  marginals(options: Conditions & Selection & Rounding = {}): Map<number, string> {
    requireOptions("marginals", options, { ...CONDITIONS, variables: terms, digits });
    return this.#shares(options, "give marginals");
  }

  /** The variables that are true in every model, and those that are in none, whatever the models weigh. */
  backbone(options: Pick<Conditions, "assume"> & Selection = {}): { core: number[]; dead: number[] } {
    requireOptions("backbone", options, { assume: terms, variables: terms });
    const marginals = [...this.#shares({ ...options, uniform: true }, "give the backbone")];
    const having = (wanted: string): number[] =>
      marginals.flatMap(([variable, share]) => share === wanted ? variable : []);
    return { core: having("1"), dead: having("0") };
  }

  /** Independent models without end, each with a probability in proportion to its weight. */
  samples(options: Conditions & Selection & { readonly seed?: number } = {}): Generator<number[], never> {
    requireOptions("samples", options, { ...CONDITIONS, variables: terms, seed });
    const variables = this.#circuit.formula.selected(options.variables);
    const conditioned = this.#conditioned(options);
    conditioned.requireNoNegativeWeight("sample");
    if (this.#tables !== undefined) {
      const random = randomBytes(options.seed);
      const sampler = this.#tables.eliminating(withoutFactor(conditioned), (steps) => new TableSampler(steps, random));
      if (sampler.isEmpty) throw weightless("sample");
      const draws = { next: () => ({ value: sampler.draw.bind(sampler) }) };
      return modelsOf(draws, variables, { ancestry: this.#circuit.lineage, conditioned }) as Generator<number[], never>;
    }
    const paths = new Paths(this.#circuit, conditioned, INTEGERS);
    if (paths.weight().numerator === 0n) throw weightless("sample");
    const value = randomSide(randomBytes(options.seed), paths.evaluation.circuit.count);
    return paths.models({ next: () => ({ value }) }, variables) as Generator<number[], never>;
  }

  /** Every model once, whatever it weighs, made a few at a time as they are asked for. */
  models(options: Pick<Conditions, "assume"> = {}): Generator<number[], void> {
    requireOptions("models", options, { assume: terms });
    const paths = new Paths(this.#circuit, this.#conditioned({ ...options, uniform: true }), INTEGERS);
    function* choosers(): Generator<Chooser> {
      for (let index = 0n; index < paths.evaluation.total; index++) yield numberedPath(index);
    }
    return paths.models(choosers(), this.#circuit.formula.shown);
  }

  /**
   * A model of the greatest weight, or undefined if there is no model. With `variables`, it gives those values of them
   * whose models weigh most together, and that total weight.
   */
  mostProbable(options: Conditions & Selection & Rounding = {}): { model: number[]; weight: string } | undefined {
    requireOptions("mostProbable", options, { ...CONDITIONS, variables: terms, digits });
    const variables = this.#circuit.formula.selected(options.variables);
    const conditioned = this.#conditioned(options);
    conditioned.requireNoNegativeWeight("find the most probable model");
    const best = new Set(variables).size === this.#circuit.formula.shown.length
      ? this.#heaviest(conditioned, variables)
      : this.#heaviestValues(options, variables);
    return best && { model: best.model, weight: numberText(best.weight, options.digits) };
  }

  /** A model with these shown literals that gives the hidden variables values too, or undefined if there is none. */
  witness(options: Pick<Conditions, "assume"> = {}): number[] | undefined {
    requireOptions("witness", options, { assume: terms });
    const everyVariable = Array.from({ length: this.#circuit.formula.variables }, (_, index) => index + 1);
    return this.#heaviest(this.#conditioned({ ...options, uniform: true }), everyVariable)?.model;
  }

  /** The semiring's sum, over the models, of the product of their literals' labels. */
  evaluate<Value>(semiring: Semiring<Value>, conditions: Conditions = {}): Value {
    const lacking = lackingInSemiring(semiring);
    if (lacking !== undefined) {
      throw new InputError(`the first argument of evaluate is no semiring: it lacks ${lacking}`);
    }
    requireOptions("evaluate", conditions, CONDITIONS);
    const { problem, assumed } = this.#conditioned(conditions);
    const barred = new Set(assumed.map((literal) => -literal));
    const label = (literal: number): Value =>
      problem.shown[Math.abs(literal)] && !barred.has(literal)
        ? semiring.label(literal, weightOf(problem, literal))
        : semiring.zero;
    return new Evaluation(this.#circuit.inUserVariables(true, "a semiring labels"), semiring, label).total;
  }

  /** Writes the circuit as text. `sink.write` must take all the bytes, and keep no reference to them. */
  export(sink: ByteSink, options: ExportOptions): void {
    requireValue("the sink of export", sink, [
      "an object with a method write",
      () => typeof sink?.write === "function",
    ]);
    requireOptions("export", options, { format: formats, smooth: {}, skolem: {} });
    const { format, smooth = true, skolem = false } = options;
    requireValue("the option format of export", format, formats.rule);
    if (skolem) this.#circuit.requireSkolem();
    WRITERS[format](this.#circuit.inUserVariables(smooth, "the circuit must have"), sink, { skolem });
  }

  /** A small circuit as it was compiled, in SVG. */
  async picture(options: { readonly names?: boolean } = {}): Promise<string> {
    requireOptions("picture", options, { names: {} });
    const circuit = this.#circuit.inUserVariables(false, "the picture must show");
    return await drawCircuit(circuit, options.names ? (variable) => this.name(variable) : String);
  }

  /** What the file calls a variable, or else its number. No two variables get the same. */
  name(variable: number): string {
    requireValue("the argument of name", variable, wholeNumber(1, this.#circuit.formula.variables));
    return this.#circuit.formula.names.labelOf(variable);
  }

  /** A model by name. A word or an integer of SMT-LIB has one value if the model has all its bits, or it needs none. */
  values(model: readonly number[]): Map<string, boolean | bigint> {
    const { formula } = this.#circuit;
    const isLiteral = (item: unknown): boolean =>
      Number.isInteger(item) && item !== 0 && Math.abs(item as number) <= formula.variables;
    const isModel = (): boolean =>
      isListOf(isLiteral, model) && new Set(model.map(Math.abs)).size === new Set(model).size;
    requireValue("the argument of values", model, [`a model over the variables 1 to ${formula.variables}`, isModel]);
    const listed = formula.names.withBitless(model.map(Math.abs), { hidden: model.length > formula.shown.length });
    const columns = formula.names.columns(listed);
    return new Map(columns.map((column) => [column.label, valueIn(model, column)]));
  }

  #conditioned(conditions: Conditions): Conditioned {
    const conditioned = new Conditioned(this.#circuit.formula, conditions);
    this.#circuit.requireKept(conditioned.assumed.map(Math.abs), "this query assumes");
    this.#circuit.requireKept(conditioned.uneven(), "this query weighs unevenly");
    return conditioned;
  }

  #total(problem: Problem): Rational {
    return countModels(reweighed(this.#circuit.lineage, problem), this.#circuit.layout());
  }

  #shares(options: Conditions & Selection & Rounding, action: string): Map<number, string> {
    const { formula, lineage } = this.#circuit;
    const variables = formula.selectedBits(options.variables);
    this.#circuit.requireKept(variables, "the answer would list");
    const conditioned = this.#conditioned(options);
    const images = new Set(variables.map((variable) => lineage.images[variable]));
    const texts = this.#tables === undefined
      ? this.#sharesInCircuit(withoutFactor(conditioned), images, options.digits)
      : this.#tables.shares(withoutFactor(conditioned), images, options.digits);
    if (texts === null) throw weightless(action);
    return new Map(variables.map((variable) => [variable, texts.get(lineage.images[variable])!]));
  }

  /** Null if the count is 0. */
  #sharesInCircuit(problem: Problem, literals: ReadonlySet<number>, digits?: number): Map<number, string> | null {
    const shareOf = marginalsOf(reweighed(this.#circuit.lineage, problem), this.#circuit.layout());
    if (shareOf === undefined) return null;
    const share = (literal: number): Rational => literal > 0 ? shareOf(literal) : Rational.ONE.minus(shareOf(-literal));
    return new Map(Array.from(literals, (literal) => [literal, numberText(share(literal), digits)]));
  }

  /** The search only chooses the values. A tested model has them, and the checker's own count gives their weight. */
  #heaviestValues(conditions: Conditions, variables: readonly number[]): Heaviest | undefined {
    this.#circuit.requireKept(variables, "the answer would list");
    const chosen = new Paths(this.#circuit, this.#conditioned(conditions), INTEGERS).mostProbableValues(variables);
    const narrowed = this.#conditioned({ ...conditions, assume: [...conditions.assume ?? [], ...chosen] });
    const model = this.#heaviest(narrowed, variables)?.model;
    return model &&
      { model, weight: this.#total(withoutFactor(narrowed)) };
  }

  #heaviest(conditioned: Conditioned, variables: readonly number[]): Heaviest | undefined {
    const paths = new Paths(this.#circuit, conditioned, HEAVIEST);
    if (paths.evaluation.total === HEAVIEST.zero) return undefined;
    const [model] = paths.models([heavierSide].values(), variables);
    return { model, weight: paths.weight() };
  }
}
