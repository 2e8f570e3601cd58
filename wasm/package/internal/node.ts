import { isAscii, transcode } from "node:buffer";

export { default as binary } from "#binary";

/** Node's transcoder uses vector instructions, and its `TextDecoder` does not. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 256) {
    return buffer.toString("utf8");
  }
  return isAscii(buffer)
    ? buffer.toString("latin1")
    : transcode(buffer, "utf8", "utf16le").toString("utf16le");
}
