// The tabs that show what each stage makes, linked line by line with the source.

import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import type { Analysis } from "./analysis";
import { codeColours } from "./colours";
import { button, byId } from "./dom";
import { reading } from "./editor";
import { markLines, pointing, reveal } from "./marks";
import type { View } from "./protocol";

const TABS: [View, string][] = [
  ["tokens", "Tokens"],
  ["tree", "Tree"],
  ["types", "Types"],
  ["ir", "IR"],
  ["code", "IFJcode23"],
];

/** A view covers the whole file, so in a long one it waits for a pause in typing. */
const pauseInMs = (lines: number): number => (lines > 1000 ? 500 : 0);

export class Stages {
  readonly #panel = byId("view", HTMLElement);
  readonly #note = byId("view-note", HTMLElement);
  readonly #rows = new EditorView({ parent: this.#panel });
  readonly #tabs = new Map<View, HTMLButtonElement>();
  #shown: View = "code";
  /** Empty while the rows are of another text. */
  #sourceLines: number[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly editor: EditorView,
    private readonly analysis: Analysis,
  ) {
    for (const [index, [view, label]] of TABS.entries()) {
      const tab = Object.assign(button(label, () => this.#select(view)), { id: `tab-${view}`, role: "tab" });
      tab.onkeydown = ({ key }) => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
        const next = step && [...this.#tabs.values()].at((index + step) % TABS.length);
        if (!next) return;
        next.focus();
        next.click();
      };
      this.#tabs.set(view, tab);
    }
    byId("tabs", HTMLElement).append(...this.#tabs.values());
    this.#select(this.#shown);
  }

  /** The source has changed. */
  outdate(): void {
    this.#sourceLines = [];
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#refresh(), pauseInMs(this.editor.state.doc.lines));
  }

  /** For another program. */
  clear(): void {
    clearTimeout(this.#timer);
    this.#sourceLines = [];
    const extensions = [
      reading("What the stage makes"),
      pointing((row, by) => this.#pointAtRow(row, by === "cursor")),
      this.#shown === "code" ? [lineNumbers(), codeColours] : [],
    ];
    this.#rows.setState(EditorState.create({ extensions }));
  }

  pointAtSource(line: number): void {
    const [first] = this.#mark(line);
    if (first) reveal(this.#rows, first);
  }

  #pointAtRow(row: number, mayScroll: boolean): void {
    const line = this.#sourceLines[row - 1] ?? 0;
    this.#mark(line);
    if (line && mayScroll) reveal(this.editor, line);
  }

  /** Marks a line of the source, or none for 0, and returns its rows. */
  #mark(line: number): number[] {
    const rows: number[] = [];
    for (const [index, origin] of this.#sourceLines.entries()) {
      if (line && origin === line) rows.push(index + 1);
    }
    markLines(this.#rows, rows);
    markLines(this.editor, rows.length > 0 ? [line] : []);
    return rows;
  }

  #select(view: View): void {
    this.#shown = view;
    for (const [name, tab] of this.#tabs) {
      Object.assign(tab, { ariaSelected: String(name === view), tabIndex: name === view ? 0 : -1 });
    }
    this.#panel.setAttribute("aria-labelledby", `tab-${view}`);
    this.clear();
    void this.#refresh();
  }

  async #refresh(): Promise<void> {
    const view = this.#shown;
    const { doc } = this.editor.state;
    const rows = await this.analysis.ask(doc, "view", { view });
    if (rows === undefined || view !== this.#shown) return;
    const old = this.#rows.state.doc;
    this.#note.hidden = rows !== null;
    this.#panel.classList.toggle("outdated", rows === null);
    if (rows === null) {
      const rest = old.length > 0 ? " This is of an earlier text." : "";
      this.#note.textContent = `A program with errors has no code.${rest}`;
      return;
    }
    const { scrollTop } = this.#rows.scrollDOM;
    this.#rows.dispatch({ changes: { from: 0, to: old.length, insert: rows.text } });
    this.#rows.scrollDOM.scrollTop = scrollTop;
    this.#sourceLines = rows.sourceLines;
    const { head } = this.editor.state.selection.main;
    if (head > 0) this.pointAtSource(this.editor.state.doc.lineAt(head).number);
  }
}
