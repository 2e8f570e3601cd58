// The files that an import table names.
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Loaded } from "./classes.js";

/** In the order of preference. A name may also have its own. */
const EXTENSIONS = [".tsx", ".ts", ".mts", ".cts", ".js", ".mjs", ".cjs", ""];

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // FitNesse puts its jar on the path, and a file is no folder.
    return false;
  }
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

/** An error of the file's own is thrown. */
export async function loadFile(paths: readonly string[], name: string): Promise<Loaded> {
  const files = paths
    .flatMap((path) => EXTENSIONS.map((end) => resolve(path, name + end)))
    .filter(isFile);
  for (const file of files) {
    const exports = await exportsOf(file);
    if (exports) {
      return { exports };
    }
  }
  const cure = "use a Node that runs it, or name a loader in NODE_OPTIONS, such as --import tsx";
  const refusal = files[0]
    ? `Cannot run ${files[0]}: ${cure}`
    : `File not found: ${name}. It was sought under ${paths.join(", ") || "no !path"}`;
  return { refusal };
}
