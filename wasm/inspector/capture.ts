// One file or pasted text, decoded.
import { type Dialect, type Message, type Protocol, SlimwireError } from "../package/index.js";
import { asUtf8 } from "../package/internal/core.js";
import { Reader } from "../package/internal/reader.js";

export interface Source {
  name: string;
  content: Uint8Array | string;
}

export interface Located {
  capture: Capture;
  message: Message;
  start: number;
  offset: number;
  size: number;
}

export interface Capture {
  name: string;
  bytes: Uint8Array;
  dialect: Dialect;
  protocol?: Protocol;
  messages: Located[];
  warnings: string[];
  fault?: SlimwireError;
}

const PIECE = 1 << 20;

export function* read({ name, content }: Source, dialect: Dialect): Generator<void, Capture> {
  const capture: Capture = { name, bytes: asUtf8(content), dialect, messages: [], warnings: [] };
  const reader = new Reader({ dialect, onWarning: (warning) => capture.warnings.push(warning) });
  try {
    for (let at = 0; at < capture.bytes.length; at += PIECE) {
      const ends = at + PIECE >= capture.bytes.length;
      reader.read(capture.bytes.subarray(at, at + PIECE), ends, (message, start, offset, size) =>
        capture.messages.push({ capture, message, start, offset, size }),
      );
      yield;
    }
  } catch (error) {
    if (!(error instanceof SlimwireError)) {
      throw error;
    }
    capture.fault = error;
  }
  if (capture.messages.length === 0 && !capture.fault) {
    capture.warnings.push("it is empty");
  }
  reader.close();
  capture.protocol = reader.protocol;
  return capture;
}
