import { decodeText } from "#platform";
import { SlimwireError } from "../errors.js";
import type { DecodeOptions, Item, Message, Protocol } from "../types.js";
import { core, guarded, memory } from "./core.js";

/** A message, and where it and its payload lie in the stream. */
export type Take = (message: Message, start: number, offset: number, size: number) => void;

/** Input goes in by pieces, so that the module's memory follows the largest message. */
const PIECE = 1 << 18;
const TEXT = -1;

function treeOf(text: string, tape: Int32Array): Item[] {
  let at = 0;
  const list = (count: number): Item[] => {
    const items = new Array<Item>(count);
    for (let index = 0; index < count; index++) {
      at += 4;
      const inner = tape[at + 2] as number;
      items[index] = inner === TEXT ? text.substring(tape[at] as number, tape[at + 1]) : list(inner);
    }
    return items;
  };
  return list(tape[2] as number);
}

/** Owns a decoder in the module, and frees it at the end of input or at an error. */
export class Reader {
  protocol: Protocol | undefined;
  #inner: core.Decoder | undefined;
  #failure: Error = new SlimwireError("expected no input after the end", "OutOfOrder");
  readonly #options: DecodeOptions;

  constructor(options: DecodeOptions) {
    const capped = (limit?: number): number | undefined => limit && Math.min(limit, 2 ** 31 - 1);
    this.#options = options;
    this.#inner = guarded(() => new core.Decoder(options.protocol, options.dialect ?? "utf16", capped(options.maxMessage), capped(options.maxDepth)));
  }

  /** Reads `bytes`, which are the last if `ends`. */
  read(bytes: Uint8Array, ends: boolean, take: Take): void {
    const inner = this.#inner;
    if (!inner) throw this.#failure;
    let at = 0;
    try {
      do {
        inner.push(bytes.subarray(at, (at += PIECE)));
        if (ends && at >= bytes.length) inner.end();
        guarded(() => this.#drain(inner, take));
      } while (at < bytes.length);
    } catch (error) {
      this.#failure = this.#explained(inner, error, bytes.subarray(at, at + 16 * PIECE));
      ends = true;
      throw this.#failure;
    } finally {
      this.protocol ??= inner.protocol() as Protocol | undefined;
      if (ends) this.close();
    }
  }

  close(): void {
    this.#inner?.free();
    this.#inner = undefined;
  }

  /** The decoder repeats its error, and with what follows in hand it can tell the cause better. */
  #explained(inner: core.Decoder, error: unknown, following: Uint8Array): Error {
    try {
      inner.push(following);
      guarded(() => inner.advance());
    } catch (sharper) {
      return sharper as Error;
    }
    return error as Error;
  }

  #drain(inner: core.Decoder, take: Take): void {
    for (let view; (view = inner.advance() >>> 0); ) {
      const [start = 0, offset = 0, size = 0, textAt, textSize, tokensAt, tokens = 0, warnings] = new Float64Array(memory.buffer, view, 8);
      const text = decodeText(new Uint8Array(memory.buffer, textAt, textSize));
      const message = tokens ? treeOf(text, new Int32Array(memory.buffer, tokensAt, 4 * tokens)) : (JSON.parse(text) as Message);
      if (warnings) for (const warning of inner.warnings()) this.#options.onWarning?.(warning);
      take(message, start, offset, size);
    }
  }
}
