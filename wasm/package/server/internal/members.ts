// Finding the functions that a name may mean. The core chooses among them.
import { type Callable, countsOf } from "./arity.js";
import { core } from "./engine.js";

export type Method = (...args: unknown[]) => unknown;

/** A member, unless it is one that every object or class inherits. */
export function memberOf(owner: object, name: string): unknown {
  const member: unknown = name === "constructor" ? undefined : Reflect.get(owner, name);
  const base = typeof owner === "function" ? Function.prototype : Object.prototype;
  return member !== undefined && member === Reflect.get(base, name) ? undefined : member;
}

/** The class whose static methods can be reached through an object. */
export function classOf(object: object): object | undefined {
  const found: unknown = object.constructor;
  // The class of a plain object or an array is built in, and has no fixture methods.
  const isOwn = typeof found === "function" && Reflect.get(globalThis, found.name) !== found;
  return isOwn ? found : undefined;
}

/** Whether a call with so many arguments means this function. */
export function takes(callable: Callable, count: number): boolean {
  // This much is certain without reading the function's source.
  if (count === callable.length) {
    return true;
  }
  const { fewest, most } = countsOf(callable);
  const methods = new core.Methods();
  methods.add("", fewest, most);
  return methods.choose("", count) !== undefined;
}

/** What the reply to a missing method lists. No getter is run. */
export function listMethods(object: object): string {
  const methods = new core.Methods();
  for (let owner of [object, classOf(object)]) {
    while (owner && owner !== Object.prototype && owner !== Function.prototype) {
      for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
        if (typeof value === "function" && name !== "constructor") {
          const { length } = value as Method;
          methods.add(name, length, length);
        }
      }
      owner = Object.getPrototypeOf(owner) as object | undefined;
    }
  }
  return methods.list();
}
