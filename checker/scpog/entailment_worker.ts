import { type EntailmentTask, firstUnentailed } from "./entailment.ts";

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;

scope.onmessage = ({ data }: MessageEvent<EntailmentTask>): void => scope.postMessage(firstUnentailed(data));
