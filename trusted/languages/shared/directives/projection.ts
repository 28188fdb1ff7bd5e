import { IntList } from "../../../base/int_list.ts";
import type { Cursor } from "../cursor.ts";
import { LIMITS } from "../limits.ts";
import type { Extent } from "./extent.ts";
import type { Remarks } from "./remarks.ts";

/** The keywords that show variables. Each counter knows only some, and the competition's format only the first. */
const SHOWING = ["p show", "ind", "cr", "vp"] as const;
/** Arjun's other two lists say nothing new if they agree with the rest of the file. */
export type ListKeyword = typeof SHOWING[number] | "p optshow" | "p exist";

/** The variables of all lines with one keyword, and the first such line. */
interface List {
  readonly variables: IntList;
  readonly line: number;
}

/** The lines that list variables. */
export class Projection {
  /** The first line that shows variables and has no closing 0. */
  unclosed?: number;
  private readonly lists = new Map<ListKeyword, List>();

  constructor(private readonly cursor: Cursor, private readonly remarks: Remarks, private readonly extent: Extent) {}

  /** The first line of a projection, if there is one. */
  get line(): number | undefined {
    return SHOWING.map((keyword) => this.lists.get(keyword)).find((list) => list !== undefined)?.line;
  }

  /** Reads the rest of a line. `readLiteral` reads a literal of the format, or 0. */
  read(keyword: ListKeyword, readLiteral: () => number): void {
    const { cursor, lists } = this;
    const shows = SHOWING.some((showing) => showing === keyword);
    if (!lists.has(keyword)) lists.set(keyword, { variables: new IntList(), line: cursor.line });
    const { variables } = lists.get(keyword)!;
    while (!cursor.atLineEnd()) {
      const variable = readLiteral();
      if (variable === 0) return cursor.closeLine();
      if (variable < 0) throw cursor.error(`a projection lists variables, but ${variable} is a negative literal`);
      if (shows) this.extent.mention(variable);
      if (variable <= LIMITS.variables) variables.push(variable);
    }
    if (shows) this.unclosed ??= cursor.line;
  }

  /** By variable: 1 if it is shown. `isWeighted` tells whether the file gives a variable a weight other than 1. */
  settle(isWeighted: (variable: number) => boolean): Uint8Array {
    const { cursor, lists, remarks } = this;
    const shown = this.flags(SHOWING);
    if (this.line === undefined) shown.fill(1, 1);
    for (const keyword of lists.has("p show") ? ["p show" as const] : SHOWING) {
      if (!lists.has(keyword) || lists.size === 1) continue;
      const own = this.flags([keyword]);
      const other = this.variablesOf(SHOWING).find((variable) => own[variable] === 0);
      if (other === undefined) continue;
      const cause = `variable ${other} is in a projection of another spelling, but in no "${keyword}" line`;
      remarks.ambiguous(`${cause}; counters differ on which holds, so keep to one spelling`, lists.get(keyword)!.line);
    }
    if (this.unclosed !== undefined && !shown.includes(1)) {
      remarks.ambiguous("this projection lists nothing; close it with 0 to ask for satisfiability", this.unclosed);
    }
    const refuse = (keyword: ListKeyword, isAtOdds: (variable: number) => boolean, cause: string): void => {
      const list = lists.get(keyword);
      const variable = list?.variables.view().find(isAtOdds);
      if (variable !== undefined) throw cursor.error(`"${keyword}" lists variable ${variable}, ${cause}`, list!.line);
    };
    refuse("p exist", (variable) => shown[variable] === 1, 'but it is counted; hide it by means of a "p show" line');
    refuse(
      "p optshow",
      (variable) => shown[variable] === 0 && isWeighted(variable),
      "which is hidden and has a weight; Ganak applies that weight and others do not, so show the variable or drop it",
    );
    return shown;
  }

  private flags(keywords: readonly ListKeyword[]): Uint8Array {
    const flags = new Uint8Array(this.extent.variables + 1);
    for (const variable of this.variablesOf(keywords)) flags[variable] = 1;
    return flags;
  }

  private *variablesOf(keywords: readonly ListKeyword[]): Generator<number> {
    for (const keyword of keywords) yield* this.lists.get(keyword)?.variables.view() ?? [];
  }
}
