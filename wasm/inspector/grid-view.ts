// The grid of a decision table on the page. Each cell is the view of one call.
import type { Row } from "./conversation.js";
import { element, shown } from "./dom.js";
import { type Line, isOutput, methodOf, spelled } from "./grid.js";
import { CLASSES, troubleOf } from "./rows.js";

const MOST_SHOWN = 120;

export class GridView {
  readonly #body = element("tbody");
  readonly view: HTMLElement;
  #line?: Line;
  #cells: HTMLElement[] = [];
  #otherCalls = element("td");

  constructor(header: string[]) {
    const headings = ["", ...header, ""].map((text) => element("th", "", shown(text, MOST_SHOWN)));
    const head = element("thead", "", element("tr", "", ...headings));
    this.view = element("div", "grid", element("table", "", head, this.#body));
  }

  /** Gives the element that stands for the row. */
  add(row: Row, line: Line, column?: number): HTMLElement {
    if (line !== this.#line) {
      this.#startLine(line);
    }
    const cell = this.#cells[column ?? -1] ?? this.#otherCalls.appendChild(element("span"));
    const trouble = troubleOf(row);
    cell.className = `cell ${CLASSES[row.status]} ${row.comparison?.verdict ?? ""}`;
    if (column === undefined) {
      cell.append(shown(spelled(methodOf(row) ?? ""), MOST_SHOWN));
    } else if (row.comparison && isOutput(line.header[column])) {
      const { actual, verdict } = row.comparison;
      const sign = { same: "=", differs: "≠", unknown: "→" }[verdict];
      cell.append(element("span", "sign", sign), element("b", "", shown(actual, MOST_SHOWN)));
    }
    if (trouble) {
      cell.append(element("span", "badge", shown(trouble, MOST_SHOWN)));
    }
    return cell;
  }

  #startLine(line: Line): void {
    this.#line = line;
    this.#cells = line.header.map((_, column) =>
      element("td", "", shown(line.cells[column] ?? "", MOST_SHOWN)),
    );
    this.#otherCalls = element("td", "other-calls");
    const number = element("th", "", String(line.number));
    this.#body.append(element("tr", "", number, ...this.#cells, this.#otherCalls));
  }
}
