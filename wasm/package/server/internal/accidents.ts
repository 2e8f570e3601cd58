// What would end a Node process: `process.exit`, an error that nobody catches, and a promise that
// is rejected with nobody waiting. Here each fails an instruction instead.
import { current } from "./current.js";
import { countPromises } from "./node-runtime.js";

/** The real `process.exit`. */
export const exit = process.exit.bind(process);

export function catchAccidents(): void {
  let wasSignalled = false;
  const emit = process.emit.bind(process) as (event: string, ...args: unknown[]) => boolean;
  // A program's own handler of a signal must still be able to end it.
  process.emit = ((event: string, ...args: unknown[]): boolean => {
    wasSignalled ||= event === "exit" || String(event).startsWith("SIG");
    return emit(event, ...args);
  }) as typeof process.emit;
  process.exit = (code): never => {
    if (wasSignalled) {
      exit(code);
    }
    throw new Error(`prevented system exit with exit code ${code ?? process.exitCode ?? 0}`);
  };
  process.abort = (): never => {
    throw new Error("prevented an abort of the process");
  };
  for (const event of ["uncaughtException", "unhandledRejection"]) {
    process.on(event, (error: unknown) => {
      // A program with a handler of its own has decided what these mean.
      if (process.listenerCount(event) === 1) {
        console.error(`slimwire: ${event}:`, error);
        current()?.blame(error);
      }
    });
  }
  countPromises();
}
