// Node cannot move its own standard output aside, so a fixture's child process that inherits it
// would print into the protocol. Here the server is itself a child: the protocol reaches it on a
// channel of its own, and all that it and its children print is tunnelled.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Socket } from "node:net";
import type { Duplex } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { core } from "./engine.js";
import { writeError } from "./tunnel.js";

const CHANNEL = 3;
const MARK = "SLIMWIRE_SUPERVISED";
/** A fixture's child process may hold the pipes open long after the server has gone. */
const DRAIN_MILLISECONDS = 200;

/** The protocol's channel, if this process is the supervised server. */
export function takeChannel(): Duplex | undefined {
  if (!process.env[MARK]) {
    return undefined;
  }
  delete process.env[MARK];
  return new Socket({ fd: CHANNEL, allowHalfOpen: true });
}

/** Runs this program again as the server, and gives its exit status. */
export async function supervise(): Promise<number> {
  const server = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    // On Windows, a pending read of a plain pipe would block each write to it.
    stdio: ["ignore", "pipe", "pipe", "overlapped"],
    env: { ...process.env, [MARK]: "1" },
  });
  const channel = server.stdio[CHANNEL] as Duplex;
  // If the channel breaks, the server's exit explains why.
  channel.on("error", () => {});
  process.stdout.on("error", () => channel.destroy());
  process.stdin.pipe(channel).pipe(process.stdout);

  const tunnel = new core.Tunnel();
  server.stdout?.on("data", (printed: Buffer) => writeError(tunnel.write_output(printed)));
  server.stderr?.on("data", (printed: Buffer) => writeError(tunnel.write_error(printed)));
  for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"] as const) {
    process.on(signal, () => server.kill(signal));
  }

  const closed = once(server, "close");
  const [status, signal] = (await once(server, "exit")) as [number | null, string | null];
  await Promise.race([closed, setTimeout(DRAIN_MILLISECONDS)]);
  if (signal) {
    writeError(tunnel.write_error(Buffer.from(`slimwire: the server was ended by ${signal}\n`)));
  }
  writeError(tunnel.end_line());
  await new Promise((flushed) => process.stdout.write("", flushed));
  return status ?? 2;
}
