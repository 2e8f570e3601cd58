// A server's `main`: reads FitNesse's command line, opens the connection, and serves.
import { type Socket, createServer } from "node:net";
import type { Duplex, Writable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { SlimwireError } from "../../errors.js";
import type { Fixtures, ServeOptions } from "../types.js";
import { catchAccidents } from "./accidents.js";
import { Classes } from "./classes.js";
import { type Send, converse } from "./conversation.js";
import { core } from "./engine.js";
import { loadFile } from "./files.js";
import { adopt } from "./habits.js";
import { splitOffPath } from "./launch.js";
import type { Settings } from "./session.js";
import { tunnelStandardStreams, writeError } from "./tunnel.js";

/**
 * FitNesse reads standard error on another thread, and stops reading once the server has exited.
 */
const TIME_TO_READ_MILLISECONDS = 250;

/** Explains a failure, and gives its exit status. */
function report(error: unknown): number {
  const isPeersFault = error instanceof SlimwireError;
  const reason = error instanceof Error ? error.message : String(error);
  console.error(`slimwire: ${isPeersFault ? "the peer's input is not Slim " : ""}${reason}`);
  return isPeersFault ? 1 : 2;
}

/** Says why the server does not start, so that FitNesse puts it on the page. */
async function refuseToStart(reason: string, args: readonly string[]): Promise<number> {
  const isWatched = process.stderr.isTTY;
  const prefix = isWatched ? "" : core.error_prefix(args.at(-1) ?? "");
  writeError(Buffer.from(`${prefix}slimwire: ${reason}\n`));
  await setTimeout(isWatched ? 0 : TIME_TO_READ_MILLISECONDS);
  return 2;
}

/** Node prints the address to attach to. `--inspect-port` chooses another port than 9229. */
async function waitForDebugger(args: readonly string[]): Promise<void> {
  const inspector = await import("node:inspector");
  const prefix = core.error_prefix(args.at(-1) ?? "");
  writeError(Buffer.from(`${prefix}slimwire: process ${process.pid} waits for a debugger\n`));
  if (!inspector.url()) {
    inspector.open(process.debugPort, "127.0.0.1");
  }
  inspector.waitForDebugger();
}

function senderTo(stream: Writable): Send {
  const write = stream.write.bind(stream);
  // The write's callback gets the same error.
  stream.on("error", () => {});
  return (bytes) =>
    new Promise((resolve, reject) => write(bytes, (error) => (error ? reject(error) : resolve())));
}

function converseOverStdio(settings: Settings, channel: Duplex | undefined): Promise<void> {
  if (channel) {
    return converse(settings, channel, senderTo(channel));
  }
  const input = process.stdin;
  const send = senderTo(process.stdout);
  tunnelStandardStreams();
  return converse(settings, input, send);
}

function addressText(bytes: Uint8Array): string {
  const hex = Buffer.from(bytes).toString("hex");
  return bytes.length === 4 ? bytes.join(".") : hex.replace(/(.{4})(?!$)/g, "$1:");
}

function converseOverTcp(settings: Settings, port: number, address: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket: Socket) => {
      const ended = converse(settings, socket, senderTo(socket)).finally(() => socket.destroy());
      if (settings.daemon) {
        ended.catch(report);
      } else {
        server.close();
        ended.then(resolve, reject);
      }
    });
    server.on("error", (error) => {
      const cure = "end what uses it, or choose another SLIM_PORT";
      reject(new Error(`cannot listen on port ${port} of ${address}: ${error.message}; ${cure}`));
    });
    server.listen(port, address);
  });
}

/** Someone who switches from slimjs may keep its `%p`, which this server does not take. */
function hintAtStrayPath(args: readonly string[]): string {
  const isStray = splitOffPath(args).path !== undefined && args.length > 1;
  const cure = "drop it from COMMAND_PATTERN, or for slimjs's fixtures use {slimwire-js %p}";
  return isStray ? `. If that is %p, ${cure}` : "";
}

/** Serves, and gives the exit status. A supervisor's `channel` stands for the standard streams. */
export async function start(
  fixtures: Fixtures,
  given: ServeOptions,
  channel?: Duplex,
): Promise<number> {
  const args = given.args ?? process.argv.slice(2);
  let options;
  try {
    options = core.parse_options([...args]);
  } catch (usage) {
    return refuseToStart(String(usage) + hintAtStrayPath(args), args);
  }
  const settings: Settings = {
    host: {
      classes: new Classes(fixtures, (name) => loadFile(given.paths ?? [], name)),
      habits: adopt(given.habits ?? "java"),
      around: given.around,
    },
    loadsFiles: given.paths !== undefined,
    verbose: options.verbose,
    daemon: options.daemon,
    expressions: given.expressions ?? false,
    crlf: options.crlf ?? process.platform === "win32",
    timeLimit: options.timeLimit,
  };
  if (options.waitsForDebugger) {
    await waitForDebugger(args);
  }
  catchAccidents();
  try {
    await (options.isStdio
      ? converseOverStdio(settings, channel)
      : converseOverTcp(settings, options.port, addressText(options.address)));
    return 0;
  } catch (error) {
    return report(error);
  }
}
