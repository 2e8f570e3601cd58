import { Classes } from "../server/internal/classes.js";
import { adopt } from "../server/internal/habits.js";
import type { Call, Fixtures, HabitsName } from "../server/types.js";
import { keepServing } from "./internal/bridge.js";

export { HANDLES_SYMBOLS, symbols } from "../server/symbols.js";
export type { Argument, Call, FixtureClass, Fixtures, HabitsName } from "../server/types.js";

/** Where the bridge is, and how a page serves it. */
export interface ServeOptions {
  /** The WEBPORT of `slimwire bridge --browser`. */
  port: number;
  /** The default is Java's. */
  habits?: HabitsName;
  /** Ends the serving, and any run. */
  signal?: AbortSignal;
  /** Makes every call of a method. What it returns or throws is the call's outcome. */
  around?: (call: Call) => unknown;
}

/**
 * Serves each run that the bridge on this computer brings, with a fresh engine. It resolves only
 * when the signal has ended it. Whoever listens on that port can call these fixtures, so leave this
 * out of what you deploy.
 */
export async function serve(fixtures: Fixtures, options: ServeOptions): Promise<void> {
  const { port, habits = "java", signal, around } = options;
  if (!Number.isInteger(port) || port < 1 || port > 65535) {
    throw new RangeError("serve needs the bridge's port, as in serve(fixtures, { port: 8086 })");
  }
  await keepServing(
    { classes: new Classes(fixtures), habits: adopt(habits), around },
    port,
    signal,
  );
}
