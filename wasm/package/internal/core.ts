import { initSync } from "#codec";
import { binary } from "#platform";
import { type Cause, type Diagnosis, type ErrorKind, SlimwireError } from "../errors.js";
import type { Dialect } from "../types.js";

export * as core from "#codec";

export const { memory } = initSync({ module: binary });

/** In the order of their fixed numbers. */
const CAUSES: Cause[] = ["Dialect", "FrameInCharacters", "FrameLength", "LineEndsConverted", "CutOff", "StrayText", "Tls", "Http", "InvalidUtf8", "WrongLength"];

export function diagnosisOf([code, dialect, text = ""]: string[]): Diagnosis | undefined {
  const cause = CAUSES[Number(code) - 1];
  return cause && (dialect ? { cause, text, dialect: dialect as Dialect } : { cause, text });
}

/** Runs `work`, and turns the text that the module throws into an error. */
export function guarded<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (typeof thrown !== "string") throw thrown;
    const [kind, offset, amount, message = "", ...cause] = thrown.split("\0");
    throw new SlimwireError(message, kind as ErrorKind, Number(offset), Number(amount), diagnosisOf(cause));
  }
}

export const bytesOf = (input: Uint8Array | string): Uint8Array => (typeof input === "string" ? new TextEncoder().encode(input) : input);

/** A file's content as UTF-8 without a byte-order mark. */
export function asUtf8(input: Uint8Array | string): Uint8Array {
  const bytes = bytesOf(input);
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return bytes.subarray(3);
  const encoding = (first === 0xff && second === 0xfe) || (first && second === 0) ? "utf-16le" : (first === 0xfe && second === 0xff) || (first === 0 && second) ? "utf-16be" : undefined;
  return encoding ? bytesOf(new TextDecoder(encoding).decode(bytes)) : bytes;
}
