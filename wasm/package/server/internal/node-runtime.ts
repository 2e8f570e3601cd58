import engine from "#engine-binary";
import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate } from "node:timers/promises";
import { types } from "node:util";
import { promiseHooks } from "node:v8";
import { Script, createContext, runInNewContext } from "node:vm";
import type { Runtime } from "./runtime.js";

const callWork = new Script("work()");
let context: { work?: () => unknown } | undefined;
let promisesMade = 0;

export function countPromises(): void {
  promiseHooks.onInit(() => {
    promisesMade = (promisesMade + 1) | 0;
  });
}

export const runtime: Runtime = {
  engine,
  afterTurn: (value) => setImmediate(value),
  promiseCount: () => promisesMade,
  runLimited<T>(work: () => T, timeout: number, otherwise: T): T {
    context ??= createContext({});
    context.work = work;
    try {
      return callWork.runInContext(context, { timeout }) as T;
    } catch (error) {
      if ((error as { code?: string } | null)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT") {
        return otherwise;
      }
      throw error;
    }
  },
  evaluate: (source, globals) => runInNewContext(source, globals) as unknown,
  isError: (thrown) => thrown instanceof Error || types.isNativeError(thrown),
  newStorage: () => new AsyncLocalStorage(),
};
