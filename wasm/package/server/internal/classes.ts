// Where classes are found: among those that `serve` was given, and in the files that pages import.
import type { Fixtures } from "../types.js";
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

function memberOf(owner: unknown, name: string): unknown {
  return Object(owner) === owner && Object.hasOwn(owner as object, name)
    ? Reflect.get(owner as object, name)
    : undefined;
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

  /** CommonJS has all its exports only under `default`, and there a module may have one class. */
  #keep(loaded: unknown): void {
    const main = memberOf(loaded, "default");
    this.#modules.add(loaded).add(main);
    if (typeof main === "function") {
      this.#modules.add({ [main.name]: main });
    }
  }

  #imported(name: string): Class | undefined {
    const parts = name.split(".");
    for (const loaded of this.#modules) {
      const found = parts.reduce(memberOf, loaded);
      if (typeof found === "function") {
        return found as Class;
      }
    }
    return undefined;
  }
}
