// What the host needs of its runtime. `#runtime` is Node's or the browser's.

/** Follows asynchronous code, as Node's `AsyncLocalStorage` does. */
export interface Storage<T> {
  run<R>(store: T, work: () => R): R;
  getStore(): T | undefined;
}

export interface Runtime {
  /** The engine's WebAssembly. */
  engine: BufferSource;
  /** Resolves once a rejected promise that nobody waits for would have been noticed. */
  afterTurn<T>(value: T): Promise<T>;
  /** A number that changes whenever a promise is made, where that can be told. */
  promiseCount(): number;
  /** Runs `work`, or gives `otherwise` if it had to be stopped. */
  runLimited<T>(work: () => T, milliseconds: number, otherwise: T): T;
  evaluate(source: string, globals: Record<string, unknown>): unknown;
  isError(thrown: unknown): thrown is Error;
  newStorage<T>(): Storage<T> | undefined;
}
