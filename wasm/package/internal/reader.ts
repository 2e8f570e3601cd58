import { decodeText } from "#platform";
import { SlimwireError } from "../errors.js";
import type { DecodeOptions, Item, Message, Protocol } from "../types.js";
import { core, memory } from "./core.js";

/** A message, and where it and its payload lie in the stream. */
export type Take = (message: Message, start: number, offset: number, size: number) => void;

/**
 * Input is copied in pieces, so that the module needs only as much memory as the largest message.
 * The size is no multiple of a page, since some processors copy such pieces 15 times slower.
 */
const PIECE = 250_000;
const TEXT = -1;

/** The `RecordView` of `decoder.rs`. */
interface RecordView {
  start: number;
  offset: number;
  size: number;
  textAt: number;
  textSize: number;
  tokensAt: number;
  tokenCount: number;
  warningCount: number;
}

function recordViewAt(address: number): RecordView {
  const fields = new Float64Array(memory.buffer, address >>> 0, 8);
  return {
    start: fields[0] as number,
    offset: fields[1] as number,
    size: fields[2] as number,
    textAt: fields[3] as number,
    textSize: fields[4] as number,
    tokensAt: fields[5] as number,
    tokenCount: fields[6] as number,
    warningCount: fields[7] as number,
  };
}

function treeOf(text: string, tape: Int32Array): Item[] {
  let at = 0;
  const list = (count: number): Item[] => {
    const items = new Array<Item>(count);
    for (let index = 0; index < count; index++) {
      at += 4;
      const inner = tape[at + 2] as number;
      items[index] =
        inner === TEXT ? text.substring(tape[at] as number, tape[at + 1]) : list(inner);
    }
    return items;
  };
  return list(tape[2] as number);
}

/** Owns a decoder in the module, and frees it at the end of input or at an error. */
export class Reader {
  protocol: Protocol | undefined;
  #inner: core.Decoder | undefined;
  #failure: Error | undefined;
  readonly #options: DecodeOptions;

  constructor(options: DecodeOptions) {
    const capped = (limit?: number): number | undefined => limit && Math.min(limit, 2 ** 31 - 1);
    this.#options = options;
    this.#inner = new core.Decoder(
      options.protocol,
      options.dialect ?? "utf16",
      capped(options.maxMessage),
      capped(options.maxDepth),
    );
  }

  /** Reads `bytes`, which are the last if `ends`. */
  read(bytes: Uint8Array, ends: boolean, take: Take): void {
    const inner = this.#inner;
    if (!inner) {
      throw this.#failure ?? new SlimwireError("expected no input after the end", "OutOfOrder");
    }
    let at = 0;
    try {
      do {
        inner.push(bytes.subarray(at, at + PIECE));
        at += PIECE;
        if (ends && at >= bytes.length) {
          inner.end();
        }
        this.#drain(inner, take);
      } while (at < bytes.length);
    } catch (error) {
      this.#failure = this.#explained(inner, error, bytes.subarray(at, at + 16 * PIECE));
      ends = true;
      throw this.#failure;
    } finally {
      this.protocol ??= inner.protocol() as Protocol | undefined;
      if (ends) {
        this.close();
      }
    }
  }

  close(): void {
    this.#inner?.free();
    this.#inner = undefined;
  }

  /** The decoder repeats its error, and once it has what follows it can tell the cause better. */
  #explained(inner: core.Decoder, error: unknown, following: Uint8Array): Error {
    try {
      inner.push(following);
      inner.advance();
    } catch (sharper) {
      return sharper as Error;
    }
    return error as Error;
  }

  #drain(inner: core.Decoder, take: Take): void {
    for (let address = inner.advance(); address !== 0; address = inner.advance()) {
      const view = recordViewAt(address);
      const text = decodeText(new Uint8Array(memory.buffer, view.textAt, view.textSize));
      const message =
        view.tokenCount > 0
          ? treeOf(text, new Int32Array(memory.buffer, view.tokensAt, 4 * view.tokenCount))
          : (JSON.parse(text) as Message);
      if (view.warningCount > 0) {
        for (const warning of inner.warnings()) {
          this.#options.onWarning?.(warning);
        }
      }
      take(message, view.start, view.offset, view.size);
    }
  }
}
