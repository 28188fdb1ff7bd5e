import { LimitError, placed } from "../../base/errors.ts";
import { expansion, pastExpansion } from "../../base/expansion.ts";
import { type Allowance, ALLOWANCES } from "./limits.ts";

type Resource = keyof typeof ALLOWANCES;

/** What one file may expand to. The limits grow with its size as saved, so a tiny file cannot cost much. */
export class Budget {
  private readonly factor = expansion();
  private readonly spent: Partial<Record<Resource, number>> = {};

  constructor(readonly file: string, readonly savedBytes: number) {}

  limitOf(resource: Resource): number {
    const { free, perByte, most = Infinity }: Allowance = ALLOWANCES[resource];
    return Math.min(Math.floor(this.factor * (free + perByte * this.savedBytes)), most);
  }

  /** Call it before the work is done. Throws `LimitError` if there is not this much left. */
  spend(resource: Resource, amount: number, line?: number): void {
    this.check(resource, this.spent[resource] = (this.spent[resource] ?? 0) + amount, line);
  }

  /** As `spend`, for amounts that do not add up. */
  check(resource: Resource, amount: number, line?: number): void {
    const limit = this.limitOf(resource);
    if (amount <= limit) return;
    const { unit, perByte, most }: Allowance = ALLOWANCES[resource];
    const [cause, place] = [`the file goes past the limit of ${limit} ${unit}`, { file: this.file, line }];
    if (limit === most) throw new LimitError(placed(cause, place));
    throw pastExpansion(perByte === 0 ? cause : `${cause} for a file of ${this.savedBytes} bytes`, place);
  }
}
