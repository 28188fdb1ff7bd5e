import { IntList } from "../../trusted/base/int_list.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { type Cursor, isDigit } from "../../trusted/languages/shared/cursor.ts";
import { nextRecord, readLiteral } from "./circuit_text.ts";
import { FALSE, type GivenCircuit, GivenCircuitBuilder, TRUE } from "./given_circuit.ts";

/** A node's type is its letter's position here. */
const LETTERS = ["o", "a", "t", "f"];
const OR = 0;
const AND = 1;
const TOP = 2;
const NO_EDGE = -1;
/** What stands in for a node's argument before it is built. */
const UNSEEN = -(2 ** 31);
const OPEN = UNSEEN + 1;

/** Reads D4's format: lines `o N 0`, `a N 0`, `t N 0` and `f N 0`, and edges `PARENT CHILD LITERALS 0`. */
export function readD4(cursor: Cursor, problem: Pick<Problem, "variables" | "shown">): GivenCircuit {
  const graph = new D4Graph(cursor, problem.variables);
  for (let line = 0; nextRecord(cursor, line);) {
    line = cursor.line;
    if (isDigit(cursor.peek())) graph.readEdge();
    else graph.readNode();
  }
  return graph.build(new GivenCircuitBuilder(problem));
}

/** Nodes and edges are numbered in the order of the file. */
class D4Graph {
  private readonly names = new IntList();
  private readonly types = new IntList();
  private readonly nodeLines = new IntList();
  private readonly hasParent = new IntList();
  /** By node, its last edge, and by edge, the same parent's edge before it. */
  private readonly lastEdges = new IntList();
  private readonly earlierEdges = new IntList();
  private readonly children = new IntList();
  private readonly edgeLines = new IntList();
  private readonly literalStarts = IntList.from([0]);
  private readonly literals = new IntList();
  /** By name: the nodes whose name is not their number plus 1. */
  private readonly irregular = new Map<number, number>();
  private readonly factors = new IntList();
  private readonly terms = new IntList();

  constructor(private readonly cursor: Cursor, private readonly variables: number) {}

  readNode(): void {
    const cursor = this.cursor;
    const type = LETTERS.findIndex((letter) => cursor.accept(letter));
    if (type < 0) throw cursor.expected(`o, a, t, f${this.names.size > 0 ? " or an edge" : " (D4) or nnf (c2d)"}`);
    const name = cursor.integer("a node's number");
    if (name !== (name | 0)) throw cursor.error(`node number ${name} is too large`);
    if (this.find(name) !== undefined) throw cursor.error(`node ${name} is declared twice`);
    if (!cursor.accept("0")) throw cursor.expected("the closing 0");
    if (name !== this.names.size + 1) this.irregular.set(name, this.names.size);
    this.names.push(name);
    this.types.push(type);
    this.nodeLines.push(cursor.line);
    this.hasParent.push(0);
    this.lastEdges.push(NO_EDGE);
  }

  readEdge(): void {
    const { cursor, variables } = this;
    const parent = this.readDeclared();
    const child = this.readDeclared();
    if (this.types.items[parent] > AND) {
      throw cursor.error(`node ${this.names.items[parent]} is a constant with an edge`);
    }
    for (let literal; (literal = readLiteral(cursor, variables)) !== 0;) this.literals.push(literal);
    this.literalStarts.push(this.literals.size);
    this.earlierEdges.push(this.lastEdges.items[parent]);
    this.lastEdges.items[parent] = this.children.size;
    this.children.push(child);
    this.edgeLines.push(cursor.line);
    this.hasParent.items[child] = 1;
  }

  /** Builds children first, from the root: the first `o` or `a` without a parent, or else the first node. */
  build(builder: GivenCircuitBuilder): GivenCircuit {
    if (this.names.size === 0) throw this.cursor.error("there is no circuit in this file");
    const { hasParent, types } = this;
    const root = Math.max(0, hasParent.view().findIndex((has, node) => !has && types.items[node] <= AND));
    const built = new Int32Array(this.names.size).fill(UNSEEN);
    const nextEdges = this.lastEdges.view().slice();
    const stack = IntList.from([root]);
    while (stack.size > 0) {
      const node = stack.items[stack.size - 1];
      const edge = nextEdges[node];
      built[node] = OPEN;
      if (edge === NO_EDGE) {
        built[stack.pop()] = this.buildNode(node, builder, built);
        continue;
      }
      nextEdges[node] = this.earlierEdges.items[edge];
      const child = this.children.items[edge];
      if (built[child] === UNSEEN) stack.push(child);
      else if (built[child] === OPEN) this.refuseCycle(edge);
    }
    this.refuseStrays(built);
    return builder.build(built[root]);
  }

  private buildNode(node: number, builder: GivenCircuitBuilder, built: Int32Array): number {
    const { factors, terms, literalStarts } = this;
    const type = this.types.items[node];
    if (type > AND) return type === TOP ? TRUE : FALSE;
    builder.name = this.names.items[node];
    if (this.lastEdges.items[node] === NO_EDGE) {
      const cause = `node ${builder.name} has no edges; the file may be cut short`;
      throw this.cursor.error(cause, this.nodeLines.items[node]);
    }
    factors.size = terms.size = 0;
    for (let edge = this.lastEdges.items[node]; edge !== NO_EDGE; edge = this.earlierEdges.items[edge]) {
      for (let i = literalStarts.items[edge]; i < literalStarts.items[edge + 1]; i++) {
        factors.push(this.literals.items[i]);
      }
      factors.push(built[this.children.items[edge]]);
      if (type !== OR) continue;
      terms.push(builder.and(factors));
      factors.clear();
    }
    if (type === AND) return builder.and(factors);
    terms.view().reverse();
    return builder.or(terms);
  }

  private refuseCycle(edge: number): never {
    const name = this.names.items[this.children.items[edge]];
    throw this.cursor.error(`this edge closes a cycle through node ${name}`, this.edgeLines.items[edge]);
  }

  /** A node that the root does not reach leaves it open which root was meant, unless it is a constant. */
  private refuseStrays(built: Int32Array): void {
    const stray = built.findIndex((argument, node) => argument === UNSEEN && this.types.items[node] <= AND);
    if (stray < 0) return;
    const cause = `the root does not reach node ${this.names.items[stray]}; the file may be cut short or cyclic`;
    throw this.cursor.error(cause, this.nodeLines.items[stray]);
  }

  private readDeclared(): number {
    const name = this.cursor.integer("a node's number");
    const node = this.find(name);
    if (node === undefined) throw this.cursor.error(`node ${name} is not declared`);
    return node;
  }

  private find(name: number): number | undefined {
    const isRegular = name >= 1 && name <= this.names.size && this.names.items[name - 1] === name;
    return isRegular ? name - 1 : this.irregular.get(name);
  }
}
