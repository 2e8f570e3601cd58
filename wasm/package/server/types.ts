/** A class whose instances are fixtures. */
export type FixtureClass = new (...args: never[]) => object;

/**
 * Classes by name. Namespaces nest, or are written with dots: `{ shop: { Wallet } }` is
 * `{ "shop.Wallet": Wallet }`.
 */
export interface Fixtures {
  readonly [name: string]: FixtureClass | Fixtures;
}

/** What a fixture receives: text, a list, or what a symbol holds. `convert` gives other types. */
export type Argument = string | null | object | Argument[];

/** Whose rules for arguments, results and imports the pages rely on. */
export type HabitsName = "java" | "slimjs";

/** A call that a page makes, as the `around` hook sees it. */
export interface Call {
  /** The fixture, or for a static call its class. */
  readonly instance: object;
  readonly method: string;
  readonly args: readonly unknown[];
  /** Makes the call. It gives the result, which may be a promise, or throws the fixture's error. */
  proceed(): unknown;
}

/** How a server behaves, beside what its command line says. */
export interface ServeOptions {
  /** The flags and the port. The default is the process's own. */
  args?: readonly string[];
  /** Evaluates `` $`…` `` in a page as JavaScript, with all the rights of this process. */
  expressions?: boolean;
  /** The default is Java's. */
  habits?: HabitsName;
  /** With these folders, an import table names files under them, whose exports are fixtures. */
  paths?: readonly string[];
  /** Makes every call of a method. What it returns or throws is the call's outcome. */
  around?: (call: Call) => unknown;
}
