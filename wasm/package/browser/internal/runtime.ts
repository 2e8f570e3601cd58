import engine from "#engine-binary";
import type { Runtime } from "../../server/internal/runtime.js";

export const runtime: Runtime = {
  engine,
  // A timer would take a second in a tab that is in the background.
  afterTurn: (value) => Promise.resolve(value),
  promiseCount: () => 0,
  // Nothing in a page can stop code that never yields.
  runLimited: (work) => work(),
  evaluate() {
    throw new Error("expressions are not evaluated in a browser");
  },
  isError: (thrown) => thrown instanceof Error,
  newStorage: () => undefined,
};
