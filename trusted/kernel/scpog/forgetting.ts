import { IntList } from "../../base/int_list.ts";
import type { WideList } from "../../base/wide_list.ts";
import type { NodeKind } from "../formula/circuit.ts";
import type { Problem } from "../formula/problem.ts";
import type { Counter } from "./count.ts";
import { notDecomposable } from "./decomposition.ts";
import type { ProofSource } from "./derivation.ts";
import { UNKNOWN } from "./names.ts";
import { Steps } from "./steps.ts";
import { Summaries } from "./summaries.ts";

const DEAD = -1;
/** Compaction waits until dead nodes take `LEAST_DEAD` words, plus one for every `WORDS_PER_DEAD` that it must move. */
const LEAST_DEAD = 1 << 18;
const WORDS_PER_DEAD = 6;

/**
 * Checks a proof that names its dead nodes. Each node gets its summary when it is declared, and is dropped when it dies.
 *
 * A death only takes away: the node, its summary and every clause that mentions it can no longer be used, and its name
 * is never declared again. So what is accepted with the deaths is accepted without them, with the same count.
 */
export class ForgettingSteps extends Steps {
  /** Absent in a proof that names no deaths, whose nodes are all kept. */
  summaries?: Summaries;
  /** By node: the slot of its summary, or `DEAD`. */
  private readonly slots = new IntList();
  private readonly operands = new IntList();
  /** The words that dead nodes take. */
  private dead = 0;

  /** Tests lower `leastDead`, so that small proofs are compacted too. */
  constructor(
    problem: Problem,
    source: ProofSource,
    private readonly counter: Counter,
    private readonly leastDead?: number,
  ) {
    super(problem, source);
  }

  override expectDeaths(): void {
    this.summaries = new Summaries(this.problem, this.counter);
  }

  override node(id: number, kind: NodeKind, name: number, args: WideList, hints: WideList): void {
    const { summaries, literals, operands } = this;
    if (summaries === undefined) return super.node(id, kind, name, args, hints);
    if (!this.names.isInOrder(name)) this.source.reject(`node ${name} is not above every variable so far`);
    super.node(id, kind, name, args, hints);
    operands.size = 0;
    for (let i = 0; i < literals.size; i++) operands.push(this.operandOf(literals.items[i]));
    const slot = summaries.freeSlot();
    this.slots.push(slot);
    const shared = summaries.add(slot, kind, operands);
    if (shared !== 0) throw notDecomposable(name, shared, { file: this.source.file });
  }

  override deaths({ items, size }: WideList): void {
    const { derivation, slots, problem: { variables } } = this;
    if (this.summaries === undefined) this.source.reject("the proof has not said that it names its dead nodes");
    for (let i = 0; i < size; i++) {
      const variable = items[i] > variables ? this.livingVariable(items[i]) : UNKNOWN;
      if (variable === UNKNOWN) this.source.reject(`${items[i]} cannot die: it is no living node`);
      const node = variable - variables - 1;
      this.summaries.release(slots.items[node]);
      slots.items[node] = DEAD;
      derivation.lemmas.assignment.retire(variable);
      this.dead += 1 + derivation.nodes.starts[node + 1] - derivation.nodes.starts[node];
    }
    if (this.dead >= (this.leastDead ?? LEAST_DEAD + derivation.words / WORDS_PER_DEAD)) this.compact();
  }

  /** What `summaries` calls a literal or a living node. */
  operandOf(argument: number): number {
    const { variables } = this.problem;
    return argument <= variables ? argument : variables + 1 + this.slots.items[argument - variables - 1];
  }

  protected override livingVariable(name: number): number {
    const variable = super.livingVariable(name);
    const node = variable - this.problem.variables - 1;
    return this.summaries !== undefined && node >= 0 && this.slots.items[node] === DEAD ? UNKNOWN : variable;
  }

  protected override undeclared(name: number): never {
    if (this.summaries === undefined || this.names.isInOrder(name)) super.undeclared(name);
    this.source.reject(`variable ${name} is dead or not declared`);
  }

  /** Numbers the living nodes anew, in their order. No step can tell that it has happened. */
  private compact(): void {
    const { slots, facts, problem: { variables } } = this;
    const later = new Int32Array(slots.size);
    let count = 0;
    for (let node = 0; node < slots.size; node++) {
      if (slots.items[node] === DEAD) continue;
      slots.items[count++] = slots.items[node];
      later[node] = variables + count;
    }
    slots.size = count;
    const rename = (literal: number): number =>
      literal > variables
        ? later[literal - variables - 1]
        : literal < -variables
        ? -later[-literal - variables - 1]
        : literal;
    // A fact about a dead node must go, since 0 among the facts is the empty clause.
    const known = facts.size;
    facts.size = 0;
    for (let i = 0; i < known; i++) {
      const fact = facts.items[i];
      if (fact === 0 || rename(fact) !== 0) facts.push(rename(fact));
    }
    this.names.keep(later);
    this.derivation.renumber(later, rename);
    this.dead = 0;
  }
}
