import type { ByteSink } from "../../trusted/base/bytes.ts";
import { IntList } from "../../trusted/base/int_list.ts";
import { TextWriter } from "../../trusted/base/text_writer.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Literal, Variable } from "../sat/literal.ts";
import type { ClauseId, ProofLog } from "../sat/proof_log.ts";

/** Ids from here up name derivations that are only in memory, by their offset there. */
const DERIVED = 1 << 30;

// Offsets within a derivation. Its literals and then its hints follow the header.
const WRITTEN_ID = 0;
/** The value of `era` when it was written. */
const WRITTEN_ERA = 1;
const LITERAL_COUNT = 2;
const HINT_COUNT = 3;
const HEADER = 4;

/** Writes the last line of a proof. */
export function conclude(sink: ByteSink, { variables, clauses, factor }: Problem): void {
  sink.write(new TextEncoder().encode(`q ${variables} ${clauses.count} ${factor}\n`));
}

/**
 * Writes a preprocessing proof. What a search derives stays in memory, and is written only when a step needs it: most
 * of it served to find models, which need no proof. The clauses that a derivation rests on must be alive by then.
 *
 * The engine numbers its n variables densely, with the copy of v at n + v and its selector at 2n + v.
 */
export class Proof implements ProofLog {
  private readonly writer: TextWriter;
  /** By variable, copy or selector: its number in the proof. */
  private readonly names: Int32Array;
  private readonly inputClauses: number;
  private lastId: ClauseId;
  /** Counts deletions, each of which makes the checker drop its lemmas. */
  private era = 1;
  private readonly derivations = new IntList(1024);
  private readonly stack = new IntList();
  /** The derivations that `writeNeeded` last wrote, in order. */
  private readonly written = new IntList();

  /** `earlier` maps the engine's variables to those of `problem`, whose last `added` are new. */
  constructor(sink: ByteSink, problem: Problem, earlier: Int32Array, added: number) {
    const variables = earlier.length - 1;
    this.names = new Int32Array(3 * variables + 1);
    for (let layer = 0; layer < 3; layer++) {
      for (let v = 1; v <= variables; v++) this.names[layer * variables + v] = layer * problem.variables + earlier[v];
    }
    this.inputClauses = problem.clauses.count;
    this.lastId = problem.clauses.count + problem.variables;
    this.writer = new TextWriter(sink);
    this.writer.line(added === 0 ? "p preprocess 1" : `p preprocess 2 ${added}`);
  }

  /** The id of "the selector and the variable imply its copy". Its negation names the converse. */
  selectorClause(variable: Variable): ClauseId {
    return this.inputClauses + this.names[variable];
  }

  derive(literals: IntList, hints: IntList): ClauseId {
    const { derivations } = this;
    const start = derivations.size;
    derivations.reserve(HEADER + literals.size + hints.size);
    const memory = derivations.items;
    memory[start + WRITTEN_ERA] = 0;
    memory[start + LITERAL_COUNT] = literals.size;
    memory[start + HINT_COUNT] = hints.size;
    let end = start + HEADER;
    for (let i = 0; i < literals.size; i++) memory[end++] = literals.items[i];
    for (let i = 0; i < hints.size; i++) memory[end++] = hints.items[i];
    derivations.size = end;
    return DERIVED + start;
  }

  /** A later derivation may still rest on it, so it stays until `discardDerivations`. */
  forget(): void {}

  discardDerivations(): void {
    this.derivations.clear();
  }

  add(literals: IntList, hints: IntList): ClauseId {
    this.writeNeeded(hints, "l");
    this.begin("a", ++this.lastId);
    this.writeLiterals(literals.items, 0, literals.size);
    this.endWith(hints.items, 0, hints.size);
    return this.lastId;
  }

  /** Lemmas do not survive a deletion, so derivations become clauses and are then deleted by the same hints. */
  deleteImplied(id: ClauseId, hints: IntList): void {
    const { written, derivations: { items: memory } } = this;
    this.era++;
    this.writeNeeded(hints, "a");
    this.begin("d", id);
    this.endWith(hints.items, 0, hints.size);
    while (written.size > 0) {
      const start = written.pop();
      const first = start + HEADER + memory[start + LITERAL_COUNT];
      this.begin("d", memory[start + WRITTEN_ID]);
      this.endWith(memory, first, first + memory[start + HINT_COUNT]);
    }
    this.era++;
  }

  /** `partners` has pairs: a clause with the pivot's negation, and one within the resolvent or 0 for a tautology. */
  deleteBlocked(id: ClauseId, pivot: Literal, partners: IntList): void {
    this.era++;
    this.begin("b", id);
    this.endWithPartners(pivot, partners);
  }

  /** As for `deleteBlocked`, but a derivation may stand for a resolvent. */
  addBlocked(literals: IntList, pivot: Literal, partners: IntList): ClauseId {
    this.writeNeeded(partners, "l");
    this.begin("r", ++this.lastId);
    this.writeLiterals(literals.items, 0, literals.size);
    this.endWithPartners(pivot, partners);
    return this.lastId;
  }

  /** Returns the id of the selector's unit clause, which lasts until the next deletion. */
  tie(variable: Variable): ClauseId {
    this.begin("t", ++this.lastId);
    this.writer.int(this.names[variable]);
    this.writer.endLine();
    return this.lastId;
  }

  /** Ends all ties, and with them all lemmas. */
  untie(): void {
    this.era++;
    this.writer.line("u");
  }

  /** Hides or shows a variable that the inputs, given as positive literals, define. */
  define(step: "h" | "s", variable: Variable, inputs: IntList, hints: IntList): void {
    this.writeNeeded(hints, "l");
    this.begin(step, this.names[variable]);
    this.writeLiterals(inputs.items, 0, inputs.size);
    this.endWith(hints.items, 0, hints.size);
  }

  hideFixed(literal: Literal, unit: ClauseId): void {
    this.begin("f", this.nameOf(literal));
    this.writer.int(unit);
    this.writer.line("0");
  }

  /** `forward` says that the variable implies its representative, and `backward` the converse. */
  hideEqual(variable: Variable, representative: Literal, forward: ClauseId, backward: ClauseId): void {
    this.begin("e", this.names[variable]);
    for (const value of [this.nameOf(representative), forward, 0, backward]) this.writer.int(value);
    this.writer.line("0");
  }

  /** Hands all steps so far to the sink. */
  flush(): void {
    this.writer.flush();
  }

  /** Writes each derivation that the hints need and the checker lacks, after those that it needs itself. */
  private writeNeeded(hints: IntList, step: "l" | "a"): void {
    const { stack, written, era, derivations: { items: memory } } = this;
    written.clear();
    for (let i = 0; i < hints.size; i++) if (hints.items[i] >= DERIVED) stack.push(hints.items[i] - DERIVED);
    while (stack.size > 0) {
      const depth = stack.size;
      const start = stack.items[depth - 1];
      if (memory[start + WRITTEN_ERA] !== era) {
        const first = start + HEADER + memory[start + LITERAL_COUNT];
        const end = first + memory[start + HINT_COUNT];
        for (let i = first; i < end; i++) {
          if (memory[i] >= DERIVED && memory[memory[i] - DERIVED + WRITTEN_ERA] !== era) {
            stack.push(memory[i] - DERIVED);
          }
        }
        if (stack.size > depth) continue;
        memory[start + WRITTEN_ERA] = era;
        memory[start + WRITTEN_ID] = ++this.lastId;
        this.begin(step, this.lastId);
        this.writeLiterals(memory, start + HEADER, first);
        this.endWith(memory, first, end);
        written.push(start);
      }
      stack.size--;
    }
  }

  private nameOf(literal: Literal): number {
    return literal & 1 ? -this.names[literal >> 1] : this.names[literal >> 1];
  }

  private begin(step: string, value: number): void {
    this.writer.word(step);
    this.writer.int(value);
  }

  private writeLiterals(literals: Int32Array, start: number, end: number): void {
    for (let i = start; i < end; i++) this.writer.int(this.nameOf(literals[i]));
    this.writer.int(0);
  }

  private endWithPartners(pivot: Literal, partners: IntList): void {
    const { writer } = this;
    writer.int(this.nameOf(pivot));
    for (let i = 0; i < partners.size; i += 2) {
      writer.int(partners.items[i]);
      if (partners.items[i + 1] !== 0) writer.int(this.writtenId(partners.items[i + 1]));
      writer.int(0);
    }
    writer.int(0);
    writer.endLine();
  }

  private endWith(hints: Int32Array, start: number, end: number): void {
    const { writer } = this;
    for (let i = start; i < end; i++) writer.int(this.writtenId(hints[i]));
    writer.int(0);
    writer.endLine();
  }

  private writtenId(hint: ClauseId): ClauseId {
    return hint >= DERIVED ? this.derivations.items[hint - DERIVED + WRITTEN_ID] : hint;
  }
}
