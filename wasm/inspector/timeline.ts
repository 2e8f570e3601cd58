// The run along its time: a lane of tables, and under it a lane of calls. The time that FitNesse
// itself took between them is not recorded, and so is left out.
import { type Conversation, type Row, type Table, isFailure } from "./conversation.js";
import { byId, duration, shown } from "./dom.js";

const AXIS_HEIGHT = 16;
const LANE_HEIGHT = 20;
const ZOOM_STEP = 2;
/** The fewest milliseconds that fill the width. */
const NARROWEST = 0.05;

interface Span {
  start: number;
  end: number;
  label: string;
  /** Where a click leads. */
  row: Row;
  isFailure: boolean;
}

/** The first span that ends after `time`. */
function firstAfter(spans: Span[], time: number): number {
  let low = 0;
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.end ?? 0) <= time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

export class Timeline {
  readonly #canvas = byId<HTMLCanvasElement>("lanes");
  #tables: Span[] = [];
  #calls: Span[] = [];
  #spanOf = new Map<Row | Table, Span>();
  #current?: Span;
  #total = 0;
  /** The part that is on screen, in milliseconds. */
  #from = 0;
  #width = 0;

  constructor(goTo: (row: Row) => void) {
    const canvas = this.#canvas;
    let dragged = 0;
    canvas.onpointerdown = () => (dragged = 0);
    canvas.onpointermove = (event) => {
      if (event.buttons === 1) {
        dragged += Math.abs(event.movementX);
        this.#view(this.#from - (event.movementX * this.#width) / canvas.clientWidth, this.#width);
      }
      const span = this.#spanAt(event);
      canvas.title = span ? `${span.label} · ${duration(span.end - span.start)}` : "";
    };
    canvas.onclick = (event) => {
      const span = this.#spanAt(event);
      if (span && dragged < 4) {
        goTo(span.row);
      }
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.#zoom(Math.exp(-event.deltaY / 300), this.#timeAt(event));
    };
    byId("zoom-in").onclick = () => this.zoomIn();
    byId("zoom-out").onclick = () => this.zoomOut();
    new ResizeObserver(() => this.draw()).observe(canvas);
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.draw();
  }

  show({ tables, rows }: Conversation, labelOf: (row: Row) => string): void {
    this.#tables = [];
    this.#calls = [];
    this.#spanOf = new Map();
    this.#current = undefined;
    let time = 0;
    for (const table of tables.filter((each) => each.milliseconds !== undefined)) {
      const own = rows.slice(table.firstRow, table.endRow);
      const failure = own.find(isFailure);
      const shown = failure ?? own[0];
      if (!shown) {
        continue;
      }
      const label = `${table.number}. ${table.title}`;
      const end = time + (table.milliseconds ?? 0);
      const span = {
        start: time,
        end,
        label,
        row: shown,
        isFailure: !!failure,
      };
      this.#tables.push(span);
      this.#spanOf.set(table, span);
      for (const row of own.filter((each) => each.milliseconds !== undefined)) {
        const start = time;
        time += row.milliseconds ?? 0;
        const call = { start, end: time, label: labelOf(row), row, isFailure: isFailure(row) };
        this.#calls.push(call);
        this.#spanOf.set(row, call);
      }
      time = end;
    }
    this.#total = time;
    byId("bar").hidden = time === 0;
    byId("total").textContent = duration(time);
    this.#view(0, time);
  }

  /** Marks the row, and brings it into sight. */
  follow(row: Row): void {
    this.#current = this.#spanOf.get(row) ?? this.#spanOf.get(row.table);
    const { start = this.#from, end = this.#from } = this.#current ?? {};
    const isInSight = end >= this.#from && start <= this.#from + this.#width;
    this.#view(isInSight ? this.#from : start - this.#width / 2, this.#width);
  }

  zoomIn(): void {
    this.#zoom(ZOOM_STEP, this.#current?.start ?? this.#from + this.#width / 2);
  }

  zoomOut(): void {
    this.#zoom(1 / ZOOM_STEP, this.#from + this.#width / 2);
  }

  #zoom(factor: number, fixedTime: number): void {
    const width = Math.min(Math.max(this.#width / factor, NARROWEST), this.#total);
    this.#view(fixedTime - ((fixedTime - this.#from) * width) / this.#width, width);
  }

  #view(from: number, width: number): void {
    this.#width = width;
    this.#from = Math.max(0, Math.min(from, this.#total - width));
    this.#canvas.ariaLabel = `Timeline from ${duration(this.#from)} to ${duration(this.#from + width)}`;
    this.draw();
  }

  #timeAt({ offsetX }: MouseEvent): number {
    return this.#from + (offsetX / this.#canvas.clientWidth) * this.#width;
  }

  #spanAt(event: MouseEvent): Span | undefined {
    const isOnCalls = event.offsetY > AXIS_HEIGHT + LANE_HEIGHT && this.#calls.length > 0;
    const lane = isOnCalls ? this.#calls : this.#tables;
    return lane[firstAfter(lane, this.#timeAt(event))];
  }

  draw(): void {
    const canvas = this.#canvas;
    const height = AXIS_HEIGHT + LANE_HEIGHT * (this.#calls.length > 0 ? 2 : 1);
    canvas.style.height = `${height}px`;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    const pen = canvas.getContext("2d");
    if (!pen || this.#width === 0 || canvas.width === 0) {
      return;
    }
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "11px system-ui, sans-serif";
    pen.textBaseline = "middle";
    this.#drawAxis(pen);
    this.#drawLane(pen, this.#tables, AXIS_HEIGHT);
    this.#drawLane(pen, this.#calls, AXIS_HEIGHT + LANE_HEIGHT);
    if (this.#current) {
      const left = Math.min(this.#x(this.#current.start), canvas.clientWidth - 3);
      pen.strokeStyle = colour("accent");
      pen.lineWidth = 2;
      pen.strokeRect(
        left,
        AXIS_HEIGHT,
        this.#x(this.#current.end) - left,
        height - AXIS_HEIGHT - 1,
      );
    }
  }

  #x(time: number): number {
    return ((time - this.#from) / this.#width) * this.#canvas.clientWidth;
  }

  #drawAxis(pen: CanvasRenderingContext2D): void {
    const rough = (90 * this.#width) / this.#canvas.clientWidth;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10);
    const [unit, size] = step >= 100 ? (["s", 1000] as const) : (["ms", 1] as const);
    const digits = Math.max(0, -Math.floor(Math.log10(step / size)));
    pen.fillStyle = colour("muted");
    for (let tick = Math.ceil(this.#from / step); tick * step < this.#from + this.#width; tick++) {
      pen.fillRect(this.#x(tick * step), 3, 1, AXIS_HEIGHT - 4);
      pen.fillText(
        `${((tick * step) / size).toFixed(digits)} ${unit}`,
        this.#x(tick * step) + 4,
        8,
      );
    }
  }

  /** A failure is drawn last and never too thin to see. Other spans share a pixel. */
  #drawLane(pen: CanvasRenderingContext2D, lane: Span[], top: number): void {
    const [plain, bad, text, card] = ["picked", "bad", "text", "card"].map(colour);
    const end = firstAfter(lane, this.#from + this.#width) + 1;
    const visible = lane.slice(firstAfter(lane, this.#from), end);
    for (const failures of [false, true]) {
      let drawnTo = -Infinity;
      for (const span of visible.filter((each) => each.isFailure === failures)) {
        const left = Math.min(Math.max(this.#x(span.start), 0), this.#canvas.clientWidth - 2);
        const right = Math.max(this.#x(span.end) - 1, left + (failures ? 2 : 1));
        if (right < drawnTo + 1) {
          continue;
        }
        drawnTo = right;
        pen.fillStyle = (failures ? bad : plain) ?? "";
        pen.fillRect(left, top + 1, right - left, LANE_HEIGHT - 2);
        const room = Math.floor((right - left - 4) / 6);
        // A table's number alone still helps.
        const label = room > 8 ? shown(span.label, room - 1) : (/^\d+/.exec(span.label)?.[0] ?? "");
        if (label.length <= room) {
          pen.fillStyle = (failures ? card : text) ?? "";
          pen.fillText(label, left + 3, top + LANE_HEIGHT / 2);
        }
      }
    }
  }
}

/** One of the style sheet's colours, as the present theme has it. */
function colour(name: string): string {
  const probe = byId("colour-probe");
  probe.style.color = `var(--${name})`;
  return getComputedStyle(probe).color;
}
