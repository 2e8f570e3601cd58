// Plain classes as fixtures.
import { classNameOf } from "../../internal/forms.js";
import type { Argument, Fixtures } from "../types.js";
import { takes } from "./arity.js";
import type { SymbolTable } from "./current.js";
import type { core } from "./engine.js";
import { evaluate } from "./expressions.js";
import { outcomeFor, shown } from "./outcomes.js";
import type { Outcome, Request } from "./requests.js";

type Class = new (...args: Argument[]) => object;
type Method = (...args: Argument[]) => unknown;

export type Classes = ReadonlyMap<string, Class>;

export function classesOf(fixtures: Fixtures, prefix = ""): [string, Class][] {
  return Object.entries(fixtures).flatMap(([name, entry]): [string, Class][] => {
    if (typeof entry === "function") {
      return [[prefix + name, entry as Class]];
    }
    return typeof entry === "object" && entry ? classesOf(entry, `${prefix}${name}.`) : [];
  });
}

/** What came of a request. A fixture's error is thrown, or rejects the promise. */
export function answer(
  request: Request,
  classes: Classes,
  symbols: SymbolTable,
): Outcome | Promise<Outcome> {
  switch (request.kind) {
    case "invoke": {
      const method = methodOf(request.object, request.method, request.args.length);
      if (!method) {
        return { kind: "notFound", className: classNameOf(request.object) };
      }
      return settled(request.purpose, method.apply(request.object, request.args));
    }
    case "invokeStatic": {
      const found = classes.get(request.className);
      const method = found && methodOf(found, request.method, request.args.length);
      if (!method) {
        return { kind: "notFound", className: found ? request.className : "" };
      }
      return settled(request.purpose, method.apply(found, request.args));
    }
    case "construct":
      return construct(classes.get(request.className), request.args);
    case "systemUnderTest":
      return systemUnderTestOf(request.object);
    case "describe":
      return shown(request.object);
    case "listMethods":
      return { kind: "text", text: methodNames(request.object).join("\n") };
    case "evaluate":
      return evaluate(request.source, symbols);
    case "matchPattern":
      return { kind: "text", text: String(matchesWhole(request.pattern, request.text)) };
  }
}

function construct(found: Class | undefined, args: Argument[]): Outcome {
  if (!found) {
    return { kind: "notFound", className: "" };
  }
  return takes(found, args.length)
    ? { kind: "object", object: new found(...args) }
    : { kind: "noConstructor" };
}

function methodOf(owner: object, name: string, count: number): Method | undefined {
  const method: unknown = name === "constructor" ? undefined : Reflect.get(owner, name);
  // What every object or class inherits is not a fixture's to offer.
  const base = typeof owner === "function" ? Function.prototype : Object.prototype;
  if (typeof method !== "function" || method === Reflect.get(base, name)) {
    return undefined;
  }
  return takes(method, count) ? (method as Method) : undefined;
}

function settled(purpose: core.Purpose, result: unknown): Outcome | Promise<Outcome> {
  if (typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function") {
    return Promise.resolve(result).then((value) => outcomeFor(purpose, value));
  }
  return outcomeFor(purpose, result);
}

function systemUnderTestOf(fixture: object): Outcome {
  const object: unknown = Reflect.get(fixture, "systemUnderTest");
  return typeof object === "object" && object ? { kind: "object", object } : { kind: "null" };
}

/** Each as `name[count]`. No getter is run. */
function methodNames(object: object): string[] {
  const names = new Set<string>();
  let owner: object | null = object;
  while (owner && owner !== Object.prototype) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === "function" && name !== "constructor") {
        names.add(`${name}[${(value as Method).length}]`);
      }
    }
    owner = Object.getPrototypeOf(owner) as object | null;
  }
  return [...names].sort();
}

/** As in Java, a pattern that is malformed matches nothing. */
function matchesWhole(pattern: string, text: string): boolean {
  try {
    return new RegExp(`^(?:${pattern})$`).test(text);
  } catch {
    return false;
  }
}
