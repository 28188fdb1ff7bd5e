/**
 * Annotated Decision-DNNF proofs, after Beyersdorff, Hoffmann and Kasche. Each gate has a label, the formula that it is
 * equivalent to. The root's is the input and the others follow from it, so the file does not state them.
 */
import { IntList } from "../../base/int_list.ts";
import { SetTable } from "../../base/set_table.ts";
import { FALSE, FoldingBuilder } from "../shared/circuit_folding.ts";
import { isTautology } from "../../kernel/formula/problem.ts";
import { Connections, formulaKey, type Residual, residual } from "../shared/residual.ts";
import type { Counted } from "./check_trace.ts";
import { Definitions, type Equivalence, type Lines, SEARCH_WORK, type Step } from "./lines.ts";
import type { Refuter } from "./refuter.ts";

type Shape =
  | { readonly kind: "one" | "and" }
  | { readonly kind: "zero"; readonly steps: readonly Step[]; readonly stepCount: number }
  | { readonly kind: "equal"; readonly label: Residual; readonly equivalence: Equivalence }
  | { readonly kind: "decision"; readonly variable: number };

interface Gate {
  readonly index: number;
  readonly line: number;
  readonly shape: Shape;
  /** A decision's are for true and for false, in that order. */
  readonly children: readonly Gate[];
  parents: number;
}

/** A gate, with the label that one parent gives it. */
type Visit = readonly [gate: Gate, label: Residual];

/** Checks the rest of an annotated proof. */
export function checkAnnotated(lines: Lines): Counted {
  const { gates, root } = readGates(lines);
  const reached = new Labelling(lines, gates).check(root);
  const builder = new FoldingBuilder(lines.variables);
  const circuits: number[] = [];
  // By gate: it has numerator / 2^exponent of all assignments as models.
  const numerators: bigint[] = [];
  const exponents: number[] = [];
  const scaled = ({ index }: Gate, exponent: number): bigint =>
    numerators[index] << BigInt(exponent - exponents[index]);
  for (const { index, shape, children } of gates.filter((gate) => reached.has(gate))) {
    const parts = children.map((child) => circuits[child.index]);
    if (shape.kind === "decision") {
      const exponent = Math.max(exponents[children[0].index], exponents[children[1].index]);
      circuits[index] = builder.decide(shape.variable, parts[0], parts[1]);
      numerators[index] = scaled(children[0], exponent) + scaled(children[1], exponent);
      exponents[index] = exponent + 1;
    } else {
      circuits[index] = shape.kind === "zero" ? FALSE : builder.and(parts);
      numerators[index] = children.reduce(
        (all, child) => all * numerators[child.index],
        shape.kind === "zero" ? 0n : 1n,
      );
      exponents[index] = children.reduce((sum, child) => sum + exponents[child.index], 0);
    }
  }
  return { models: scaled(root, lines.variables), circuit: () => builder.build(circuits[root.index]) };
}

/** A refutation may grow after a gate has named it, so a gate keeps what it had then. */
function readShape(lines: Lines, kind: Shape["kind"]): Shape {
  if (kind === "decision") return { kind, variable: lines.id() };
  if (kind === "one" || kind === "and") return { kind };
  const steps = lines.refutations.read();
  if (kind === "zero") return { kind, steps, stepCount: steps.length };
  lines.spend(steps.length);
  return { kind, label: steps.map(({ literals }) => literals), equivalence: lines.equivalence() };
}

function readGates(lines: Lines): { gates: Gate[]; root: Gate } {
  const gates: Gate[] = [];
  const defined = new Definitions<Gate>(lines, "gate");
  const ids = new IntList();
  const kinds: Shape["kind"][] = ["one", "zero", "decision", "and"];
  if (lines.system === "semantic-annotated") kinds.push("equal");
  while (lines.nextStatement()) {
    if (lines.accept("root")) {
      const root = defined.read();
      lines.zero();
      if (lines.nextStatement()) lines.expected('nothing after the "root" line');
      return { gates, root };
    }
    const kind = kinds.find((word) => lines.accept(word)) ??
      lines.expected(`a line of type ${kinds.join(", ")}, xp, xs or root`);
    const id = lines.id();
    const shape = readShape(lines, kind);
    lines.list(ids);
    const arity = { one: 0, zero: 0, equal: 1, decision: 2, and: ids.size }[kind];
    if (ids.size !== arity) lines.malformed(`a "${kind}" gate has ${arity} children, not ${ids.size}`);
    const children = Array.from(ids.view(), (child) => defined.get(child));
    for (const child of children) child.parents++;
    gates.push({ index: gates.length, line: lines.line, shape, children, parents: 0 });
    defined.define(id, gates.at(-1)!);
  }
  return lines.malformed('the proof ends without a "root" line; it may have been cut short');
}

/** Hands labels down from the root. A gate decides a variable of its label, so the circuit is a Decision-DNNF. */
class Labelling {
  /** By gate: the variables that it and the gates below it decide. One more slot stays empty. */
  private readonly decided: SetTable;
  private readonly connections: Connections;
  private readonly members = new IntList();

  constructor(private readonly lines: Lines, private readonly gates: readonly Gate[]) {
    this.connections = new Connections(lines.variables);
    this.decided = new SetTable(lines.variables + 1, gates.length + 1);
    for (const { index, line, shape, children } of gates) {
      if (shape.kind === "decision") {
        if (shape.variable > lines.variables) lines.malformedAt(line, `there is no variable ${shape.variable}`);
        this.decided.add(shape.variable);
      }
      for (const child of children) this.decided.addAll(child.index);
      this.decided.unite();
      this.decided.store(index);
    }
  }

  /** Returns the gates that the root reaches. */
  check(root: Gate): Set<Gate> {
    const reached = new Set<Gate>();
    const sharedLabels = new Map<Gate, string>();
    const visits: Visit[] = [[root, this.lines.clauses.filter((clause) => !isTautology(clause))]];
    while (visits.length > 0) {
      const [gate, label] = visits.pop()!;
      // A leaf is checked against each label that reaches it, so that one 0-gate can stand for many.
      if (gate.parents > 1 && gate.children.length > 0) {
        const key = formulaKey(label);
        if (!reached.has(gate)) sharedLabels.set(gate, key);
        else if (sharedLabels.get(gate) === key) continue;
        else this.lines.rejectAt(gate.line, "shared gate: two paths reach it with different clauses");
      }
      reached.add(gate);
      for (const visit of this.checkGate(gate, label)) visits.push(visit);
    }
    return reached;
  }

  private checkGate(gate: Gate, label: Residual): Visit[] {
    const { shape, line, children } = gate;
    if (shape.kind === "decision") {
      const { variable } = shape;
      if (!label.some((clause) => clause.includes(variable) || clause.includes(-variable))) {
        this.lines.rejectAt(line, `decision: variable ${variable} is in none of the clauses that are left`);
      }
      const under = (truth: number): Residual =>
        residual(label, (literal) => +(literal === truth) - +(literal === -truth));
      return [[children[0], under(variable)], [children[1], under(-variable)]];
    }
    if (shape.kind === "and") return this.decompose(gate, label);
    if (shape.kind === "equal") {
      // Otherwise a variable that a gate above has decided could be decided again.
      const allowed = new Set(label.flatMap((clause) => [...clause].map(Math.abs)));
      const stray = shape.label.flatMap((clause) => [...clause]).find((literal) => !allowed.has(Math.abs(literal)));
      if (stray !== undefined) this.lines.rejectAt(line, `equal: the label has no variable ${Math.abs(stray)}`);
      this.refund(label);
      this.lines.checkEquivalence(shape.equivalence, [label, shape.label], "equal", line);
      return [[children[0], shape.label.filter((clause) => !isTautology(clause))]];
    }
    if (shape.kind === "zero") {
      this.refund(label);
      const load = (refuter: Refuter): void => label.forEach((clause) => refuter.add(clause));
      this.lines.checkRefutation(shape.steps.slice(0, shape.stepCount), load, "0-gate", line);
    } else if (label.length > 0) {
      this.lines.rejectAt(line, `1-gate: the clause "${[...label[0], 0].join(" ")}" is left`);
    }
    return [];
  }

  /** The file does not state a derived label, so its bytes cannot pay for loading it. */
  private refund(label: Residual): void {
    this.lines.spend(-2 * SEARCH_WORK * label.reduce((size, clause) => size + clause.length, label.length));
  }

  /** Each child gets the clauses that are connected to a variable decided in it. */
  private decompose({ line, children }: Gate, label: Residual): Visit[] {
    const { connections, decided, members } = this;
    // Children that decide more variables than the label can have are wrong, and may be many copies of one.
    let room = label.reduce((size, clause) => size + clause.length, 0);
    const decisions = children.map((child) => {
      decided.select(child.index, this.gates.length, true);
      decided.list(members);
      if ((room -= members.size) < 0) this.lines.spend(SEARCH_WORK * members.size);
      return members.view().slice();
    });
    for (const list of [...label, ...decisions]) for (const literal of list) connections.isolate(Math.abs(literal));
    for (const clause of label) for (const literal of clause) connections.link(Math.abs(literal), Math.abs(clause[0]));
    const labels = children.map((): Int32Array[] => []);
    const owners = new Map<number, Int32Array[]>();
    decisions.forEach((variables, child) => {
      for (const variable of variables) {
        const leader = connections.leaderOf(variable);
        if ((owners.get(leader) ?? labels[child]) !== labels[child]) {
          this.lines.rejectAt(line, `AND gate: the clauses connect variable ${variable} with another child`);
        }
        owners.set(leader, labels[child]);
      }
    });
    for (const clause of label) {
      const owner = clause.length > 0 ? owners.get(connections.leaderOf(Math.abs(clause[0]))) : undefined;
      if (owner === undefined) {
        this.lines.rejectAt(line, `AND gate: no child takes the clause "${[...clause, 0].join(" ")}"`);
      } else owner.push(clause);
    }
    return children.map((child, i) => [child, labels[i]]);
  }
}
