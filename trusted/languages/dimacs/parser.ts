import type { InputError } from "../../base/errors.ts";
import { clauseAt, normalClauses, type Problem } from "../../kernel/formula/problem.ts";
import { Cursor, END, isDigit } from "../shared/cursor.ts";
import { Declarations, type Frame, widened } from "../shared/declarations.ts";
import { readComment } from "../shared/directives/comment.ts";
import { DIMACS_DIRECTIVES, JOINED_DIRECTIVES } from "../shared/directives/table.ts";
import { Gates } from "../shared/gates.ts";
import type { Constraint } from "../../links/shared/constraint.ts";
import { requireLinear } from "../shared/linear/encode.ts";
import type { ReadOptions } from "../language.ts";
import type { Input } from "../../kernel/formula/input.ts";
import { readCardinality, readWeightedSum } from "./cardinality.ts";
import { type Kind, readHeader } from "./header.ts";
import { Rows } from "./rows.ts";

const SPACE = 32;
const PERCENT = 37;
const PLUS = 43;
const MINUS = 45;
const LESS = 60;
const GREATER = 62;

/** The first word of a line from another kind of problem. */
const OTHER_LINES = {
  a: "a quantifier (QBF)",
  e: "a quantifier (QBF)",
  r: "a random quantifier (stochastic SAT)",
  h: "a hard clause of a MaxSAT file",
  b: "a neuron of a binarized network (BNN)",
  k: "a cardinality clause in KNF",
};

class DimacsParser {
  readonly clauses = new Rows();
  readonly xors = new Rows();
  readonly sums: Constraint[] = [];
  private kind?: Kind;
  /** Where the constraint that awaits its 0 goes, and the line on which it began. */
  private open?: Rows;
  private openLine = 0;
  /** The last line on which a literal stood. */
  private literalLine = 0;

  constructor(private readonly cursor: Cursor, private readonly declarations: Declarations) {}

  parse(): Frame {
    const { cursor, declarations } = this;
    for (let byte = cursor.skipSpace(); byte !== END && byte !== PERCENT; byte = cursor.skipSpace()) {
      if (isDigit(byte) || byte === MINUS || byte === PLUS) this.readLiterals(this.clauses);
      else if (cursor.accept("c")) readComment(declarations, DIMACS_DIRECTIVES);
      else if (byte >= LESS && byte <= GREATER && this.kind !== undefined) this.readCardinality();
      else if (cursor.line === this.literalLine && this.open !== undefined) throw cursor.expected("a literal");
      else if (cursor.skip("c")) readComment(declarations, JOINED_DIRECTIVES);
      else if (cursor.accept("p")) this.kind = readHeader(declarations, this.kind);
      else if (cursor.accept("w")) this.readWLine();
      else if (declarations.remarks.rules.hasOtherHeaders && cursor.accept("vp")) {
        declarations.projection.read("vp", declarations.readLiteral);
      } else if (cursor.skip("x")) {
        this.checkClosed();
        this.readLiterals(this.xors);
      } else throw this.unknownLine();
    }
    this.checkClosed();
    if (cursor.peek() === PERCENT) this.readTrailer();
    return this.settle();
  }

  private settle(): Frame {
    const { cursor, declarations, kind } = this;
    const { extent: { header }, projection, remarks } = declarations;
    if (header === undefined || kind === undefined) throw cursor.error('there is no "p cnf" header');
    if (kind.startsWith("p") && projection.line === undefined) {
      throw cursor.error(`"p ${kind}" announces a projection, but there is no vp line`, header.line);
    }
    const found = this.clauses.build().count + this.xors.build().count + this.sums.length;
    if (projection.unclosed !== undefined && found > header.constraints) {
      const cause = "this projection has no closing 0, and the file has more clauses than its header says";
      remarks.ambiguous(`${cause}: the list may go on in what is read as a clause`, projection.unclosed);
    }
    if (kind.endsWith("wcnf")) declarations.convention = "2020";
    return declarations.settle(found, "clauses");
  }

  private unknownLine(): InputError {
    const { cursor } = this;
    const other = Object.entries(OTHER_LINES).find(([word]) => cursor.accept(word));
    if (other !== undefined) return cursor.error(`this line is ${other[1]}, which cannot be counted`);
    return cursor.expected(this.kind ? "a clause or a comment" : 'a comment or the header "p cnf"');
  }

  /** Reads literals for as long as single spaces join them, up to a 0. They go to `rows` unless another is open. */
  private readLiterals(rows: Rows): void {
    const { cursor, declarations: { extent } } = this;
    if (this.kind === undefined) throw cursor.error('a clause stands before the "p cnf" header');
    if (this.open === undefined) this.openLine = cursor.line;
    const { starts, literals } = this.open ??= rows;
    this.literalLine = cursor.line;
    if (cursor.atLineEnd()) return;
    do {
      const literal = cursor.integer("a literal");
      if (literal === 0) {
        starts.push(literals.size);
        this.open = undefined;
        return;
      }
      extent.mention(Math.abs(literal));
      literals.push(literal);
    } while (cursor.peek() === SPACE && (isDigit(cursor.peek(1)) || cursor.peek(1) === MINUS));
  }

  /** At a relation, which makes the literals before it a sum. They must be all that the line has had. */
  private readCardinality(): void {
    const { cursor } = this;
    if (this.kind !== "cnf+") throw cursor.error('a cardinality constraint needs the header "p cnf+"');
    if (this.open === this.xors || this.openLine !== cursor.line) this.checkClosed();
    if (this.open === undefined && this.literalLine === cursor.line) throw cursor.error("a sum has no closing 0");
    this.open = undefined;
    this.sums.push(readCardinality(this.declarations, this.clauses.takeOpen()));
  }

  private readWLine(): void {
    const { cursor, declarations } = this;
    if (!/^\S+\*/.test(cursor.opening())) declarations.weights.read(declarations.readLiteral(), "w");
    else if (this.kind === "cnf+") this.sums.push(readWeightedSum(declarations));
    else throw cursor.error('a weighted cardinality constraint needs the header "p cnf+"');
  }

  private checkClosed(): void {
    if (this.open === undefined) return;
    throw this.cursor.error("the clause that starts here has no closing 0; the file may be cut short", this.openLine);
  }

  /** SATLIB's files end in a line "%" and a line "0". Anything more may be a part that was meant to count. */
  private readTrailer(): void {
    const { cursor, declarations: { remarks } } = this;
    const line = cursor.line;
    cursor.skipLine();
    cursor.skipSpace();
    cursor.accept("0");
    if (cursor.skipSpace() === END) return;
    remarks.warn("% ends the formula; what follows it is ignored", line);
    remarks.notes.push(`the count ignores all that follows the % on line ${line}`);
    for (; cursor.skipSpace() !== END; cursor.skipLine()) {
      if (cursor.acceptAll("c", "p")) remarks.unknown.add(cursor.line, `p ${cursor.opening()}`);
    }
  }
}

/** Reads DIMACS text that is already unpacked and decoded. `readInput` takes a file as the user saved it. */
export function readDimacs(text: Uint8Array, options: ReadOptions): Input {
  const cursor = new Cursor(text, options.file);
  const declarations = new Declarations(cursor, options);
  const parser = new DimacsParser(cursor, declarations);
  const frame = parser.parse();
  const [clauses, xors, { sums }] = [parser.clauses.build(), parser.xors.build(), parser];
  let problem: Problem;
  if (xors.count === 0 && sums.length === 0) problem = { ...frame, clauses: normalClauses(clauses, frame.variables) };
  else {
    const gates = new Gates(frame.variables, { file: options.file }, declarations.budget);
    for (let index = 0; index < clauses.count; index++) gates.clauses.add(clauseAt(clauses, index));
    for (let index = 0; index < xors.count; index++) gates.requireOdd(clauseAt(xors, index));
    requireLinear(gates, sums);
    problem = { ...widened(frame, gates.variables), clauses: gates.clauses.build() };
  }
  if (sums.length > 0) declarations.remarks.trusted.push("the translation from cardinality constraints to clauses");
  // `written` has no place for sums, so a proof about it would be about only a part of the file.
  const written = sums.length > 0 ? undefined : { clauses, xors };
  return { format: "dimacs", problem, userVariables: frame.variables, ...declarations.remarks.said(), written };
}
