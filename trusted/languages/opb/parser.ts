import { InputError } from "../../base/errors.ts";
import type { Budget } from "../shared/budget.ts";
import { Cursor, END } from "../shared/cursor.ts";
import { Declarations, type Frame, widened } from "../shared/declarations.ts";
import { readComment } from "../shared/directives/comment.ts";
import type { Said } from "../shared/directives/remarks.ts";
import { COMMON_DIRECTIVES, type Directive, directive } from "../shared/directives/table.ts";
import { Gates } from "../shared/gates.ts";
import type { ReadOptions } from "../language.ts";
import type { Input } from "../../kernel/formula/input.ts";
import type { Constraint } from "../../links/shared/constraint.ts";
import { Literals } from "./literals.ts";
import { Names } from "./names.ts";
import { bounded, type Comparison, linearized, type Parity } from "./nonlinear.ts";
import { readComparison, readParity, skipObjective } from "./statements.ts";

/** A counting problem whose constraints are linear. */
export interface PseudoBoolean extends Frame {
  readonly constraints: readonly Constraint[];
}

export type ParsedOpb = PseudoBoolean & Said & Pick<Input, "userVariables" | "named"> & {
  readonly budget: Budget;
  /** True if the file has constraints that are not linear as written. */
  readonly isLinearized: boolean;
};

/** A literal, unless it is a plain number that prose follows. */
const WEIGHT_SHAPE = /^(?!\d+ (?!inf|nan)[a-z]{2})(~|[+-]?x?-?\d)/i;
/** Tells a weight line from a constraint that starts with the name `w`. */
const WEIGHT_LINE = /^w (~?x)?-?\d+ [-+]?[.\d]\S*( 0)?$/i;
const PARITY_SHAPE = /^~?x-?\d\S*($| (?!(?!x-?\d)[a-z]))|^\d+( \d+)+$/i;

class OpbParser {
  private readonly declarations: Declarations;
  private readonly literals: Literals;
  private readonly linear: Constraint[] = [];
  private readonly nonlinear: Comparison[] = [];
  private readonly parities: Parity[] = [];
  /** The first line that lists variables outside a constraint. */
  private listLine?: number;
  private hadSemicolon = false;
  private readonly directives: readonly Directive[] = [
    ...COMMON_DIRECTIVES,
    directive("w", () => this.readWeight(), WEIGHT_SHAPE),
    directive("xor", () => this.parities.push(readParity(this.declarations, this.literals)), PARITY_SHAPE),
  ];

  constructor(private readonly cursor: Cursor, options: ReadOptions, private readonly names?: Names) {
    this.declarations = new Declarations(cursor, options, () => {
      this.listLine ??= cursor.line;
      return this.literals.readListed();
    });
    this.declarations.convention = "pbcount";
    this.literals = new Literals(cursor, this.declarations.extent, names);
  }

  parse(): ParsedOpb {
    const { cursor, names } = this;
    while (this.skipComments() !== END) {
      if (names !== undefined && cursor.skip("#variable")) {
        // The header without a star is p2d's, to which every variable is a name.
        names.evident = true;
        this.readHeader({ isRough: true });
      } else if ((names === undefined || WEIGHT_LINE.test(cursor.opening())) && cursor.accept("w")) this.readWeight();
      else if (cursor.skip("min:") || cursor.skip("max:")) skipObjective(this.declarations, this.literals);
      else if (cursor.skip("soft:") || cursor.skip("[")) throw cursor.error("soft constraints cannot be counted");
      else if (cursor.skip("preserved:")) throw cursor.error('for a projection, write "* p show" for "preserved:"');
      else this.readConstraint();
    }
    const frame = this.settle();
    const { budget } = this.declarations;
    const gates = new Gates(frame.variables, { file: cursor.file }, budget);
    const constraints = this.linear.concat(linearized(gates, this.nonlinear, this.parities));
    const said = this.declarations.remarks.said();
    return {
      ...widened(frame, gates.variables),
      constraints,
      userVariables: frame.variables,
      named: names?.named,
      budget,
      isLinearized: this.nonlinear.length + this.parities.length > 0,
      ...said,
    };
  }

  private settle(): Frame {
    const { cursor, declarations, names } = this;
    const { extent: { header, variables }, remarks, projection, type } = declarations;
    // Parity lines are comments to all but ApproxMC-PB, which leaves them out of the header's number too.
    const found = this.linear.length + this.nonlinear.length;
    names?.check(declarations, this.listLine);
    if (header === undefined) {
      if (found + this.parities.length === 0) throw cursor.error('there is no "* #variable=" header and no constraint');
      remarks.warn(`there is no "* #variable=" header; counting over ${variables} variables`, 1);
    }
    const frame = declarations.settle(found, "constraints");
    if (projection.line !== undefined && !frame.shown.includes(1) && !type?.value.startsWith("p")) {
      const cause = "an empty projection stands for all variables in PBCount and ApproxMC-PB";
      remarks.ambiguous(`${cause}; drop it, or add "* t pmc" to ask for satisfiability`, projection.line);
    }
    return frame;
  }

  /** Passes blanks, line ends and comments, and returns the byte after them. */
  private skipComments(): number {
    const { cursor } = this;
    while (cursor.skipSpace() !== END && cursor.skip("*")) {
      if (cursor.skip("#variable")) this.readHeader({ isRough: false });
      else readComment(this.declarations, this.directives);
    }
    return cursor.peek();
  }

  private readHeader({ isRough }: { isRough: boolean }): void {
    const cursor = this.cursor;
    cursor.skip("=");
    const variables = cursor.integer("the number of variables");
    if (!cursor.skip("#constraint")) throw cursor.expected('"#constraint="');
    cursor.skip("=");
    const constraints = cursor.integer("the number of constraints");
    this.declarations.extent.setHeader({ variables, constraints, isRough });
    cursor.skipLine();
  }

  private readWeight(): void {
    this.declarations.weights.read(this.declarations.readLiteral(), "w");
  }

  private readConstraint(): void {
    const { cursor } = this;
    const comparison = readComparison(this.declarations, this.literals, () => this.skipComments());
    const line = cursor.line;
    // A line end will do for the ";". So will the file's end, unless the constraint before had one: it may be cut short.
    const endsFile = cursor.skipSpace() === END && !this.hadSemicolon;
    this.hadSemicolon = cursor.skip(";");
    if (!this.hadSemicolon && cursor.line === line && !endsFile) {
      throw cursor.error('expected ";" after the integer that ends the constraint', line);
    }
    if (comparison.products.length > 0 || comparison.relation === "!=") this.nonlinear.push(comparison);
    else this.linear.push(bounded(comparison.terms, comparison));
  }
}

/**
 * Reads OPB text that is already unpacked and decoded. Any constraint may be the first to use a name, and then `x1` is
 * a name in the whole file. So a file that cannot be read by numbers is read again, by names.
 */
export function parseOpb(text: Uint8Array, options: ReadOptions): ParsedOpb {
  const attempt = (names?: Names): ParsedOpb | InputError => {
    try {
      return new OpbParser(new Cursor(text, options.file), options, names).parse();
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  let outcome = attempt();
  if (outcome instanceof InputError) {
    const names = new Names();
    const byNames = attempt(names);
    if (names.evident) outcome = byNames;
  }
  if (outcome instanceof InputError) throw outcome;
  return outcome;
}
