// Port 1: all that is printed goes to standard error, after FitNesse's prefixes.
import { writeSync } from "node:fs";
import { Readable } from "node:stream";
import { core } from "./engine.js";

/** At once, so that nothing is lost when the process ends. */
export function writeError(bytes: Uint8Array): void {
  let rest = bytes;
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(2, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") {
        return;
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function divert(stream: NodeJS.WriteStream, prefixed: (printed: Uint8Array) => Uint8Array): void {
  stream.write = (chunk: Uint8Array | string, ...rest: unknown[]): boolean => {
    const encoding = typeof rest[0] === "string" ? (rest[0] as BufferEncoding) : "utf8";
    writeError(prefixed(typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk));
    const done = rest.at(-1);
    if (typeof done === "function") {
      process.nextTick(done);
    }
    return true;
  };
}

/** From now on standard input reads as empty, and both output streams are tunnelled. */
export function tunnelStandardStreams(): void {
  const tunnel = new core.Tunnel();
  Object.defineProperty(process, "stdin", { value: Readable.from([]) });
  divert(process.stdout, (printed) => tunnel.write_output(printed));
  divert(process.stderr, (printed) => tunnel.write_error(printed));
  process.on("exit", () => writeError(tunnel.end_line()));
}
