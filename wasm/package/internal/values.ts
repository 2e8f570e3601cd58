// The modules call these to make their results, so what crosses has a type on both sides.
// `wasm/src/imports.rs` declares each.
import { type Cause, type Diagnosis, type ErrorKind, SlimwireError } from "../errors.js";
import type { Control, Exception, Operation } from "../messages.js";
import type { Dialect } from "../types.js";

export interface InstructionHead {
  id: string;
  operation: Operation;
  argumentCount: number;
}

/** A reply, but for the value that it may have. */
export type ReplyHead = { id: string } & ({ answer: "value" } | { answer: "void" } | Exception);

export type Row = [key: string, value: string];

/** Where an item lies in its payload, in bytes. */
export interface Span {
  start: number;
  end: number;
}

/** In the order of their fixed numbers. */
const CAUSES: Cause[] = [
  "Dialect",
  "FrameInCharacters",
  "FrameLength",
  "LineEndsConverted",
  "CutOff",
  "StrayText",
  "Tls",
  "Http",
  "InvalidUtf8",
  "WrongLength",
];

export function diagnosisOf(code: number, text: string, dialect?: Dialect): Diagnosis | undefined {
  const cause = CAUSES[code - 1];
  return cause && { cause, text, ...(dialect && { dialect }) };
}

export function errorOf(
  message: string,
  kind: ErrorKind,
  offset: number,
  amount: number,
  diagnosis?: Diagnosis,
): SlimwireError {
  return new SlimwireError(message, kind, offset, amount, diagnosis);
}

export function importOf(path: string): Operation {
  return { operation: "import", path };
}

export function makeOf(instance: string, className: string): Operation {
  return { operation: "make", instance, class: className };
}

export function callOf(instance: string, method: string): Operation {
  return { operation: "call", instance, method };
}

export function callAndAssignOf(symbol: string, instance: string, method: string): Operation {
  return { operation: "callAndAssign", symbol, instance, method };
}

export function assignOf(symbol: string): Operation {
  return { operation: "assign", symbol };
}

export function instructionOf(
  id: string,
  operation: Operation,
  argumentCount: number,
): InstructionHead {
  return { id, operation, argumentCount };
}

export function valueReplyOf(id: string): ReplyHead {
  return { id, answer: "value" };
}

export function voidReplyOf(id: string): ReplyHead {
  return { id, answer: "void" };
}

export function exceptionReplyOf(
  id: string,
  detail: string,
  isMissingMethod: boolean,
  control?: Control,
  message?: string,
): ReplyHead {
  return {
    id,
    answer: "exception",
    detail,
    isMissingMethod,
    ...(control && { control }),
    ...(message !== undefined && { message }),
  };
}

/** Midnight of local time. January is month 1. */
export function dateOf(year: number, month: number, day: number): Date {
  const date = new Date(2000, 0);
  date.setFullYear(year, month - 1, day);
  return date;
}

export function rowOf(key: string, value: string): Row {
  return [key, value];
}

export function spanOf(start: number, end: number): Span {
  return { start, end };
}
