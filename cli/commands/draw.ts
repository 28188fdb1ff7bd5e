import { guardOf, labelOf } from "../../orchestrator/plan/describe.ts";
import { type Plan, type Route, routesOf } from "../../orchestrator/plan/plan.ts";
import { planAlone } from "../../orchestrator/plan/prepare.ts";
import type { Source, Step } from "../../orchestrator/plan/steps.ts";
import { writingTo } from "../../system/files.ts";
import { defineCommand } from "../command.ts";
import { print } from "../terminal.ts";

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** Solid edges are artifacts, dashed ones the links that `check` gathers, and dotted ones say when a route runs. */
function linesOf(plan: Plan, route: Route): string[] {
  const label = labelOf(plan, route);
  const nameOf = ({ name, entry }: Step): string => entry.isShared ? name : `${label}: ${name}`;
  const nodeOf = ({ maker, kind }: Source): string => quoted(maker ? nameOf(maker.step) : `${kind.name} file`);
  const edge = (from: string, to: Step, text: string, style: string = "solid"): string =>
    `${from} -> ${quoted(nameOf(to))} [style=${style}, label=${quoted(` ${text}`)}]`;
  const lines = route.steps.flatMap((step) => {
    const { name, stage, inputs, chain } = step;
    const title = quoted(name === stage.name ? nameOf(step) : `${nameOf(step)} (${stage.name})`);
    return [
      `${quoted(nameOf(step))} [label=${title}${stage.checks ? ", peripheries=2" : ""}]`,
      ...Object.values(inputs).flatMap((source) => [
        ...source.maker ? [] : [`${nodeOf(source)} [shape=note]`],
        edge(nodeOf(source), step, source.kind.name),
      ]),
      ...(stage.checks ? chain : []).map((linked) =>
        edge(quoted(nameOf(linked)), step, `${linked.stage.link!.kind} link`, "dashed")
      ),
    ];
  });
  const start = (plan.side.includes(route) && route.steps.find(({ entry }) => !entry.isShared)) || route.steps[0];
  return label === undefined
    ? lines
    : [...lines, "plan [shape=oval]", edge("plan", start, guardOf(plan, route), "dotted")];
}

/** The plan in Graphviz's language. What its routes share is drawn once. */
function dotOf(plan: Plan): string {
  const lines = new Set(routesOf(plan).flatMap((route) => linesOf(plan, route)));
  const style = ["node [shape=box, fontname=Helvetica]", "edge [fontname=Helvetica, fontsize=10]"];
  return `digraph pipeline {\n${[...style, ...lines].map((line) => `  ${line};\n`).join("")}}`;
}

export const command = defineCommand({
  summary: "Draws a pipeline as SVG.",
  operands: ["PIPELINE"],
  flags: {
    dot: { help: "Give Graphviz source, not SVG" },
    out: { value: "FILE", help: "Write to this file, not to standard output" },
  },
  async run([name], { dot, out }): Promise<number> {
    const source = dotOf(await planAlone(name));
    const text = dot
      ? source
      : (await (await import("@viz-js/viz")).instance()).renderString(source, { format: "svg" });
    if (out === undefined) print(text);
    else writingTo(out, () => Deno.writeTextFileSync(out, `${text}\n`));
    return 0;
  },
});
