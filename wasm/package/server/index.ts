import { start } from "./internal/listen.js";

/** A class whose instances are fixtures. */
export type FixtureClass = new (...args: never[]) => object;

/** Classes by name. Namespaces nest, or are written with dots: `{ shop: { Wallet } }` is `{ "shop.Wallet": Wallet }`. */
export interface Fixtures {
  readonly [name: string]: FixtureClass | Fixtures;
}

/** What a fixture receives: text, a list, or what a symbol holds. `convert` turns it into other types. */
export type Argument = string | null | object | Argument[];

/**
 * The whole of a server: reads FitNesse's flags and port, serves, explains any failure, and ends the process.
 * The status is 0 after `bye` or the end of input, 1 if the peer is not speaking Slim, 2 for wrong usage or I/O trouble.
 */
export async function serve(fixtures: Fixtures, args: readonly string[] = process.argv.slice(2)): Promise<never> {
  process.exit(await start(fixtures, args));
}
