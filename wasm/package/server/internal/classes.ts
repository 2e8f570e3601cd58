// Where classes are found: among those that `serve` was given, and in the files that pages import.
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Fixtures } from "../types.js";
import type { Outcome } from "./requests.js";

export type Class = new (...args: unknown[]) => object;

/** In the order of preference. A name may also have its own. */
const EXTENSIONS = [".tsx", ".ts", ".mts", ".cts", ".js", ".mjs", ".cjs", ""];

function flattened(fixtures: Fixtures, prefix = ""): [string, Class][] {
  return Object.entries(fixtures).flatMap(([name, entry]): [string, Class][] => {
    if (typeof entry === "function") {
      return [[prefix + name, entry as Class]];
    }
    return typeof entry === "object" && entry ? flattened(entry, `${prefix}${name}.`) : [];
  });
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // FitNesse puts its jar on the path, and a file is no folder.
    return false;
  }
}

function memberOf(owner: unknown, name: string): unknown {
  return Object(owner) === owner && Object.hasOwn(owner as object, name)
    ? Reflect.get(owner as object, name)
    : undefined;
}

/** The file's exports, or nothing if neither the runtime nor a loader knows its kind. */
async function exportsOf(file: string): Promise<unknown> {
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    const { code, message } = Object(error) as NodeJS.ErrnoException;
    if (code !== "ERR_UNKNOWN_FILE_EXTENSION" || !message.endsWith(file)) {
      throw error;
    }
  }
  // A loader may have hooked only `require`.
  const require = createRequire(file);
  return ".ts" in require.extensions ? (require(file) as unknown) : undefined;
}

export class Classes {
  readonly #given: ReadonlyMap<string, Class>;
  readonly #paths: readonly string[];
  readonly #modules = new Set<unknown>();

  constructor(fixtures: Fixtures, paths: readonly string[]) {
    this.#given = new Map(flattened(fixtures));
    this.#paths = paths;
  }

  get(name: string): Class | undefined {
    return this.#given.get(name) ?? this.#imported(name);
  }

  /** An error of the file's own is thrown. */
  async load(name: string): Promise<Outcome> {
    const places = this.#paths.flatMap((path) =>
      EXTENSIONS.map((end) => resolve(path, name + end)),
    );
    const files = places.filter(isFile);
    for (const file of files) {
      const loaded = await exportsOf(file);
      if (loaded) {
        this.#keep(loaded);
        return { kind: "void" };
      }
    }
    const cure = "use a Node that runs it, or name a loader in NODE_OPTIONS, such as --import tsx";
    const message = files[0]
      ? `Cannot run ${files[0]}: ${cure}`
      : `File not found: ${name}. It was sought under ${this.#paths.join(", ") || "no !path"}`;
    return { kind: "failure", message };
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
