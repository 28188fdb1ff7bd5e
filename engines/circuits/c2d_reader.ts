import { IntList } from "../../trusted/base/int_list.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Cursor } from "../../trusted/languages/shared/cursor.ts";
import { nextRecord, readLiteral } from "./circuit_text.ts";
import { type GivenCircuit, GivenCircuitBuilder } from "./given_circuit.ts";

/** Reads c2d's format from after the word `nnf`. Nodes count from 0, follow their children, and end with the root. */
export function readC2d(cursor: Cursor, problem: Pick<Problem, "variables" | "shown">): GivenCircuit {
  const count = cursor.integer("the number of nodes");
  if (count <= 0) throw cursor.error("a circuit needs at least one node");
  // Compilers disagree on how to count edges and variables, and neither number is needed.
  cursor.integer("the number of edges");
  cursor.integer("the number of variables");
  const builder = new GivenCircuitBuilder(problem);
  /** By node of the file: the argument that stands for it. */
  const built = new IntList();
  const children = new IntList();

  function readChildren(): IntList {
    const size = cursor.integer("the number of children");
    if (size < 0) throw cursor.error(`a node cannot have ${size} children`);
    children.clear();
    while (children.size < size) {
      const child = cursor.integer("a child's number");
      if (child < 0 || child >= built.size) {
        throw cursor.error(`node ${built.size} uses node ${child}, which is not before it; the circuit may be cyclic`);
      }
      children.push(built.items[child]);
    }
    return children;
  }

  let line = cursor.line;
  while (nextRecord(cursor, line)) {
    line = cursor.line;
    if (built.size === count) throw cursor.error(`there are more nodes than the ${count} of the header`);
    builder.name = built.size;
    if (cursor.accept("l")) {
      const literal = readLiteral(cursor, problem.variables);
      if (literal === 0) throw cursor.error("0 is not a literal");
      built.push(literal);
    } else if (cursor.accept("a")) built.push(builder.and(readChildren()));
    else if (cursor.accept("o")) {
      cursor.integer("a decision variable or 0");
      built.push(builder.or(readChildren()));
    } else throw cursor.expected("L, A or O");
  }
  if (built.size < count) {
    const cause = `the header announces ${count} nodes and there are ${built.size}; the file may be cut short`;
    throw cursor.error(cause, line);
  }
  return builder.build(built.pop());
}
