import { SlimwireError } from "./errors.js";
import { bytesOf, core } from "./internal/core.js";
import { plainText, refuse, shapeOf, tooDeep } from "./internal/shape.js";
import type { EncodeOptions, MessageInput, SwankValue } from "./types.js";

/** The text, or the exact bytes under `hex` if they still read as that text. */
function exactBytes(text: string, hex: string | undefined): Uint8Array {
  const bytes = Uint8Array.from(hex?.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  return hex && new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes) === text
    ? bytes
    : bytesOf(plainText(text));
}

function addExpression(
  builder: core.Expression,
  value: SwankValue,
  depth: number,
  maxDepth: number,
): void {
  if (typeof value === "string") {
    return builder.string(value);
  }
  if (typeof value === "number") {
    return builder.verbatim(
      Number.isFinite(value) ? String(value) : refuse("expected a finite number"),
    );
  }
  if (typeof value !== "object" || value === null) {
    return refuse("expected an s-expression");
  }
  if (!Array.isArray(value) && !("list" in value)) {
    if ("symbol" in value) {
      return builder.verbatim(plainText(value.symbol));
    }
    return builder.verbatim(plainText("number" in value ? value.number : value.raw));
  }
  if (depth === maxDepth) {
    throw tooDeep(maxDepth);
  }
  builder.open();
  for (const item of Array.isArray(value) ? value : value.list) {
    addExpression(builder, item, depth + 1, maxDepth);
  }
  if (!Array.isArray(value)) {
    builder.dot();
    addExpression(builder, value.tail, depth + 1, maxDepth);
  }
  builder.close();
}

function encodeExpression(whole: SwankValue, maxDepth = 512): Uint8Array {
  const builder = new core.Expression();
  try {
    addExpression(builder, whole, 0, maxDepth);
    return builder.frame();
  } finally {
    builder.free();
  }
}

/** One message's bytes on the wire. */
export function encode(
  message: MessageInput,
  { protocol = "slim", dialect = "utf16", maxDepth }: EncodeOptions = {},
): Uint8Array {
  if (protocol === "slim" && Array.isArray(message)) {
    const shape = shapeOf(message, maxDepth);
    return core.encode_list(shape.entries, shape.units, dialect);
  }
  if (protocol === "slim" && message === "bye") {
    return core.encode_bye();
  }
  if (typeof message === "object" && message !== null) {
    if (protocol === "slim" && "greeting" in message) {
      return core.encode_greeting(plainText(message.greeting));
    }
    if ((protocol === "slim" || protocol === "prococol") && "noise" in message) {
      if (plainText(message.noise).includes("\n")) {
        throw new SlimwireError("expected noise without a line break", "LineBreak");
      }
      return exactBytes(`${message.noise}\n`, message.hex && `${message.hex}0a`);
    }
    if (protocol === "swank" && "text" in message) {
      return core.encode_swank(exactBytes(message.text, message.hex));
    }
    if (protocol === "swank" && "value" in message && message.value !== undefined) {
      return encodeExpression(message.value, maxDepth);
    }
    if (protocol === "skillbridge" && "text" in message) {
      return core.encode_skillbridge(exactBytes(message.text, message.hex));
    }
    if (protocol === "prococol" && "name" in message) {
      const fields = message.fields ?? {};
      return core.encode_prococol(
        plainText(message.name),
        Object.keys(fields),
        Object.values(fields).map(plainText),
      );
    }
  }
  return refuse(
    `expected a message of the protocol "${protocol}"; for another, name it in the options`,
  );
}
