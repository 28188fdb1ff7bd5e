import { Evaluation, type Operations } from "../engines/query/evaluate.ts";
import { marginalMap } from "../engines/query/marginal_map.ts";
import { type Chooser, followPath } from "../engines/query/models.ts";
import { MODELS_PER_WORD, recovered, requireModels } from "../engines/query/recovery.ts";
import type { UserCircuit } from "../engines/query/user_circuit.ts";
import { reweighed } from "../trusted/queries/reweigh.ts";
import { IntegerWeights } from "../trusted/links/shared/integer_weights.ts";
import { imageOf } from "../trusted/links/shared/lineage.ts";
import { shownVariables } from "../trusted/links/shared/shown_variables.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";
import type { Conditioned } from "./conditions.ts";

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

  /** The model of each chooser's path, over these variables. Each is first tested against the user's formula. */
  *models(choosers: Iterator<Chooser>, variables: readonly number[]): Generator<number[], void> {
    const { circuit: { lineage }, conditioned: { problem, assumed }, evaluation } = this;
    for (let size = MODELS_PER_WORD; size === MODELS_PER_WORD;) {
      const paths = new Int32Array(evaluation.circuit.variables + 1);
      for (size = 0; size < MODELS_PER_WORD; size++) {
        const next = choosers.next();
        if (next.done) break;
        followPath(evaluation, next.value, { words: paths, bit: size });
      }
      if (size === 0) return;
      const words = recovered(lineage, paths);
      requireModels(words, size, problem, assumed);
      for (let bit = 0; bit < size; bit++) {
        yield variables.map((variable) => words[variable] >> bit & 1 ? variable : -variable);
      }
    }
  }
}
