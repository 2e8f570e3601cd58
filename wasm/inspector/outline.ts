// The numbered list of tables, which follows the current row.
import {
  type Conversation,
  type Row,
  type Table,
  isFailure,
  troubleCounts,
} from "./conversation.js";
import { button, byId, counted, duration, element, shown } from "./dom.js";

const entries = new WeakMap<Table, HTMLElement>();

export function showOutline({ tables, rows }: Conversation, goTo: (row?: Row) => void): void {
  const list = byId("outline");
  const numbered = tables.filter((table) => table.batch);
  list.hidden = numbered.length === 0;
  list.replaceChildren(element("h2", "", counted(numbered.length, "table")));
  for (const table of numbered) {
    const own = rows.slice(table.firstRow, table.endRow);
    const troubles = troubleCounts(own);
    const entry = button(troubles.length > 0 ? "failing" : "", "", () =>
      goTo(own.find(isFailure) ?? own[0]),
    );
    const time = table.milliseconds === undefined ? [] : [duration(table.milliseconds)];
    entry.append(
      element("span", "", `${table.number}. ${shown(table.title, 100)}`),
      element("small", "", [...troubles, ...time].join(" · ")),
    );
    entries.set(table, entry);
    list.append(entry);
  }
}

export function followInOutline({ table }: Row): void {
  const entry = entries.get(table);
  if (entry?.ariaCurrent !== "location") {
    byId("outline").querySelector("[aria-current]")?.removeAttribute("aria-current");
    entry?.setAttribute("aria-current", "location");
    entry?.scrollIntoView({ block: "nearest" });
  }
}

/** The slowest first. Without `--step` only tables have times, and each is given by its first row. */
export function bySlowness({ rows, tables }: Conversation): Row[] {
  const timeOf = (row: Row): number => row.milliseconds ?? row.table.milliseconds ?? 0;
  const calls = rows.filter((row) => row.milliseconds !== undefined);
  const firstRows = tables.flatMap((table) =>
    table.milliseconds ? (rows[table.firstRow] ?? []) : [],
  );
  return (calls.length > 0 ? calls : firstRows).sort((one, other) => timeOf(other) - timeOf(one));
}
