import { exit } from "./internal/accidents.js";
import { start } from "./internal/listen.js";
import type { Fixtures, ServeOptions } from "./types.js";

export { HANDLES_SYMBOLS, symbols } from "./symbols.js";
export type * from "./types.js";

/**
 * The whole of a server: reads FitNesse's flags and port, serves, explains any failure, and ends
 * the process. The status is 0 after `bye` or the end of input, 1 if the peer is not speaking Slim,
 * 2 for wrong usage or I/O trouble.
 */
export function serve(fixtures: Fixtures, args?: readonly string[]): Promise<never>;
export function serve(fixtures: Fixtures, options: ServeOptions): Promise<never>;
export async function serve(
  fixtures: Fixtures,
  given: readonly string[] | ServeOptions = {},
): Promise<never> {
  const options = (Array.isArray(given) ? { args: given } : given) as ServeOptions;
  return exit(await start(fixtures, options));
}
