// Wires the page's controls to its parts.
import type { Dialect } from "../package/index.js";
import { type Capture, type Source, read } from "./capture.js";
import { type Conversation, converse, filter } from "./conversation.js";
import { faultViews, showDetails } from "./details.js";
import { Slices, byId, counted, element, shown } from "./dom.js";
import { updateEditor } from "./editor.js";
import { showRows } from "./rows.js";
import { sample } from "./sample.js";

const MOST_MEGABYTES = 100;

const input = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);
const [opening, filtering] = [new Slices(), new Slices()];
let sources: Source[] = [];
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

async function applyFilter(): Promise<void> {
  if (!conversation) {
    return;
  }
  const { captures, rows, batches, instructions } = conversation;
  const kept = await filtering.run(
    filter(
      rows,
      input("search").value,
      input("exceptions-only").checked,
      input("hide-missing").checked,
    ),
  );
  if (!kept) {
    return;
  }
  const count = (state: string): number =>
    rows.reduce((sum, row) => sum + Number(row.state === state), 0);
  const slim = [
    counted(batches, "batch", "batches"),
    counted(instructions, "instruction"),
    `${counted(count("exception") + count("missing"), "exception")} (${counted(count("missing"), "missing method")})`,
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
  showRows(byId("rows"), kept);
}

function* decodeAll(dialect: Dialect): Generator<void, Conversation> {
  const captures: Capture[] = [];
  for (const source of sources) {
    captures.push(yield* read(source, dialect));
  }
  return yield* converse(captures);
}

async function show(chosen: Source[]): Promise<void> {
  sources = chosen;
  byId("status").textContent = "Reading…";
  const decoded = await opening.run(decodeAll(input("dialect").value as Dialect));
  if (!decoded) {
    return;
  }
  conversation = decoded;
  byId("faults").replaceChildren(
    ...decoded.captures.flatMap((capture) => faultViews(capture, setDialect)),
  );
  showDetails();
  await applyFilter();
}

function open(chosen: Source[]): void {
  show(chosen).catch((error: unknown) => refuse(`This could not be opened: ${String(error)}`));
}

function setDialect(dialect: string): void {
  input("dialect").value = dialect;
  updateEditor();
  open(sources);
}

async function openFiles(files: File[]): Promise<void> {
  const megabytes = files.reduce((sum, file) => sum + file.size, 0) / 1e6;
  if (files.length > 2) {
    return refuse(`That is ${files.length} files. Open one capture, or a client and server pair.`);
  }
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
    open(
      await Promise.all(
        files.map(async (file) => ({
          name: file.name,
          content: new Uint8Array(await file.arrayBuffer()),
        })),
      ),
    );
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
    sources = sample();
    setDialect("utf16");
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
  byId(id).oninput = applyFilter;
}
for (const id of ["json", "protocol"]) {
  byId(id).oninput = updateEditor;
}
byId("dialect").oninput = () => setDialect(input("dialect").value);
byId("pasted").oninput = () => open([{ name: "pasted", content: input("pasted").value }]);
byId("files").onchange = () => {
  void openFiles([...(input("files").files ?? [])]);
  input("files").value = "";
};

const isTyping = (event: Event): boolean =>
  event.target instanceof Element && event.target.matches("textarea, input[type=search]");
document.onkeydown = (event) => {
  if (event.key !== "/" || isTyping(event)) {
    return;
  }
  event.preventDefault();
  byId("search").focus();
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
  void openFiles([new File([content], "pasted")]);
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
open(sample());
