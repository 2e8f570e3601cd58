// `slimwire-js`, which takes the place of slimjs.
import { delimiter } from "node:path";
import { exit } from "./accidents.js";
import { optionsOf, splitOffPath } from "./launch.js";
import { start } from "./listen.js";
import { supervise, takeChannel } from "./supervisor.js";

const USAGE = `Serves fixtures that were written for slimjs. On a page:

    !define COMMAND_PATTERN {slimwire-js %p}

Usage: slimwire-js PATHS [-v] [-s SECONDS] [-d] [--bind ADDRESS] [--line-end lf|crlf] [PORT]

PATHS are the folders in which an import table's files are sought, with "${delimiter}" between them.
Port 1, the default, is standard input and output.`;

export async function main(): Promise<never> {
  const words = process.argv.slice(2);
  if (words.length === 0 || ["-h", "--help"].includes(words[0] ?? "")) {
    console.log(USAGE);
    exit(words.length === 0 ? 2 : 0);
  }
  const { path = "", args } = splitOffPath(words);
  const channel = takeChannel();
  // A debugger attaches to this process, so then the fixtures stay in it.
  const isDebugged = [...process.execArgv, process.env.NODE_OPTIONS].join().includes("--inspect");
  if (!channel && optionsOf(args)?.isStdio && !isDebugged) {
    exit(await supervise());
  }
  const paths = path.split(delimiter).filter(Boolean);
  return exit(await start({}, { args, habits: "slimjs", paths }, channel));
}
