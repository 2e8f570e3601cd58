// During a run, what the page prints also goes to FitNesse's log.
import { current } from "../../server/internal/current.js";

const METHODS = ["debug", "log", "info", "warn", "error"] as const;
type Method = (typeof METHODS)[number];
type Print = (...values: unknown[]) => void;

function isData(value: unknown): boolean {
  return typeof value === "object" && !(value instanceof Node);
}

function textOf(value: unknown): string {
  try {
    if (value instanceof Error) {
      return value.stack ?? String(value);
    }
    return isData(value) ? JSON.stringify(value) : String(value);
  } catch {
    // The value is circular, or its own code has thrown.
    return Object.prototype.toString.call(value);
  }
}

/** An error that nobody catches fails an instruction, as in Node. Gives the function that ends this. */
export function tunnelConsole(print: (text: string, isError: boolean) => void): () => void {
  const originals: Record<Method, Print> = { ...console };
  for (const method of METHODS) {
    console[method] = (...values: unknown[]): void => {
      print(values.map(textOf).join(" "), method === "warn" || method === "error");
      originals[method](...values);
    };
  }
  const blame = (error: unknown): void => {
    print(`Uncaught ${textOf(error)}`, true);
    current()?.blame(error);
  };
  const listening = new AbortController();
  const options = { signal: listening.signal };
  const onError = (event: ErrorEvent): void => {
    // A notice such as that of a ResizeObserver has no error.
    if (event.error) {
      blame(event.error);
    }
  };
  addEventListener("error", onError, options);
  addEventListener("unhandledrejection", (event) => blame(event.reason), options);
  return () => {
    listening.abort();
    for (const method of METHODS) {
      console[method] = originals[method];
    }
  };
}
