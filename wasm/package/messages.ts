import { core } from "./internal/core.js";
import { shapeOf } from "./internal/shape.js";
import type { Item } from "./types.js";

/** What an instruction asks for. */
export type Operation =
  | { operation: "import"; path: string }
  | { operation: "make"; instance: string; class: string }
  | { operation: "call"; instance: string; method: string }
  | { operation: "callAndAssign"; symbol: string; instance: string; method: string }
  | { operation: "assign"; symbol: string };

/** One instruction of a batch. For `assign`, the one argument is the value. */
export type Instruction = Operation & { id: string; args: Item[] };

/** An exception that stops or skips the test. Each ends its batch. */
export type Control = "StopTest" | "StopSuite" | "IgnoreScriptTest" | "IgnoreAllTests";

/** A failure, as a reply carries it. */
export interface Exception {
  answer: "exception";
  /** What FitNesse shows in the cell. */
  message?: string;
  control?: Control;
  /**
   * When writing, what follows the message, such as a stack trace. When read, all after the tags.
   */
  detail?: string;
  /**
   * When read: it only says that a method is missing, which FitNesse ignores for a table's
   * optional methods.
   */
  isMissingMethod?: boolean;
}

/** One reply of a batch. */
export type Reply = { id: string } & (
  { answer: "value"; value: Item } | { answer: "void" } | Exception
);

const listOf = (item: Item): Item[] => (Array.isArray(item) ? item : []);

/** Reads an item of a batch. Operation names ignore case. */
export function parseInstruction(item: Item): Instruction {
  const shape = shapeOf(listOf(item));
  const { id, operation, argumentCount } = core.parse_instruction(shape.entries, shape.units);
  return { id, ...operation, args: listOf(item).slice(item.length - argumentCount) };
}

/** An instruction as an item of a batch. */
export function buildInstruction(
  instruction: Operation & { id: string; args?: readonly Item[] },
): Item[] {
  const words = core.build_instruction(instruction.id, instruction);
  return [...words, ...(instruction.args ?? [])];
}

/** Reads an item of a batch of replies. */
export function parseReply(item: Item): Reply {
  const shape = shapeOf(listOf(item));
  const head = core.parse_reply(shape.entries, shape.units);
  return head.answer === "value" ? { ...head, value: item[1] ?? "" } : head;
}

/** A reply as an item of a batch. */
export function buildReply(reply: Reply): Item[] {
  if (reply.answer === "value") {
    return [reply.id, reply.value];
  }
  if (reply.answer !== "exception") {
    return [reply.id, core.build_void()];
  }
  return [
    reply.id,
    core.build_exception(reply.control ?? "", reply.message ?? "", reply.detail ?? ""),
  ];
}
