// `demo.Lab` and `demo.Stock`, with which `slimwire check` tests traces, kept values, hashes and
// static calls.
import { convert } from "slimwire";
import { type Argument, symbols } from "slimwire/server";

class IgnoreScriptTestError extends Error {}
class IgnoreAllTestsError extends Error {}

class Basket {
  readonly #fruit = ["fig"];

  count = (): number => this.#fruit.length;
}

export class Lab {
  #trouble = "";
  #kilos = 0;

  static create = (): Lab => new Lab();
  static twice = (number: Argument): number => 2 * convert.parseInteger(number);

  echo = (text: Argument): string => convert.toText(text);
  kilos = (): number => this.#kilos;
  when = (): Date => new Date(2024, 1, 28, 15, 30);
  hourOf = (moment: Argument): number => convert.parseDate(moment).getHours();
  basket = (): Basket => new Basket();
  baskets = (): Basket[] => [new Basket()];
  countOf = (basket: Argument): number => convert.parse(Basket, basket).count();
  countOfFirst = (baskets: Argument): number =>
    convert.parse(Basket, convert.parseList(baskets)[0]).count();
  flat = (): object => ({ lid: "red" });
  nested = (): object => ({ box: this.flat() });
  bold = (): object => ({ tag: "<b>hot</b>" });
  dated = (): object => ({ due: this.when() });
  same = (hash: Argument): object => convert.parseHash(hash);
  lid = (hash: Argument): string | null => convert.parseHash(hash).get("lid") ?? null;
  recall = (name: string): Argument => symbols.get(name) ?? null;
  remember = (name: string, text: string): void => symbols.set(name, text);
  quit = (): never => process.exit(3);

  setKilos(kilos: Argument): void {
    this.#kilos = convert.parseInteger(kilos);
  }

  setTrouble(trouble: Argument): void {
    this.#trouble = convert.toText(trouble);
  }

  execute(): void {
    if (this.#trouble) {
      this.fail(this.#trouble);
    }
  }

  fail(message: Argument): never {
    throw new RangeError(convert.toText(message));
  }

  skipBecause(reason: Argument): never {
    throw new IgnoreScriptTestError(convert.toText(reason));
  }

  skipAll(): never {
    throw new IgnoreAllTestsError();
  }

  linger(): void {
    setTimeout(() => {}, 60_000);
  }
}

export class Stock {
  query = (): object[] => [{ dish: "tea" }, new Map([["dish", "a < b"]])];
  label = (): object => ({ dish: "tea" });
}
