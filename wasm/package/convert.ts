// Between Slim's text and typed values, as FitNesse's Java server converts.
// Whatever reads an argument takes a value that a symbol keeps as well as text.
import { SlimwireError } from "./errors.js";
import { core } from "./internal/core.js";
import * as forms from "./internal/forms.js";

/** A class of your own. */
export type Class<T extends object> = abstract new (...args: never[]) => T;

/** How a class of your own is read from a page and written to it. Either may be left out. */
export interface Converter<T> {
  parse?: (text: string) => T;
  format?: (value: T) => string;
}

const parsers = new Map<object, (text: string) => unknown>();

/** An argument as the page shows it: a list reads `[a, b]`, and null reads `null`. */
export function toText(argument: unknown): string {
  return forms.pageText(argument);
}

/** The argument as the core takes it. Null and an argument that was left out have no text. */
function textOrNothing(argument: unknown): string | undefined {
  return argument === null || argument === undefined ? undefined : toText(argument);
}

function refuse(argument: unknown, wanted: core.Wanted, className = "", reason = ""): never {
  const why = argument === undefined ? "the argument is missing" : reason;
  const message = core.refusal(textOrNothing(argument), wanted, className, why);
  const error = new SlimwireError(message, "BadValue");
  forms.refusedArguments.set(error, argument);
  throw error;
}

/** Decimal digits with an optional sign, as far as a number holds them exactly. Blank is 0. */
export function parseInteger(argument: unknown): number {
  const parsed = core.parse_integer(textOrNothing(argument));
  const integer = Number(parsed ?? refuse(argument, core.Wanted.Integer));
  return Number.isSafeInteger(integer)
    ? integer
    : refuse(argument, core.Wanted.Integer, "", "a JavaScript number cannot hold it exactly");
}

/** A decimal number, `NaN` or `Infinity`. Blank is 0. */
export function parseFloat(argument: unknown): number {
  const literal = core.float_literal(toText(argument));
  const number = Number(literal);
  const isNumber = !Number.isNaN(number) || literal?.endsWith("NaN");
  return isNumber ? number : refuse(argument, core.Wanted.Float);
}

/** `true` and `yes` in any letter case are true, and all other text is false. Null is refused. */
export function parseBool(argument: unknown): boolean {
  return core.parse_bool(textOrNothing(argument)) ?? refuse(argument, core.Wanted.Bool);
}

/** A copy of a date that was kept, or one such as `28-Feb-2024` as midnight of local time. */
export function parseDate(argument: unknown): Date {
  if (argument instanceof Date) {
    return new Date(argument);
  }
  return core.parse_date(textOrNothing(argument)) ?? refuse(argument, core.Wanted.Date);
}

/** A list as it is, or the items of text such as `[a, b]`. */
export function parseList(argument: unknown): unknown[] {
  if (Array.isArray(argument)) {
    return argument;
  }
  if (argument instanceof Set) {
    return [...(argument as Set<unknown>)];
  }
  return core.parse_list(textOrNothing(argument)) ?? refuse(argument, core.Wanted.List);
}

/** The rows of the one HTML table in the text, or of a map that was kept, as text. */
export function parseHash(argument: unknown): Map<string, string> {
  const entries =
    forms.entriesOf(argument) ??
    core.parse_hash(textOrNothing(argument)) ??
    refuse(argument, core.Wanted.Hash);
  return new Map(entries.map(([key, value]) => [toText(key), toText(value)]));
}

/** An instance of `type` that was kept, or else what its registered converter makes of the text. */
export function parse<T extends object>(type: Class<T>, argument: unknown): T {
  if (argument instanceof type) {
    return argument;
  }
  const read = parsers.get(type) as ((text: string) => T) | undefined;
  const text = textOrNothing(argument);
  let reason = "";
  try {
    const value = text === undefined ? undefined : read?.(text);
    if (value !== undefined) {
      return value;
    }
  } catch (thrown) {
    reason = thrown instanceof Error ? thrown.message : String(thrown);
  }
  return refuse(argument, core.Wanted.Class, type.name, reason);
}

/** Says how `parse` reads `type` and how results of it are written. With none, it is as usual. */
export function register<T extends object>(type: Class<T>, converter: Converter<T> = {}): void {
  const prototype = type.prototype as object;
  parsers.delete(type);
  forms.formatters.delete(prototype);
  if (converter.parse) {
    parsers.set(type, converter.parse);
  }
  if (converter.format) {
    forms.formatters.set(prototype, converter.format);
  }
}

/** A number as Java writes it: `2.0`, `1.0E7`. */
export function formatFloat(value: number): string {
  return forms.floatText(value);
}

/** The local day of a date, such as `28-Feb-2024`. */
export function formatDate(date: Date): string {
  return forms.dateText(date);
}

/** Pairs as the HTML table that FitNesse takes for a hash. */
export function formatHash(pairs: Iterable<readonly [unknown, unknown]>): string {
  return new forms.Nodes().addMap([...pairs]).spell();
}
