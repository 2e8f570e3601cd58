// Wires the page's controls to its parts.
import { holdsTimes } from "#inspector";
import type { Dialect } from "../package/index.js";
import { asUtf8 } from "../package/internal/core.js";
import { type Capture, type Source, read } from "./capture.js";
import { type Conversation, type Row, converse, isFailure } from "./conversation.js";
import { faultViews, showDetails } from "./details.js";
import { Slices, byId, counted, element, shown } from "./dom.js";
import { updateEditor } from "./editor.js";
import { filtered } from "./filter.js";
import { RowList } from "./list.js";
import { showOutline, slowestOf } from "./outline.js";
import { sample } from "./sample.js";
import { isFromServer } from "./sides.js";

const MOST_MEGABYTES = 100;

const input = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);
const opening = new Slices();
const filtering = new Slices();
const list = new RowList(byId("rows"), (row) => void goTo(row));
let sources: Source[] = [];
/** Whether they are files, which a further one may join. */
let areFiles = false;
let conversation: Conversation | undefined;

function showView(name: "conversation" | "editor"): void {
  for (const view of ["conversation", "editor"]) {
    byId(view).hidden = view !== name;
    byId(`show-${view}`).setAttribute("aria-pressed", String(view === name));
  }
}

function refuse(reason: string): void {
  showView("conversation");
  byId("faults").replaceChildren(element("div", "fault", element("h2", "", reason)));
}

function showStatus({ captures, rows, batches, instructions }: Conversation, kept: Row[]): void {
  const count = (status: string): number =>
    rows.reduce((sum, row) => sum + Number(row.status === status), 0);
  const slim = [
    counted(batches, "batch", "batches"),
    counted(instructions, "instruction"),
    counted(count("failed"), "failure"),
    counted(count("optional"), "missing optional method"),
    `${count("unanswered").toLocaleString("en")} without a reply`,
  ];
  const counts = [
    ...(batches > 0 ? slim : [counted(rows.length, "message")]),
    ...(kept.length < rows.length ? [`${kept.length.toLocaleString("en")} shown`] : []),
  ];
  byId("status").replaceChildren(
    element("b", "", captures.map(({ name }) => shown(name, 100)).join(" + ")),
    ` · ${counts.join(" · ")}`,
  );
}

/** `place` is the index of the row to stay at. */
async function applyFilter(place?: number): Promise<void> {
  const filter = {
    search: input("search").value,
    failuresOnly: input("exceptions-only").checked,
    hideOptional: input("hide-missing").checked,
  };
  const kept = conversation && (await filtering.run(filtered(conversation.rows, filter)));
  if (conversation && kept) {
    showStatus(conversation, kept);
    list.show(kept, place);
  }
}

/** Clears the filters if they hide the row. */
async function goTo(row?: Row): Promise<void> {
  if (!row) {
    return;
  }
  if (!list.has(row)) {
    input("search").value = "";
    input("exceptions-only").checked = false;
    input("hide-missing").checked = false;
    await applyFilter(row.index);
  }
  list.focus(row);
}

const isTimes = ({ content }: Source): boolean => holdsTimes(asUtf8(content.slice(0, 64)));

/** The captures of a conversation that `added` completes, or else nothing. */
function joinedBy(added: Capture[], hasTimes: boolean): Capture[] {
  const open = areFiles ? (conversation?.captures ?? []) : [];
  const [first] = open;
  const [second] = added;
  if (!first || !second) {
    return hasTimes ? open : [];
  }
  const isOtherSide =
    first.protocol === second.protocol && isFromServer(first) !== isFromServer(second);
  return open.length === 1 && added.length === 1 && isOtherSide ? open : [];
}

function* decodeAll(
  chosen: Source[],
  dialect: Dialect,
  mayJoin: boolean,
): Generator<void, Conversation> {
  const added: Capture[] = [];
  for (const source of chosen.filter((source) => !isTimes(source))) {
    added.push(yield* read(source, dialect));
  }
  const kept = mayJoin ? joinedBy(added, chosen.some(isTimes)) : [];
  const all = kept.length > 0 ? [...sources, ...chosen] : chosen;
  const decoded = yield* converse([...kept, ...added], all.findLast(isTimes));
  sources = all;
  return decoded;
}

async function show(chosen: Source[], kind: "files" | "text" | "same"): Promise<void> {
  byId("status").textContent = "Reading…";
  const decoded = await opening.run(
    decodeAll(chosen, input("dialect").value as Dialect, kind === "files"),
  );
  if (!decoded) {
    return;
  }
  conversation = decoded;
  areFiles = kind === "same" ? areFiles : kind === "files";
  byId("faults").replaceChildren(
    ...decoded.captures.flatMap((capture) => faultViews(capture, setDialect)),
    ...decoded.warnings.map((warning) => element("div", "fault warning", shown(warning, 300))),
  );
  showDetails();
  showOutline(decoded, (row) => void goTo(row));
  await applyFilter();
}

function open(chosen: Source[], kind: "files" | "text" | "same"): void {
  show(chosen, kind).catch((error: unknown) =>
    refuse(`This could not be opened: ${String(error)}`),
  );
}

function setDialect(dialect: string): void {
  input("dialect").value = dialect;
  updateEditor();
  open(sources, "same");
}

async function openFiles(files: File[], kind: "files" | "text" = "files"): Promise<void> {
  const megabytes = files.reduce((sum, file) => sum + file.size, 0) / 1e6;
  if (megabytes > MOST_MEGABYTES) {
    return refuse(
      `This is too large: ${Math.ceil(megabytes)} MB, and the limit is ${MOST_MEGABYTES} MB. The command "slimwire decode" reads any size.`,
    );
  }
  if (files.length === 0) {
    return;
  }
  showView("conversation");
  try {
    const chosen: Source[] = [];
    for (const file of files) {
      chosen.push({ name: file.name, content: new Uint8Array(await file.arrayBuffer()) });
    }
    if (chosen.filter((source) => !isTimes(source)).length > 2) {
      return refuse(
        `That is ${files.length} files. Open one capture, or a client and server pair with its times.`,
      );
    }
    open(chosen, kind);
  } catch (error) {
    refuse(`This could not be read: ${String(error)}`);
  }
}

/** One file for each capture, as `slimwire decode --json` prints it. */
function exportJsonLines(): void {
  for (const { name, messages } of conversation?.captures ?? []) {
    const link = element("a");
    link.href = URL.createObjectURL(
      new Blob(
        messages.map(({ message }) => `${JSON.stringify(message)}\n`),
        { type: "application/jsonl" },
      ),
    );
    link.download = `${name.replace(/\.(bin|slim|txt|log)$/i, "")}.jsonl`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
}

const clicks: Record<string, () => void> = {
  "show-conversation": () => showView("conversation"),
  "show-editor": () => showView("editor"),
  open: () => input("files").click(),
  export: exportJsonLines,
  sample: () => {
    showView("conversation");
    input("dialect").value = "utf16";
    updateEditor();
    open(sample(), "text");
  },
  paste: () => {
    showView("conversation");
    const box = byId("pasted");
    box.hidden = !box.hidden;
    byId("paste").setAttribute("aria-expanded", String(!box.hidden));
    box.focus();
  },
  theme: () => {
    const { dataset } = document.documentElement;
    dataset.theme = (
      dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches
    )
      ? "light"
      : "dark";
  },
};
for (const [id, act] of Object.entries(clicks)) {
  byId(id).onclick = act;
}
for (const id of ["search", "exceptions-only", "hide-missing"]) {
  byId(id).oninput = () => applyFilter(list.place());
}
for (const id of ["json", "protocol"]) {
  byId(id).oninput = updateEditor;
}
byId("dialect").oninput = () => setDialect(input("dialect").value);
byId("pasted").oninput = () => open([{ name: "pasted", content: input("pasted").value }], "text");
byId("files").onchange = () => {
  void openFiles([...(input("files").files ?? [])]);
  input("files").value = "";
};

const isTyping = (event: Event): boolean =>
  event.target instanceof Element && event.target.matches("textarea, input[type=search]");
const keys: Record<string, () => void> = {
  "/": () => byId("search").focus(),
  j: () => list.move(1),
  k: () => list.move(-1),
  ArrowDown: () => list.move(1),
  ArrowUp: () => list.move(-1),
  n: () => list.move(1, isFailure, true),
  p: () => list.move(-1, isFailure, true),
  s: () => void goTo(slowestOf(conversation?.rows ?? [])),
};
document.onkeydown = (event) => {
  if (event.target === byId("search") && event.key === "Enter") {
    return list.move(1, () => true, true);
  }
  const act = keys[event.key];
  const isForControl = isTyping(event) || event.target instanceof HTMLSelectElement;
  if (act && !isForControl && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    act();
  }
};
// A text box would turn CRLF into LF and spoil the lengths, so pasted wire text is taken from the
// clipboard.
document.onpaste = (event) => {
  const [box, content] = [input("pasted"), event.clipboardData?.getData("text") ?? ""];
  if (
    !content ||
    (event.target === box
      ? (box.selectionEnd ?? 0) - (box.selectionStart ?? 0) < box.value.length
      : isTyping(event))
  ) {
    return;
  }
  event.preventDefault();
  box.value = content.length < 100_000 ? content : "";
  void openFiles([new File([content], "pasted")], "text");
};
document.ondragover =
  document.ondragleave =
  document.ondrop =
    (event) => {
      event.preventDefault();
      document.body.classList.toggle("dropping", event.type === "dragover");
      if (event.type === "drop") {
        void openFiles([...(event.dataTransfer?.files ?? [])]);
      }
    };

updateEditor();
open(sample(), "text");
