import { areConsistent, type Assumption, type Claim, type Component, type Justification, outside } from "./claims.ts";
import { Definitions, type Lines, SEARCH_WORK } from "./lines.ts";
import type { Refuter } from "./refuter.ts";

/** Reads the components and claims of a trace. Of its rules, it checks only the absence of models. */
export class TraceReader {
  /** In the order of their lines. */
  readonly claims: Claim[] = [];
  private readonly components: Definitions<Component>;
  /** By component and the variables of their assumption. */
  private readonly uniformClaims = new Map<string, Claim[]>();
  /** By component and refutation: what a composition that names the two rests on. */
  private readonly absences = new Map<string, Justification>();
  /** By variable: the mark of the last set that had it. */
  private readonly marks: Int32Array;
  private mark = 0;

  constructor(private readonly lines: Lines) {
    this.components = new Definitions(lines, "component");
    this.marks = new Int32Array(lines.variables + 1);
    const reforms = lines.system === "reform" ? ["r"] : lines.system === "semantic-reform" ? ["r", "s"] : [];
    while (lines.nextStatement()) {
      if (lines.accept("d")) this.readComponent();
      else if (lines.accept("xf")) this.readAbsence();
      else if (lines.accept("a")) this.readComposition();
      else if (lines.accept("e")) this.readExtension();
      else if (lines.accept("jc")) this.readChild();
      else if (lines.accept("j")) this.readJoin();
      else if (lines.accept("m")) this.readModel();
      else if (reforms.includes("r") && lines.accept("r")) this.readReform(false);
      else if (reforms.includes("s") && lines.accept("s")) this.readReform(true);
      else lines.expected(`a line of type ${["d, m, xp, xs, xf, a, jc, j", ...reforms].join(", ")} or e`);
    }
  }

  private readComponent(): void {
    const { lines } = this;
    const id = lines.id();
    const stated = lines.system === "mice" ? lines.set("variable", lines.variables) : undefined;
    const clauses = lines.set("clause", lines.clauses.length);
    const variables = stated ?? this.variablesOf(clauses);
    this.components.define(id, { id, variables, clauses, claims: new Map(), children: new Set(), joined: false });
  }

  private variablesOf(clauses: Int32Array): Int32Array {
    const found: number[] = [];
    const mark = ++this.mark;
    for (const clause of clauses) {
      for (const literal of this.lines.clause(clause, 2 * SEARCH_WORK)) {
        if (this.marks[Math.abs(literal)] !== mark) found.push(Math.abs(literal));
        this.marks[Math.abs(literal)] = mark;
      }
    }
    return Int32Array.from(found).sort();
  }

  /** Says that every model under an assumption agrees with an earlier claim whose assumption has these variables. */
  private readAbsence(): void {
    const { lines, marks } = this;
    const refutation = lines.id();
    const component = this.components.read();
    const variables = lines.set("variable", lines.variables);
    const given = this.readAssumption(component);
    const key = `${component.id} ${refutation}`;
    if (this.absences.has(key)) lines.malformed(`refutation ${refutation} is used twice for component ${component.id}`);
    const uniform = this.uniformClaims.get(`${component.id}: ${variables}`) ?? [];
    lines.spend(SEARCH_WORK * uniform.length * (2 + given.length + variables.length));
    const parts = uniform.filter((claim) => areConsistent(given, claim.assumption));
    const load = (refuter: Refuter): void => {
      for (const literal of given) refuter.add([literal]);
      for (const { assumption } of parts) refuter.add(assumption.map((literal) => -literal));
      if (refuter.refuted) return;
      lines.spend(component.variables.length + component.clauses.length);
      const mark = ++this.mark;
      for (const variable of component.variables) marks[variable] = mark;
      const scope = (variable: number): boolean => marks[variable] === mark;
      for (const clause of component.clauses) refuter.add(lines.clauses[clause - 1], scope);
    };
    lines.checkRefutation(lines.refutations.get(refutation), load, "absence of models", lines.line);
    this.absences.set(key, { rule: "composition", given, parts });
  }

  private readComposition(): void {
    const { lines } = this;
    const component = this.components.read();
    const refutation = lines.id();
    const absence = this.absences.get(`${component.id} ${refutation}`) ??
      lines.malformed(`no earlier "xf" line applies refutation ${refutation} to component ${component.id}`);
    this.readClaim(component, lines.count(), absence);
  }

  private readExtension(): void {
    const component = this.components.read();
    const from = this.components.read();
    this.readClaim(component, this.lines.count(), { rule: "extension", from });
  }

  private readReform(isSemantic: boolean): void {
    const component = this.components.read();
    const from = this.components.read();
    const equivalence = isSemantic ? this.lines.equivalence() : undefined;
    const count = this.lines.count();
    this.readClaim(component, count, { rule: "reform", from, equivalence, under: this.readAssumption(from) });
  }

  private readChild(): void {
    const { lines } = this;
    const child = this.components.read();
    const parent = this.components.read();
    lines.zero();
    if (parent.joined) lines.malformed(`component ${parent.id} gets a child after its first join`);
    if (parent.children.has(child)) lines.malformed(`component ${child.id} is a child of component ${parent.id} twice`);
    parent.children.add(child);
  }

  private readJoin(): void {
    const component = this.components.read();
    if (component.children.size === 0) this.lines.malformed(`no "jc" line gives component ${component.id} a child`);
    component.joined = true;
    this.readClaim(component, this.lines.count(), { rule: "join" });
  }

  private readModel(): void {
    this.readClaim(this.components.read(), this.lines.count(), { rule: "model" });
  }

  /** Reads the assumption that ends every claim. */
  private readClaim(component: Component, count: bigint, by: Justification): void {
    const assumption = this.readAssumption(component);
    const text = assumption.join(" ");
    const earlier = component.claims.get(text);
    if (earlier !== undefined) this.lines.malformed(`line ${earlier.line} has a claim with the same assumption`);
    const claim = { component, assumption, count, by, line: this.lines.line };
    component.claims.set(text, claim);
    this.claims.push(claim);
    const key = `${component.id}: ${assumption.map(Math.abs)}`;
    if (this.uniformClaims.get(key)?.push(claim) === undefined) this.uniformClaims.set(key, [claim]);
  }

  private readAssumption(component: Component): Assumption {
    const assumption = this.lines.assumption();
    if (assumption.length > 0) this.lines.spend(component.variables.length);
    for (const literal of outside(assumption, component.variables)) {
      this.lines.reject(`variable ${Math.abs(literal)} of the assumption is not in component ${component.id}`);
    }
    return assumption;
  }
}
