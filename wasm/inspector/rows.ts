// The conversation on the page.
import type { Item } from "../package/index.js";
import type { Place, Row } from "./conversation.js";
import { showDetails } from "./details.js";
import { button, counted, element, paged, shown } from "./dom.js";

const MOST_SHOWN = 300;

function selectable(place: Place, className: string, label: string): HTMLElement {
  return button(
    `item ${className}${label ? "" : " quiet"}`,
    shown(label, MOST_SHOWN) || "(empty)",
    (pressed) => {
      document.querySelector("[aria-current]")?.removeAttribute("aria-current");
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
  const [summary, content] = [element("summary", "", shown(preview(item, 60), 64)), element("div")];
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

function receivedView({ sent, received, reply, state }: Row): (Node | string)[] {
  if (!received) {
    return state === "unanswered" ? [element("span", "badge", "no reply")] : [];
  }
  if (!reply) {
    return received.item === undefined ? wholeMessage(received) : [itemView(received)];
  }
  const [id, value] = [sent ? [] : [itemView(child(received, 0), "quiet")], child(received, 1)];
  if (reply.answer !== "exception") {
    return [...id, reply.answer === "void" ? selectable(value, "quiet", "void") : itemView(value)];
  }
  const firstLine = (reply.message ?? reply.detail ?? "").trim().split("\n", 1)[0] ?? "";
  return [
    ...id,
    element("span", "badge", reply.control ?? (state === "missing" ? "no method" : "exception")),
    selectable(value, "", firstLine),
  ];
}

export function showRows(parent: HTMLElement, rows: Row[]): void {
  let [group, section]: [Row["group"] | undefined, HTMLElement] = [undefined, parent];
  parent.replaceChildren();
  paged(parent, rows, (row) => {
    if (row.group !== group) {
      parent.append(
        (section = element("section", "batch", element("h2", "", shown(row.group.title, 200)))),
      );
    }
    group = row.group;
    section.append(
      element(
        "div",
        `row ${row.state}`,
        element("div", "", ...(row.sent ? sentView(row.sent) : [])),
        element("div", "reply", ...receivedView(row)),
      ),
    );
  });
}
