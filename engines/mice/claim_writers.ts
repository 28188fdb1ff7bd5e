import type { ByteSink } from "../../trusted/base/bytes.ts";
import { expansion, pastExpansion } from "../../trusted/base/expansion.ts";
import type { MiceSystem } from "../../trusted/links/shared/mice_systems.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { formulaKey, type Residual, withoutWeakened } from "../../trusted/links/shared/residual.ts";
import { type Branch, type Component, ProofWriter } from "./proof_writer.ts";

interface Declared extends Component {
  readonly id: number;
  /** What every claim about it assumes. */
  readonly context: readonly number[];
}

/** A component with a claim that assumes its context alone. */
export interface Counted extends Declared {
  readonly count: bigint;
}

/** Variables in no clause, and one more for each that is in one. Each takes 70 microseconds and 5 kB. */
const MOST_UNUSED = 50_000;
const NOTHING: Component = { variables: new Int32Array(), clauses: new Int32Array() };

/** A branch is a join of its parts, extended by its literals; compositions then drop those literals again. */
abstract class ClaimWriter extends ProofWriter<Counted> {
  /** Refutations without steps. A component may use each refutation once, and has up to three compositions. */
  private readonly trivial = [this.refutation([]), this.refutation([]), this.refutation([])];
  private readonly joins = new Map<string, Counted>();
  protected lastComponent = 0;

  protected abstract declare(component: Component): Declared;

  /** Claims the count of a branch under `assumption`, which is the context and all the branch's literals. */
  protected abstract extend(component: Declared, branch: Branch<Counted>, assumption: readonly number[]): bigint;

  decide(component: Component, branches: readonly Branch<Counted>[]): Counted {
    const declared = this.declare(component);
    const count = branches.reduce((sum, branch, side) => sum + this.countBranch(declared, branch, side), 0n);
    this.compose(declared, this.trivial[2], { count, kept: [], dropped: [branches[0].decision] });
    return { ...declared, count };
  }

  conclude(whole: Component, branch: Branch<Counted>): void {
    this.countBranch(this.declare(whole), branch, 0);
  }

  refute(whole: Component, steps: Residual): void {
    this.compose(this.declare(whole), this.refutation(steps), { count: 0n, kept: [], dropped: [] });
  }

  /** Pre: there is at least one part. */
  protected join(parts: readonly Counted[]): Counted {
    if (parts.length === 1) return parts[0];
    const key = parts.map(({ id }) => id).join();
    const known = this.joins.get(key);
    if (known !== undefined) return known;
    const union = (list: keyof Component): Int32Array =>
      Int32Array.from(parts.flatMap((part) => [...part[list]])).sort();
    const declared = this.declare({ variables: union("variables"), clauses: union("clauses") });
    const joined = { ...declared, count: parts.reduce((product, part) => product * part.count, 1n) };
    for (const part of parts) this.line("jc", [part.id, joined.id]);
    this.line(`j ${joined.id} ${joined.count}`, joined.context);
    this.joins.set(key, joined);
    return joined;
  }

  private countBranch(component: Declared, branch: Branch<Counted>, side: number): bigint {
    const kept = branch.decision === 0 ? [] : [branch.decision];
    const count = this.extend(component, branch, [...component.context, ...kept, ...branch.implied]);
    if (branch.implied.length === 0) return count;
    const steps = new Set([...branch.derivations.values()].flat());
    const refutation = steps.size === 0 ? this.trivial[side] : this.refutation(steps);
    this.compose(component, refutation, { count, kept, dropped: branch.implied });
    return count;
  }

  /** Sums the claims that assume the context, `kept`, and any values for the variables of `dropped`. */
  private compose(
    { id, context }: Declared,
    refutation: number,
    { count, kept, dropped }: { count: bigint; kept: readonly number[]; dropped: readonly number[] },
  ): void {
    const assumption = [...context, ...kept];
    this.line(`xf ${refutation} ${id}`, [...assumption, ...dropped].map(Math.abs), assumption);
    this.line(`a ${id} ${refutation} ${count}`, assumption);
  }
}

/** MICE as `sharptrace_checker` reads it: a component lists its variables, and a free variable is a component. */
export class MiceWriter extends ClaimWriter {
  private readonly freeVariables = new Map<number, Counted>();

  constructor(problem: Problem, sink: ByteSink) {
    super(problem, sink, "mice");
  }

  override conclude(whole: Component, branch: Branch<Counted>): void {
    const limit = Math.floor(expansion() * (MOST_UNUSED + whole.variables.length));
    if (this.problem.variables - whole.variables.length > limit) {
      const cause = `the variables that are in no clause pass the limit of ${limit} for this system`;
      throw pastExpansion(`${cause}, and --set mice.system=prime has none`);
    }
    const widened = this.widened(whole);
    const used = new Set(whole.variables);
    const unused = widened.variables.filter((variable) => !used.has(variable));
    super.conclude(widened, { ...branch, free: [...branch.free, ...unused] });
  }

  override refute(whole: Component, steps: Residual): void {
    super.refute(this.widened(whole), steps);
  }

  protected declare({ variables, clauses }: Component): Declared {
    const id = ++this.lastComponent;
    this.line(`d ${id}`, variables, clauses);
    return { id, variables, clauses, context: [] };
  }

  protected extend({ id }: Declared, { parts, free }: Branch<Counted>, assumption: readonly number[]): bigint {
    if (parts.length + free.length === 0) {
      this.line(`m ${id} 1`, assumption);
      return 1n;
    }
    const rest = this.join([...parts, ...free.map((variable) => this.freeVariable(variable))]);
    this.line(`e ${id} ${rest.id} ${rest.count}`, assumption);
    return rest.count;
  }

  private freeVariable(variable: number): Counted {
    if (!this.freeVariables.has(variable)) {
      const leaf = { implied: [], derivations: new Map(), parts: [], free: [] };
      const branches = [variable, -variable].map((decision) => ({ ...leaf, decision }));
      const component = { ...NOTHING, variables: Int32Array.of(variable) };
      this.freeVariables.set(variable, this.decide(component, branches));
    }
    return this.freeVariables.get(variable)!;
  }

  private widened({ clauses }: Component): Component {
    return { clauses, variables: Int32Array.from({ length: this.problem.variables }, (_, index) => index + 1) };
  }
}

/** MICE': a component is its clauses alone, so its claims assume what falsified their other literals. */
export class PrimeWriter extends ClaimWriter {
  private readonly axiom: Counted;

  constructor(problem: Problem, sink: ByteSink, system: MiceSystem = "prime") {
    super(problem, sink, system);
    this.axiom = { ...this.declare(NOTHING), count: 1n };
    this.line(`m ${this.axiom.id} 1`, []);
  }

  protected declare({ variables, clauses }: Component): Declared {
    const id = ++this.lastComponent;
    const open = new Set(variables);
    const context = new Set<number>();
    for (const clause of clauses) {
      for (const literal of this.clause(clause)) if (!open.has(Math.abs(literal))) context.add(-literal);
    }
    this.line(`d ${id}`, clauses);
    return { id, variables, clauses, context: [...context] };
  }

  protected extend({ id }: Declared, { parts, free }: Branch<Counted>, assumption: readonly number[]): bigint {
    const rest = parts.length === 0 ? this.axiom : this.join(parts);
    const count = rest.count << BigInt(free.length);
    this.line(`e ${id} ${rest.id} ${count}`, assumption);
    return count;
  }
}

/** MICE' with Reform: components whose clauses come to the same formula are proved once. */
export class ReformWriter extends PrimeWriter {
  private readonly byFormula = new Map<string, Counted>();
  /** The formulas of the components that `recall` has missed and that are not decided yet. */
  private readonly pending = new Map<Component, string>();

  constructor(problem: Problem, sink: ByteSink, system: MiceSystem = "reform") {
    super(problem, sink, system);
  }

  override recall(component: Component, _fingerprint: () => string): Counted | undefined {
    const key = formulaKey(withoutWeakened(this.formulaOf(component)));
    const known = this.byFormula.get(key);
    if (known === undefined) {
      this.pending.set(component, key);
      return undefined;
    }
    const declared = this.declare(component);
    const count = known.count << BigInt(component.variables.length - known.variables.length);
    this.line(`r ${declared.id} ${known.id} ${count}`, known.context, declared.context);
    return { ...declared, count };
  }

  override decide(component: Component, branches: readonly Branch<Counted>[]): Counted {
    const counted = super.decide(component, branches);
    this.byFormula.set(this.pending.get(component)!, counted);
    this.pending.delete(component);
    return counted;
  }
}
