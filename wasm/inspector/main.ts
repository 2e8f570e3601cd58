// Wires the page's controls to its parts.
import { holdsTimes } from "#inspector";
import type { Dialect } from "../package/index.js";
import { asUtf8 } from "../package/internal/core.js";
import { type Capture, type Source, read } from "./capture.js";
import { type Conversation, type Row, converse, isFailure, troubleCounts } from "./conversation.js";
import { callText, causeOf, showCause } from "./cause.js";
import { faultViews, showCall, showDetails } from "./details.js";
import { Slices, byId, counted, element, shown } from "./dom.js";
import { updateEditor } from "./editor.js";
import { filtered } from "./filter.js";
import { RowList } from "./list.js";
import { bySlowness, followInOutline, showOutline } from "./outline.js";
import { type Run, droppedFiles, isLog, isPrints, labelOf, runsAmong } from "./runs.js";
import { sample } from "./sample.js";
import { isFromServer } from "./sides.js";
import { Timeline } from "./timeline.js";

const MOST_MEGABYTES = 100;

const input = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);
const opening = new Slices();
const filtering = new Slices();
const list = new RowList(byId("rows"), (row) => void goTo(row), follow);
const timeline = new Timeline((row) => void goTo(row));
let runs: Run[] = [];
/** The calls that `s` has not yet been to. */
let slowest: Row[] = [];
let sources: Source[] = [];
/** Whether they are files, which a further one may join. */
let areFiles = false;
let conversation: Conversation | undefined;

function follow(row: Row): void {
  if (conversation) {
    showCall(row, conversation);
    followInOutline(row);
    timeline.follow(row);
  }
}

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
  const optional = rows.filter((row) => row.status === "optional").length;
  const troubles = troubleCounts(rows);
  const slim = [
    counted(batches, "batch", "batches"),
    counted(instructions, "instruction"),
    ...(troubles.length > 0 ? troubles : ["no failure"]),
    counted(optional, "missing optional method"),
  ];
  const isFiltered = input("search").value !== "" || input("exceptions-only").checked;
  const counts = [
    ...(batches > 0 ? slim : [counted(rows.length, "message")]),
    ...(isFiltered ? [`${kept.length.toLocaleString("en")} shown`] : []),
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
    list.showsGrids = !filter.search && !filter.failuresOnly;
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
    input("hide-missing").checked &&= row.status !== "optional";
    await applyFilter(row.index);
  }
  list.focus(row, "center");
}

const isTimes = ({ name, content }: Source): boolean =>
  name.endsWith(".times.txt") || holdsTimes(asUtf8(content.slice(0, 64)));
const isCapture = (source: Source): boolean =>
  !isTimes(source) && !isLog(source) && !isPrints(source);

/** The captures of a conversation that `added` completes, or else nothing. */
function joinedBy(added: Capture[], hasNotes: boolean): Capture[] {
  const open = areFiles ? (conversation?.captures ?? []) : [];
  const [first] = open;
  const [second] = added;
  if (!first || !second) {
    return hasNotes ? open : [];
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
  for (const source of chosen.filter(isCapture)) {
    added.push(yield* read(source, dialect));
  }
  const kept = mayJoin ? joinedBy(added, !chosen.every(isCapture)) : [];
  const all = kept.length > 0 ? [...sources, ...chosen] : chosen;
  const decoded = yield* converse([...kept, ...added], {
    times: all.findLast(isTimes),
    log: all.findLast(isLog),
    prints: all.findLast(isPrints),
  });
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
  showCause(decoded, (row) => void goTo(row));
  timeline.show(decoded, callText);
  slowest = [];
  await applyFilter();
  // Text that is being typed or pasted must keep the focus.
  if (document.activeElement !== byId("pasted")) {
    await goTo(causeOf(decoded));
  }
}

function goToNextSlowest(): void {
  if (slowest.length === 0 && conversation) {
    slowest = bySlowness(conversation).reverse();
  }
  void goTo(slowest.pop());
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

/** Of several runs it opens the latest, and offers the others. */
function openRecording(files: File[]): Promise<void> {
  runs = runsAmong(files);
  const options = runs.map((run, index) => new Option(labelOf(run), String(index)));
  byId("runs").replaceChildren(...options);
  byId("runs").hidden = runs.length < 2;
  areFiles &&= runs.length === 0;
  return openFiles(runs[0]?.files ?? files);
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
    if (chosen.filter(isCapture).length > 2) {
      return refuse(
        `That is ${files.length} files. Open one capture, a client and server pair, or what "slimwire tap --record" wrote.`,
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
  "open-folder": () => input("folder").click(),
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
    timeline.draw();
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
for (const id of ["files", "folder"]) {
  byId(id).onchange = () => {
    void openRecording([...(input(id).files ?? [])]);
    input(id).value = "";
  };
}
byId("runs").oninput = () => {
  areFiles = false;
  void openFiles(runs[Number(input("runs").value)]?.files ?? []);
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
  s: goToNextSlowest,
  "+": () => timeline.zoomIn(),
  "-": () => timeline.zoomOut(),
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
      if (event.type === "drop" && event.dataTransfer) {
        void droppedFiles(event.dataTransfer).then(openRecording);
      }
    };

updateEditor();
open(sample(), "text");
