import { serveWork } from "../../formula/shared_work.ts";
import { type Entailment, firstUnentailed } from "./entailment.ts";

serveWork((setup: Entailment, task: number): number => firstUnentailed(setup, task - 1));
