import { IntList } from "../../trusted/base/int_list.ts";
import { SetTable } from "../../trusted/base/set_table.ts";
import { PRODUCT, SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { argumentsOf, FALSE, FoldingBuilder } from "../../trusted/links/shared/circuit_folding.ts";
import { type Layout, layOut } from "../../trusted/links/shared/layout.ts";

/** An equivalent circuit in which every model's path has exactly one literal of each variable in `shown`. */
export function smooth(circuit: Circuit, shown: Uint8Array): Circuit {
  return circuit.root === FALSE ? circuit : new Smoother(layOut(circuit), shown).run();
}

class Smoother {
  /** It folds constants, which a proof may share so that a walk along one path would never end. */
  private readonly builder: FoldingBuilder;
  /** The shown variables, with those that meet in the circuit close together, so that what a side lacks is a few runs. */
  private readonly order: Int32Array;
  private readonly positions: Int32Array;
  /** By slot of the layout: the positions of the shown variables that the node has. Two spare slots follow. */
  private readonly supports: SetTable;
  /** By node: what stands for it in the result. */
  private readonly copies: Int32Array;
  /** By `order.length * level + start`: the product of `x ∨ ¬x` over 2^level positions from `start` on. */
  private readonly blocks = new Map<number, number>();
  private readonly missing = new IntList();

  constructor(private readonly layout: Layout, shown: Uint8Array) {
    const { variables, count } = layout.circuit;
    this.builder = new FoldingBuilder(variables);
    this.order = variableOrder(layout.circuit).filter((variable) => shown[variable]);
    this.positions = positions(this.order, variables);
    this.supports = new SetTable(this.order.length, layout.slotCount + 2);
    this.copies = new Int32Array(count);
  }

  run(): Circuit {
    const { builder, supports, layout: { circuit, reachable, slots, slotCount } } = this;
    for (let node = 0; node < circuit.count; node++) {
      if (!reachable[node]) continue;
      const kind = circuit.kinds[node];
      const args = argumentsOf(circuit, node);
      if (kind === SUM) {
        const first = this.slotOf(args[0], slotCount);
        const second = this.slotOf(args[1], slotCount + 1);
        const sides = [this.padded(args[0], first, second), this.padded(args[1], second, first)];
        this.copies[node] = builder.add(SUM, sides);
      } else {
        const factors = Array.from(args, (argument) => this.copyOf(argument));
        this.copies[node] = kind === SKOLEM && args.length > 0 ? builder.add(SKOLEM, factors) : builder.and(factors);
      }
      if (kind !== SKOLEM) { for (const argument of args) this.gather(argument); }
      supports.unite();
      supports.store(slots[node]);
    }
    for (let position = 0; position < this.order.length; position++) supports.add(position);
    supports.unite();
    supports.store(slotCount + 1);
    return builder.build(this.padded(circuit.root, this.slotOf(circuit.root, slotCount), slotCount + 1));
  }

  private copyOf(argument: number): number {
    const node = argument - this.builder.variables - 1;
    return node < 0 ? argument : this.copies[node];
  }

  /** Adds an argument's variables to the draft. */
  private gather(argument: number): void {
    const node = argument - this.builder.variables - 1;
    if (node >= 0) this.supports.addAll(this.layout.slots[node]);
    else if (this.positions[Math.abs(argument)] >= 0) this.supports.add(this.positions[Math.abs(argument)]);
  }

  /** A literal has no slot, so it borrows a spare one. */
  private slotOf(argument: number, spare: number): number {
    const node = argument - this.builder.variables - 1;
    if (node >= 0) return this.layout.slots[node];
    this.gather(argument);
    this.supports.unite();
    this.supports.store(spare);
    return spare;
  }

  /** The argument's copy, times a free choice for each variable that only `other` has. */
  private padded(argument: number, slot: number, other: number): number {
    this.supports.select(other, slot, true);
    this.supports.list(this.missing);
    if (this.missing.size === 0) return this.copyOf(argument);
    const missing = this.missing.view().sort();
    const factors = [this.copyOf(argument)];
    for (let i = 0, level = 0; i < missing.length; i += 1 << level) {
      const start = missing[i];
      const isBlock = (size: number): boolean => start % size === 0 && missing[i + size - 1] === start + size - 1;
      for (level = 0; isBlock(2 << level);) level++;
      factors.push(this.block(level, start));
    }
    return this.builder.add(PRODUCT, factors);
  }

  /** Shared blocks make a run of n variables cost log n edges. An edge for each would make a long clause quadratic. */
  private block(level: number, start: number): number {
    const key = this.order.length * level + start;
    let block = this.blocks.get(key);
    if (block === undefined) {
      block = level === 0
        ? this.builder.add(SUM, [this.order[start], -this.order[start]])
        : this.builder.add(PRODUCT, [this.block(level - 1, start), this.block(level - 1, start + (1 << (level - 1)))]);
      this.blocks.set(key, block);
    }
    return block;
  }
}

/** By first use. A compiler declares a component's nodes together, so a component becomes nearly an interval. */
function variableOrder({ variables, args }: Circuit): Int32Array {
  const order = new Int32Array(variables);
  const seen = new Uint8Array(variables + 1);
  let size = 0;
  for (let i = 0; i < args.length && size < variables; i++) {
    const variable = Math.abs(args[i]);
    if (variable > variables || seen[variable]) continue;
    seen[variable] = 1;
    order[size++] = variable;
  }
  for (let variable = 1; variable <= variables; variable++) if (!seen[variable]) order[size++] = variable;
  return order;
}

/** By variable: its position in `order`, or -1. */
function positions(order: Int32Array, variables: number): Int32Array {
  const result = new Int32Array(variables + 1).fill(-1);
  for (let i = 0; i < order.length; i++) result[order[i]] = i;
  return result;
}
