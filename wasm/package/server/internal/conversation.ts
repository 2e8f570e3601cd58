// One conversation, from the greeting to `bye`.
import { encode } from "../../encode.js";
import { runAs } from "./current.js";
import { core } from "./engine.js";
import { Session, type Settings } from "./session.js";

export type Send = (bytes: Uint8Array) => Promise<void>;

export function converse(
  settings: Settings,
  input: AsyncIterable<Uint8Array>,
  send: Send,
): Promise<void> {
  const session = new Session(settings);
  const talked = runAs(session, settings.daemon, () => talk(session, input, send));
  return talked.finally(() => session.engine.free());
}

async function talk(session: Session, input: AsyncIterable<Uint8Array>, send: Send): Promise<void> {
  await send(encode({ greeting: core.current_version() }));
  for await (const chunk of input) {
    session.engine.push(chunk);
    if ((await answerBatches(session, send)) === core.Arrival.Bye) {
      return;
    }
  }
  session.engine.end();
  await answerBatches(session, send);
}

/** Answers each batch that has arrived, and gives what came after the last. */
async function answerBatches(session: Session, send: Send): Promise<core.Arrival> {
  for (;;) {
    const arrival = session.engine.advance();
    if (arrival !== core.Arrival.Batch) {
      return arrival;
    }
    await send(await session.runBatch());
  }
}
