// What the engine asks for, and what it is told.
import type { Nodes } from "../../internal/forms.js";
import type { Argument } from "../types.js";
import type { core } from "./engine.js";

export type Request =
  | { kind: "construct"; className: string; args: Argument[] }
  | { kind: "invoke"; object: object; method: string; args: Argument[]; purpose: core.Purpose }
  | {
      kind: "invokeStatic";
      className: string;
      method: string;
      args: Argument[];
      purpose: core.Purpose;
    }
  | { kind: "systemUnderTest" | "describe" | "listMethods"; object: object }
  | { kind: "evaluate"; source: string }
  | { kind: "load"; path: string }
  | { kind: "matchPattern"; pattern: string; text: string };

/** What the engine says with no need of an answer. */
export type Notice = { kind: "release"; handle: number } | { kind: "trace"; line: string };

export type Outcome =
  | { kind: "text"; text: string }
  | { kind: "nodes"; nodes: Nodes }
  | { kind: "object"; object: object }
  | { kind: "notFound"; className: string }
  /** A deliberate failure, which the page shows as a short message. */
  | { kind: "failure"; message: string }
  /** `classes` has the names of the error and of its classes, with spaces between them. */
  | { kind: "error"; classes: string; message: string; trace: string }
  | { kind: "timedOut"; seconds: number }
  | { kind: "null" | "void" | "noConstructor" };

/** Builds what the module hands over piece by piece. */
export class RequestBuilder implements core.Sink {
  readonly #objects: ReadonlyMap<number, object>;
  #built: Request | Notice | undefined;
  #list: Argument[] = [];
  readonly #outerLists: Argument[][] = [];
  readonly #names: string[] = [];

  constructor(objects: ReadonlyMap<number, object>) {
    this.#objects = objects;
  }

  takeRequest(): Request | Notice | undefined {
    const built = this.#built;
    this.#built = undefined;
    return built;
  }

  takeArguments(): Argument[] {
    const args = this.#list;
    this.#list = [];
    return args;
  }

  text(text: string): void {
    this.#list.push(text);
  }

  nothing(): void {
    this.#list.push(null);
  }

  object(handle: number): void {
    this.#list.push(this.#held(handle));
  }

  openList(): void {
    this.#outerLists.push(this.takeArguments());
  }

  closeList(): void {
    const inner = this.#list;
    this.#list = this.#outerLists.pop() ?? [];
    this.#list.push(inner);
  }

  construct(className: string): void {
    this.#built = { kind: "construct", className, args: this.takeArguments() };
  }

  name(slot: number, name: string): void {
    this.#names[slot] = name;
  }

  invoke(handle: number, methodSlot: number, purpose: core.Purpose): void {
    const object = this.#held(handle);
    const method = this.#names[methodSlot] ?? "";
    this.#built = { kind: "invoke", object, method, args: this.takeArguments(), purpose };
  }

  invokeStatic(className: string, method: string, purpose: core.Purpose): void {
    this.#built = { kind: "invokeStatic", className, method, args: this.takeArguments(), purpose };
  }

  systemUnderTest(handle: number): void {
    this.#built = { kind: "systemUnderTest", object: this.#held(handle) };
  }

  describe(handle: number): void {
    this.#built = { kind: "describe", object: this.#held(handle) };
  }

  listMethods(handle: number): void {
    this.#built = { kind: "listMethods", object: this.#held(handle) };
  }

  evaluate(source: string): void {
    this.#built = { kind: "evaluate", source };
  }

  load(path: string): void {
    this.#built = { kind: "load", path };
  }

  matchPattern(pattern: string, text: string): void {
    this.#built = { kind: "matchPattern", pattern, text };
  }

  release(handle: number): void {
    this.#built = { kind: "release", handle };
  }

  trace(line: string): void {
    this.#built = { kind: "trace", line };
  }

  /** The engine names no handle that it has released. */
  #held(handle: number): object {
    return this.#objects.get(handle) as object;
  }
}
