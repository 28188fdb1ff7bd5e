import type { SlackPropagator } from "../../trusted/links/shared/linear/slack_propagator.ts";
import type { Part } from "../../trusted/links/shared/linear/parts.ts";

/** Chooses the variable that takes the largest shares of its rows' slacks, and a shown one if the part has any. */
export class Branching {
  steps = 0;
  /** By row of the part at hand. */
  private readonly scales: Float64Array;

  constructor(private readonly propagator: SlackPropagator, private readonly shown: Uint8Array) {
    this.scales = new Float64Array(propagator.rows.length);
  }

  /** The literal that costs less slack comes first, since for hidden variables one model is enough. */
  choose({ variables, rows }: Part): number {
    const { scales, shown } = this;
    for (const { index, slack } of rows) scales[index] = 1 / (1 + Number(slack));
    const hasShown = variables.some((variable) => shown[variable]);
    let [best, bestScore] = [0, -1];
    for (const variable of variables) {
      if (hasShown && !shown[variable]) continue;
      const [positive, negative] = [this.pressureOn(variable), this.pressureOn(-variable)];
      // Numbers beyond a double's range give no score, but a variable must be chosen all the same.
      const score = positive + negative + positive * negative || 0;
      if (score <= bestScore) continue;
      best = positive >= negative ? variable : -variable;
      bestScore = score;
    }
    return best;
  }

  private pressureOn(literal: number): number {
    const { rows, coefficients } = this.propagator.occurrences[this.propagator.variables + literal];
    let sum = 0;
    for (let i = 0; i < rows.length; i++) {
      if (rows[i].need > 0) sum += Number(coefficients[i]) * this.scales[rows[i].index];
    }
    this.steps += rows.length;
    return sum;
  }
}
