import { Client, type Event, initSync } from "#swank";
import binary from "#swank-binary";
import { decode } from "./decode.js";
import { encode } from "./encode.js";
import type { SwankValue, TextFrame } from "./types.js";

initSync({ module: binary });

/** How a call has ended. A value that cannot be read, such as `#<…>`, is raw. */
export type SwankResult = { ok: true; value: SwankValue } | { ok: false; reason: SwankValue };

/** Where a client's frames go, and who hears what the server sends unasked. */
export interface SwankHandlers {
  /** Writes to the socket. */
  send(bytes: Uint8Array): void;
  onOutput?(text: string): void;
  /** Any other message, such as `(:debug …)`. What would block the server has been answered. */
  onMessage?(message: TextFrame): void;
}

/** The editor's side of a Swank conversation. It does no I/O: `feed` it what the socket gives. */
export class SwankClient {
  readonly #client = new Client();
  readonly #handlers: SwankHandlers;
  readonly #waiting = new Map<number, (result: SwankResult) => void>();
  /** Ends `start`. */
  #started?: (result: SwankResult) => void;

  constructor(handlers: SwankHandlers) {
    this.#handlers = handlers;
  }

  /** The package that calls are read in. */
  get package(): string {
    return this.#client.package_name();
  }

  /** The level at which the debugger waits, or 0. */
  get debuggerLevel(): number {
    return this.#client.debugger_level();
  }

  /** Learns what the server is like, and has it make a REPL. Await it before any other call. */
  start(): Promise<SwankResult> {
    this.#client.start();
    return new Promise((resolve) => {
      this.#started = resolve;
      this.#flush();
    });
  }

  /** Evaluates `code` in a new thread, and gives its printed value. */
  interactiveEval(code: string): Promise<SwankResult> {
    return this.#await(this.#client.interactive_eval(code));
  }

  /** Evaluates `code` in the REPL. Its value arrives as output. */
  listenerEval(code: string): Promise<SwankResult> {
    return this.#await(this.#client.listener_eval(code));
  }

  /** Any call, in a new thread: `form` is such as `(swank:connection-info)`. */
  call(form: string): Promise<SwankResult> {
    return this.#await(this.#client.call(form));
  }

  /** Takes the restart with this number, from 0. Throws outside the debugger. */
  invokeNthRestart(number: number): Promise<SwankResult> {
    return this.#await(this.#client.invoke_nth_restart(number));
  }

  /** Leaves every level of the debugger. Throws outside it. */
  throwToToplevel(): Promise<SwankResult> {
    return this.#await(this.#client.throw_to_toplevel());
  }

  /** Sends a `.slime-secret` as `text`, or an answer such as `(:emacs-return-string …)`. */
  send(message: { text: string } | { value: SwankValue }): void {
    this.#handlers.send(encode(message, { protocol: "swank" }));
  }

  /** Takes bytes from the socket, however they are split. */
  feed(chunk: Uint8Array): void {
    const events = this.#client.feed(chunk);
    this.#flush();
    for (const event of events) {
      this.#handle(event);
      event.free();
    }
  }

  /** Says that the socket has closed. Each call that waits ends without a value. */
  end(): void {
    for (const settle of [...this.#waiting.values(), this.#started]) {
      settle?.({ ok: false, reason: "the connection has closed" });
    }
    this.#waiting.clear();
  }

  #handle({ kind, id, subject }: Event): void {
    const [frame = { text: "" }] = decode(subject, { protocol: "swank" }) as TextFrame[];
    const value = frame.value ?? { raw: frame.text };
    if (kind === "message") {
      this.#handlers.onMessage?.(frame);
    } else if (kind === "output") {
      this.#handlers.onOutput?.(value as string);
    } else {
      // An id that is not known is that of a step of `start`.
      const settle = this.#waiting.get(id) ?? this.#started;
      this.#waiting.delete(id);
      settle?.(kind === "aborted" ? { ok: false, reason: value } : { ok: true, value });
    }
  }

  #await(id: number): Promise<SwankResult> {
    return new Promise((resolve) => {
      this.#waiting.set(id, resolve);
      this.#flush();
    });
  }

  #flush(): void {
    const frames = this.#client.outgoing();
    if (frames.length > 0) {
      this.#handlers.send(frames);
    }
  }
}
