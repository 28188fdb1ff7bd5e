import { IntList } from "../../trusted/base/int_list.ts";
import { PRODUCT, SKOLEM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import type { GivenCircuit } from "../circuits/given_circuit.ts";
import type { ScpogWriter } from "../compile/scpog_writer.ts";
import { fromDimacs } from "../sat/literal.ts";
import { Solver } from "../sat/solver.ts";
import { DefinitionLoader } from "./definitions.ts";
import { WrongCircuit } from "./witness.ts";

/** A circuit whose nodes a proof has declared, under the circuit's own numbers. */
export interface Declared {
  readonly circuit: Circuit;
  /** By node: the identifier of its first defining clause. */
  readonly firstIds: Int32Array;
  /** By sum: literals that are factors of its first argument, and negated of its second. None if it is no decision. */
  readonly decisions: (node: number) => Int32Array;
}

/** Declares every node, and proves that the arguments of each sum exclude each other. Pre: it is decomposable. */
export function declare({ circuit, names }: GivenCircuit, writer: ScpogWriter): Declared {
  const { count, kinds, starts, args } = circuit;
  const firstIds = new Int32Array(count);
  const exclusion = new Exclusion(circuit, firstIds, writer);
  const decisionStarts = new Int32Array(count + 1);
  const list = new IntList();
  for (let node = 0; node < count; node++) {
    const start = starts[node];
    list.clear();
    if (kinds[node] === PRODUCT || kinds[node] === SKOLEM) {
      for (let i = start; i < starts[node + 1]; i++) list.push(fromDimacs(args[i]));
      firstIds[node] = writer.nextId;
      if (kinds[node] === PRODUCT) writer.product(list);
      else writer.skolem(list);
    } else if (exclusion.prove(args[start], args[start + 1], list)) {
      firstIds[node] = writer.nextId;
      writer.sum(fromDimacs(args[start]), fromDimacs(args[start + 1]), list);
    } else {
      const reason = `node ${names[node]} is not deterministic: two of its arguments agree on the shown variables`;
      throw new WrongCircuit(`${reason} of a model`, { node: names[node] });
    }
    decisionStarts[node + 1] = exclusion.decisions.size;
  }
  const decisions = exclusion.decisions.items;
  return { circuit, firstIds, decisions: (node) => decisions.subarray(decisionStarts[node], decisionStarts[node + 1]) };
}

/** A search for the literals that are factors of a node, through products within products. */
class Factors {
  /** What was found, each with the clause that leads to it from its product and the position of that product here. */
  readonly found = new IntList();
  private readonly ids = new IntList();
  private readonly parents = new IntList();
  private next = 0;

  constructor(private readonly circuit: Circuit, private readonly firstIds: Int32Array) {}

  begin(argument: number): void {
    this.found.size = this.ids.size = this.parents.size = 0;
    this.next = 0;
    this.add(argument, 0, 0);
  }

  /** Opens the products that were found so far. False if there was nothing to look at. */
  deepen(): boolean {
    const { variables, kinds, starts, args } = this.circuit;
    const end = this.found.size;
    if (this.next === end) return false;
    for (; this.next < end; this.next++) {
      const node = this.found.items[this.next] - variables - 1;
      if (node < 0 || kinds[node] !== PRODUCT) continue;
      const id = this.firstIds[node] + 1 - starts[node];
      for (let i = starts[node]; i < starts[node + 1]; i++) this.add(args[i], id + i, this.next);
    }
    return true;
  }

  /** Appends the hints that lead from the node down to what was found at this position. */
  appendPath(position: number, hints: IntList): void {
    const start = hints.size;
    for (; position > 0; position = this.parents.items[position]) hints.push(this.ids.items[position]);
    hints.items.subarray(start, hints.size).reverse();
  }

  private add(argument: number, id: number, parent: number): void {
    this.found.push(argument);
    this.ids.push(id);
    this.parents.push(parent);
  }
}

class Exclusion {
  /** The decision literals of all sums so far. */
  readonly decisions = new IntList();
  private readonly first: Factors;
  private readonly second: Factors;
  /** By variable: where `second` has it, unless that position now holds something else. */
  private readonly positions: Int32Array;
  private prover?: { solver: Solver; loader: DefinitionLoader };

  constructor(private readonly circuit: Circuit, private readonly firstIds: Int32Array, private writer: ScpogWriter) {
    this.first = new Factors(circuit, firstIds);
    this.second = new Factors(circuit, firstIds);
    this.positions = new Int32Array(circuit.variables + 1);
  }

  /** Finds hints that refute the conjunction of two nodes. False if it has a model. */
  prove(first: number, second: number, hints: IntList): boolean {
    return this.proveDecision(first, second, hints) || this.proveBySearch(first, second, hints);
  }

  private proveDecision(firstNode: number, secondNode: number, hints: IntList): boolean {
    const { first, second, positions, circuit: { variables } } = this;
    first.begin(firstNode);
    second.begin(secondNode);
    // Comparing after 1, 2, 4, ... levels keeps the cost linear in the depth of the decision.
    for (let levels = 1, more = true; more && hints.size === 0; levels *= 2) {
      for (let i = 0; more && i < levels; i++) more = +first.deepen() + +second.deepen() > 0;
      for (let i = 0; i < second.found.size; i++) {
        if (second.found.items[i] <= variables) positions[Math.abs(second.found.items[i])] = i;
      }
      for (let i = 0; i < first.found.size; i++) {
        const literal = first.found.items[i];
        if (literal > variables) continue;
        const position = positions[Math.abs(literal)];
        if (position >= second.found.size || second.found.items[position] !== -literal) continue;
        this.decisions.push(literal);
        if (hints.size > 0) continue;
        first.appendPath(i, hints);
        second.appendPath(position, hints);
      }
    }
    return hints.size > 0;
  }

  private proveBySearch(first: number, second: number, hints: IntList): boolean {
    const { solver, loader } = this.prover ??= this.startProver();
    solver.retractTo(0);
    loader.load(first);
    loader.load(second);
    solver.assume(first);
    solver.assume(second);
    if (solver.solve() === "satisfiable") return false;
    hints.push(solver.refutation.id);
    return true;
  }

  private startProver(): { solver: Solver; loader: DefinitionLoader } {
    const { circuit, writer } = this;
    // Structural clauses may not be deleted.
    const proof = { derive: writer.deriveStructural.bind(writer), forget(): void {} };
    const solver = new Solver(circuit.variables + circuit.count, { proof });
    return { solver, loader: new DefinitionLoader(solver, circuit, this.firstIds, "down") };
  }
}
