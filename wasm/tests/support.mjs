import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const root = resolve(import.meta.dirname, "../..");

export const jsonLines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** The real Slim captures, each with what FitNesse reads from it: ours, and those of ../shared. */
const captureFolder = join(root, "../shared/slim/captures");
export const captures = [join(root, "tests/captures"), captureFolder]
  .filter((folder) => existsSync(folder))
  .flatMap((folder) => readdirSync(folder).map((name) => ({ name, path: join(folder, name) })))
  .filter(({ name }) => name.endsWith(".bin"))
  .map(({ name, path }) => ({
    name,
    path,
    expected: jsonLines(readFileSync(path.replace(/bin$/, "jsonl"), "utf8")),
  }));
export const needsCaptures = {
  skip: !existsSync(captureFolder) && "SKIPPED: ../shared is not beside this checkout",
};

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "slimwire-"));
  after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A project outside the checkout, with the packed tarball installed. */
export function consumer() {
  const [folder, tarballs] = [scratchFolder(), join(root, "target/dist/npm")];
  writeFileSync(join(folder, "package.json"), '{"type":"module"}');
  writeFileSync(join(folder, "entry.js"), 'export * from "slimwire";');
  execFileSync(
    "npm",
    ["install", "--silent", "--offline", "--no-audit", join(tarballs, readdirSync(tarballs)[0])],
    { cwd: folder },
  );
  return folder;
}

export async function browser() {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  const started = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic"],
  });
  after(() => started.close());
  return started;
}
