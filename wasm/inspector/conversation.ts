// Captures as one conversation: each instruction beside its reply.
import { type Item, type Reply, parseReply } from "../package/index.js";
import type { Capture, Located } from "./capture.js";
import { counted } from "./dom.js";

/** A whole message, or an item of one. */
export interface Place {
  located: Located;
  path: number[];
  item?: Item;
}

export interface Row {
  group: { title: string };
  sent?: Place;
  received?: Place;
  reply?: Reply;
  state: "plain" | "exception" | "missing" | "unanswered";
}

export interface Conversation {
  captures: Capture[];
  rows: Row[];
  batches: number;
  instructions: number;
}

type Batch = Located & { message: Item[] };

const isBatch = (located: Located): located is Batch => Array.isArray(located.message);
const isPair = (item: Item | undefined): boolean => Array.isArray(item) && item.length === 2;
const isGreeting = ({ message }: Located): boolean =>
  typeof message === "object" && "greeting" in message;

function isFromServer(capture: Capture): boolean {
  if (capture.protocol !== "slim") {
    return /server|stdin/i.test(capture.name);
  }
  return (
    capture.messages.some(isGreeting) ||
    isPair(capture.messages.filter(isBatch).find((batch) => batch.message.length > 0)?.message[0])
  );
}

/** What the client and the server sent. One capture may hold both, as a log does. */
function sides(captures: Capture[]): [Located[], Located[]] {
  const [first, second] = captures;
  if (!first || second) {
    return first && second
      ? isFromServer(first) && !isFromServer(second)
        ? [second.messages, first.messages]
        : [first.messages, second.messages]
      : [[], []];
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
  const [sent, received]: [Located[], Located[]] = [[], []];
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

function answered(group: Row["group"], sent: Place | undefined, received: Place): Row {
  const reply = isPair(received.item) ? parseReply(received.item ?? []) : undefined;
  return {
    group,
    sent,
    received,
    reply,
    state:
      reply?.answer !== "exception" ? "plain" : reply.isMissingMethod ? "missing" : "exception",
  };
}

function* batchRows(
  rows: Row[],
  number: number,
  sent: Batch | undefined,
  received: Batch | undefined,
  hasServer: boolean,
): Generator<void> {
  const sizes = [
    sent && counted(sent.message.length, "instruction"),
    received && counted(received.message.length, "reply", "replies"),
  ];
  const group = { title: [`Batch ${number}`, ...sizes.filter(Boolean)].join(" · ") };
  const place = (located: Batch, index: number): Place => ({
    located,
    path: [index],
    item: located.message[index],
  });
  const byId = new Map<Item | undefined, number[]>();
  for (const [index, reply] of received?.message.entries() ?? []) {
    if (!byId.get(reply[0])?.push(index)) {
      byId.set(reply[0], [index]);
    }
    yield;
  }
  for (const [index, instruction] of sent?.message.entries() ?? []) {
    const found = Array.isArray(instruction) ? byId.get(instruction[0])?.shift() : undefined;
    const asked = sent && place(sent, index);
    rows.push(
      received && found !== undefined
        ? answered(group, asked, place(received, found))
        : { group, sent: asked, state: hasServer ? "unanswered" : "plain" },
    );
    yield;
  }
  for (const index of [...byId.values()].flat()) {
    if (received) {
      rows.push(answered(group, undefined, place(received, index)));
    }
    yield;
  }
  if (!sent?.message.length && !received?.message.length) {
    rows.push({
      group,
      sent: sent && { located: sent, path: [] },
      received: received && { located: received, path: [] },
      state: received || !hasServer ? "plain" : "unanswered",
    });
  }
}

export function* converse(captures: Capture[]): Generator<void, Conversation> {
  const [sent, received] = sides(captures);
  const [asked, answers, rows] = [sent.filter(isBatch), received.filter(isBatch), [] as Row[]];
  const others = (title: string, side: "sent" | "received", messages: Located[]): void => {
    const group = { title };
    for (const located of messages) {
      if (!isBatch(located)) {
        rows.push({ group, [side]: { located, path: [] }, state: "plain" });
      }
    }
  };
  const isSlim = captures.some((capture) => capture.protocol === "slim");
  if (isSlim) {
    others("Start", "received", received);
  }
  const batches = Math.max(asked.length, answers.length);
  for (let index = 0; index < batches; index++) {
    yield* batchRows(
      rows,
      index + 1,
      asked[index],
      answers[index],
      captures.length > 1 || received.length > 0,
    );
  }
  others(isSlim ? "End" : (sent[0]?.capture.name ?? ""), "sent", sent);
  if (!isSlim) {
    others(received[0]?.capture.name ?? "", "received", received);
  }
  return {
    captures,
    rows,
    batches,
    instructions: asked.reduce((sum, batch) => sum + batch.message.length, 0),
  };
}

function holds(value: unknown, needle: string): boolean {
  if (typeof value === "string") {
    return value.toLowerCase().includes(needle);
  }
  if (typeof value !== "object" || value === null) {
    return false;
  }
  return (Array.isArray(value) ? value : Object.entries(value)).some((inner) =>
    holds(inner, needle),
  );
}

export function* filter(
  rows: Row[],
  search: string,
  exceptionsOnly: boolean,
  hideMissing: boolean,
): Generator<void, Row[]> {
  const [needle, kept] = [search.toLowerCase(), [] as Row[]];
  for (const row of rows) {
    const isWanted =
      row.state === "missing" ? !hideMissing : !exceptionsOnly || row.state === "exception";
    if (
      isWanted &&
      (!needle ||
        [row.sent, row.received].some((place) =>
          holds(place?.item ?? place?.located.message, needle),
        ))
    ) {
      kept.push(row);
    }
    yield;
  }
  return kept;
}
