import { distance } from "fastest-levenshtein";
import { InputError } from "../../trusted/base/errors.ts";
import type { Named } from "../../trusted/kernel/formula/input.ts";

export const INTEGER = /^[+-]?\d+$/;
const PLAIN_WORD = /^(?![-!~])[^\s,="\p{C}]+$/u;
const SUGGESTIONS = 3;
/** Only so much of a name is compared for suggestions, so that long names cost little. */
const COMPARED_CHARACTERS = 200;

export interface Name extends Named {
  /** True if the file has it in another encoding than UTF-8, so that `name` is not what the user wrote. */
  readonly isUnreadable?: boolean;
}

/** What an answer lists: a variable, or an integer that can only be 0 and therefore has no bits. */
export type Listed = number | Name;

/** A value of a model: that of a variable, or of a word or an integer. */
export interface Column {
  readonly label: string;
  /** Where the model has its variable, or its bits from the lowest up. */
  readonly positions: readonly number[];
  readonly sort: Named["sort"];
}

/** In JSON's quotes, with all that could steer a terminal escaped. */
export function inQuotes(name: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(name).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (found) => found.split("").map(escaped).join(""));
}

/** A label as one word of a line, in quotes if need be, so that a flag such as `--assume` can read it back. */
export function asWord(label: string): string {
  return PLAIN_WORD.test(label) ? label : inQuotes(label);
}

export function isVariable(listed: Listed): listed is number {
  return typeof listed === "number";
}

function notUtf8(variable?: number): string {
  const name = `the name of ${variable === undefined ? "a constant" : `variable ${variable}`}`;
  return `the file is not in UTF-8, so ${name} cannot be read; save the file as UTF-8, or use numbers`;
}

export function valueIn(model: readonly number[], { positions, sort }: Column): boolean | bigint {
  if (sort === undefined) return model[positions[0]] > 0;
  const bits = BigInt(`0b0${positions.map((position) => +(model[position] > 0)).reverse().join("")}`);
  return sort === "signed" ? BigInt.asIntN(positions.length, bits) : bits;
}

/**
 * What a file calls its variables. Bit 3 of the word `x` is `x[3]`. A name is found in any Unicode normal form, and is
 * printed as the file has it.
 */
export class Names {
  /** By name in NFC. */
  private readonly byName = new Map<string, Named[]>();
  /** By name in NFKC, which also makes `x²` and `x2` the same. It is asked only if `byName` lacks a name. */
  private readonly byLikeness = new Map<string, Named[]>();
  /** By variable: its first name. */
  private readonly own = new Map<number, string>();
  private readonly words = new Map<number, Named>();
  /** The variables that have a name which cannot be read. */
  private readonly unreadable = new Set<number>();
  private readonly firstUnreadable?: Name;
  /** By variable: the constants without bits that the file declares just after it. Those under 0 come first. */
  private readonly bitless = new Map<number, Name[]>();

  constructor(named: readonly Name[]) {
    this.firstUnreadable = named.find(({ isUnreadable }) => isUnreadable);
    let last = 0;
    for (const entry of named) {
      if (entry.variables.length > 0) last = entry.variables.at(-1)!;
      else this.bitless.set(last, this.bitless.get(last) ?? []).get(last)!.push(entry);
      if (entry.isUnreadable) {
        for (const variable of entry.variables) this.unreadable.add(variable);
        continue;
      }
      this.add(entry);
      if (entry.sort === undefined) continue;
      entry.variables.forEach((variable, bit) => {
        this.add({ name: `${entry.name}[${bit}]`, variables: [variable] });
        this.words.set(variable, entry);
      });
    }
  }

  has(name: string): boolean {
    return this.entriesOf(name).length > 0;
  }

  /** Refuses a name that the file gives twice. */
  find(name: string): Named | undefined {
    const [first, second] = this.entriesOf(name);
    if (second === undefined) return first;
    const both = `variables ${first.variables[0]} and ${second.variables[0]}`;
    throw new InputError(`the name ${inQuotes(name)} is given twice, to ${both}; use the number`);
  }

  /** Undefined if the variable has no name. Refuses if it has one that cannot be read. */
  nameOf(variable: number): string | undefined {
    const name = this.own.get(variable);
    if (name === undefined && this.unreadable.has(variable)) throw new InputError(notUtf8(variable));
    return name;
  }

  /** A variable's name, or its number if it has none, shares it, or has one that reads as a number. */
  labelOf(variable: number): string {
    const name = this.nameOf(variable);
    return name !== undefined && this.isLabel(name) ? name : `${variable}`;
  }

  /** These variables, and in their places among them the constants without bits: the shown ones, or else all. */
  withBitless(variables: readonly number[], { hidden }: { readonly hidden: boolean }): Listed[] {
    const waiting = [...this.bitless].reverse();
    const before = (variable: number): Name[] => {
      const due: Name[][] = [];
      while (waiting.length > 0 && waiting.at(-1)![0] < variable) due.push(waiting.pop()![1]);
      return due.flat().filter(({ isHidden }) => hidden || !isHidden);
    };
    return [...variables.flatMap((variable) => [...before(variable), variable]), ...before(Infinity)];
  }

  /** A variable as a message calls it: by its number, and by its name if it has one. */
  describe(variable: number): string {
    const name = this.own.get(variable);
    return `variable ${variable}${name === undefined ? "" : ` (${asWord(name)})`}`;
  }

  /** How a model over the listed variables reads. A word has one column if all its bits are there. */
  columns(listed: readonly Listed[]): Column[] {
    const positions = new Map(listed.filter(isVariable).map((variable, position) => [variable, position]));
    const isWhole = new Map<Named, boolean>();
    return listed.flatMap((variable): Column[] => {
      if (!isVariable(variable)) {
        if (variable.isUnreadable) throw new InputError(notUtf8());
        return [{ label: variable.name, positions: [], sort: variable.sort }];
      }
      const word = this.words.get(variable);
      if (word !== undefined && !isWhole.has(word)) {
        isWhole.set(word, this.isLabel(word.name) && word.variables.every((bit) => positions.has(bit)));
        const own = word.variables.map((bit) => positions.get(bit)!);
        if (isWhole.get(word)) return [{ label: word.name, positions: own, sort: word.sort }];
      }
      return word && isWhole.get(word)
        ? []
        : [{ label: this.labelOf(variable), positions: [positions.get(variable)!], sort: undefined }];
    });
  }

  /** The refusal of a name that the file lacks. Nearest are those that hold it, and then those with fewest edits. */
  unknown(name: string): InputError {
    const cause = `no variable is named ${inQuotes(name)}`;
    if (this.firstUnreadable) return new InputError(`${cause}, but ${notUtf8(this.firstUnreadable.variables[0])}`);
    if (this.byName.size === 0) return new InputError(`${cause}: the file has no names, so use numbers`);
    const comparable = (text: string): string => text.slice(0, COMPARED_CHARACTERS).toLowerCase();
    const wanted = comparable(name.normalize());
    const ranked = Array.from(this.byName.keys(), (other) => {
      const edits = distance(wanted, comparable(other));
      return { other, cost: comparable(other).includes(wanted) ? edits / (edits + 1) : edits };
    }).sort((first, second) => first.cost - second.cost);
    const nearest = ranked.slice(0, SUGGESTIONS).map(({ other }) => asWord(other));
    return new InputError(`${cause}; nearest: ${nearest.join(", ")}`);
  }

  private entriesOf(name: string): readonly Named[] {
    return this.byName.get(name.normalize("NFC")) ?? this.byLikeness.get(name.normalize("NFKC")) ?? [];
  }

  private isLabel(name: string): boolean {
    return this.entriesOf(name).length === 1 && !INTEGER.test(name);
  }

  private add(entry: Named): void {
    const { name, variables: [variable], sort } = entry;
    for (
      const [table, key] of [[this.byName, name.normalize("NFC")], [this.byLikeness, name.normalize("NFKC")]] as const
    ) {
      const known = table.get(key);
      if (known === undefined) table.set(key, [entry]);
      else if (known.length === 1 && (known[0].variables[0] !== variable || known[0].sort !== sort)) known.push(entry);
    }
    if (sort === undefined && !this.own.has(variable)) this.own.set(variable, name);
  }
}
