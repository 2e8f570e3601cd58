// Between Slim's text and typed values, as FitNesse's Java server converts.
import { core, guarded } from "./internal/core.js";
import { pairsOf, refuse, shapeOf } from "./internal/shape.js";

/** What a parameter of type text receives: a list reads `[a, b]`, and null reads `null`. */
export function toText(argument: unknown): string {
  return Array.isArray(argument) ? guarded(() => core.spell_list(...shapeOf(argument, String))) : String(argument);
}

function converted<T>(argument: unknown, type: string, read: (text: string) => T | undefined): T {
  const text = toText(argument);
  try {
    const value = read(text);
    if (value !== undefined) return value;
  } catch (thrown) {
    if (typeof thrown !== "string") throw thrown;
  }
  return refuse(`Can't convert "${text}" to ${type}`);
}

/** Decimal digits with an optional sign, within the integers that a number holds exactly. */
export function parseInteger(argument: unknown): number {
  return converted(argument, "an integer", (text) => [Number(core.parse_integer(text))].find(Number.isSafeInteger));
}

/** A decimal number, `NaN` or `Infinity`. */
export function parseFloat(argument: unknown): number {
  return converted(argument, "a number", (text) => {
    const literal = core.float_literal(text);
    const number = Number(literal);
    return !Number.isNaN(number) || literal?.endsWith("NaN") ? number : undefined;
  });
}

/** `true` and `yes` in any letter case are true; all other text is false. */
export function parseBool(argument: unknown): boolean {
  return core.parse_bool(toText(argument));
}

/** A date such as `28-Feb-2024`, as midnight of local time. */
export function parseDate(argument: unknown): Date {
  const [year = 1, month = 1, day = 1] = converted(argument, "a date such as 28-Feb-2024", core.parse_date);
  const date = new Date(2000, 0);
  date.setFullYear(year, month - 1, day);
  return date;
}

/** A list as it is, or the items of text such as `[a, b]`. */
export function parseList(argument: unknown): unknown[] {
  return Array.isArray(argument) ? argument : typeof argument === "string" ? core.parse_list(argument) : converted<never>(argument, "a list", () => undefined);
}

/** The rows of the one HTML table in the text. */
export function parseHash(argument: unknown): Map<string, string> {
  return new Map(pairsOf(core.parse_hash(toText(argument))));
}

/** A number as Java writes it: `2.0`, `1.0E7`. */
export function formatFloat(value: number): string {
  return core.lay_out_float(`${Object.is(value, -0) ? "-" : ""}${value.toExponential()}`);
}

/** The local day of a date, such as `28-Feb-2024`. */
export function formatDate(date: Date): string {
  return guarded(() => core.format_date(date.getFullYear(), date.getMonth() + 1, date.getDate()));
}

/** Pairs as the HTML table that FitNesse takes for a hash. */
export function formatHash(pairs: Iterable<readonly [unknown, unknown]>): string {
  return core.format_hash([...pairs].flat().map(toText));
}
