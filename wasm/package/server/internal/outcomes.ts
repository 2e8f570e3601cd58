// From what a fixture gives or throws to an outcome.
import { runtime } from "#runtime";
import { SlimwireError } from "../../errors.js";
import * as forms from "../../internal/forms.js";
import { core } from "./engine.js";
import type { Outcome } from "./requests.js";

export function outcomeFor(purpose: core.Purpose, value: unknown): Outcome {
  if (typeof value !== "object" || value === null || purpose === core.Purpose.Keep) {
    return kept(value);
  }
  const rows = purpose === core.Purpose.Rows ? forms.itemsOf(value) : undefined;
  return shown(rows?.map(asRow) ?? value);
}

/** A value as a symbol keeps it: an object itself, and all else as text. */
export function kept(value: unknown): Outcome {
  if (value === undefined) {
    return { kind: "void" };
  }
  if (value === null) {
    return { kind: "null" };
  }
  return typeof value === "object"
    ? { kind: "object", object: value }
    : { kind: "text", text: forms.pageText(value) };
}

export function shown(value: object): Outcome {
  const items = forms.itemsOf(value);
  return items
    ? { kind: "list", shape: forms.listShape(items) }
    : { kind: "text", text: forms.pageText(value) };
}

/** A row of a query may be a list of pairs, a map, or any other object with fields. */
function asRow(row: unknown): unknown {
  if (typeof row !== "object" || row === null || forms.itemsOf(row)) {
    return row;
  }
  return forms.queryRowText(forms.entriesOf(row) ?? fieldsOf(row));
}

/** An instance's own properties, and its class's getters. */
function fieldsOf(instance: object): [string, unknown][] {
  const described = Object.getOwnPropertyDescriptors(Object.getPrototypeOf(instance) as object);
  const getters = Object.keys(described).filter((name) => "get" in (described[name] ?? {}));
  const names = [...Object.keys(instance), ...getters];
  const fields = names.map((name): [string, unknown] => [name, Reflect.get(instance, name)]);
  return fields.filter(([, value]) => typeof value !== "function");
}

export function thrownOutcome(thrown: unknown): Outcome {
  try {
    if (thrown instanceof SlimwireError && ["BadValue", "TooDeep"].includes(thrown.kind)) {
      return { kind: "failure", message: thrown.message };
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

function errorOutcome(error: Error): Outcome {
  const className = forms.classNameOf(error);
  const message = String(error.message || error.name);
  return { kind: "error", className: `${className} ${error.name}`, message, trace: traceOf(error) };
}

/** A stack starts with the name and message that the error was made with, which may be neither. */
function traceOf(error: Error, depth = 0): string {
  const type = error.name === "Error" ? forms.classNameOf(error) : error.name;
  const frames = /\n\s+at [\s\S]*/.exec(String(error.stack).replace(error.message, ""))?.[0] ?? "";
  const cause = error.cause instanceof Error && depth < 8 ? traceOf(error.cause, depth + 1) : "";
  return `${type}: ${error.message}${frames}${cause && `\nCaused by: ${cause}`}`;
}
