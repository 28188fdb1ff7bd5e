import type { ScriptText, SolverWord } from "./script_text.ts";

/** Sends commands to a running SMT solver, and returns all that it prints in reply. */
export type Ask = (commands: string) => Promise<string>;

/** A script in an outside solver, whose models are told apart by `words`. */
export class WordSolver {
  readonly words: readonly SolverWord[];
  queries = 0;
  /** Commands that go out with the next question. */
  private readonly pending: string[];

  constructor({ words, commands }: ScriptText, private readonly ask: Ask) {
    this.words = words;
    this.pending = [...commands];
  }

  /** How many models meet the conditions, or `limit` if there are at least that many. */
  async count(conditions: readonly string[], limit: number): Promise<number> {
    this.pending.push("(push 1)", conditions.map((condition) => `(assert ${condition})`).join("\n"));
    let found = 0;
    while (await this.satisfiable() && ++found < limit && this.words.length > 0) {
      const reply = await this.ask(`(get-value (${this.words.map(({ name }) => name).join(" ")}))`);
      const values = reply.match(/\(w\d+\s+#[bx][\da-f]+\)/g) ?? [];
      if (values.length !== this.words.length) throw new Error(`The SMT solver gave no model, but: ${reply.trim()}`);
      this.pending.push(`(assert (not (and ${values.map((pair) => `(= ${pair.slice(1)}`).join(" ")})))`);
    }
    this.pending.push("(pop 1)");
    return found;
  }

  private async satisfiable(): Promise<boolean> {
    this.queries++;
    const reply = (await this.ask(`${this.pending.splice(0).join("\n")}(check-sat)`)).trim();
    if (reply !== "sat" && reply !== "unsat") throw new Error(`The SMT solver answered: ${reply}`);
    return reply === "sat";
  }
}
