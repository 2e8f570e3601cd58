// Classifies a JavaScript value as text, a list, a map or an object, and describes its parts to the
// core, which writes the text for the page.
import { core } from "./core.js";
import { tooDeep } from "./shape.js";

const DEPTH_LIMIT = 128;

/** The kinds of entry that `src/nodes.rs` reads. A length or a count is added to each. */
const NULL = 0;
const TEXT = 1 * 2 ** 29;
const LIST = 2 * 2 ** 29;
const MAP = 3 * 2 ** 29;
const OBJECT = 4 * 2 ** 29;

export type Entries = readonly (readonly [unknown, unknown])[];

/** How the user's own classes are written, by their prototypes. */
export const formatters = new Map<object, (value: never) => string>();

/** Whether numbers, dates and plain objects read as JavaScript writes them, and not as in Java. */
export const spelling = { asJavaScript: false };

/** For each error that `convert` threw, the argument that it refused. */
export const refusedArguments = new WeakMap<object, unknown>();

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function identityOf(object: object): number {
  if (!identities.has(object)) {
    lastIdentity += 1;
    identities.set(object, lastIdentity);
  }
  return identities.get(object) ?? 0;
}

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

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

/** A generator, or what `map.values()` and its like give. It can be walked only once. */
export function isIterator(value: unknown): value is Iterable<unknown> {
  const tag = isObject(value) ? (Reflect.get(value, Symbol.toStringTag) as unknown) : undefined;
  return typeof tag === "string" && /^Generator$|Iterator/.test(tag);
}

/** The items of an array, a set or an iterator. */
export function itemsOf(value: unknown): readonly unknown[] | undefined {
  if (!isObject(value) || formatterOf(value)) {
    return undefined;
  }
  if (Array.isArray(value)) {
    return value as unknown[];
  }
  return value instanceof Set || isIterator(value) ? [...(value as Iterable<unknown>)] : undefined;
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** The entries of a map or a plain object. */
export function entriesOf(value: unknown): Entries | undefined {
  if (!isObject(value) || formatterOf(value)) {
    return undefined;
  }
  if (value instanceof Map) {
    return [...(value as Map<unknown, unknown>)];
  }
  return isPlain(value) ? Object.entries(value) : undefined;
}

export function floatText(value: number): string {
  return core.lay_out_float(`${Object.is(value, -0) ? "-" : ""}${value.toExponential()}`);
}

export function dateText(date: Date): string {
  return core.format_date(date.getFullYear(), date.getMonth() + 1, date.getDate());
}

/** Any value as text. A list reads `[a, b]`. */
export function pageText(value: unknown): string {
  if (typeof value === "string") {
    return value;
  }
  if (value === undefined || value === null || isObject(value)) {
    return new Nodes().add(value).spell();
  }
  if (typeof value === "number" && !Number.isSafeInteger(value) && !spelling.asJavaScript) {
    return floatText(value);
  }
  return (value as { toString(): string }).toString();
}

/** What an object that is no list or map says of itself, if anything. */
function ownTextOf(value: { toString?: () => string }): string | undefined {
  const format = formatterOf(value);
  if (format) {
    return String(format(value as never));
  }
  if (value instanceof Date && !spelling.asJavaScript) {
    return dateText(value);
  }
  if (spelling.asJavaScript && (isPlain(value) || typeof value === "function")) {
    return value.toString ? String(value.toString()) : "[object Object]";
  }
  const base: object = typeof value === "function" ? Function.prototype : Object.prototype;
  return value.toString === base.toString ? undefined : String(value.toString?.());
}

/** The parts of a result, each list or map before its own parts. */
export class Nodes {
  readonly #entries: number[] = [];
  #texts = "";

  get entries(): Uint32Array {
    return Uint32Array.from(this.#entries);
  }

  get texts(): string {
    return this.#texts;
  }

  spell(): string {
    return core.spell_nodes(this.entries, this.texts);
  }

  add(value: unknown, depth = 0): this {
    if (value === undefined || value === null) {
      this.#entries.push(NULL);
    } else if (isObject(value)) {
      this.#addObject(value, depth);
    } else {
      this.#addText(TEXT, pageText(value));
    }
    return this;
  }

  /** So many items must be added next. */
  openList(count: number): void {
    this.#entries.push(LIST + count);
  }

  addMap(entries: Entries, depth = 0): this {
    this.#entries.push(MAP + entries.length);
    for (const [key, value] of entries) {
      this.add(key, depth + 1).add(value, depth + 1);
    }
    return this;
  }

  #addObject(value: object, depth: number): void {
    if (depth >= DEPTH_LIMIT) {
      throw tooDeep(DEPTH_LIMIT);
    }
    const items = itemsOf(value);
    if (items) {
      this.openList(items.length);
      for (const item of items) {
        this.add(item, depth + 1);
      }
      return;
    }
    const entries = spelling.asJavaScript && isPlain(value) ? undefined : entriesOf(value);
    if (entries) {
      this.addMap(entries, depth);
      return;
    }
    const text = ownTextOf(value);
    if (text === undefined) {
      this.#addText(OBJECT, classNameOf(value));
      this.#entries.push(identityOf(value));
    } else {
      this.#addText(TEXT, text);
    }
  }

  /** The space keeps the halves of a surrogate pair in two texts from joining. */
  #addText(kind: number, text: string): void {
    this.#entries.push(kind + text.length);
    this.#texts += `${text} `;
  }
}
