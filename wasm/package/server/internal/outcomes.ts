// Turns what a fixture returns or throws into an outcome for the engine.
import { runtime } from "#runtime";
import { SlimwireError } from "../../errors.js";
import * as forms from "../../internal/forms.js";
import { core } from "./engine.js";
import type { Outcome } from "./requests.js";

export function outcomeFor(purpose: core.Purpose, value: unknown): Outcome {
  if (!forms.isObject(value) || purpose === core.Purpose.Keep) {
    return kept(value);
  }
  const rows = purpose === core.Purpose.Rows ? forms.itemsOf(value) : undefined;
  return rows ? rowsOutcome(rows) : shown(value);
}

/** A value as a symbol keeps it: an object itself, and all else as text. */
export function kept(value: unknown): Outcome {
  if (value === undefined) {
    return { kind: "void" };
  }
  if (value === null) {
    return { kind: "null" };
  }
  if (!forms.isObject(value)) {
    return { kind: "text", text: forms.pageText(value) };
  }
  // Showing an iterator would use it up.
  return { kind: "object", object: forms.isIterator(value) ? [...value] : value };
}

export function shown(value: object): Outcome {
  return { kind: "nodes", nodes: new forms.Nodes().add(value) };
}

/** A row of a query may be a list of pairs, a map, or any other object with fields. */
function rowsOutcome(rows: readonly unknown[]): Outcome {
  const nodes = new forms.Nodes();
  nodes.openList(rows.length);
  for (const row of rows) {
    const pairs = forms.itemsOf(row);
    if (pairs || !forms.isObject(row)) {
      nodes.add(pairs ?? row, 1);
    } else {
      nodes.addMap(forms.entriesOf(row) ?? fieldsOf(row), 1);
    }
  }
  return { kind: "nodes", nodes };
}

/** An instance's own properties, and its class's getters. */
function fieldsOf(instance: object): [string, unknown][] {
  const described = Object.getOwnPropertyDescriptors(Object.getPrototypeOf(instance) as object);
  const getters = Object.keys(described).filter((name) => "get" in (described[name] ?? {}));
  const names = [...Object.keys(instance), ...getters];
  const fields = names.map((name): [string, unknown] => [name, Reflect.get(instance, name)]);
  return fields.filter(([, value]) => typeof value !== "function");
}

/** `args` are those of the call that threw. */
export function thrownOutcome(thrown: unknown, args: readonly unknown[] = []): Outcome {
  try {
    if (thrown instanceof SlimwireError && ["BadValue", "TooDeep"].includes(thrown.kind)) {
      return { kind: "failure", message: thrown.message + positionOfRefused(thrown, args) };
    }
    if (runtime.isError(thrown)) {
      return errorOutcome(thrown);
    }
    return { kind: "failure", message: forms.pageText(thrown) };
  } catch {
    // Its getters and its `toString` are a fixture's code, and may throw in turn.
    return { kind: "failure", message: "The fixture threw something that cannot be shown" };
  }
}

/**
 * `convert` sees only a value, so we find its position among the arguments. If two are equal, none
 * is named.
 */
function positionOfRefused(error: object, args: readonly unknown[]): string {
  const refused = forms.refusedArguments.get(error);
  const index = args.indexOf(refused);
  return index === args.lastIndexOf(refused) ? core.spell_position(index + 1) : "";
}

function errorOutcome(error: Error): Outcome {
  const names = [error.name];
  let prototype = Object.getPrototypeOf(error) as object | null;
  while (prototype) {
    names.push(forms.classNameOf(prototype));
    prototype = Object.getPrototypeOf(prototype) as object | null;
  }
  const message = String(error.message || error.name);
  return { kind: "error", classes: names.join(" "), message, trace: traceOf(error) };
}

/** The file that this package's code is in, as a stack names it. */
const OWN_FILE = /([^\s(@]+):\d+:\d+/.exec(String(new Error().stack))?.[1];

/** Leaves out Node's frames and ours. If we are bundled with the fixtures, ours have to stay. */
function fixturesFrames(stack: string): string {
  const frames = (stack.match(/\n\s+at .*/g) ?? []).filter((frame) => !/[ (]node:/.test(frame));
  const theirs = frames.filter((frame) => !OWN_FILE || !frame.includes(OWN_FILE));
  return (theirs.length > 0 ? theirs : frames).join("");
}

/**
 * A stack starts with the name and message that the error had when it was made. Both may have
 * changed since.
 */
function traceOf(error: Error, depth = 0): string {
  const type = error.name === "Error" ? forms.classNameOf(error) : error.name;
  const frames = fixturesFrames(String(error.stack).replace(error.message, ""));
  const cause = error.cause instanceof Error && depth < 8 ? traceOf(error.cause, depth + 1) : "";
  return `${type}: ${error.message}${frames}${cause && `\nCaused by: ${cause}`}`;
}
