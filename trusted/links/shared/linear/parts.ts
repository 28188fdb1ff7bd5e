import { Connections } from "../residual.ts";
import type { Row, SlackPropagator } from "./slack_propagator.ts";

/** Rows that are not met, and all their open variables. Both ascend. */
export interface Part {
  readonly variables: number[];
  readonly rows: Row[];
}

/** Takes a part apart once more of its variables have values. */
export class Splitter {
  /** Which rows, by index, are connected through open variables. */
  private readonly connections: Connections;
  /** By variable: one of its rows that is not met, or -1. */
  private readonly anchors: Int32Array;
  /** By the leader of a group of rows: the position of its part, or -1. */
  private readonly positions: Int32Array;

  constructor(private readonly propagator: SlackPropagator) {
    this.connections = new Connections(propagator.rows.length);
    this.anchors = new Int32Array(propagator.variables + 1);
    this.positions = new Int32Array(propagator.rows.length);
  }

  /**
   * The parts that share no variable, in the order of their lowest ones. Open variables that are in none go to `free`.
   * Pre: no slack is negative, so each row that is not met has an open variable.
   */
  split({ variables, rows }: Part, free: number[]): Part[] {
    const { connections, anchors, positions, propagator: { values, occurrences, variables: middle } } = this;
    const left = rows.filter((row) => row.need > 0);
    for (const { index } of left) {
      connections.isolate(index);
      positions[index] = -1;
    }
    let groups = left.length;
    const open = variables.filter((variable) => values[variable] === 0);
    for (const variable of open) {
      let anchor = -1;
      for (let at = middle - variable; at <= middle + variable; at += 2 * variable) {
        const own = occurrences[at].rows;
        for (let i = 0; i < own.length && groups > (anchor < 0 ? 0 : 1); i++) {
          if (own[i].need <= 0) continue;
          const leader = connections.leaderOf(own[i].index);
          if (anchor < 0) anchor = leader;
          else if (leader !== anchor) {
            connections.link(leader, anchor);
            groups--;
          }
        }
      }
      if ((anchors[variable] = anchor) < 0) free.push(variable);
    }
    if (groups === 1 && free.length === 0) return [{ variables: open, rows: left }];
    const parts: Part[] = [];
    for (const variable of open) {
      if (anchors[variable] < 0) continue;
      const leader = connections.leaderOf(anchors[variable]);
      if (positions[leader] < 0) positions[leader] = parts.push({ variables: [], rows: [] }) - 1;
      parts[positions[leader]].variables.push(variable);
    }
    for (const row of left) parts[positions[connections.leaderOf(row.index)]].rows.push(row);
    return parts;
  }
}
