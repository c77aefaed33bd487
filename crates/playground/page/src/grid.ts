// The live query view: a row for each item, a column for each stage.

import { button, byId, count, element } from "./dom";
import type { Activity, Grid, GridRow } from "./protocol";

/** In a longer program, items that did the same are shown as one row. */
const MAX_ROWS_IN_ORDER = 14;
const MIN_GROUP = 3;
/** Of an opened group. */
const MAX_MEMBERS = 500;

const CELLS: Record<Activity, { symbol: string; meaning: string }> = {
  ran: { symbol: "●", meaning: "a new result" },
  same: { symbol: "=", meaning: "ran, but passes no change on" },
  reused: { symbol: "·", meaning: "did not run" },
  skipped: { symbol: "–", meaning: "not needed" },
};

const table = byId("grid", HTMLTableElement);
const summary = byId("query-summary", HTMLElement);

byId("legend", HTMLUListElement).append(
  ...(["ran", "same", "reused"] as const).map((it) => element("li", {}, chip(it), CELLS[it].meaning)),
);

export function showGrid({ stages, rows }: Grid, goToLine: (line: number) => void): void {
  const itemRow = ({ name, line, cells }: GridRow) => tableRow(button(name, () => goToLine(line), "item"), cells);
  const groups = rows.length <= MAX_ROWS_IN_ORDER ? rows.map((it) => [it]) : busiestGroupsFirst(rows);
  const shown = groups.flatMap((it) => (it.length < MIN_GROUP ? it.map(itemRow) : groupRow(it, itemRow)));
  const heads = ["item", ...stages].map((it) => element("th", { scope: "col" }, it));
  table.replaceChildren(element("thead", {}, element("tr", {}, ...heads)), element("tbody", {}, ...shown));

  const cells = rows.flatMap((it) => it.cells);
  const ran = cells.filter(didRun).length;
  const share = `${ran.toLocaleString("en")} of ${cells.length.toLocaleString("en")} ran`;
  summary.textContent = cells.includes("skipped") ? `${share}; errors hold back the code` : share;
}

export function clearGrid(): void {
  table.replaceChildren();
  summary.textContent = "";
}

function didRun(cell: Activity): boolean {
  return cell === "ran" || cell === "same";
}

function busiestGroupsFirst(rows: GridRow[]): GridRow[][] {
  const groups = new Map<string, GridRow[]>();
  for (const row of rows) {
    const key = row.cells.join();
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  const work = ([first]: GridRow[]) => first?.cells.filter(didRun).length ?? 0;
  return [...groups.values()].sort((a, b) => work(b) - work(a));
}

/** One row for all of `group`, which opens to list them. */
function groupRow(group: GridRow[], itemRow: (row: GridRow) => HTMLElement): HTMLElement {
  let members: HTMLElement[] = [];
  const toggle = (): void => {
    const opens = members.length === 0;
    members.forEach((it) => it.remove());
    members = opens ? group.slice(0, MAX_MEMBERS).map(itemRow) : [];
    if (opens && group.length > MAX_MEMBERS) {
      members.push(tableRow(`and ${count(group.length - MAX_MEMBERS, "more item")}`, []));
    }
    row.after(...members);
    opener.ariaExpanded = String(opens);
  };
  const opener = button(count(group.length, "item"), toggle, "item group");
  opener.ariaExpanded = "false";
  const row = tableRow(opener, group[0]?.cells ?? []);
  return row;
}

function tableRow(heading: Node | string, cells: Activity[]): HTMLElement {
  const head = element("th", { scope: "row" }, heading);
  return element("tr", {}, head, ...cells.map((it) => element("td", {}, chip(it))));
}

function chip(activity: Activity): HTMLElement {
  const { symbol, meaning } = CELLS[activity];
  const parts = [element("span", { ariaHidden: "true" }, symbol), element("span", { className: "word" }, activity)];
  return element("span", { className: `chip ${activity}`, title: `${activity}: ${meaning}` }, ...parts);
}
