// Starting as FitNesse starts a server.
import { writeSync } from "node:fs";
import { type Socket, createServer } from "node:net";
import { Readable, type Writable } from "node:stream";
import { SlimwireError } from "../../errors.js";
import type { Fixtures } from "../index.js";
import { type Settings, converse } from "./conversation.js";
import { core } from "./engine.js";
import { classesOf } from "./host.js";

/** Explains a failure, and gives its exit status. */
function report(error: unknown): number {
  const peersFault = error instanceof SlimwireError;
  console.error(`slimwire: ${peersFault ? "the peer's input is not Slim " : ""}${error instanceof Error ? error.message : String(error)}`);
  return peersFault ? 1 : 2;
}

function senderTo(stream: Writable): (bytes: Uint8Array) => Promise<void> {
  const write = stream.write.bind(stream);
  // The write's callback gets the same error.
  stream.on("error", () => {});
  return (bytes) => new Promise((resolve, reject) => write(bytes, (error) => (error ? reject(error) : resolve())));
}

/** At once, so that nothing is lost when the process ends. */
function writeError(bytes: Uint8Array): void {
  while (bytes.length > 0) {
    try {
      bytes = bytes.subarray(writeSync(2, bytes));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function converseOverStdio(settings: Settings): Promise<void> {
  const [input, send, tunnel] = [process.stdin, senderTo(process.stdout), new core.Tunnel()];
  Object.defineProperty(process, "stdin", { value: Readable.from([]) });
  for (const stream of [process.stdout, process.stderr]) {
    stream.write = (chunk: Uint8Array | string, ...rest: unknown[]): boolean => {
      const encoding = typeof rest[0] === "string" ? (rest[0] as BufferEncoding) : "utf8";
      writeError(tunnel.write(stream === process.stderr, typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk));
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
  }
  process.on("exit", () => writeError(tunnel.end_line()));
  return converse(settings, input, send);
}

function converseOverTcp(settings: Settings, port: number, host: string, daemon: boolean): Promise<void> {
  return new Promise((resolve, reject) => {
    const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket: Socket) => {
      const conversation = converse(settings, socket, senderTo(socket)).finally(() => socket.destroy());
      if (daemon) return void conversation.catch(report);
      server.close();
      conversation.then(resolve, reject);
    });
    server.on("error", (error) => reject(new Error(`cannot listen on port ${port} of ${host}: ${error.message}; end what uses it, or choose another SLIM_PORT`)));
    server.listen(port, host);
  });
}

/** Serves, and gives the exit status. */
export async function start(fixtures: Fixtures, args: readonly string[]): Promise<number> {
  try {
    const [stdio, port, host, verbose, daemon, seconds] = core.parse_options([...args]) as [boolean, number, string, boolean, boolean, number];
    const settings = { classes: new Map(classesOf(fixtures)), verbose, seconds };
    await (stdio ? converseOverStdio(settings) : converseOverTcp(settings, port, host, daemon));
    return 0;
  } catch (error) {
    return report(error);
  }
}
