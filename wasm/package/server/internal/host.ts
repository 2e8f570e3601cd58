// Plain classes as fixtures.
import { classNameOf } from "../../internal/forms.js";
import type { Class, Classes } from "./classes.js";
import type { SymbolTable } from "./current.js";
import type { core } from "./engine.js";
import { evaluate } from "./expressions.js";
import type { Habits } from "./habits.js";
import { shown } from "./outcomes.js";
import type { Outcome, Request } from "./requests.js";

type Method = (...args: unknown[]) => unknown;

/** What a server offers, and by which rules. */
export interface Host {
  classes: Classes;
  habits: Habits;
}

/** What came of a request. A fixture's error is thrown, or rejects the promise. */
export function answer(
  request: Request,
  { classes, habits }: Host,
  symbols: SymbolTable,
): Outcome | Promise<Outcome> {
  switch (request.kind) {
    case "invoke":
      return (
        call(request.object, request, habits) ?? {
          kind: "notFound",
          className: classNameOf(request.object),
        }
      );
    case "invokeStatic": {
      const found = classes.get(request.className);
      return (
        (found && call(found, request, habits)) ?? {
          kind: "notFound",
          className: found ? request.className : "",
        }
      );
    }
    case "construct":
      return construct(classes.get(request.className), request.args, habits);
    case "systemUnderTest": {
      const object = habits.systemUnderTestOf(request.object);
      return typeof object === "object" && object ? { kind: "object", object } : { kind: "null" };
    }
    case "describe":
      return shown(request.object);
    case "listMethods":
      return { kind: "text", text: methodNames(request.object).join("\n") };
    case "evaluate":
      return evaluate(request.source, symbols);
    case "load":
      return classes.load(request.path);
    case "matchPattern":
      return { kind: "text", text: String(matchesWhole(request.pattern, request.text)) };
  }
}

function construct(found: Class | undefined, given: unknown[], habits: Habits): Outcome {
  if (!found) {
    return { kind: "notFound", className: "" };
  }
  if (!habits.takes(found, given.length)) {
    return { kind: "noConstructor" };
  }
  const args = habits.argumentsOf(given);
  // An arrow function cannot be a constructor, but may give an object. A bound class can.
  const isFactory = !found.prototype && !found.name.startsWith("bound ");
  const object: unknown = isFactory ? Reflect.apply(found, {}, args) : new found(...args);
  return Object(object) === object
    ? { kind: "object", object: object as object }
    : { kind: "null" };
}

/** Nothing if `owner` has no such method. */
function call(
  owner: object,
  request: { method: string; args: unknown[]; purpose: core.Purpose },
  habits: Habits,
): Outcome | Promise<Outcome> | undefined {
  const method = methodOf(owner, request.method);
  if (!method || !habits.takes(method, request.args.length)) {
    return undefined;
  }
  const result = method.apply(owner, habits.argumentsOf(request.args));
  if (typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function") {
    return Promise.resolve(result).then((value) => habits.outcomeFor(request.purpose, value));
  }
  return habits.outcomeFor(request.purpose, result);
}

function methodOf(owner: object, name: string): Method | undefined {
  const method: unknown = name === "constructor" ? undefined : Reflect.get(owner, name);
  // What every object or class inherits is not a fixture's to offer.
  const base = typeof owner === "function" ? Function.prototype : Object.prototype;
  return typeof method === "function" && method !== Reflect.get(base, name)
    ? (method as Method)
    : undefined;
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
