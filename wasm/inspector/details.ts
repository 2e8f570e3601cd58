// The bytes of a selected item, and of a fault.
import type { Dialect } from "../package/index.js";
import { core } from "../package/internal/core.js";
import type { Capture } from "./capture.js";
import { callText, excerpt, printsOf } from "./cause.js";
import type { Conversation, Place, Row } from "./conversation.js";
import { button, byId, counted, duration, element, shown } from "./dom.js";

const WIDTH = 8;
const MOST_BYTES = 512;
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** The bytes from `start` to `end`, marked, with `margin` more on either side. */
function hexDump(bytes: Uint8Array, start: number, end: number, margin: number): HTMLElement {
  const dump = element("pre", "hex");
  const last = Math.min(bytes.length, Math.min(end, start + MOST_BYTES) + margin);
  for (let line = Math.max(start - margin, 0) & -WIDTH; line < last; line += WIDTH) {
    const cells = (show: (byte: number) => string, gap: string): (Node | string)[] =>
      Array.from({ length: WIDTH }, (_, index) => {
        const [at, byte] = [line + index, bytes[line + index]];
        const text = byte === undefined ? " ".repeat(show(0).length) : show(byte);
        return [at >= start && at < end ? element("mark", "", text) : text, gap];
      }).flat();
    const [hex, plain] = [
      cells((byte) => byte.toString(16).padStart(2, "0"), " "),
      cells((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·"), ""),
    ];
    dump.append(`${String(line).padStart(8)}  `, ...hex, " ", ...plain, "\n");
  }
  return dump;
}

/** A call as a whole: its result, time and prints, and then the bytes of its reply. */
export function showCall(row: Row, conversation: Conversation): void {
  const { sent, received, comparison, milliseconds } = row;
  const isReply = Array.isArray(received?.item) && received.item.length === 2;
  showDetails(isReply ? { ...received, path: [...received.path, 1] } : (received ?? sent));
  const time = milliseconds === undefined ? "" : `, ${duration(milliseconds)}`;
  byId("details").prepend(
    ...excerpt(`Call${time}`, callText(row) ? [callText(row)] : []),
    ...excerpt("The page expects", comparison ? [comparison.expected] : []),
    ...excerpt("Printed", printsOf(row, conversation)),
  );
}

export function showDetails(place?: Place): void {
  const panel = byId("details");
  panel.classList.toggle("chosen", Boolean(place));
  if (!place) {
    const hints = [
      "Select an item to see its bytes and its lengths.",
      "Keys: n and p go to the next and the previous failure, j and k move by row, s steps through the slowest calls, + and - zoom the timeline, and / searches.",
      "Drop a capture, or the folder of a recording, anywhere on this page. Nothing leaves your computer.",
    ];
    return panel.replaceChildren(
      element("h2", "", "Selected item"),
      ...hints.map((hint) => element("p", "", hint)),
    );
  }
  const { capture, offset, size } = place.located;
  const payload = capture.bytes.subarray(offset, offset + size);
  const { start: from, end: to } =
    place.path.length > 0
      ? core.locate(payload, capture.dialect, Uint32Array.from(place.path))
      : { start: 0, end: size };
  const text = utf8.decode(payload.subarray(from, to));
  const lengths = {
    bytes: to - from,
    "UTF-16 units": text.length,
    "code points": text.replace(/[\uDC00-\uDFFF]/g, "").length,
  };
  panel.replaceChildren(
    element("h2", "", `${shown(capture.name, 100)}, at byte ${offset + from}`),
    element(
      "dl",
      "",
      ...Object.entries(lengths).map(([unit, length]) =>
        element("div", "", element("dt", "", unit), element("dd", "", length.toLocaleString("en"))),
      ),
    ),
    element("h2", "", "Text"),
    element("pre", "", shown(text, 20_000, true)),
    element("h2", "", to - from > MOST_BYTES ? `First ${MOST_BYTES} bytes` : "Bytes"),
    hexDump(capture.bytes, offset + from, offset + to, WIDTH),
  );
}

export function faultViews(
  { name, bytes, fault, messages, warnings }: Capture,
  readAs: (dialect: Dialect) => void,
): HTMLElement[] {
  const views: HTMLElement[] = [];
  if (fault) {
    const { offset, diagnosis } = fault;
    const view = element(
      "div",
      "fault",
      element("h2", "", `${shown(name, 100)} breaks ${fault.message.split("\n", 1)[0]}`),
    );
    const cause = /\n {2}likely cause: (.*)$/.exec(fault.message)?.[1];
    if (cause) {
      view.append(element("p", "", `Likely cause: ${cause}.`));
    }
    view.append(
      hexDump(bytes, offset, offset + 1, 2 * WIDTH),
      element("p", "", `Read before the fault: ${counted(messages.length, "message")}.`),
    );
    const fitting = diagnosis?.cause === "Dialect" && diagnosis.dialect;
    if (fitting) {
      view.append(button("", "Read it in that dialect", () => readAs(fitting)));
    }
    views.push(view);
  }
  if (warnings.length > 0) {
    views.push(
      element(
        "div",
        "fault warning",
        element("h2", "", `${shown(name, 100)}: ${counted(warnings.length, "warning")}`),
        element("pre", "", warnings.slice(0, 20).join("\n")),
      ),
    );
  }
  return views;
}
