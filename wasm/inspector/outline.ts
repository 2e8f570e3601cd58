// The list of tables, and the bar that shows where the time went.
import { type Conversation, type Row, type Table, isFailure } from "./conversation.js";
import { button, byId, counted, duration, element, paged, shown } from "./dom.js";

/** So many tables get a part of the bar. All others share one. */
const MOST_PARTS = 8;

const timeOf = ({ milliseconds }: Row | Table): number => milliseconds ?? 0;

/** Without `--step` only tables have times, and this is the first row of the slowest. */
export function slowestOf(rows: Row[]): Row | undefined {
  const isSlower = (row: Row, other: Row): boolean =>
    timeOf(row) > timeOf(other) ||
    (timeOf(row) === timeOf(other) && timeOf(row.table) > timeOf(other.table));
  const slowest = rows[0] && rows.reduce((found, row) => (isSlower(row, found) ? row : found));
  return slowest?.table.milliseconds === undefined ? undefined : slowest;
}

function rowsOf(rows: Row[], table: Table): Row[] {
  let end = table.firstRow;
  while (rows[end]?.table === table) {
    end++;
  }
  return rows.slice(table.firstRow, end);
}

function showBar({ tables, rows }: Conversation, goTo: (row?: Row) => void): void {
  const total = tables.reduce((sum, table) => sum + timeOf(table), 0);
  const slowest = tables
    .filter(timeOf)
    .sort((one, other) => timeOf(other) - timeOf(one))
    .slice(0, MOST_PARTS);
  const parts = slowest.map((table) => {
    const label = `${shown(table.title, 60)} ${duration(timeOf(table))}`;
    const part = button("", label, () => goTo(slowestOf(rowsOf(rows, table))));
    part.title = label;
    part.tabIndex = -1;
    part.style.flexGrow = String((100 * timeOf(table)) / total);
    return part;
  });
  const rest = element("span");
  rest.style.flexGrow = String(
    100 - (100 * slowest.reduce((sum, table) => sum + timeOf(table), 0)) / total,
  );
  byId("bar").hidden = total === 0;
  byId("bar").replaceChildren(element("b", "", duration(total)), ...parts, rest);
}

export function showOutline(conversation: Conversation, goTo: (row?: Row) => void): void {
  const list = byId("outline");
  const tables = conversation.tables.filter((table) => table.batch);
  list.hidden = tables.length === 0;
  list.replaceChildren(element("h2", "", counted(tables.length, "table")));
  paged(list, tables, (table) => {
    const entry = button(table.failures > 0 ? "failing" : "", "", () => {
      const rows = rowsOf(conversation.rows, table);
      goTo(rows.find(isFailure) ?? rows[0]);
    });
    const notes = [
      table.failures > 0 && counted(table.failures, "failure"),
      table.milliseconds !== undefined && duration(table.milliseconds),
    ];
    entry.append(
      element("span", "", shown(table.title, 100)),
      element("small", "", notes.filter(Boolean).join(" · ")),
    );
    list.append(entry);
  });
  showBar(conversation, goTo);
}
