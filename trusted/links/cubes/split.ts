/** Checks the file that splits a problem into components, and each component into cubes. docs/using/cubes.md has its format. */
import { IntList } from "../../base/int_list.ts";
import { clauseAt, type Problem } from "../../kernel/formula/problem.ts";
import { type Piece, piecesOf } from "../shared/restriction.ts";
import { ClauseStore } from "../../kernel/clause_store.ts";
import type { Scanner } from "../../kernel/scanner.ts";
import { whyNotImplied } from "../unit_propagation.ts";

const VERSION = 1;
const NO_COMPONENT = -1;

export type Cube = readonly number[];

export interface Component extends Piece {
  /** Those that were not refuted. Every model of the problem agrees with exactly one. */
  readonly cubes: readonly Cube[];
}

class SplitReader {
  private readonly store: ClauseStore;
  private readonly literals = new IntList();
  private readonly hints = new IntList();
  /** By variable: the index of its component. */
  private readonly componentOf: Int32Array;
  private readonly cubes: Cube[][] = [];
  /**
   * A component's cubes are the leaves of a decision tree, positive branches first, which makes them disjoint and
   * exhaustive. This is the path to the next branch that no cube has covered, or undefined once there is none.
   */
  private uncovered?: Cube;
  private previous?: Cube;

  constructor(private readonly problem: Problem, private readonly scanner: Scanner) {
    this.store = ClauseStore.of(problem.clauses, scanner);
    this.componentOf = new Int32Array(problem.variables + 1).fill(NO_COMPONENT);
  }

  read(): Component[] {
    const { scanner } = this;
    if (!(scanner.nextLine() && scanner.accept("p") && scanner.accept("cubes") && scanner.int() === VERSION)) {
      scanner.reject(`the first line must be "p cubes ${VERSION}"`);
    }
    while (scanner.nextLine()) {
      if (scanner.accept("c")) scanner.skipLine();
      else if (scanner.accept("a")) this.lemma();
      else if (scanner.accept("k")) this.component();
      else if (scanner.accept("q")) this.openCube();
      else if (scanner.accept("r")) this.refutedCube();
      else scanner.expected("a, k, q or r");
    }
    this.requireCovered();
    return this.components();
  }

  private readLiterals(): Int32Array {
    this.scanner.list(this.literals);
    const stray = this.literals.view().find((literal) => Math.abs(literal) > this.problem.variables);
    if (stray !== undefined) this.scanner.reject(`there is no variable ${Math.abs(stray)}`);
    return this.literals.view();
  }

  private requireImplied(what: string): void {
    this.scanner.list(this.hints);
    const reason = whyNotImplied(this.store, this.literals, this.hints);
    if (reason !== undefined) this.scanner.reject(`${what}: ${reason}`);
  }

  private lemma(): void {
    const id = this.scanner.int();
    const clause = this.readLiterals();
    this.requireImplied("the lemma is not implied");
    if (!this.store.add(id, clause)) this.scanner.reject(`a lemma cannot have the identifier ${id}`);
  }

  private requireCovered(): void {
    if (this.uncovered === undefined) return;
    this.scanner.reject(`the cubes are not exhaustive: none covers [${this.uncovered.join(" ")}]`);
  }

  private component(): void {
    this.requireCovered();
    for (const variable of this.readLiterals()) {
      if (variable < 0 || this.componentOf[variable] !== NO_COMPONENT) {
        this.scanner.reject(`${variable} is not a variable that has no component yet`);
      }
      this.componentOf[variable] = this.cubes.length;
    }
    this.cubes.push([]);
    this.uncovered = [];
    this.previous = undefined;
  }

  private cube(): Cube {
    const { uncovered, previous } = this;
    const cube = Array.from(this.readLiterals());
    if (this.cubes.length === 0) this.scanner.reject("a cube comes before its component");
    for (const variable of cube.map(Math.abs)) {
      if (!this.problem.shown[variable]) this.scanner.reject(`the cube has the hidden variable ${variable}`);
      if (this.componentOf[variable] !== this.cubes.length - 1) {
        this.scanner.reject(`the cube has the variable ${variable}, which is not in its component`);
      }
    }
    const isNext = uncovered?.every((literal, index) => cube[index] === literal) &&
      cube.slice(uncovered.length).every((literal) => literal > 0);
    if (!isNext) {
      const earlier = new Set(previous);
      const overlaps = uncovered === undefined || (previous && !cube.some((literal) => earlier.has(-literal)));
      const gap = `the cubes are not exhaustive or not in order: the first one under [${
        uncovered?.join(" ")
      }] is missing`;
      this.scanner.reject(overlaps ? "the cube overlaps an earlier one" : gap);
    }
    const last = cube.findLastIndex((literal) => literal > 0);
    this.uncovered = last < 0 ? undefined : [...cube.slice(0, last), -cube[last]];
    return this.previous = cube;
  }

  private openCube(): void {
    const cube = this.cube();
    this.cubes.at(-1)!.push(cube);
  }

  private refutedCube(): void {
    const cube = this.cube();
    this.literals.clear();
    for (const literal of cube) this.literals.push(-literal);
    this.requireImplied("the cube is not refuted");
  }

  private components(): Component[] {
    const { problem, componentOf, cubes } = this;
    if (cubes.length === 0) this.scanner.reject("there is no component");
    const lost = componentOf.indexOf(NO_COMPONENT, 1);
    if (lost > 0) this.scanner.reject(`the variable ${lost} is in no component`);
    return piecesOf(problem, componentOf, cubes.length).map((piece, index) => {
      const leaves = (clause: number): boolean =>
        clauseAt(problem.clauses, clause).some((literal) => componentOf[Math.abs(literal)] !== index);
      const bridge = piece.clauses.find(leaves);
      if (bridge !== undefined) {
        this.scanner.reject(`the components are not independent: clause ${bridge + 1} joins two`);
      }
      return { ...piece, cubes: cubes[index] };
    });
  }
}

/** Returns components whose counts multiply to the problem's, but for its factor. Rejects a broken rule. */
export function checkSplit(problem: Problem, scanner: Scanner): Component[] {
  return new SplitReader(problem, scanner).read();
}
