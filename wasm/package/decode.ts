import { type Diagnosis, SlimwireError } from "./errors.js";
import { asUtf8, bytesOf, core } from "./internal/core.js";
import { Reader } from "./internal/reader.js";
import type { DecodeOptions, Dialect, Message, Protocol } from "./types.js";

function collect(reader: Reader, bytes: Uint8Array, ends: boolean): Message[] {
  const messages: Message[] = [];
  try {
    reader.read(bytes, ends, (message) => messages.push(message));
  } catch (error) {
    if (error instanceof SlimwireError) {
      error.decoded = messages;
    }
    throw error;
  }
  return messages;
}

/**
 * Every message of a whole capture. A byte-order mark, UTF-16, blank lines and lists without a
 * frame are fine.
 */
export function decode(input: Uint8Array | string, options: DecodeOptions = {}): Message[] {
  return collect(new Reader(options), asUtf8(input), true);
}

/** Reads a stream whose chunks are split anywhere. There is nothing to free. */
export class Decoder {
  readonly #reader: Reader;

  constructor(options: DecodeOptions = {}) {
    this.#reader = new Reader(options);
  }

  /** The protocol, once it is known. */
  get protocol(): Protocol | undefined {
    return this.#reader.protocol;
  }

  /** The messages that `chunk` completes. After an error, every call throws it. */
  push(chunk: Uint8Array): Message[] {
    return collect(this.#reader, chunk, false);
  }

  /** The end of input. Gives a last line that has no line end, and throws inside a message. */
  end(): Message[] {
    return collect(this.#reader, new Uint8Array(), true);
  }
}

/**
 * Why the Slim message at the start of `input`, with its length in front, cannot be read. Nothing
 * if it can.
 */
export function diagnose(
  input: Uint8Array | string,
  dialect: Dialect = "utf16",
): Diagnosis | undefined {
  return core.diagnose(bytesOf(input), dialect);
}
