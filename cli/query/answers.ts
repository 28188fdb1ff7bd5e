/** How each question's answer is printed. */
import { cell } from "../../campaign/report/csv.ts";
import { asWord, type Column, valueIn } from "../../engines/query/names.ts";
import type { Semiring } from "../../engines/query/semiring.ts";
import type { UserFormula } from "../../engines/query/user_formula.ts";
import type { Conditions } from "../../questions/conditions.ts";
import type { Queries, Rounding, Selection } from "../../questions/queries.ts";
import type { ByteSink } from "../../trusted/base/bytes.ts";
import { decimalOf } from "../../trusted/kernel/formula/decimal.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";
import type { Flags, HAND_OVER, Question } from "./table.ts";

/** The flags, as far as they can be read without the formula. */
export interface Request {
  readonly flags: Flags;
  readonly options: Conditions & Selection & Rounding & { readonly seed?: number };
  readonly limit?: number;
  readonly semiring?: Semiring<unknown>;
}

interface Asked extends Request {
  readonly circuit: Queries;
  readonly formula: UserFormula;
  readonly output: ByteSink;
}

type Printed = Exclude<Question, typeof HAND_OVER>;
type Lines = Iterable<string>;

const OUTPUT_CHARACTERS = 1 << 16;
/** CSV has decimals, since a spreadsheet would take a fraction for a date. */
const CSV_DIGITS = 15;

/** Makes the line of each model of one answer. Only a witness lists what is `hidden`. */
function modelWriter(
  { flags, options, formula }: Asked,
  { hidden = false }: { readonly hidden?: boolean } = {},
): (model?: readonly number[], more?: object) => string {
  const { names } = formula;
  let columns: (Column & { readonly word: string; readonly negated: string })[] | undefined;
  return (model, more) => {
    if (model === undefined) return flags.json ? JSON.stringify({ model: null }) : "s UNSATISFIABLE";
    if (!flags.names) return flags.json ? JSON.stringify({ model, ...more }) : `v ${model.concat(0).join(" ")}`;
    columns ??= names.columns(
      hidden ? names.withBitless(model.map(Math.abs), { hidden }) : formula.listed(options.variables),
    )
      .map((column) => ({ ...column, word: asWord(column.label), negated: `-${asWord(column.label)}` }));
    if (flags.json) {
      const values = columns.map((
        column,
      ) => [column.label, column.sort ? `${valueIn(model, column)}` : valueIn(model, column)]);
      return JSON.stringify({ model, values: Object.fromEntries(values), ...more });
    }
    const words = columns.map((column) =>
      column.sort ? `${column.word}=${valueIn(model, column)}` : valueIn(model, column) ? column.word : column.negated
    );
    return `v ${words.concat("0").join(" ")}`;
  };
}

function labelOf({ flags, formula }: Asked, variable: number): string {
  return flags.names ? formula.names.labelOf(variable) : `${variable}`;
}

const ANSWERS: Readonly<Record<Printed, (asked: Asked) => Lines | Promise<Lines>>> = {
  count({ circuit, flags, options: { digits, ...conditions } }): Lines {
    if (!flags.json) return [circuit.count({ ...conditions, digits })];
    const count = circuit.count(conditions);
    const decimal = digits === undefined ? undefined : decimalOf(Rational.restored(count), digits);
    return [JSON.stringify({ count, decimal })];
  },
  marginals(asked): Lines {
    const { circuit, flags, options, formula: { names } } = asked;
    if (flags.format === "csv") {
      const rows = Array.from(
        circuit.marginals({ ...options, digits: options.digits ?? CSV_DIGITS }),
        ([variable, share]) => `${variable},${cell(names.nameOf(variable))},${share}`,
      );
      return ["variable,name,probability", ...rows];
    }
    const rows = Array.from(circuit.marginals(options), ([variable, share]) => [labelOf(asked, variable), share]);
    if (flags.json) return [JSON.stringify({ marginals: Object.fromEntries(rows) })];
    return rows.map(([label, share]) => `${asWord(label)} ${share}`);
  },
  backbone(asked): Lines {
    const { circuit, flags, options } = asked;
    const lists = Object.entries(circuit.backbone(options))
      .map(([kind, variables]) =>
        [kind, flags.names ? variables.map((one) => labelOf(asked, one)) : variables] as const
      );
    if (flags.json) return [JSON.stringify(Object.fromEntries(lists))];
    return lists.flatMap(([kind, labels]) => labels.map((label) => `${kind} ${asWord(`${label}`)}`));
  },
  sample(asked): Lines {
    const write = modelWriter(asked);
    return asked.circuit.samples(asked.options).take(asked.limit ?? 1).map((model) => write(model));
  },
  *enumerate(asked): Lines {
    const { circuit, options, limit = Infinity } = asked;
    const [models, write] = [circuit.models(options), modelWriter(asked)];
    const first = models.next();
    if (first.done) yield write();
    else if (limit > 0) {
      yield write(first.value);
      yield* models.take(limit - 1).map((model) => write(model));
    }
  },
  best(asked): Lines {
    const { model, weight } = asked.circuit.mostProbable(asked.options) ?? {};
    const line = modelWriter(asked)(model, { weight });
    return model === undefined || asked.flags.json ? [line] : [`c o weight ${weight}`, line];
  },
  witness: (asked) => [modelWriter(asked, { hidden: true })(asked.circuit.witness(asked.options))],
  semiring({ circuit, flags, options, semiring }): Lines {
    const found = circuit.evaluate(semiring!, options);
    const whole = { depth: Infinity, iterableLimit: Infinity, strAbbreviateSize: Infinity };
    const value = typeof found === "object" ? Deno.inspect(found, whole) : String(found);
    return [flags.json ? JSON.stringify({ value }) : value];
  },
  export({ circuit, flags, output }): Lines {
    circuit.export(output, { format: flags.format as "c2d" | "d4", smooth: !flags.unsmoothed, skolem: flags.skolem });
    return [];
  },
  picture: async ({ circuit, flags }) => [(await circuit.picture({ names: flags.names })).trimEnd()],
};

export async function printAnswer(question: Printed, asked: Asked): Promise<void> {
  let pending = "";
  const flush = (): void => {
    asked.output.write(new TextEncoder().encode(pending));
    pending = "";
  };
  for (const line of await ANSWERS[question](asked)) {
    pending += `${line}\n`;
    if (pending.length >= OUTPUT_CHARACTERS) flush();
  }
  flush();
}
