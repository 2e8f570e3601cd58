// A value as the page shows it.
import { core } from "./core.js";
import { type Shape, shapeOf, tooDeep } from "./shape.js";

const DEPTH_LIMIT = 128;

/** How the user's own classes are written, by their prototypes. */
export const formatters = new Map<object, (value: never) => string>();

/** Whether numbers, dates and plain objects read as JavaScript writes them, and not as in Java. */
export const spelling = { asJavaScript: false };

export function classNameOf(object: object): string {
  return (object.constructor as { name?: string } | undefined)?.name ?? "Object";
}

function formatterOf(value: object): ((value: never) => string) | undefined {
  let prototype = formatters.size > 0 ? (Object.getPrototypeOf(value) as object | null) : null;
  while (prototype && !formatters.has(prototype)) {
    prototype = Object.getPrototypeOf(prototype) as object | null;
  }
  return prototype ? formatters.get(prototype) : undefined;
}

/** The items of an array or a set. */
export function itemsOf(value: unknown): readonly unknown[] | undefined {
  if (!(Array.isArray(value) || value instanceof Set) || formatterOf(value)) {
    return undefined;
  }
  return Array.isArray(value) ? (value as unknown[]) : [...(value as Set<unknown>)];
}

/** The entries of a map or a plain object. */
export function entriesOf(value: unknown): [unknown, unknown][] | undefined {
  if (typeof value !== "object" || value === null || formatterOf(value)) {
    return undefined;
  }
  if (value instanceof Map) {
    return [...(value as Map<unknown, unknown>)];
  }
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null ? Object.entries(value) : undefined;
}

export function floatText(value: number): string {
  return core.lay_out_float(`${Object.is(value, -0) ? "-" : ""}${value.toExponential()}`);
}

export function dateText(date: Date): string {
  return core.format_date(date.getFullYear(), date.getMonth() + 1, date.getDate());
}

export function hashText(entries: Iterable<readonly [unknown, unknown]>, depth = 0): string {
  const { keys, values } = columnsOf(entries, depth);
  return core.format_hash(keys, values);
}

/** Named fields as one row of a query's result. */
export function queryRowText(fields: Iterable<readonly [unknown, unknown]>): string {
  const { keys, values } = columnsOf(fields, 0);
  return core.format_query_row(keys, values);
}

function columnsOf(
  entries: Iterable<readonly [unknown, unknown]>,
  depth: number,
): { keys: string[]; values: string[] } {
  const rows = [...entries];
  return {
    keys: rows.map(([key]) => pageText(key, depth + 1)),
    values: rows.map(([, value]) => pageText(value, depth + 1)),
  };
}

/** A list as the module takes it. */
export function listShape(items: readonly unknown[], depth = 0): Shape {
  const textOf = (item: unknown): string => pageText(item, depth + 1);
  return shapeOf(items, { textOf, itemsOf, maxDepth: DEPTH_LIMIT - depth });
}

/** Any value as text. A list reads `[a, b]`. */
export function pageText(value: unknown, depth = 0): string {
  if (typeof value === "string") {
    return value;
  }
  if (value === undefined || value === null) {
    return "null";
  }
  if (typeof value === "number" && !Number.isSafeInteger(value) && !spelling.asJavaScript) {
    return floatText(value);
  }
  if (typeof value === "object") {
    return objectText(value, depth);
  }
  return (value as { toString(): string }).toString();
}

function objectText(value: object, depth: number): string {
  if (depth >= DEPTH_LIMIT) {
    throw tooDeep(DEPTH_LIMIT);
  }
  const format = formatterOf(value);
  if (format) {
    return String(format(value as never));
  }
  if (value instanceof Date) {
    return spelling.asJavaScript ? String(value) : dateText(value);
  }
  const items = itemsOf(value);
  if (items) {
    const shape = listShape(items, depth);
    return core.spell_list(shape.entries, shape.units);
  }
  const entries = entriesOf(value);
  if (entries && spelling.asJavaScript && !(value instanceof Map)) {
    return "toString" in value ? (value as { toString(): string }).toString() : "[object Object]";
  }
  if (entries) {
    return hashText(entries, depth);
  }
  const own = value as { toString(): string };
  return own.toString === Object.prototype.toString ? classNameOf(value) : String(own.toString());
}
