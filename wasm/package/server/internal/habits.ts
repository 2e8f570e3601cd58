// What pages rely on that differs from server to server.
import JSON5 from "json5";
import * as forms from "../../internal/forms.js";
import { parseReply } from "../../messages.js";
import type { HabitsName } from "../types.js";
import { core } from "./engine.js";
import { takes } from "./members.js";
import { outcomeFor } from "./outcomes.js";
import type { Outcome } from "./requests.js";

export interface Habits {
  name: HabitsName;
  /** Whether a function is the one meant by a call with this many arguments. */
  takes(callable: { length: number }, count: number): boolean;
  argumentsOf(given: unknown[]): unknown[];
  outcomeFor(purpose: core.Purpose, result: unknown): Outcome;
  promiseOf(thenable: PromiseLike<unknown>, fixture: object): Promise<unknown>;
  systemUnderTestOf(fixture: object): unknown;
}

const JAVA: Habits = {
  name: "java",
  takes,
  argumentsOf: (given) => given,
  outcomeFor,
  promiseOf: (thenable) => Promise.resolve(thenable),
  systemUnderTestOf: (fixture) => Reflect.get(fixture, "systemUnderTest") as unknown,
};

/** Text in a symbol, which must come back as text though it reads as something else. */
class KeptText {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

/** The lists that fixtures returned. They come back as they are, where a page's list is read. */
const keptLists = new WeakSet<unknown[]>();

function cellValue(text: string): unknown {
  if (/^(true|false)$/i.test(text)) {
    return text.toLowerCase() === "true";
  }
  // Blank text and hexadecimal pass only one of these two parsers, and so stay text.
  if (Number(text) === parseFloat(text)) {
    return Number(text);
  }
  try {
    return text.trimStart().startsWith("{") ? JSON5.parse<unknown>(text) : text;
  } catch {
    return text;
  }
}

function slimjsArgument(given: unknown): unknown {
  if (typeof given === "string") {
    return cellValue(given);
  }
  if (given instanceof KeptText) {
    return given.text;
  }
  return Array.isArray(given) && !keptLists.has(given) ? given.map(slimjsArgument) : given;
}

function slimjsTextOutcome(purpose: core.Purpose, text: string): Outcome {
  const reply = text.startsWith("_") ? parseReply(["", text]) : undefined;
  if (reply?.answer === "exception") {
    const { control, message, detail = "" } = reply;
    return message === undefined || control
      ? { kind: "error", classes: control ?? "", message: message ?? detail, trace: detail }
      : { kind: "failure", message };
  }
  const needsKeeping = purpose === core.Purpose.Keep && cellValue(text) !== text;
  return outcomeFor(purpose, needsKeeping ? new KeptText(text) : text);
}

const SLIMJS: Habits = {
  name: "slimjs",
  takes: () => true,
  argumentsOf: (given) => given.map(slimjsArgument),
  outcomeFor(purpose, result) {
    if (Array.isArray(result)) {
      keptLists.add(result);
    }
    return typeof result === "string"
      ? slimjsTextOutcome(purpose, result)
      : outcomeFor(purpose, result);
  },
  promiseOf(thenable, fixture) {
    // slimjs knows only an object that has nothing but `then`, and calls that on the fixture.
    const receiver = Object.keys(thenable).join() === "then" ? fixture : thenable;
    return new Promise((resolve, reject) => void thenable.then.call(receiver, resolve, reject));
  },
  systemUnderTestOf(fixture) {
    const sut: unknown = Reflect.get(fixture, "sut");
    return typeof sut === "function"
      ? (sut.call(fixture) as unknown)
      : JAVA.systemUnderTestOf(fixture);
  },
};

/** A process has one server, so how values are written is set for all of it. */
export function adopt(name: HabitsName): Habits {
  forms.spelling.asJavaScript = name === "slimjs";
  return name === "slimjs" ? SLIMJS : JAVA;
}
