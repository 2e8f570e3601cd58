// A tree as the module takes it in one call.
import { SlimwireError } from "../errors.js";

const LIST = 2 ** 31;
const DEPTH_LIMIT = 128;

export interface Shape {
  /** One for each item in document order: a text's length, or `LIST` plus a list's. */
  entries: Uint32Array;
  /** All texts joined. */
  units: Uint16Array;
}

export function refuse(message: string): never {
  throw new SlimwireError(message, "BadValue");
}

export function tooDeep(limit: number): SlimwireError {
  const message = `expected nesting within the depth limit of ${limit}`;
  return new SlimwireError(message, "TooDeep", 0, limit);
}

export function plainText(value: unknown): string {
  if (typeof value === "string") {
    return value;
  }
  const type = typeof value;
  if (value === null || type === "number" || type === "boolean" || type === "bigint") {
    return `${value as number | boolean | bigint | null}`;
  }
  return refuse(`expected text, a number, a boolean, null or an array, but found ${type}`);
}

export function shapeOf(list: readonly unknown[], maxDepth = DEPTH_LIMIT): Shape {
  const entries: number[] = [];
  let joined = "";
  const addList = (items: readonly unknown[], depth: number): void => {
    if (depth >= maxDepth) {
      throw tooDeep(maxDepth);
    }
    entries.push(LIST + items.length);
    for (const item of items) {
      if (Array.isArray(item)) {
        addList(item, depth + 1);
      } else {
        const text = plainText(item);
        entries.push(text.length);
        joined += text;
      }
    }
  };
  addList(list, 0);
  const units = new Uint16Array(joined.length);
  for (let index = 0; index < units.length; index++) {
    units[index] = joined.charCodeAt(index);
  }
  return { entries: Uint32Array.from(entries), units };
}
