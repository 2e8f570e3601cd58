// Finding the bridge, and one conversation after another with it.
import { converse } from "../../server/internal/conversation.js";
import type { Host } from "../../server/internal/host.js";
import type { Settings } from "../../server/internal/session.js";
import { tunnelConsole } from "./console.js";

const RETRY_MILLISECONDS = 200;

/** The bridge's first message. */
interface Flags {
  verbose: boolean;
  timeLimit: number | null;
  crlf: boolean;
}

/** A browser slows down a page whose WebSockets keep failing, so this asks without one. */
async function isListening(address: string, signal?: AbortSignal): Promise<boolean> {
  try {
    await fetch(`http://${address}/`, { mode: "no-cors", cache: "no-store", signal });
    return true;
  } catch {
    return false;
  }
}

function messagesOf(socket: WebSocket): ReadableStreamDefaultReader<string | ArrayBuffer> {
  socket.binaryType = "arraybuffer";
  return new ReadableStream<string | ArrayBuffer>({
    start(messages) {
      socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => messages.enqueue(data);
      socket.onclose = () => messages.close();
    },
  }).getReader();
}

async function* bytesOf(messages: ReturnType<typeof messagesOf>): AsyncGenerator<Uint8Array> {
  for (let next = await messages.read(); !next.done; next = await messages.read()) {
    yield new Uint8Array(next.value as ArrayBuffer);
  }
}

async function serveRun(host: Host, socket: WebSocket): Promise<void> {
  const messages = messagesOf(socket);
  const first = await messages.read();
  if (typeof first.value !== "string") {
    console.warn(`slimwire: the bridge refused this page. Give it --origin ${location.origin}`);
    return;
  }
  const { verbose, timeLimit, crlf } = JSON.parse(first.value) as Flags;
  const settings: Settings = {
    host,
    verbose,
    crlf,
    timeLimit: timeLimit ?? undefined,
    loadsFiles: false,
    daemon: false,
    expressions: false,
  };
  const send = (message: string | Uint8Array): void => {
    if (socket.readyState === WebSocket.OPEN) {
      socket.send(message as string | Uint8Array<ArrayBuffer>);
    }
  };
  const tab = `${location.origin}${location.pathname}`;
  send(JSON.stringify({ text: `slimwire: the first tab to connect serves the run: ${tab}` }));
  const restoreConsole = tunnelConsole((text, isError) => send(JSON.stringify({ text, isError })));
  // A fixture that never ends must not keep the tab from the next run.
  const closed = new Promise((resolve) => socket.addEventListener("close", resolve));
  try {
    await Promise.race([
      closed,
      converse(settings, bytesOf(messages), (frame) => Promise.resolve(send(frame))),
    ]);
  } finally {
    restoreConsole();
  }
}

export async function keepServing(host: Host, port: number, signal?: AbortSignal): Promise<void> {
  const address = `127.0.0.1:${port}`;
  while (!signal?.aborted) {
    if (await isListening(address, signal)) {
      const socket = new WebSocket(`ws://${address}/`);
      const close = (): void => socket.close();
      signal?.addEventListener("abort", close);
      // A page that goes into the back/forward cache would keep the socket open, and never answer.
      addEventListener("pagehide", close);
      await serveRun(host, socket).catch((error: unknown) => console.error("slimwire:", error));
      signal?.removeEventListener("abort", close);
      removeEventListener("pagehide", close);
      close();
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}
