// Plain classes as fixtures.
import { classNameOf, isObject } from "../../internal/forms.js";
import type { Call } from "../types.js";
import type { Class, Classes } from "./classes.js";
import type { SymbolTable } from "./current.js";
import type { core } from "./engine.js";
import { evaluate } from "./expressions.js";
import type { Habits } from "./habits.js";
import { type Method, classOf, listMethods, memberOf } from "./members.js";
import { shown } from "./outcomes.js";
import type { Outcome, Request } from "./requests.js";

/** What a server offers, and by which rules. */
export interface Host {
  classes: Classes;
  habits: Habits;
  around?: (call: Call) => unknown;
}

/** What came of a request. A fixture's error is thrown, or rejects the promise. */
export function answer(
  request: Request,
  host: Host,
  symbols: SymbolTable,
): Outcome | Promise<Outcome> {
  const { classes, habits } = host;
  switch (request.kind) {
    case "invoke":
      return (
        call(request.object, request, host) ??
        callStatic(request, host) ?? {
          kind: "notFound",
          className: classNameOf(request.object),
        }
      );
    case "invokeStatic": {
      const found = classes.get(request.className);
      return (
        call(found, request, host) ?? {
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
      return { kind: "text", text: listMethods(request.object) };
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
  return isObject(object) ? { kind: "object", object } : { kind: "null" };
}

/** Calls a static method through an instance. Nothing if its class has no such method. */
function callStatic(
  request: Extract<Request, { kind: "invoke" }>,
  host: Host,
): Outcome | Promise<Outcome> | undefined {
  // Most calls that get here are for a missing method, and `classOf` is slow.
  const { constructor } = request.object;
  const mayExist = typeof constructor === "function" && request.method in constructor;
  return mayExist ? call(classOf(request.object), request, host) : undefined;
}

/** Nothing if `owner` has no such method. */
function call(
  owner: object | undefined,
  request: { method: string; args: unknown[]; purpose: core.Purpose },
  { habits, around }: Host,
): Outcome | Promise<Outcome> | undefined {
  const method = owner && memberOf(owner, request.method);
  if (!owner || typeof method !== "function" || !habits.takes(method, request.args.length)) {
    return undefined;
  }
  const args = habits.argumentsOf(request.args);
  const result = around
    ? around({
        instance: owner,
        method: request.method,
        args,
        proceed: () => (method as Method).apply(owner, args),
      })
    : (method as Method).apply(owner, args);
  if (typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function") {
    return habits
      .promiseOf(result as PromiseLike<unknown>, owner)
      .then((value) => habits.outcomeFor(request.purpose, value));
  }
  if (isObject(result) && Reflect.get(result, Symbol.toStringTag) === "AsyncGenerator") {
    return collect(result as AsyncIterable<unknown>).then((items) =>
      habits.outcomeFor(request.purpose, items),
    );
  }
  return habits.outcomeFor(request.purpose, result);
}

async function collect(generator: AsyncIterable<unknown>): Promise<unknown[]> {
  const items = [];
  for await (const item of generator) {
    items.push(item);
  }
  return items;
}

/** As in Java, a pattern that is malformed matches nothing. */
function matchesWhole(pattern: string, text: string): boolean {
  try {
    return new RegExp(`^(?:${pattern})$`).test(text);
  } catch {
    return false;
  }
}
