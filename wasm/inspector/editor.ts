// JSON to wire text, as one types.
import { type Dialect, type MessageInput, type Protocol, encode } from "../package/index.js";
import { byId, counted } from "./dom.js";

/** One JSON value, however it is laid out, or one on each line. */
function* valuesOf(text: string): Generator<unknown> {
  let whole: unknown;
  try {
    whole = JSON.parse(text);
  } catch {
    let pending = "";
    for (const line of text.split(/^(?=[[{"])/m).filter((line) => line.trim())) {
      pending += line;
      try {
        whole = JSON.parse(pending);
      } catch {
        continue;
      }
      pending = "";
      yield whole;
    }
    if (pending) {
      JSON.parse(pending);
    }
    return;
  }
  yield whole;
}

export function updateEditor(): void {
  const options = {
    protocol: byId<HTMLSelectElement>("protocol").value as Protocol,
    dialect: byId<HTMLSelectElement>("dialect").value as Dialect,
  };
  const [frames, status] = [[] as Uint8Array[], byId("wire-status")];
  let trouble = "";
  try {
    for (const value of valuesOf(byId<HTMLTextAreaElement>("json").value)) {
      frames.push(encode(value as MessageInput, options));
    }
  } catch (error) {
    trouble = `Message ${frames.length + 1}: ${(error as Error).message}`;
  }
  byId<HTMLTextAreaElement>("wire").value = frames
    .map((frame) => new TextDecoder().decode(frame))
    .join("");
  status.textContent =
    trouble ||
    counted(
      frames.reduce((sum, frame) => sum + frame.length, 0),
      "byte",
    );
  status.classList.toggle("failed", Boolean(trouble));
}
