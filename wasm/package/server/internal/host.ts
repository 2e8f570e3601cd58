// Plain classes as fixtures.
import { formatDate, formatFloat, formatHash } from "../../convert.js";
import { shapeOf } from "../../internal/shape.js";
import type { Argument, Fixtures } from "../index.js";
import { takes } from "./arity.js";

export type Outcome =
  | { kind: "text" | "notFound"; text: string }
  | { kind: "list"; shape: [Uint32Array, Uint16Array] }
  | { kind: "object"; object: object }
  | { kind: "exception"; error: unknown }
  | { kind: "null" | "void" | "noConstructor" | "timedOut" };

type Class = new (...args: Argument[]) => object;

export function classesOf(fixtures: Fixtures, prefix = ""): [string, Class][] {
  return Object.entries(fixtures).flatMap(([name, entry]): [string, Class][] => {
    if (typeof entry === "function") return [[prefix + name, entry as Class]];
    return typeof entry === "object" && entry ? classesOf(entry, `${prefix}${name}.`) : [];
  });
}

export const classNameOf = (object: object): string => (object.constructor as { name?: string } | undefined)?.name ?? "Object";

const isPlain = (value: object): boolean => [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);

/** A result that has a text form of its own, as opposed to an object that FitNesse may hold on to. */
function asText(value: unknown): string | undefined {
  if (typeof value === "number" && !Number.isSafeInteger(value)) return formatFloat(value);
  if (value === undefined || value === null) return "null";
  if (typeof value !== "object") return (value as { toString(): string }).toString();
  if (value instanceof Date) return formatDate(value);
  if (value instanceof Map) return formatHash(value);
  return isPlain(value) ? formatHash(Object.entries(value)) : undefined;
}

export function describe(value: unknown): string {
  const object = value as { toString(): string };
  return asText(value) ?? (object.toString === Object.prototype.toString ? classNameOf(object) : object.toString());
}

function outcomeOf(value: unknown): Outcome {
  if (value === undefined || value === null) return { kind: value === null ? "null" : "void" };
  if (Array.isArray(value)) return { kind: "list", shape: shapeOf(value, describe) };
  const text = asText(value);
  return text === undefined ? { kind: "object", object: value } : { kind: "text", text };
}

export function construct(found: Class | undefined, args: Argument[]): Outcome {
  if (!found) return { kind: "notFound", text: "" };
  return takes(found, args.length) ? { kind: "object", object: new found(...args) } : { kind: "noConstructor" };
}

export function invoke(object: object, name: string, args: Argument[]): Outcome | Promise<Outcome> {
  const method: unknown = name === "constructor" ? undefined : Reflect.get(object, name);
  // What every object inherits is not a fixture's to offer.
  if (typeof method !== "function" || method === Reflect.get(Object.prototype, name) || !takes(method, args.length)) {
    return { kind: "notFound", text: classNameOf(object) };
  }
  const result: unknown = method.apply(object, args);
  return typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function" ? Promise.resolve(result).then(outcomeOf) : outcomeOf(result);
}

export function systemUnderTestOf(fixture: object): Outcome {
  const object: unknown = Reflect.get(fixture, "systemUnderTest");
  return typeof object === "object" && object ? { kind: "object", object } : { kind: "null" };
}
