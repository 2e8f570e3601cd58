import { Decoder } from "./decode.js";
import { encode } from "./encode.js";
import { SlimwireError } from "./errors.js";
import type { DecodeOptions, EncodeOptions, Message, MessageInput } from "./types.js";

/** Bytes in, messages out. Every message before a fault is delivered, and then the stream fails. */
export class DecoderStream extends TransformStream<Uint8Array, Message> {
  constructor(options: DecodeOptions = {}) {
    const decoder = new Decoder(options);
    // A stream that fails drops what it has queued, so the error waits in the queue after the
    // messages.
    const pass = (
      read: () => Message[],
      queue: TransformStreamDefaultController<Message | Error>,
    ): void => {
      try {
        for (const message of read()) {
          queue.enqueue(message);
        }
      } catch (error) {
        for (const message of error instanceof SlimwireError ? error.decoded : []) {
          queue.enqueue(message);
        }
        queue.enqueue(error as Error);
      }
    };
    super({
      transform: (chunk, queue) => pass(() => decoder.push(chunk), queue),
      flush: (queue) => pass(() => decoder.end(), queue),
    });
    const queued = this.readable.getReader();
    const source: UnderlyingDefaultSource<Message> = {
      async pull(out) {
        const { done, value } = await queued.read();
        if (done) {
          return out.close();
        }
        if (!(value instanceof Error)) {
          return out.enqueue(value);
        }
        await queued.cancel(value);
        throw value;
      },
      cancel: (reason) => queued.cancel(reason),
    };
    Object.defineProperty(this, "readable", {
      value: new ReadableStream(source, { highWaterMark: 0 }),
    });
  }
}

/** Messages in, bytes out. */
export class EncoderStream extends TransformStream<MessageInput, Uint8Array> {
  constructor(options: EncodeOptions = {}) {
    super({ transform: (message, queue) => queue.enqueue(encode(message, options)) });
  }
}
