// Which rows are shown.
import { type Row, isFailure } from "./conversation.js";

export interface Filter {
  /** Each of its words must be somewhere in a row, or in its table's heading. */
  search: string;
  failuresOnly: boolean;
  hideOptional: boolean;
}

function holds(value: unknown, word: string): boolean {
  if (typeof value === "string") {
    return value.toLowerCase().includes(word);
  }
  if (typeof value !== "object" || value === null) {
    return false;
  }
  return (Array.isArray(value) ? value : Object.entries(value)).some((inner) => holds(inner, word));
}

function mentions({ sent, received, table }: Row, word: string): boolean {
  const places = [sent, received].map((place) => place?.item ?? place?.located.message);
  return holds([table.title, ...places], word);
}

export function* filtered(rows: Row[], filter: Filter): Generator<void, Row[]> {
  const words = filter.search.toLowerCase().split(" ").filter(Boolean);
  const kept: Row[] = [];
  for (const row of rows) {
    const isHidden = filter.failuresOnly
      ? !isFailure(row)
      : filter.hideOptional && row.status === "optional";
    if (!isHidden && words.every((word) => mentions(row, word))) {
      kept.push(row);
    }
    if (row.index % 100 === 0) {
      yield;
    }
  }
  return kept;
}
