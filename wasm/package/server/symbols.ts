import { currentSymbols } from "./internal/current.js";
import type { Argument } from "./types.js";

/**
 * While this symbol holds a regular expression, a call whose `instance.method` matches it gets its
 * arguments with no symbol replaced.
 */
export const HANDLES_SYMBOLS = "SLIM_AGENT_FIXTURE_HANDLES_SYMBOLS";

/** The page's symbols, for a fixture that is running. Names have no `$`. */
export const symbols = {
  /** The symbol as an argument would have it. Nothing if it is undefined. */
  get(name: string): Argument | undefined {
    return currentSymbols().get(name);
  },

  /** Assigns the symbol, as if a method had returned `value`. */
  set(name: string, value: unknown): void {
    currentSymbols().set(name, value);
  },
};
