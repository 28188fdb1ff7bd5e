/** Checks XLRUP, the format of `cake_xlrup`: hinted unit propagation, sums of XORs, and steps between the two. */
import { LimitError, placed } from "../../base/errors.ts";
import { IntList } from "../../base/int_list.ts";
import type { CnfXor } from "../shared/hashing.ts";
import { ClauseStore } from "../../kernel/clause_store.ts";
import type { Scanner } from "../../kernel/scanner.ts";
import { XorStore } from "./xor_store.ts";
import { whyNotImplied } from "../unit_propagation.ts";

/** An XOR of k literals that is derived from clauses is checked in 2^(k - 1) cases. */
const MAX_SPELT_OUT = 16;
/** The work for one literal in one of those cases. */
const CASE_WORK = 3;

/** Throws a `Rejection` unless the proof shows that the formula has no model. */
export function checkRefutation(formula: CnfXor, proof: Scanner): void {
  const replay = new Replay(formula, proof);
  while (proof.nextLine()) replay.step();
  if (!replay.hasEmptyClause()) proof.reject("the proof ends without the empty clause");
}

/** Every stored clause and XOR follows from the formula. An identifier may be used again, which drops its old holder. */
class Replay {
  private readonly clauses: ClauseStore;
  private readonly xors: XorStore;
  private readonly originals: Set<string>;
  private readonly literals = new IntList();
  private readonly hints = new IntList();

  constructor(private readonly formula: CnfXor, private readonly proof: Scanner) {
    this.clauses = ClauseStore.of(formula.clauses, proof);
    this.xors = new XorStore(formula.variables, proof);
    this.originals = new Set(formula.xors.map((xor) => xor.join()));
  }

  step(): void {
    const { proof } = this;
    if (proof.atInt()) this.clauseStep();
    else if (proof.accept("i")) {
      if (proof.accept("cx")) this.clauseFromXors();
      else if (proof.accept("x")) this.xorFromClauses();
      else proof.expected('"cx" or "x"');
    } else if (proof.accept("x")) {
      if (proof.accept("d")) this.deleteFrom(this.xors);
      else this.xorFromXors();
    } else if (proof.accept("o")) this.originalXor();
    else proof.expected("a step about clauses or XORs");
  }

  hasEmptyClause(): boolean {
    return this.clauses.ids().some((id) => this.clauses.get(id)!.length === 0);
  }

  private clauseStep(): void {
    const { proof, literals, hints } = this;
    const id = proof.int();
    if (proof.accept("d")) return this.deleteFrom(this.clauses);
    proof.list(literals);
    proof.list(hints);
    const reason = whyNotImplied(this.clauses, literals, hints);
    if (reason !== undefined) proof.reject(`clause ${id} does not follow: ${reason}`);
    this.storeClause(id);
  }

  private originalXor(): void {
    if (!this.proof.accept("x")) this.proof.expected('"x"');
    const id = this.readXor();
    if (!this.originals.has(this.literals.view().join())) this.proof.reject(`XOR ${id} is not in the formula`);
    this.xors.store(id, this.literals);
  }

  /** If an odd number of some literals is true, then one is. */
  private clauseFromXors(): void {
    const id = this.readXor();
    this.proof.list(this.hints);
    this.addUp();
    if (!this.xors.cancelled) this.proof.reject(`clause ${id} is not the sum of its XORs`);
    this.storeClause(id);
  }

  private xorFromXors(): void {
    const { proof, hints } = this;
    const id = this.readXor();
    hints.clear();
    let hasUnits: boolean;
    for (let hint; !(hasUnits = proof.accept("u")) && (hint = proof.int()) !== 0;) hints.push(hint);
    this.addUp();
    if (hasUnits) {
      proof.list(hints);
      for (const hint of hints.view()) {
        const unit = this.clauses.get(hint);
        if (unit?.length !== 1) return proof.reject(`hint ${hint} names no unit clause`);
        this.xors.substitute(unit[0]);
      }
    }
    if (!this.xors.cancelled) proof.reject(`XOR ${id} is not the sum of its XORs`);
    this.xors.store(id, this.literals);
  }

  /** Each way to make an even number of the literals true must falsify one of the hints. */
  private xorFromClauses(): void {
    const { proof, literals, hints, clauses } = this;
    const { assignment } = clauses;
    const id = this.readXor();
    proof.list(hints);
    if (literals.size > MAX_SPELT_OUT) {
      throw new LimitError(placed(`an XOR from clauses has more than ${MAX_SPELT_OUT} literals`, proof.place()));
    }
    const named = Array.from(
      hints.view(),
      (hint) => clauses.get(hint) ?? proof.reject(`hint ${hint} names a deleted or unknown clause`),
    );
    const isFalsified = (clause: Int32Array): boolean => {
      let falsified = 0;
      while (falsified < clause.length && assignment.isFalse(clause[falsified])) falsified++;
      proof.spend(CASE_WORK * (1 + falsified));
      return falsified === clause.length;
    };
    for (let truths = 0; truths < 2 ** literals.size; truths++) {
      let odd = 0;
      for (let i = 0; i < literals.size; i++) {
        const isTrue = (truths >> i) & 1;
        odd ^= isTrue;
        assignment.reserve(Math.abs(literals.items[i]));
        assignment.falsify(isTrue ? -literals.items[i] : literals.items[i]);
      }
      proof.spend(CASE_WORK * literals.size);
      const excluded = odd === 1 || named.some(isFalsified);
      assignment.clear();
      if (!excluded) proof.reject(`XOR ${id} does not follow: its clauses allow an even number of true literals`);
    }
    this.xors.store(id, literals);
  }

  /** Reads an identifier, which it returns, and literals. */
  private readXor(): number {
    const { proof, literals } = this;
    const id = proof.int();
    proof.list(literals);
    for (let i = 0; i < literals.size; i++) {
      const variable = Math.abs(literals.items[i]);
      if (variable > this.formula.variables) proof.reject(`variable ${variable} is not in the formula`);
    }
    return id;
  }

  /** Sums the XOR of the literals and the hinted XORs. */
  private addUp(): void {
    const { xors, hints } = this;
    xors.addLiterals(this.literals);
    for (let i = 0; i < hints.size; i++) {
      if (!xors.addStored(hints.items[i])) this.proof.reject(`hint ${hints.items[i]} names a deleted or unknown XOR`);
    }
  }

  private storeClause(id: number): void {
    const { clauses, literals } = this;
    clauses.delete(id);
    if (!clauses.add(id, literals.items, literals.size)) this.proof.reject(`the identifier ${id} is not positive`);
  }

  private deleteFrom(store: ClauseStore | XorStore): void {
    const { hints } = this;
    this.proof.list(hints);
    for (let i = 0; i < hints.size; i++) store.delete(hints.items[i]);
  }
}
