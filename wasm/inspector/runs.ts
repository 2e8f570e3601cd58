// The files that `slimwire tap --record` writes, sorted into runs.
import type { Source } from "./capture.js";

/** Such as `1766599200-4711-1.client.bin`. A tap's log has no number of a conversation. */
const PART = /^(.*)\.(client\.bin|server\.bin|times\.txt|prints\.txt)$/;

export interface Run {
  name: string;
  files: File[];
}

export const isLog = ({ name }: { name: string }): boolean => /^\d+-\d+\.log$/.test(name);
export const isPrints = ({ name }: Source): boolean => name.endsWith(".prints.txt");

/** The latest first. There are none unless the files are more than one pair. */
export function runsAmong(files: File[]): Run[] {
  const runs = new Map<string, Run>();
  for (const file of files) {
    const name = PART.exec(file.name)?.[1];
    if (name !== undefined) {
      runs.set(name, { name, files: [...(runs.get(name)?.files ?? []), file] });
    }
  }
  for (const run of runs.values()) {
    run.files.push(...files.filter((file) => file.name === run.name.replace(/-\d+$/, ".log")));
  }
  const sorted = [...runs.values()].sort((one, other) =>
    other.name.localeCompare(one.name, "en", { numeric: true }),
  );
  return files.length > 2 ? sorted : [];
}

/** Its time, if its name starts with one. */
export function labelOf({ name }: Run): string {
  const seconds = /^(\d{10})-/.exec(name)?.[1];
  return seconds ? `${new Date(1000 * Number(seconds)).toLocaleString()} (${name})` : name;
}

/** The files that were dropped, and those directly in a folder that was. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const loose = [...files];
  const folders = [...items]
    .map((item) => item.webkitGetAsEntry())
    .filter((entry): entry is FileSystemDirectoryEntry => entry?.isDirectory === true);
  const found = loose.filter((file) => !folders.some((folder) => folder.name === file.name));
  for (const folder of folders) {
    const reader = folder.createReader();
    const next = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let entries = await next(); entries.length > 0; entries = await next()) {
      for (const entry of entries.filter((each): each is FileSystemFileEntry => each.isFile)) {
        found.push(await new Promise((resolve, reject) => entry.file(resolve, reject)));
      }
    }
  }
  return found;
}

export function textOf({ content }: Source): string {
  return typeof content === "string" ? content : new TextDecoder().decode(content);
}

/** By `BATCH CALL`, where the call is 0 if the run was not recorded with `--step`. */
export function printsIn(source?: Source): Map<string, string[]> {
  const prints = new Map<string, string[]>();
  for (const line of source ? textOf(source).split("\n").slice(1) : []) {
    const [, place, text = ""] = /^(\d+ \d+) (.*)/s.exec(line) ?? [];
    if (place) {
      prints.set(place, prints.get(place) ?? []);
      prints.get(place)?.push(text);
    }
  }
  return prints;
}
