import { isCount, parseCount } from "../campaign/report/counts.ts";
import { oneOf } from "../system/options.ts";
import { InputError } from "../trusted/base/errors.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";
import type { Gate } from "../trusted/kernel/gate.ts";
import { flagValue } from "./arguments.ts";

export { whyUnmet } from "../trusted/kernel/gate.ts";

export type GateFlags = { [Flag in "expect" | "tolerance" | "require"]?: string } & Pick<Gate, "epsilon" | "delta">;

function exactFlag(flag: string, text: string | undefined): Rational | undefined {
  if (text === undefined) return undefined;
  if (!isCount(text.trim())) {
    throw new InputError(`--${flag} wants digits, a decimal such as 0.25 or 25e-2, or N/D, not "${text}"`);
  }
  const { numerator, denominator } = parseCount(text.trim());
  return Rational.of(numerator, denominator);
}

export function readGate(flags: GateFlags): Gate {
  const tolerance = exactFlag("tolerance", flags.tolerance);
  if (tolerance !== undefined && flags.expect === undefined) throw new InputError("--tolerance goes with --expect");
  if (tolerance !== undefined && tolerance.numerator < 0n) {
    throw new InputError(`--tolerance wants a number from 0, not "${flags.tolerance}"`);
  }
  return {
    expected: exactFlag("expect", flags.expect),
    tolerance,
    required: flags.require ? flagValue("require", flags.require, { rule: oneOf("exact", "count") }) : undefined,
    epsilon: flags.epsilon,
    delta: flags.delta,
  };
}
