// The conversation that the page opens with.
import { type Item, type MessageInput, buildReply, encode } from "../package/index.js";
import type { Source } from "./capture.js";

const nothing = buildReply({ id: "", answer: "void" })[1] ?? "";
const failure = (message: string, control?: "StopTest"): Item =>
  buildReply({ id: "", answer: "exception", message, control })[1] ?? "";
const line = (name: string, price: string): Item => [
  ["item", name],
  ["price", price],
];

const missing = (method: string): Item => failure(`NO_METHOD_IN_CLASS ${method} cafe.Order`);

/** The cells of each row, and what the fixture gives for the last. */
const ORDERS = [
  ["espresso", "1", "2.4", "2.4"],
  ["green tea", "3", "9.3", "9.0"],
  ["crème brûlée 🍮", "2", "$total=", "13.8"],
];

/** For each table, each instruction without its id, and its answer if it has one. */
const TABLES: Record<string, [Item[], Item?][]> = {
  decisionTable_0: [
    [["make", "order", "cafe.Order"], "OK"],
    [
      [
        "call",
        "order",
        "table",
        [["item", "count", "total?"], ...ORDERS.map((order) => order.slice(0, 3))],
      ],
      missing("table[1]"),
    ],
    ...ORDERS.flatMap(([item = "", count = "", expected = "", total = ""]): [Item[], Item][] => [
      [["call", "order", "reset"], missing("reset[0]")],
      [["call", "order", "setItem", item], nothing],
      [["call", "order", "setCount", count], nothing],
      [["call", "order", "execute"], missing("execute[0]")],
      [
        expected === "$total="
          ? ["callAndAssign", "total", "order", "total"]
          : ["call", "order", "total"],
        total,
      ],
    ]),
  ],
  queryTable_1: [
    [["make", "menu", "cafe.Menu"], "OK"],
    [
      ["call", "menu", "query"],
      [line("espresso", "2.4"), line("чай", "3.1"), line("smørbrød", "7.5")],
    ],
  ],
  scriptTable_2: [
    [["make", "till", "cafe.Till"], "OK"],
    [["call", "till", "pay", "$total"], failure("The card reader is offline", "StopTest")],
    [["call", "till", "printReceipt"]],
  ],
};

export function sample(): Source[] {
  const batches = (pick: (id: string, step: [Item[], Item?]) => Item[]): Item[][] =>
    Object.entries(TABLES).map(([table, steps]) =>
      steps.flatMap((step, index) => pick(`${table}_${index}`, step)),
    );
  const stream = (messages: MessageInput[]): string =>
    messages.map((message) => new TextDecoder().decode(encode(message))).join("");
  return [
    {
      name: "sample.times.txt",
      content: "slimwire times 1\nbatch 1 4200\nbatch 2 38000\nbatch 3 21000\n",
    },
    {
      name: "sample.client.bin",
      content: stream([...batches((id, [words]) => [[id, ...words]]), "bye"]),
    },
    {
      name: "sample.server.bin",
      content: stream([
        { greeting: "0.5" },
        ...batches((id, [, answer]) => (answer === undefined ? [] : [[id, answer]])),
      ]),
    },
  ];
}
