import { z } from "zod";
import { loadPipeline, pipelineNames } from "../../orchestrator/plan/pipeline.ts";
import { builtInStages, loadStage } from "../../orchestrator/plan/stage_loader.ts";
import { optionsSchema } from "../../orchestrator/plan/stage_options.ts";
import type { Ports, Stage } from "../../stages/api/stage.ts";
import { defineCommand } from "../command.ts";
import { print, table } from "../terminal.ts";

/** The pipelines that a new user needs. */
const MAIN_PIPELINES = ["exact", "approx", "auto"];

function portsText(ports: Ports): string {
  const texts = Object.entries(ports).map(([port, kind]) =>
    `${port}${port === kind.name ? "" : ` (${kind.name})`}${"optional" in kind ? " if any" : ""}`
  );
  return texts.join(", ") || "none";
}

function optionRows(options: z.ZodObject): string[][] {
  const { properties = {}, required = [] } = z.toJSONSchema(options, { io: "input", unrepresentable: "any" });
  return Object.entries(properties as Record<string, z.core.JSONSchema.JSONSchema>).map(([name, schema]) => {
    const absent = required.includes(name) ? "required" : "optional";
    const usual = "default" in schema ? `default ${JSON.stringify(schema.default)}` : absent;
    return [name, schema.enum?.join("|") ?? `${schema.type ?? "any"}`, usual, schema.description ?? ""];
  });
}

function describe(stage: Stage): string {
  const link = stage.link === undefined ? "" : `; link: ${stage.link.kind}`;
  const ports = `  inputs: ${portsText(stage.inputs)}; outputs: ${portsText(stage.outputs)}${link}`;
  const options = table(optionRows(optionsSchema(stage)), "    ");
  return [`${stage.name}: ${stage.summary ?? ""}`, ports, options].join("\n").trimEnd();
}

async function pipelineList(heading: string, names: readonly string[]): Promise<string> {
  const pipelines = await Promise.all(names.map(loadPipeline));
  return `${heading}:\n${table(pipelines.map(({ name, description = "" }) => [name, description]), "  ")}`;
}

export const command = defineCommand({
  summary: "Lists the built-in stages with their options and the built-in pipelines, or only the stages named.",
  operands: ["[STAGE|MODULE...]"],
  flags: {},
  async run(names): Promise<number> {
    const named = await Promise.all(names.map((name) => loadStage(name, Deno.cwd())));
    const stages = names.length > 0 ? named.map(({ stage }) => stage) : await builtInStages();
    print(stages.map(describe).join("\n\n"));
    if (names.length > 0) return 0;
    const others = pipelineNames().filter((name) => !MAIN_PIPELINES.includes(name));
    print(`\n${await pipelineList("Pipelines", MAIN_PIPELINES)}`);
    print(`\n${await pipelineList("Other pipelines, for special tasks and for comparing methods", others)}`);
    return 0;
  },
});
