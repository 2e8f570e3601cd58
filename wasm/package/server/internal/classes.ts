// Where classes are found: among those that `serve` was given, and in the files that pages import.
import { isObject } from "../../internal/forms.js";
import type { Fixtures } from "../types.js";
import { memberOf } from "./members.js";
import type { Outcome } from "./requests.js";

export type Class = new (...args: unknown[]) => object;

export type Loaded = { exports: unknown } | { refusal: string };
type Loader = (name: string) => Promise<Loaded>;

function flattened(fixtures: Fixtures, prefix = ""): [string, Class][] {
  return Object.entries(fixtures).flatMap(([name, entry]): [string, Class][] => {
    if (typeof entry === "function") {
      return [[prefix + name, entry as Class]];
    }
    return typeof entry === "object" && entry ? flattened(entry, `${prefix}${name}.`) : [];
  });
}

function exportOf(owner: unknown, name: string): unknown {
  return isObject(owner) ? memberOf(owner, name) : undefined;
}

export class Classes {
  readonly #given: ReadonlyMap<string, Class>;
  readonly #load?: Loader;
  readonly #modules = new Set<unknown>();

  constructor(fixtures: Fixtures, load?: Loader) {
    this.#given = new Map(flattened(fixtures));
    this.#load = load;
  }

  get(name: string): Class | undefined {
    return this.#given.get(name) ?? this.#imported(name);
  }

  /** An error of the file's own is thrown. */
  async load(name: string): Promise<Outcome> {
    const loaded = await this.#load?.(name);
    if (loaded && "refusal" in loaded) {
      return { kind: "failure", message: loaded.refusal };
    }
    this.#keep(loaded?.exports);
    return { kind: "void" };
  }

  /** A module's default export may be one class, or an object that holds its classes. */
  #keep(loaded: unknown): void {
    const main = exportOf(loaded, "default");
    for (const exported of [loaded, main, exportOf(main, "default")]) {
      this.#modules.add(exported);
      if (typeof exported === "function") {
        this.#modules.add({ [exported.name]: exported });
      }
    }
  }

  #imported(name: string): Class | undefined {
    const parts = name.split(".");
    for (const loaded of this.#modules) {
      const found = parts.reduce(exportOf, loaded);
      if (typeof found === "function") {
        return found as Class;
      }
    }
    return undefined;
  }
}
