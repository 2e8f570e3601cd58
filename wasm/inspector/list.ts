// The list of rows. Only those near the viewport are in the DOM, so that even a long run stays
// fast.
import type { Row, Table } from "./conversation.js";
import { button, duration, element, shown } from "./dom.js";
import { GridView } from "./grid-view.js";
import { rowView } from "./rows.js";

const WINDOW = 300;

function heading({ title, number, batch, milliseconds }: Table): HTMLElement {
  const notes = [batch && `batch ${batch}`, milliseconds !== undefined && duration(milliseconds)];
  return element(
    "h2",
    "",
    element("b", "", `${number ? `${number}. ` : ""}${shown(title, 200)}`),
    ["", ...notes.filter(Boolean)].join(" · "),
  );
}

export class RowList {
  #rows: Row[] = [];
  #views = new Map<Row, HTMLElement>();
  #current?: Row;
  /** A grid would have gaps if a filter hid some of its calls. */
  showsGrids = true;

  /** `goTo` shows a row that a filter may hide. */
  constructor(
    readonly parent: HTMLElement,
    readonly goTo: (row: Row) => void,
    readonly onCurrent: (row: Row) => void,
  ) {}

  /** Shows these rows, at the one that is nearest to the row with the index `place`. */
  show(rows: Row[], place?: number): void {
    this.#rows = rows;
    const position = Math.min(this.#positionOf(place ?? 0), rows.length - 1);
    if (place === undefined) {
      this.#current = undefined;
    }
    this.#render(position);
    const row = rows[position];
    if (row && place !== undefined) {
      this.#mark(row).scrollIntoView({ block: "center" });
    }
  }

  /** The index of the row that the reader is at: the current one, unless it is scrolled away. */
  place(): number | undefined {
    const frame = this.parent.parentElement?.getBoundingClientRect();
    const isInSight = (view?: HTMLElement): boolean => {
      const box = view?.getBoundingClientRect();
      return Boolean(box && frame && box.top >= frame.top && box.top < frame.bottom);
    };
    if (this.#views.size === 0 || (this.#current && isInSight(this.#views.get(this.#current)))) {
      return this.#current?.index;
    }
    return [...this.#views].find(([, view]) => isInSight(view))?.[0].index;
  }

  has(row: Row): boolean {
    return this.#rows[this.#positionOf(row.index)] === row;
  }

  focus(row: Row, block: ScrollLogicalPosition = "nearest"): void {
    if (!this.#views.has(row)) {
      this.#render(this.#positionOf(row.index));
    }
    const view = this.#mark(row);
    view.focus({ preventScroll: true });
    view.scrollIntoView({ block });
  }

  /** Goes to the next row, or the one before, that is wanted. With `wraps` it goes on at the other end. */
  move(step: 1 | -1, isWanted: (row: Row) => boolean = () => true, wraps = false): void {
    const count = this.#rows.length;
    const start = this.#current ? this.#positionOf(this.#current.index) : Math.min(-step, 0);
    for (let distance = 1; distance <= count; distance++) {
      const position = start + step * distance;
      const row = this.#rows[wraps ? (position + count) % count : position];
      if (row && isWanted(row)) {
        return this.focus(row);
      }
    }
  }

  /** Where the first row with this index, or a later one, stands among those that are shown. */
  #positionOf(index: number): number {
    let low = 0;
    for (let high = this.#rows.length; low < high;) {
      const middle = (low + high) >> 1;
      if ((this.#rows[middle]?.index ?? index) < index) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  #mark(row: Row): HTMLElement {
    this.parent.querySelector(".current")?.classList.remove("current");
    if (row !== this.#current) {
      this.onCurrent(row);
    }
    this.#current = row;
    const view = this.#views.get(row) ?? this.parent;
    view.classList.add("current");
    return view;
  }

  #render(middle: number): void {
    const start = Math.max(middle - WINDOW / 2, 0);
    const end = Math.min(start + WINDOW, this.#rows.length);
    const sections: HTMLElement[] = [];
    let table: Table | undefined;
    let grid: GridView | undefined;
    this.#views.clear();
    for (const row of this.#rows.slice(start, end)) {
      if (row.table !== table) {
        sections.push(element("section", "batch", heading(row.table)));
        grid = undefined;
      }
      table = row.table;
      let view: HTMLElement;
      if (row.grid && this.showsGrids) {
        if (!grid) {
          grid = new GridView(row.grid.line.header);
          sections.at(-1)?.append(grid.view);
        }
        view = grid.add(row, row.grid.line, row.grid.column);
      } else {
        view = rowView(row, this.goTo);
        sections.at(-1)?.append(view);
      }
      view.tabIndex = -1;
      view.addEventListener("focusin", () => this.#mark(row));
      this.#views.set(row, view);
    }
    const earlier = start > 0 ? [this.#edge("earlier", start, start)] : [];
    const left = this.#rows.length - end;
    this.parent.replaceChildren(
      ...earlier,
      ...sections,
      ...(left > 0 ? [this.#edge("more", left, end - 1)] : []),
    );
  }

  /**
   * A button at an end of the rendered rows. When it is pressed or scrolled into view, more rows
   * are rendered, and the row beside it stays in place.
   */
  #edge(word: string, count: number, position: number): HTMLElement {
    const row = this.#rows[position];
    const top = (): number => (row && this.#views.get(row)?.getBoundingClientRect().top) ?? 0;
    const shift = (): void => {
      const before = top();
      const hadFocus = this.parent.contains(document.activeElement);
      this.#render(position);
      this.parent.parentElement?.scrollBy(0, top() - before);
      if (this.#current && this.#views.has(this.#current)) {
        const view = this.#mark(this.#current);
        if (hadFocus) {
          view.focus({ preventScroll: true });
        }
      }
    };
    const edge = button("more", `Show ${word} (${count.toLocaleString("en")})`, shift);
    new IntersectionObserver(
      ([seen]) => seen?.isIntersecting && edge.isConnected && shift(),
    ).observe(edge);
    return edge;
  }
}
