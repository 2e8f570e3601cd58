// Wraps the WebAssembly engine. It maps the engine's handles to objects, and its calls to typed
// requests and outcomes.
import type { Argument } from "../types.js";
import type { SymbolTable } from "./current.js";
import { core } from "./engine.js";
import { kept } from "./outcomes.js";
import { type Outcome, type Request, RequestBuilder } from "./requests.js";

export class Link implements SymbolTable {
  readonly engine = new core.Conversation();
  readonly #objects = new Map<number, object>();
  readonly #builder = new RequestBuilder(this.#objects);
  #lastHandle = 0;

  /** The next request that needs an outcome. Nothing when the reply is ready. */
  next(): Request | undefined {
    for (;;) {
      this.engine.request(this.#builder);
      const next = this.#builder.takeRequest();
      if (next?.kind === "release") {
        this.#objects.delete(next.handle);
      } else if (next?.kind === "trace") {
        console.log(next.line);
      } else {
        return next;
      }
    }
  }

  resolve(outcome: Outcome): void {
    const engine = this.engine;
    switch (outcome.kind) {
      case "text":
        return engine.resolve_text(outcome.text);
      case "void":
        return engine.resolve_void();
      case "null":
        return engine.resolve_null();
      case "nodes":
        return engine.resolve_nodes(outcome.nodes.entries, outcome.nodes.texts);
      case "object":
        return engine.resolve_object(this.#issue(outcome.object));
      case "notFound":
        return engine.resolve_not_found(outcome.className);
      case "noConstructor":
        return engine.resolve_no_constructor();
      case "failure":
        return engine.resolve_failure(outcome.message);
      case "error":
        return engine.resolve_error(outcome.classes, outcome.message, outcome.trace);
      case "timedOut":
        return engine.resolve_timed_out(outcome.seconds);
    }
  }

  get(name: string): Argument | undefined {
    this.engine.symbol(name, this.#builder);
    return this.#builder.takeArguments()[0];
  }

  set(name: string, value: unknown): void {
    const outcome = kept(value);
    if (outcome.kind === "object") {
      this.engine.assign_object(name, this.#issue(outcome.object));
    } else if (outcome.kind === "text") {
      this.engine.assign_text(name, outcome.text);
    } else {
      this.engine.assign_null(name);
    }
  }

  #issue(object: object): number {
    this.#lastHandle = (this.#lastHandle + 1) >>> 0;
    this.#objects.set(this.#lastHandle, object);
    return this.#lastHandle;
  }
}
