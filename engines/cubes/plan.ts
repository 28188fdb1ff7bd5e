/** Decides how many cubes each independent piece gets, and with which strategy they are searched. */
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { type Piece, restriction } from "../../trusted/links/shared/restriction.ts";
import type { Strategy } from "../compile/strategy.ts";
import { independentPieces } from "./components.ts";
import { type Estimate, Estimator } from "./estimator.ts";
import { TUNING } from "./tuning.ts";

const { cubeEffort, fewestCubes, fewestIfLarge, fewestPerWorker, manyLiterals, mostPerWorker } = TUNING;
const { cubeEffortPerLiteral, fullEffort, idleDiscount, leastPreprocessing, mostPreprocessing, repetition } = TUNING;
const { fullPilots, leastIndependence, leastRaceEffort, mostRaceEffort, pilotEffort, raceShare } = TUNING;

export interface PlanOptions {
  readonly workers: number;
  /** If absent, as many as the formula is worth. */
  readonly cubesPerWorker?: number;
  /** The most components that are pieces of their own. If absent, as many as there may be cubes. */
  readonly components?: number;
}

export interface PlannedPiece {
  readonly piece: Piece;
  readonly cubes: number;
  readonly strategy: Strategy;
  readonly raced: boolean;
  readonly logEffort: number;
  /** For each cube: the share of the usual budgets. */
  readonly preprocessing: number;
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** The logarithm of the sum of the efforts, which may lie beyond what a number holds. */
function logTotal(estimators: readonly Estimator[]): number {
  const estimates = estimators.map(({ estimate }) => estimate);
  const highest = estimates.reduce((most, { logEffort }) => Math.max(most, logEffort), 0);
  return highest + Math.log2(estimates.reduce((sum, { logEffort }) => sum + 2 ** (logEffort - highest), 0));
}

/** If all pieces were like this one. When in doubt it says few: a slow cube is split again, but none is joined. */
function cubesWorthwhile({ logEffort, independence }: Estimate, literals: number, workers: number): number {
  const worth = 2 ** logEffort / (cubeEffort + cubeEffortPerLiteral * literals);
  const byEffort = Math.max(worth, Math.min(idleDiscount * worth, fewestPerWorker * workers), fewestCubes);
  const perWorker = independence < 1 ? repetition ** (1 / (1 - independence)) : Infinity;
  const fewest = literals < manyLiterals ? fewestPerWorker : fewestIfLarge;
  return Math.min(byEffort, workers * clamp(perWorker, fewest, mostPerWorker));
}

function preprocessingShare({ logEffort, independence }: Estimate, cubes: number): number {
  if (independence < leastIndependence) return 0;
  return clamp(2 ** logEffort / cubes / fullEffort, leastPreprocessing, mostPreprocessing);
}

/** Up to `most` components and a piece with the rest, or fewer if they are too easy for a job each. */
function estimatePieces(problem: Problem, most: number): { pieces: Piece[]; estimators: Estimator[] } {
  const pieces = independentPieces(problem, most);
  const effort = pilotEffort * Math.min(fullPilots / pieces.length, 1);
  const estimators = pieces.map((piece) => new Estimator(restriction(problem, piece), effort));
  const worthwhile = Math.max(Math.ceil(2 ** logTotal(estimators) / cubeEffort), fewestCubes);
  return pieces.length > worthwhile + 1 ? estimatePieces(problem, worthwhile) : { pieces, estimators };
}

export function planPieces(problem: Problem, { workers, cubesPerWorker, components }: PlanOptions): PlannedPiece[] {
  const { pieces, estimators } = estimatePieces(problem, components ?? workers * (cubesPerWorker ?? mostPerWorker));
  const before = logTotal(estimators);
  const raceEffort = Math.min(raceShare * 2 ** before / workers, mostRaceEffort);
  for (const estimator of estimators) {
    const effort = raceEffort * 2 ** (estimator.estimate.logEffort - before);
    if (effort >= leastRaceEffort) estimator.improve(effort);
  }
  const total = logTotal(estimators);
  return estimators.map(({ strategy, raced, estimate: { logEffort, independence }, problem: { clauses } }, index) => {
    const all = cubesPerWorker === undefined
      ? cubesWorthwhile({ logEffort: total, independence }, clauses.literals.length, workers)
      : workers * cubesPerWorker;
    const cubes = Math.max(Math.round(all * 2 ** (logEffort - total)), 1);
    const preprocessing = preprocessingShare({ logEffort, independence }, cubes);
    return { piece: pieces[index], cubes, strategy, raced, logEffort, preprocessing };
  });
}
