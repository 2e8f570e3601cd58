// Which messages the client sent, and which the server.
import type { Item } from "../package/index.js";
import type { Capture, Located } from "./capture.js";

export type Batch = Located & { message: Item[] };

export const isBatch = (located: Located): located is Batch => Array.isArray(located.message);
export const isPair = (item: Item | undefined): boolean => Array.isArray(item) && item.length === 2;
const isGreeting = ({ message }: Located): boolean =>
  typeof message === "object" && "greeting" in message;

export function isFromServer(capture: Capture): boolean {
  if (capture.protocol !== "slim") {
    return /server|stdin/i.test(capture.name);
  }
  return (
    capture.messages.some(isGreeting) ||
    isPair(capture.messages.filter(isBatch).find((batch) => batch.message.length > 0)?.message[0])
  );
}

/** What the client and the server sent. One capture may hold both, as a log does. */
export function sides(captures: Capture[]): [Located[], Located[]] {
  const [first, second] = captures;
  if (!first) {
    return [[], []];
  }
  if (second) {
    const isSwapped = isFromServer(first) && !isFromServer(second);
    return isSwapped ? [second.messages, first.messages] : [first.messages, second.messages];
  }
  if (first.protocol !== "slim") {
    return isFromServer(first) ? [[], first.messages] : [first.messages, []];
  }
  const hasInstructions = first.messages.some(
    (located) => isBatch(located) && located.message.length > 0 && !isPair(located.message[0]),
  );
  if (
    hasInstructions &&
    !first.messages.some(
      (located) => isGreeting(located) || (isBatch(located) && isPair(located.message[0])),
    )
  ) {
    return [first.messages, []];
  }
  const sent: Located[] = [];
  const received: Located[] = [];
  let owed = 0;
  for (const located of first.messages) {
    const isSent = isBatch(located)
      ? hasInstructions && (located.message.length > 0 ? !isPair(located.message[0]) : owed <= 0)
      : located.message === "bye";
    (isSent ? sent : received).push(located);
    if (isBatch(located)) {
      owed += isSent ? 1 : -1;
    }
  }
  return [sent, received];
}
