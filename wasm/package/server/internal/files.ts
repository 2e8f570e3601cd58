// The files that an import table names.
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { extname, resolve } from "node:path";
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

const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);
const codeOf = (error: unknown): string => (Object(error) as NodeJS.ErrnoException).code ?? "";

/** As in slimjs, `require` loads what it can, so that its hooks apply and `module.parent` is set. */
async function exportsOf(file: string): Promise<unknown> {
  const require = createRequire(resolve(file, "../slimwire"));
  const isHooked = extname(file) in require.extensions;
  if (isHooked || !(isTypeScript(file) || file.endsWith(".mjs"))) {
    try {
      return require(file) as unknown;
    } catch (error) {
      if (!["ERR_REQUIRE_ESM", "ERR_REQUIRE_ASYNC_MODULE"].includes(codeOf(error))) {
        throw error;
      }
    }
  }
  return import(pathToFileURL(file).href);
}

/** An error of the file's own is thrown. */
export async function loadFile(paths: readonly string[], name: string): Promise<Loaded> {
  const files = paths
    .flatMap((path) => EXTENSIONS.map((end) => resolve(path, name + end)))
    .filter(isFile);
  for (const [index, file] of files.entries()) {
    try {
      return { exports: await exportsOf(file) };
    } catch (error) {
      if (codeOf(error) === "ERR_UNKNOWN_FILE_EXTENSION" && isTypeScript(file)) {
        continue;
      }
      const compiled = files.slice(index).find((other) => !isTypeScript(other));
      if (!isTypeScript(file) || !compiled) {
        throw error;
      }
      console.error(`slimwire: ${file} did not load, so ${compiled} is used: ${String(error)}`);
    }
  }
  const cure = "use a Node that runs it, or name a loader in NODE_OPTIONS, such as --import tsx";
  const refusal = files[0]
    ? `Cannot run ${files[0]}: ${cure}`
    : `File not found: ${name}. It was sought under ${paths.join(", ") || "no !path"}`;
  return { refusal };
}
