// Loads the codec in a browser. The WebAssembly is inside the script, so no bundler has to find it
// and no page has to fetch it.
export { default as binary } from "#binary";

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

export const decodeText = (bytes: Uint8Array): string => utf8.decode(bytes);
