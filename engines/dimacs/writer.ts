import type { ByteSink } from "../../trusted/base/bytes.ts";
import { TextWriter } from "../../trusted/base/text_writer.ts";
import { isProjected, isWeighted, type Problem, problemType, weightOf } from "../../trusted/kernel/formula/problem.ts";
import { shownVariables } from "../../trusted/links/shared/shown_variables.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";
import { decimalText } from "../../trusted/languages/shared/numbers.ts";

/** The weight lines of a problem, and whether `cpog-check` can compute with them. */
function weightLines(problem: Problem): { lines: string[]; decimal: boolean } {
  const lines: string[] = [];
  let decimal = true;
  for (let variable = 1; variable <= problem.variables; variable++) {
    if (!problem.weights.has(variable) && !problem.weights.has(-variable)) continue;
    for (const literal of [variable, -variable]) {
      const text = decimalText(weightOf(problem, literal));
      decimal &&= text !== undefined;
      lines.push(`c p weight ${literal} ${text ?? weightOf(problem, literal)} 0`);
    }
    // It divides by the sum of a variable's weights, in decimal arithmetic.
    const sum = weightOf(problem, variable).plus(weightOf(problem, -variable));
    decimal &&= sum.numerator !== 0n && decimalText(Rational.ONE.dividedBy(sum)) !== undefined;
  }
  return { lines, decimal };
}

/**
 * Writes a problem in the competition's format, which `readDimacs` reads back to the same problem, clause for clause.
 * The type is widened if the problem hides or weighs more than its type says.
 */
export function writeDimacs(problem: Problem, sink: ByteSink): void {
  const writer = new TextWriter(sink);
  const { count, starts, literals } = problem.clauses;
  const projected = isProjected(problem.type) || problem.shown.includes(0, 1);
  const weighted = isWeighted(problem.type) || problem.weights.size > 0;
  const weights = weightLines(problem);
  const head = [`c t ${problemType({ projected, weighted })}`, `p cnf ${problem.variables} ${count}`];
  // `cpog-check` computes a weighted count only if the type precedes the header, and fails on weights that it cannot
  // hold. With the type second it checks the proof all the same. It wants one show line, after both.
  for (const line of weights.decimal ? head : head.reverse()) writer.line(line);
  if (projected) {
    writer.word("c p show");
    for (const variable of shownVariables(problem)) writer.int(variable);
    writer.line("0");
  }
  for (const line of weights.lines) writer.line(line);
  if (!problem.factor.equals(Rational.ONE)) writer.line(`c MUST MULTIPLY BY ${problem.factor} 0`);
  for (let clause = 0; clause < count; clause++) {
    for (let i = starts[clause]; i < starts[clause + 1]; i++) writer.int(literals[i]);
    writer.line("0");
  }
  writer.flush();
}
