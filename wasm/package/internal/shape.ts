import { SlimwireError } from "../errors.js";
import type { ItemInput } from "../types.js";

const LIST = 2 ** 31;
const DEPTH_LIMIT = 128;

export function refuse(message: string): never {
  throw new SlimwireError(message, "BadValue");
}

export function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  if (value === null || typeof value === "number" || typeof value === "boolean" || typeof value === "bigint") return String(value);
  return refuse(`expected text, a number, a boolean, null or an array, but found ${typeof value}`);
}

/** A tree as the module takes it in one call: an entry for each item, and all texts joined. */
export function shapeOf(list: readonly ItemInput[], toText = textOf, maxDepth = DEPTH_LIMIT): [Uint32Array, Uint16Array] {
  const shape: number[] = [];
  let joined = "";
  const add = (item: unknown, depth: number): void => {
    if (!Array.isArray(item)) {
      const text = toText(item);
      shape.push(text.length);
      joined += text;
    } else if (depth === maxDepth) {
      throw new SlimwireError(`expected nesting within the depth limit of ${maxDepth}`, "TooDeep", 0, maxDepth);
    } else {
      shape.push(LIST + item.length);
      for (const inner of item) add(inner, depth + 1);
    }
  };
  add(list, 0);
  const units = new Uint16Array(joined.length);
  for (let index = 0; index < units.length; index++) units[index] = joined.charCodeAt(index);
  return [Uint32Array.from(shape), units];
}

/** Keys and values in turn, as pairs. */
export const pairsOf = (cells: string[]): [string, string][] => cells.flatMap((key, index) => (index % 2 ? [] : [[key, cells[index + 1] ?? ""] as [string, string]]));
