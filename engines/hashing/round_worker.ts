import { serveWork } from "../../formula/shared_work.ts";
import { hashedRound, type RoundResult, type RoundSetup } from "./round.ts";

serveWork(
  (setup: RoundSetup, task: number): RoundResult => hashedRound(setup, task + 1),
  ({ solutions, cell }) => [solutions, ...Object.values(cell ?? {})].flat().map((piece) => piece.buffer),
);
