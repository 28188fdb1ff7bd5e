/** Options for the stages of the default pipeline. Loading zod takes as long as starting Deno, so it waits for a need. */
import type { z } from "zod";

export type Zod = typeof z;

export interface LazyOption<Value> {
  /** The default, or undefined for an option that may be absent. */
  readonly usual: Value;
  schema(zod: Zod): z.ZodType<Value>;
}

export interface LazyOptions<Schema extends z.ZodObject = z.ZodObject> {
  /** Has every option, and is what the schema makes of `{}`. */
  readonly defaults: Readonly<Record<string, unknown>>;
  schema(zod: Zod): Schema;
}

/** An option with a default. */
export function lazyOption<Value>(
  usual: z.core.util.NoUndefined<NoInfer<Value>>,
  schema: (zod: Zod) => z.ZodType<Value>,
): LazyOption<Value> {
  return { usual, schema: (zod) => schema(zod).default(usual) };
}

/** An option that may be absent. */
export function lazyOptional<Value>(schema: (zod: Zod) => z.ZodType<Value>): LazyOption<Value | undefined> {
  return { usual: undefined, schema: (zod) => schema(zod).optional() };
}

type Shape<Values> = { [Name in keyof Values]: z.ZodType<Values[Name]> };

/** Stands in a stage for the `z.object` of these options. */
export function lazyOptions<Values>(
  options: { readonly [Name in keyof Values]: LazyOption<Values[Name]> },
): LazyOptions<z.ZodObject<Shape<Values>>> {
  const entries = Object.entries<LazyOption<unknown>>(options);
  return {
    defaults: Object.fromEntries(entries.map(([name, { usual }]) => [name, usual])),
    schema: (zod) =>
      zod.object(Object.fromEntries(entries.map(([name, option]) => [name, option.schema(zod)])) as Shape<Values>),
  };
}
