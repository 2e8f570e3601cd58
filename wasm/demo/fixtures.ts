// The demo fixtures, which `slimwire check` runs its reference cases against.
import { convert } from "slimwire";
import type { Argument, Fixtures } from "slimwire/server";
import { Lab, Stock } from "./lab.js";

// An error stops or skips the test by its class's name.
class StopTestError extends Error {}
class StopSuiteError extends Error {}
class IgnoreScriptTestError extends Error {}
class IgnoreAllTestsError extends Error {}

const textOrNull = (argument: Argument): string | null =>
  argument === null ? null : convert.toText(argument);

class Echo {
  #text: string | null;

  constructor(text: Argument = null) {
    this.#text = textOrNull(text);
  }

  echo = textOrNull;
  text = (): string | null => this.#text;
  setText = (text: Argument): void => void (this.#text = textOrNull(text));
  add = (a: Argument, b: Argument): number => convert.parseInteger(a) + convert.parseInteger(b);
  half = (number: Argument): string => convert.formatFloat(convert.parseFloat(number) / 2);
  negate = (flag: Argument): boolean => !convert.parseBool(flag);
  size = (list: Argument): number => convert.parseList(list).length;
  reverse = (list: Argument): unknown[] => convert.parseList(list).toReversed();
  lookup = (hash: Argument, key: Argument): string | null =>
    convert.parseHash(hash).get(convert.toText(key)) ?? null;
  spawn = (text: Argument): Echo => new Echo(text);
  textOf = (other: Echo): string | null => other.text();
  print = (text: Argument): void => console.log(convert.toText(text));

  nextDay(text: Argument): Date {
    const date = convert.parseDate(text);
    date.setDate(date.getDate() + 1);
    return date;
  }

  async sleep(milliseconds: Argument): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, convert.parseInteger(milliseconds)));
  }

  fail(message: Argument): never {
    throw new Error(`message:<<${convert.toText(message)}>>`);
  }

  stopTest(message: Argument): never {
    throw new StopTestError(convert.toText(message));
  }

  stopSuite(message: Argument): never {
    throw new StopSuiteError(convert.toText(message));
  }

  ignoreScript(): never {
    throw new IgnoreScriptTestError();
  }

  ignoreAll(): never {
    throw new IgnoreAllTestsError();
  }

  toString(): string {
    return `Echo(${this.#text})`;
  }
}

class Driver {
  systemUnderTest = new Echo("inner");
  name = (): string => "driver";
  echo = (text: Argument): string => `driver:${convert.toText(text)}`;
}

class Shelf {
  constructor(readonly label: string) {}

  shelf = (): string => this.label;
  text = (): string => `shelf:${this.label}`;
}

class OtherShelf {
  constructor(readonly label: string) {}

  shelf = (): string => `other:${this.label}`;
}

class Menu {
  query = (): unknown[] => [
    [
      ["dish", "tea"],
      ["price", 2],
    ],
    [
      ["dish", "🍮"],
      ["price", 7],
    ],
  ];
}

class Broken {
  constructor() {
    throw new Error("broken");
  }
}

export const fixtures: Fixtures = {
  demo: { Echo, Driver, Shelf, Menu, Broken, Lab, Stock },
  other: { Shelf: OtherShelf },
};
