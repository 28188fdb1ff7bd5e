import { IntList } from "../../trusted/base/int_list.ts";
import { SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import type { Solver } from "../sat/solver.ts";

/** Gives a solver the defining clauses of subcircuits, each once, and only those that carry truth in one direction. */
export class DefinitionLoader {
  private readonly loaded: Uint8Array;

  /** "up": true arguments make a node true. "down": a true node makes its arguments true. */
  constructor(
    private readonly solver: Solver,
    private readonly circuit: Circuit,
    private readonly firstIds: Int32Array,
    private readonly direction: "up" | "down",
  ) {
    this.loaded = new Uint8Array(circuit.count);
  }

  load(root: number): void {
    const { variables, kinds, starts, args } = this.circuit;
    const sign = this.direction === "up" ? 1 : -1;
    for (const stack = IntList.from([root]); stack.size > 0;) {
      const variable = stack.pop();
      const node = variable - variables - 1;
      if (node < 0 || this.loaded[node]) continue;
      this.loaded[node] = 1;
      const own = kinds[node] === SKOLEM ? [] : [...args.subarray(starts[node], starts[node + 1])];
      const id = this.firstIds[node];
      if ((kinds[node] === SUM) === (sign < 0)) {
        this.solver.addClause([sign * variable, ...own.map((a) => -sign * a)], id);
      } else own.forEach((argument, i) => this.solver.addClause([sign * variable, -sign * argument], id + 1 + i));
      for (const argument of own) stack.push(argument);
    }
  }
}
