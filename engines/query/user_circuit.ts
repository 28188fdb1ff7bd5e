import { InputError } from "../../trusted/base/errors.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { FALSE } from "../../trusted/links/shared/circuit_folding.ts";
import { type Layout, layOut } from "../../trusted/links/shared/layout.ts";
import type { CircuitLineage, Lineage } from "../../trusted/links/shared/lineage.ts";
import { renamed } from "./rename.ts";
import { smooth } from "./smooth.ts";
import type { UserFormula } from "./user_formula.ts";

/** A checked circuit in the forms that questions need. It knows the variables that preprocessing took out of it. */
export class UserCircuit {
  private laidOut?: Layout;
  private smoothed?: Circuit;

  /** `remedy` says how to get what this circuit lacks. */
  constructor(readonly formula: UserFormula, readonly lineage: Lineage, private readonly remedy: string) {}

  /** Pre: the lineage has no plan of tables in its place. */
  private get circuit(): Circuit {
    return (this.lineage as CircuitLineage).circuit;
  }

  layout(): Layout {
    return this.laidOut ??= layOut(this.circuit);
  }

  /** Every path has one literal of each of the circuit's shown variables, and stands for one model. */
  smooth(): Circuit {
    return this.smoothed ??= smooth(this.circuit, this.lineage.shown);
  }

  /** Over the user's variables: smooth, or else as it was compiled. A refusal says "…, which `need`". */
  inUserVariables(isSmooth: boolean, need: string): Circuit {
    const { formula: { shown, variables }, lineage: { images }, circuit } = this;
    this.requireKept(shown, need);
    const sources = Array.from({ length: circuit.variables + 1 }, (): number[] => []);
    for (let variable = 1; variable <= variables; variable++) {
      if (images[variable] !== 0) sources[Math.abs(images[variable])].push(Math.sign(images[variable]) * variable);
    }
    // A path that left out a variable would not say that those it stands for are equal.
    const standsForSeveral = Uint8Array.from(sources, (literals) => +(literals.length > 1));
    return renamed(
      isSmooth ? this.smooth() : standsForSeveral.includes(1) ? smooth(circuit, standsForSeveral) : circuit,
      variables,
      (literal) => literal > 0 ? sources[literal] : sources[-literal].map((source) => -source),
    );
  }

  /** Refuses unless a literal of the circuit stands for each of these shown variables. */
  requireKept(variables: readonly number[], need: string): void {
    const lost = variables.filter((variable) => this.lineage.images[variable] === 0);
    if (lost.length === 0) return;
    const more = lost.length > 1 ? ` and ${lost.length - 1} more` : "";
    this.refuse(`${this.formula.names.describe(lost[0])}${more}, which ${need}`);
  }

  /** Refuses unless the Skolem nodes speak of the user's hidden variables. */
  requireSkolem(): void {
    const { formula: { shown, variables }, lineage: { undoings }, circuit } = this;
    if (undoings.length > 0 && shown.length < variables && circuit.root !== FALSE) {
      this.refuse("the Skolem literals of hidden variables");
    }
  }

  private refuse(what: string): never {
    throw new InputError(`preprocessing has removed ${what}; ${this.remedy}`);
  }
}
