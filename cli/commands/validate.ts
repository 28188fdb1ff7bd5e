import { routeLines } from "../../orchestrator/plan/describe.ts";
import { planAlone } from "../../orchestrator/plan/prepare.ts";
import { defineCommand } from "../command.ts";
import { print, printable } from "../terminal.ts";

export const command = defineCommand({
  summary: "Checks a pipeline's YAML, options and wiring without running it.",
  operands: ["PIPELINE"],
  flags: {},
  async run([name]): Promise<number> {
    print(`${printable(name)} is valid: ${routeLines(await planAlone(name)).join("; ")}`);
    return 0;
  },
});
