/** One of the protocols. */
export type Protocol = "slim" | "swank" | "skillbridge" | "prococol";

/** What the lengths inside a Slim message count. FitNesse counts UTF-16 units. */
export type Dialect = "utf16" | "codepoints" | "bytes";

/** An item of a Slim list. */
export type Item = string | Item[];

/** An item to write. Numbers, booleans and null become their text. */
export type ItemInput = string | number | bigint | boolean | null | readonly ItemInput[];

/**
 * An s-expression. Symbols, other numbers and raw objects are as they stand on the wire; `nil` is
 * `[]`.
 */
export type SwankValue =
  | string
  | number
  | SwankValue[]
  | { symbol: string }
  | { number: string }
  | { raw: string }
  | { list: SwankValue[]; tail: SwankValue };

/** A frame of Swank or SkillBridge. */
export interface TextFrame {
  /** The payload, exactly. */
  text: string;
  /** The payload's bytes, if they are not UTF-8. */
  hex?: string;
  /** Swank: what the payload reads as. */
  value?: SwankValue;
  /** Swank: why it cannot be read. */
  error?: string;
  /** SkillBridge: the body of a success. */
  success?: string;
  /** SkillBridge: the body of a failure. */
  failure?: string;
  /** SkillBridge: the relay gave up waiting. */
  timeout?: true;
}

/** A message, in the form that `slimwire decode --json` prints. */
export type Message =
  | Item[]
  | "bye"
  | { greeting: string }
  | { noise: string; hex?: string }
  | TextFrame
  | { name: string; fields: Record<string, string> };

/** A message to write. A Swank frame can be given by its value alone. */
export type MessageInput = Message | readonly ItemInput[] | { value: SwankValue };

/** How to write. */
export interface EncodeOptions {
  /** Writing assumes Slim. Reading recognises the protocol. */
  protocol?: Protocol;
  /** `utf16` unless given. */
  dialect?: Dialect;
  /** The deepest nesting: 128 for lists and 512 for s-expressions unless given. */
  maxDepth?: number;
}

/** How to read. */
export interface DecodeOptions extends EncodeOptions {
  /** The most bytes in one message: 256 MiB unless given. */
  maxMessage?: number;
  /**
   * Told what is wrong but does not stop the reading, such as a stray line in a Prococol message.
   */
  onWarning?: (warning: string) => void;
}
