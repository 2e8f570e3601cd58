import { initSync } from "#codec";
import { binary } from "#platform";

export * as core from "#codec";

export const { memory } = initSync({ module: binary });

export const bytesOf = (input: Uint8Array | string): Uint8Array =>
  typeof input === "string" ? new TextEncoder().encode(input) : input;

/** Told by a byte-order mark, or by the zero half of an ASCII character. */
function utf16EncodingOf(first?: number, second?: number): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) {
    return "utf-16le";
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) {
    return "utf-16be";
  }
  return undefined;
}

/** A file's content as UTF-8 without a byte-order mark. */
export function asUtf8(input: Uint8Array | string): Uint8Array {
  const bytes = bytesOf(input);
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) {
    return bytes.subarray(3);
  }
  const encoding = utf16EncodingOf(first, second);
  return encoding ? bytesOf(new TextDecoder(encoding).decode(bytes)) : bytes;
}
