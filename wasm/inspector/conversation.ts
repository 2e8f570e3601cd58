// Captures as one conversation. The core finds its tables, pairs and symbols.
import { type Listener, Conversation as Model } from "#inspector";
import { type Item, SlimwireError } from "../package/index.js";
import { asUtf8 } from "../package/internal/core.js";
import type { Capture, Located, Source } from "./capture.js";
import { counted } from "./dom.js";
import { type Comparison, type GridPlace, layOut } from "./grid.js";
import { printsIn, textOf } from "./runs.js";
import { type Batch, isBatch, sides } from "./sides.js";

/** A whole message, or an item of one. */
export interface Place {
  located: Located;
  path: number[];
  item?: Item;
}

export type Status = "done" | "optional" | "ignored" | "failed" | "skipped" | "unanswered";

export interface SymbolUse {
  name: string;
  value: string;
  assignedIn?: Row;
}

export interface Row {
  /** Its place among all rows. */
  index: number;
  table: Table;
  sent?: Place;
  received?: Place;
  status: Status;
  milliseconds?: number;
  symbols?: SymbolUse[];
  grid?: GridPlace;
  /** For an output of a decision table. */
  comparison?: Comparison;
}

/** A table of a page, or else the messages before or after all tables. */
export interface Table {
  title: string;
  batch?: number;
  /** Tables of a page count from 1. */
  number?: number;
  firstRow: number;
  endRow: number;
  milliseconds?: number;
}

export interface Conversation {
  captures: Capture[];
  rows: Row[];
  tables: Table[];
  batches: number;
  instructions: number;
  warnings: string[];
  /** The tap's explanations. */
  log: string[];
  prints: Map<string, string[]>;
}

/** What a recording has beside its two sides. */
export interface Notes {
  times?: Source;
  log?: Source;
  prints?: Source;
}

const differs = (row: Row): boolean => row.comparison?.verdict === "differs";

export const isFailure = (row: Row): boolean =>
  row.status === "failed" || row.status === "unanswered" || differs(row);

/** Counts the failures. Every count on the page comes from here, so that they agree. */
export function troubleCounts(rows: Row[]): string[] {
  const failures = rows.filter((row) => row.status === "failed").length;
  const unanswered = rows.filter((row) => row.status === "unanswered").length;
  const different = rows.filter(differs).length;
  return [
    failures > 0 ? counted(failures, "failure") : "",
    unanswered > 0 ? `${unanswered.toLocaleString("en")} without a reply` : "",
    different > 0 ? counted(different, "cell differs", "cells differ") : "",
  ].filter(Boolean);
}

function payloadOf(batch?: Batch): Uint8Array {
  return batch
    ? batch.capture.bytes.subarray(batch.offset, batch.offset + batch.size)
    : new Uint8Array();
}

function placeIn(located?: Batch, index?: number): Place | undefined {
  return located && index !== undefined
    ? { located, path: [index], item: located.message[index] }
    : undefined;
}

class Builder implements Listener {
  readonly rows: Row[] = [];
  readonly tables: Table[] = [];
  /** The rows that the core has numbered. */
  readonly #calls: Row[] = [];
  #table: Table = { title: "", firstRow: 0, endRow: 0 };
  #lastNumber = 0;
  #batch?: number;
  #sent?: Batch;
  #received?: Batch;

  /** With only one side of a conversation, a missing reply is no failure. */
  constructor(readonly hasBothSides: boolean) {}

  table(title: string): void {
    const firstRow = this.rows.length;
    this.#table = { title, batch: this.#batch, firstRow, endRow: firstRow };
    if (this.#batch) {
      this.#lastNumber += 1;
      this.#table.number = this.#lastNumber;
    }
    this.tables.push(this.#table);
  }

  call(
    instruction: number | undefined,
    reply: number | undefined,
    status: string,
    milliseconds?: number,
  ): void {
    const isUnknown = status === "unanswered" && !this.hasBothSides;
    const row = this.#add(
      isUnknown ? "done" : (status as Status),
      placeIn(this.#sent, instruction),
      placeIn(this.#received, reply),
    );
    this.#calls.push(row);
    if (milliseconds !== undefined) {
      row.milliseconds = milliseconds;
      row.table.milliseconds = (row.table.milliseconds ?? 0) + milliseconds;
    }
  }

  symbol(name: string, value: string, assignedBy: number): void {
    const row = this.#calls.at(-1);
    if (row) {
      row.symbols = [...(row.symbols ?? []), { name, value, assignedIn: this.#calls[assignedBy] }];
    }
  }

  exchange(model: Model, number: number, sent?: Batch, received?: Batch): void {
    this.#batch = number;
    this.#sent = sent;
    this.#received = received;
    const before = this.tables.length;
    const dialect = (sent ?? received)?.capture.dialect ?? "utf16";
    const milliseconds = model.exchange(payloadOf(sent), payloadOf(received), dialect, this);
    if (this.tables.length === before) {
      this.table("empty batch");
      const status = received || !this.hasBothSides ? "done" : "unanswered";
      this.#add(
        status,
        sent && { located: sent, path: [] },
        received && { located: received, path: [] },
      );
    }
    if (this.tables.length === before + 1) {
      this.#table.milliseconds ??= milliseconds;
    }
    for (const table of this.tables
      .slice(before)
      .filter(({ title }) => /decision table/.test(title))) {
      layOut(this.rows.slice(table.firstRow, table.endRow));
    }
    this.#batch = undefined;
  }

  /** The messages that are no batches, under one heading. */
  others(title: string, side: "sent" | "received", messages: Located[]): void {
    for (const [index, located] of messages.filter((message) => !isBatch(message)).entries()) {
      if (index === 0) {
        this.table(title);
      }
      this.#add("done")[side] = { located, path: [] };
    }
  }

  #add(status: Status, sent?: Place, received?: Place): Row {
    const row: Row = { index: this.rows.length, table: this.#table, sent, received, status };
    this.rows.push(row);
    this.#table.endRow = this.rows.length;
    return row;
  }
}

/** Gives a warning if they cannot be read. */
function readTimes(model: Model, { name, content }: Source): string[] {
  try {
    model.readTimes(asUtf8(content));
    return [];
  } catch (error) {
    if (!(error instanceof SlimwireError)) {
      throw error;
    }
    return [
      `${name} is left out: ${error.offset === 0 ? "it is not of version 1" : `the line at byte ${error.offset} is damaged`}.`,
    ];
  }
}

function mismatches(captures: Capture[], strays: number): string[] {
  const names = captures.map(({ name }) => /^(.*)\.(client|server)\.bin$/.exec(name)?.[1]);
  if (strays > 0) {
    return [
      `These sides do not match: no instruction has the id of ${counted(strays, "reply", "replies")}.`,
    ];
  }
  const areOfTwo = names.every(Boolean) && new Set(names).size > 1;
  return areOfTwo ? ["These files may not match: their names are those of two recordings."] : [];
}

export function* converse(
  captures: Capture[],
  { times, log, prints }: Notes,
): Generator<void, Conversation> {
  const [sent, received] = sides(captures);
  const asked = sent.filter(isBatch);
  const answers = received.filter(isBatch);
  const isSlim = captures.some((capture) => capture.protocol === "slim");
  const batches = Math.max(asked.length, answers.length);
  const builder = new Builder(captures.length > 1 || received.length > 0);
  const model = new Model();
  const warnings = times ? readTimes(model, times) : [];
  if (isSlim) {
    builder.others("Start", "received", received);
  }
  for (let index = 0; index < batches; index++) {
    builder.exchange(model, index + 1, asked[index], answers[index]);
    yield;
  }
  builder.others(isSlim ? "End" : (sent[0]?.capture.name ?? ""), "sent", sent);
  if (!isSlim) {
    builder.others(received[0]?.capture.name ?? "", "received", received);
  }
  warnings.push(...mismatches(captures, asked.length > 0 ? model.strays() : 0));
  model.free();
  const instructions = asked.reduce((sum, batch) => sum + batch.message.length, 0);
  return {
    captures,
    rows: builder.rows,
    tables: builder.tables,
    batches,
    instructions,
    warnings,
    log: log ? textOf(log).trim().replaceAll("slimwire tap: ", "").split("\n") : [],
    prints: printsIn(prints),
  };
}
