/** Turns linear constraints into clauses with the same count: every helper variable is a gate. */
import { widened } from "../declarations.ts";
import { type Bit, FALSE, Gates, TRUE } from "../gates.ts";
import type { Input, ReadOptions } from "../input.ts";
import { IntList } from "../int_list.ts";
import { LIMITS } from "../limits.ts";
import { bitLength } from "../numbers.ts";
import type { Problem } from "../problem.ts";
import { add, below, constantWord, resized, type Word } from "../words.ts";
import { type Constraint, isTrivial, mirrored, totalOf } from "./constraint.ts";
import { buildDiagram, YES } from "./diagram.ts";
import { parseOpb, type PseudoBoolean } from "./parser.ts";

/** Where one encoding gives way to the next. Certificates rest on the defaults, so those cannot change. */
export interface EncoderLimits {
  /** The most literals of which "at most one" is written pair by pair. */
  readonly pairwise: number;
  /** The most nodes that a decision diagram may have, for each bit of the adders that would replace it. */
  readonly diagram: number;
}

const DEFAULT_LIMITS: EncoderLimits = { pairwise: 64, diagram: 16 };

/** Encodes "at least one", "at most one" and "exactly one" without helpers. Returns false for anything else. */
function encodeDirectly(gates: Gates, { terms, least, most }: Constraint, pairwise: number): boolean {
  const literals = terms.map((term) => term.literal);
  const oneSuffices = terms.every(({ coefficient }) => least <= coefficient && coefficient <= most);
  if (!oneSuffices) return false;
  if (most < totalOf(terms)) {
    if (terms.length > pairwise || terms.some(({ coefficient }) => 2n * coefficient <= most)) return false;
    literals.forEach((first, i) => literals.slice(i + 1).forEach((second) => gates.require([-first, -second])));
  }
  if (least > 0n) gates.require(literals);
  return true;
}

/** Encodes the nodes of the decision diagram as gates. Returns false, having added nothing, if it is too large. */
function encodeDiagram(gates: Gates, constraint: Constraint, limit: number): boolean {
  /** Three numbers a node: its literal and two children. Nodes are numbered from 2, after the leaves. */
  const nodes = new IntList();
  const root = buildDiagram(constraint, (...node) => {
    for (const field of node) nodes.push(field);
    return YES + nodes.size / 3;
  }, limit);
  if (root === undefined) return false;
  const bits: Bit[] = [FALSE, TRUE];
  for (let at = 0; at < nodes.size; at += 3) {
    bits.push(gates.ite(nodes.items[at], bits[nodes.items[at + 1]], bits[nodes.items[at + 2]]));
  }
  gates.require([bits[root]]);
  return true;
}

/** Adds the terms up one after another. Unlike a tree of adders, that cuts the circuit at one word after each term. */
function encodeAdders(gates: Gates, { terms, least, most }: Constraint): void {
  let sum: Word = [];
  let total = 0n;
  for (const { coefficient, literal } of terms) {
    total += coefficient;
    const width = bitLength(total < most ? total : most) + 1;
    if (coefficient > most) gates.require([-literal]);
    else {
      const addend = constantWord(coefficient, width).map((bit) => gates.and(bit, literal));
      sum = add(gates, resized(sum, width, FALSE), addend);
      // Sums only grow, so one that has a bit more than `most` is too large already.
      gates.require([-sum[width - 1]]);
      sum = sum.slice(0, -1);
    }
  }
  sum = resized(sum, bitLength(most), FALSE);
  gates.require([-below(gates, sum, constantWord(least, sum.length))]);
  if (most < total) gates.require([-below(gates, constantWord(most, sum.length), sum)]);
}

export function encode(formula: PseudoBoolean, file: string, limits: EncoderLimits = DEFAULT_LIMITS): Problem {
  const gates = new Gates(formula.variables, { file });
  for (const written of formula.constraints) {
    if (isTrivial(written)) continue;
    const mirror = mirrored(written);
    if (encodeDirectly(gates, written, limits.pairwise) || encodeDirectly(gates, mirror, limits.pairwise)) continue;
    const smaller = written.most <= mirror.most ? written : mirror;
    const terms = smaller.terms.toSorted((a, b) => Number(b.coefficient - a.coefficient));
    const limit = Math.min(limits.diagram * terms.length * (bitLength(smaller.most) + 1), LIMITS.gates);
    if (!encodeDiagram(gates, { ...smaller, terms }, limit)) encodeAdders(gates, smaller);
  }
  const { type, variables, shown, weights, factor } = widened(formula, gates.variables);
  return { type, variables, shown, weights, factor, clauses: gates.clauses.build() };
}

/** Reads OPB text that is already unpacked and decoded. */
export function readOpb(text: Uint8Array, options: ReadOptions): Input {
  const formula = parseOpb(text, options);
  const notes = [...formula.notes, "the translation from OPB to clauses is trusted"];
  const problem = encode(formula, options.file);
  return { format: "opb", problem, userVariables: formula.variables, warnings: formula.warnings, notes };
}
