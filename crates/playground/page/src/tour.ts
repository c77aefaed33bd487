// The three edits of `docs/tour.md`, as buttons.

import type { EditorView } from "@codemirror/view";
import type { Analysis } from "./analysis";
import { button, byId, prose } from "./dom";
import type { Library } from "./library";
import { markLines, reveal } from "./marks";
import { type Edit, EDITS, TOUR_EXAMPLE } from "./tour-edits";

const INVITATION = "Type in the editor, or press a button. The grid shows what the compiler did about that one change.";

export class Tour {
  readonly #note = byId("tour-note", HTMLElement);
  readonly #buttons = EDITS.map((edit) => button(edit.label, () => void this.#perform(edit)));

  constructor(
    private readonly editor: EditorView,
    private readonly analysis: Analysis,
    private readonly library: Library,
  ) {
    byId("tour-edits", HTMLElement).append(...this.#buttons);
  }

  /** The grid is about to show another change. */
  outdate(): void {
    this.#explain(undefined);
  }

  /** A second press takes the edit back. In any other program, the tour's own is opened first. */
  async #perform(edit: Edit): Promise<void> {
    const text = () => this.editor.state.doc.toString();
    const fits = (it: Edit) => text().includes(it.before) || text().includes(it.after);
    if (!EDITS.every(fits)) this.library.openExample(TOUR_EXAMPLE.name);
    // Otherwise this change and the last would be built as one.
    await this.analysis.settled();
    if (!fits(edit)) return;
    const [old, insert] = text().includes(edit.after) ? [edit.after, edit.before] : [edit.before, edit.after];
    const from = text().indexOf(old);
    this.editor.dispatch({ changes: { from, to: from + old.length, insert }, selection: { anchor: from } });
    const line = this.editor.state.doc.lineAt(from).number;
    markLines(this.editor, [line]);
    reveal(this.editor, line);
    this.#explain(edit);
  }

  #explain(edit: Edit | undefined): void {
    this.#buttons.forEach((it, index) => (it.ariaCurrent = String(EDITS[index] === edit)));
    if (edit) this.#note.replaceChildren(...prose(edit.notice));
    // A screen reader would read even an equal text again.
    else if (this.#note.textContent !== INVITATION) this.#note.textContent = INVITATION;
  }
}
