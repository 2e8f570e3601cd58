// Why a run went wrong: the call that crashed, hung or failed first.
import { type Conversation, type Row, isFailure } from "./conversation.js";
import { button, byId, duration, element, shown } from "./dom.js";
import { spelled } from "./grid.js";
import { troubleOf } from "./rows.js";

const MOST_LINES = 12;

export function causeOf({ rows }: Conversation): Row | undefined {
  return rows.find((row) => row.status === "unanswered") ?? rows.find(isFailure);
}

/** The instruction without its id. */
export function callText({ sent }: Row): string {
  return Array.isArray(sent?.item)
    ? sent.item
        .slice(1)
        .map((word) => spelled(word))
        .join(" ")
    : "";
}

/** What fixtures printed during the call, or without `--step` during its batch. */
export function printsOf(row: Row, { prints }: Conversation): string[] {
  const call = (row.sent?.path[0] ?? 0) + 1;
  return prints.get(`${row.table.batch} ${call}`) ?? prints.get(`${row.table.batch} 0`) ?? [];
}

function headline(row: Row, { rows }: Conversation): string {
  if (row.comparison) {
    const { expected, actual } = row.comparison;
    return `The page expects “${expected}”, and the fixture gave “${actual}”`;
  }
  if (row.status !== "unanswered") {
    return `The first failure: ${troubleOf(row)}`;
  }
  const waited = row.milliseconds ?? row.table.milliseconds;
  const after = waited === undefined ? "" : ` after ${duration(waited)}`;
  return rows[row.index + 1]?.status === "unanswered"
    ? `No reply to this table${after}. Record with --step to name the call`
    : `No reply to this call${after}`;
}

export function excerpt(title: string, lines: string[]): HTMLElement[] {
  const last = lines.slice(-MOST_LINES).map((line) => shown(line, 400));
  return lines.length > 0 ? [element("h3", "", title), element("pre", "", last.join("\n"))] : [];
}

export function showCause(conversation: Conversation, goTo: (row: Row) => void): void {
  const row = causeOf(conversation);
  const parts = [];
  if (row) {
    const line = row.grid ? `, row ${row.grid.line.number}` : "";
    const place = `${row.table.number}. ${row.table.title}${line}: ${callText(row)}`;
    parts.push(
      element("h2", "", shown(headline(row, conversation), 300)),
      button("place", shown(place, 300), () => goTo(row)),
      ...excerpt("Printed", printsOf(row, conversation)),
    );
  }
  parts.push(...excerpt("The tap says", conversation.log));
  byId("cause").hidden = parts.length === 0;
  byId("cause").className = row?.status === "failed" ? "failed" : "";
  byId("cause").replaceChildren(...parts);
}
