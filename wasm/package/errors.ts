import type { Dialect, Message } from "./types.js";

/** What went wrong. Later versions may add kinds. */
export type ErrorKind =
  | "BadLength"
  | "NotAList"
  | "MissingColon"
  | "MissingBracket"
  | "TrailingText"
  | "ItemOverrun"
  | "InvalidUtf8"
  | "CutOff"
  | "MessageTooLarge"
  | "TooDeep"
  | "BufferFull"
  | "TapeFull"
  | "BadGreeting"
  | "NoMessage"
  | "UnsupportedVersion"
  | "BadInstruction"
  | "BadReply"
  | "OutOfOrder"
  | "BadValue"
  | "BadExpression"
  | "LineBreak"
  | "Empty"
  | "EmbeddedList";

/** Why a Slim message failed. Later versions may add causes. */
export type Cause =
  | "Dialect"
  | "FrameInCharacters"
  | "FrameLength"
  | "LineEndsConverted"
  | "CutOff"
  | "StrayText"
  | "Tls"
  | "Http"
  | "InvalidUtf8"
  | "WrongLength";

/** The likely cause of a failed message. */
export interface Diagnosis {
  cause: Cause;
  /** The cause in plain words. */
  text: string;
  /** What the lengths count, for `Dialect` and `FrameInCharacters`. */
  dialect?: Dialect;
}

/** Input that cannot be read or written. */
export class SlimwireError extends Error {
  override readonly name = "SlimwireError";
  /** The messages that the failing call read before the fault. */
  decoded: Message[] = [];

  constructor(
    message: string,
    readonly kind: ErrorKind,
    /** Where, in bytes from the start of the stream. */
    readonly offset = 0,
    /** The limit or the missing size that the kind speaks of, else 0. */
    readonly amount = 0,
    /** The likely cause, where it can be told. */
    readonly diagnosis?: Diagnosis,
  ) {
    super(message);
  }
}
