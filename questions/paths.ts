import { Evaluation, type Operations } from "../engines/query/evaluate.ts";
import { marginalMap } from "../engines/query/marginal_map.ts";
import { type Chooser, followPath } from "../engines/query/models.ts";
import type { UserCircuit } from "../engines/query/user_circuit.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";
import { IntegerWeights } from "../trusted/links/shared/integer_weights.ts";
import { imageOf } from "../trusted/links/shared/lineage.ts";
import { shownVariables } from "../trusted/links/shared/shown_variables.ts";
import { reweighed } from "../trusted/queries/reweigh.ts";
import type { Conditioned } from "./conditions.ts";
import { type Draw, modelsOf } from "./models.ts";

/** The paths of a smooth circuit that meet a query's conditions, valued in integers, and the models that they give. */
export class Paths {
  readonly evaluation: Evaluation<bigint>;
  private readonly weights: IntegerWeights;
  private readonly factor: Rational;

  constructor(
    private readonly circuit: UserCircuit,
    private readonly conditioned: Conditioned,
    operations: Operations<bigint>,
  ) {
    const problem = reweighed(circuit.lineage, { ...conditioned.problem, factor: Rational.ONE });
    const { positions, positive, negative } = this.weights = new IntegerWeights(problem, shownVariables(problem));
    const barred = new Set(conditioned.assumed.map((literal) => imageOf(circuit.lineage.images, -literal)));
    this.factor = problem.factor;
    this.evaluation = new Evaluation(circuit.smooth(), operations, (literal) => {
      const position = positions[Math.abs(literal)];
      return barred.has(literal) ? operations.zero : position < 0 ? 1n : (literal > 0 ? positive : negative)[position];
    });
  }

  /** The value of the root under the query's own weights. */
  weight(): Rational {
    return this.weights.unscaled(this.evaluation.total).times(this.factor);
  }

  /** The literals of these variables whose models weigh most together, or none if no model has any weight. */
  mostProbableValues(variables: readonly number[]): number[] {
    const { evaluation, circuit: { lineage: { images } } } = this;
    const listed = new Set(variables.map((variable) => Math.abs(images[variable])));
    const chosen = new Set(marginalMap(evaluation.circuit, listed, (literal) => evaluation.of(literal)));
    return variables.flatMap((variable) => [variable, -variable]).filter((one) => chosen.has(imageOf(images, one)));
  }

  /** The model of each chooser's path, over these variables. */
  models(choosers: Iterator<Chooser>, variables: readonly number[]): Generator<number[], void> {
    const { circuit: { lineage: ancestry }, conditioned, evaluation } = this;
    function* draws(): Generator<Draw> {
      for (let next = choosers.next(); !next.done; next = choosers.next()) {
        const chooser = next.value;
        yield (words, bit): void => followPath(evaluation, chooser, { words, bit });
      }
    }
    return modelsOf(draws(), variables, { ancestry, conditioned });
  }
}
