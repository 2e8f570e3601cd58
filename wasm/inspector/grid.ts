// A decision table as its grid. FitNesse's call of `table` carries the cells, and then it calls the
// fixture for each line: `reset`, the inputs from left to right, `execute`, and the outputs.
import { type Item, parseReply } from "../package/index.js";
import type { Row } from "./conversation.js";

export interface Line {
  header: string[];
  cells: string[];
  number: number;
}

/** Where a call stands in its table's grid. */
export interface GridPlace {
  line: Line;
  /** None for `reset` and `execute`. */
  column?: number;
}

export interface Comparison {
  expected: string;
  actual: string;
  /** Only FitNesse can say whether a range, a pattern or a symbol matches. */
  verdict: "same" | "differs" | "unknown";
}

const NOT_PLAIN_TEXT = /\$|^\s*(!?[<>=]|!?~=|=~\/)|<=?\s*_\s*</;

export const isOutput = (heading = ""): boolean => /[?!]$/.test(heading);
const isText = (item: Item): item is string => typeof item === "string";

export function methodOf({ sent }: Row): Item | undefined {
  const words = Array.isArray(sent?.item) ? sent.item : [];
  return words[words[1] === "callAndAssign" ? 4 : 3];
}

/** Gives each of a table's rows that belongs in the grid its place. */
export function layOut(rows: Row[]): void {
  const cells = rows.find((row) => methodOf(row) === "table")?.sent?.item?.[4];
  if (!Array.isArray(cells)) {
    return;
  }
  const [header = [], ...body] = cells.map((line) => (isText(line) ? [] : line.map(String)));
  const columns = [...header.keys()].filter((column) => !header[column]?.startsWith("#"));
  const callOrder = [
    ...columns.filter((column) => !isOutput(header[column])),
    undefined,
    ...columns.filter((column) => isOutput(header[column])),
  ];
  const starts = [...rows.keys()].filter((index) => methodOf(rows[index] as Row) === "reset");
  for (const [number, start] of starts.entries()) {
    const calls = rows.slice(start, start + callOrder.length + 1);
    const execute = calls[callOrder.indexOf(undefined) + 1];
    const line = body[number] && { header, cells: body[number], number: number + 1 };
    // Calls in any other order are not this grid's.
    if (line && execute && methodOf(execute) === "execute") {
      for (const [index, row] of calls.entries()) {
        row.grid = { line, column: callOrder[index - 1] };
        row.comparison = compare(row);
      }
    }
  }
}

function compare({ grid, received, status }: Row): Comparison | undefined {
  if (grid?.column === undefined || !isOutput(grid.line.header[grid.column]) || status !== "done") {
    return undefined;
  }
  const reply = Array.isArray(received?.item) ? parseReply(received.item) : undefined;
  if (!reply) {
    return undefined;
  }
  const expected = grid.line.cells[grid.column] ?? "";
  const actual = spelled(received?.item?.[1] ?? "");
  if (expected === actual) {
    return { expected, actual, verdict: "same" };
  }
  const isPlain = expected !== "" && !NOT_PLAIN_TEXT.test(expected);
  return { expected, actual, verdict: isPlain ? "differs" : "unknown" };
}

export function spelled(item: Item, depth = 0): string {
  if (isText(item)) {
    return item;
  }
  return depth > 8 ? "[…]" : `[${item.map((inner) => spelled(inner, depth + 1)).join(", ")}]`;
}
