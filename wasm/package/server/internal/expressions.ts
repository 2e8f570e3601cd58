// Evaluating $`…` as Java's server does: symbols are globals, a hash is a map, `[a, b]` is a list.
import { runtime } from "#runtime";
import { parseHash, parseList } from "../../convert.js";
import { entriesOf, itemsOf } from "../../internal/forms.js";
import type { SymbolTable } from "./current.js";
import { kept } from "./outcomes.js";
import type { Outcome } from "./requests.js";

const NAMES = /\p{L}[\p{L}\w]*/gu;
const DEPTH_LIMIT = 128;

export function evaluate(source: string, symbols: SymbolTable): Outcome {
  const globals: Record<string, unknown> = {};
  const originals = new Map<unknown, unknown>();
  for (const [name] of source.matchAll(NAMES)) {
    const value = symbols.get(name);
    if (value !== undefined) {
      const isList = typeof value === "string" && value.startsWith("[") && value.endsWith("]");
      globals[name] = viewOf(isList ? parseList(value) : value, originals, 0);
    }
  }
  try {
    const value = runtime.evaluate(source, globals);
    return kept(originals.get(value) ?? localCopy(value) ?? null);
  } catch (thrown) {
    return { kind: "failure", message: String(thrown) };
  }
}

/**
 * An object literal has the prototype of the context that made it, and would not pass for plain.
 */
function localCopy(value: unknown): unknown {
  const isObject = typeof value === "object" && value !== null;
  const prototype = isObject ? (Object.getPrototypeOf(value) as object | null) : null;
  return prototype && Object.getPrototypeOf(prototype) === null ? { ...(value as object) } : value;
}

/** A value with the methods that pages written for Java's collections call. */
function viewOf(value: unknown, originals: Map<unknown, unknown>, depth: number): unknown {
  const items = itemsOf(value);
  const rows = typeof value === "string" ? [...parseHash(value)] : undefined;
  const entries = entriesOf(value) ?? (rows?.length ? rows : undefined);
  if (depth > DEPTH_LIMIT || !(items ?? entries)) {
    return value;
  }
  const inner = (item: unknown): unknown => viewOf(item, originals, depth + 1);
  const view: object =
    items?.map(inner) ??
    Object.fromEntries((entries ?? []).map(([key, item]) => [String(key), inner(item)]));
  const size = (items ?? entries ?? []).length;
  const methods = { size: () => size, get: (key: string): unknown => Reflect.get(view, key) };
  for (const [name, method] of Object.entries(methods)) {
    if (!Object.hasOwn(view, name)) {
      Object.defineProperty(view, name, { value: method });
    }
  }
  originals.set(view, value);
  return view;
}
