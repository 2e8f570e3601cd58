// One row on the page.
import { type Item, parseReply } from "../package/index.js";
import type { Place, Row } from "./conversation.js";
import { showDetails } from "./details.js";
import { button, counted, duration, element, paged, shown } from "./dom.js";
import { isPair } from "./sides.js";

const MOST_SHOWN = 300;

function selectable(place: Place, className: string, label: string): HTMLElement {
  return button(
    `item ${className}${label ? "" : " quiet"}`,
    shown(label, MOST_SHOWN) || "(empty)",
    (pressed) => {
      document.querySelector(".item[aria-current]")?.removeAttribute("aria-current");
      pressed.setAttribute("aria-current", "true");
      showDetails(place);
    },
  );
}

function preview(item: Item, room: number): string {
  if (typeof item === "string") {
    return item.slice(0, Math.max(room, 0));
  }
  let text = "";
  for (const inner of item) {
    if (text.length >= room) {
      return `[${text}…]`;
    }
    text += (text ? ", " : "") + preview(inner, room - text.length - 2);
  }
  return `[${text}]`;
}

const child = (place: Place, index: number): Place => ({
  ...place,
  path: [...place.path, index],
  item: place.item?.[index],
});

function itemView(place: Place, className = ""): HTMLElement {
  const item = place.item ?? "";
  if (typeof item === "string" || item.length === 0) {
    return selectable(place, className, typeof item === "string" ? item : "[]");
  }
  const summary = element("summary", "", shown(preview(item, 60), 64));
  const content = element("div");
  const folder = element("details", "", summary, content);
  summary.title = counted(item.length, "item");
  summary.onclick = () => showDetails(place);
  folder.ontoggle = () => {
    if (!content.firstChild) {
      paged(content, item, (_, index) =>
        content.append(element("div", "", itemView(child(place, index)))),
      );
    }
  };
  return folder;
}

function wholeMessage(place: Place): (Node | string)[] {
  const { message, capture } = place.located;
  const labelled = (badge: string, text: string): Node[] => [
    element("span", "badge", badge),
    selectable(place, "", text),
  ];
  if (message === "bye" || Array.isArray(message)) {
    return [selectable(place, "operation", message === "bye" ? message : "[]")];
  }
  if ("greeting" in message) {
    return labelled("greeting", message.greeting);
  }
  if ("noise" in message) {
    return labelled("noise", message.noise);
  }
  if ("text" in message) {
    return labelled(message.error ? "unreadable" : (capture.protocol ?? ""), message.text);
  }
  return labelled(
    shown(message.name, 60),
    Object.entries(message.fields)
      .map(([key, value]) => `${key}: ${value}`)
      .join(", "),
  );
}

function sentView(place: Place): (Node | string)[] {
  if (place.item === undefined) {
    return wholeMessage(place);
  }
  if (typeof place.item === "string" || place.item.length > 50) {
    return [itemView(place)];
  }
  const firstArgument = place.item[1] === "callAndAssign" ? 5 : place.item[1] === "assign" ? 3 : 4;
  return place.item.map((_, index) =>
    itemView(
      child(place, index),
      ["id", "operation"][index] ?? (index >= firstArgument ? "argument" : ""),
    ),
  );
}

function receivedView({ sent, received, status }: Row): (Node | string)[] {
  if (!received) {
    return status === "done"
      ? []
      : [element("span", "badge", status === "skipped" ? "not run" : "no reply")];
  }
  const reply = isPair(received.item) ? parseReply(received.item ?? []) : undefined;
  if (!reply) {
    return received.item === undefined ? wholeMessage(received) : [itemView(received)];
  }
  const id = sent ? [] : [itemView(child(received, 0), "quiet")];
  const value = child(received, 1);
  if (reply.answer !== "exception") {
    return [...id, reply.answer === "void" ? selectable(value, "quiet", "void") : itemView(value)];
  }
  const firstLine = (reply.message ?? reply.detail ?? "").trim().split("\n", 1)[0] ?? "";
  const kind = reply.isMissingMethod ? "no method" : "exception";
  const badge = reply.control ?? (status === "optional" ? status : kind);
  return [...id, element("span", "badge", badge), selectable(value, "", firstLine)];
}

/** Why a call has no result, in one line. */
export function troubleOf({ received, status }: Row): string {
  if (status === "unanswered" || status === "skipped") {
    return status === "skipped" ? "not run" : "no reply";
  }
  const isPairFailure = status === "failed" && isPair(received?.item);
  const reply = isPairFailure ? parseReply(received?.item as Item[]) : undefined;
  const text = reply?.answer === "exception" ? (reply.message ?? reply.detail ?? "") : "";
  return text.trim().split("\n", 1)[0] || (status === "failed" ? "exception" : "");
}

function symbolViews({ symbols = [] }: Row, goTo: (row: Row) => void): HTMLElement[] {
  return symbols.map(({ name, value, assignedIn }) => {
    const view = button(
      "symbol",
      `$${shown(name, 60)} = ${shown(value, 60)}`,
      () => assignedIn && goTo(assignedIn),
    );
    view.title = "Go to where it was assigned";
    return view;
  });
}

/** The style sheet's names. */
export const CLASSES = {
  done: "plain",
  optional: "missing",
  ignored: "missing",
  failed: "exception",
  skipped: "skipped",
  unanswered: "unanswered",
};

export function rowView(row: Row, goTo: (row: Row) => void): HTMLElement {
  const time =
    row.milliseconds === undefined ? [] : [element("span", "time", duration(row.milliseconds))];
  return element(
    "div",
    `row ${CLASSES[row.status]} ${row.comparison?.verdict ?? ""}`,
    element("div", "", ...(row.sent ? sentView(row.sent) : []), ...symbolViews(row, goTo)),
    element("div", "reply", ...receivedView(row), ...time),
  );
}
