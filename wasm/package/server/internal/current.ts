// Which conversation the running code belongs to.
import { runtime } from "#runtime";
import type { Argument } from "../types.js";

export interface SymbolTable {
  get(name: string): Argument | undefined;
  set(name: string, value: unknown): void;
}

export interface Current {
  readonly symbols: SymbolTable;
  /** Takes an error that no instruction threw. */
  blame(error: unknown): void;
}

/** Following asynchronous code slows every promise, so only `-d` pays for it. */
const storage = runtime.newStorage<Current>();
let latest: Current | undefined;

export function runAs<T>(conversation: Current, isOneOfMany: boolean, work: () => T): T {
  latest = conversation;
  return isOneOfMany && storage ? storage.run(conversation, work) : work();
}

export function current(): Current | undefined {
  return storage?.getStore() ?? latest;
}

export function currentSymbols(): SymbolTable {
  const conversation = current();
  if (!conversation) {
    throw new Error("symbols exist only while an instruction runs");
  }
  return conversation.symbols;
}
