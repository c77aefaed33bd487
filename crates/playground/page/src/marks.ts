// Marks whole lines, and tells at which line the reader points.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

const setMarks = StateEffect.define<DecorationSet>();
const markedLine = Decoration.line({ class: "marked" });

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { docChanged, effects }) {
    return effects.find((it) => it.is(setMarks))?.value ?? (docChanged ? Decoration.none : old);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** `lines` count from 1, in rising order. */
export function markLines(view: EditorView, lines: number[]): void {
  const { doc } = view.state;
  const ranges = lines.filter((it) => it <= doc.lines).map((it) => markedLine.range(doc.line(it).from));
  view.dispatch({ effects: setMarks.of(Decoration.set(ranges)) });
}

/** Scrolls the editor, but never the page around it. */
export function reveal(view: EditorView, line: number): void {
  const { doc } = view.state;
  const { top, bottom } = view.lineBlockAt(doc.line(Math.min(line, doc.lines)).from);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom > scrollTop + clientHeight - view.defaultLineHeight) {
    view.scrollDOM.scrollTop = top - clientHeight / 3;
  }
}

/** Lets lines be marked, and calls `onPoint` when the mouse or the cursor comes to a line. */
export function pointing(onPoint: (line: number, by: "mouse" | "cursor") => void): Extension {
  let mouseLine = 0;
  return [
    marks,
    EditorView.domEventObservers({
      mousemove({ clientY }, view) {
        const line = view.state.doc.lineAt(view.lineBlockAtHeight(clientY - view.documentTop).from).number;
        if (line !== mouseLine) onPoint((mouseLine = line), "mouse");
      },
      mouseleave() {
        mouseLine = 0;
      },
    }),
    EditorView.updateListener.of(({ selectionSet, state }) => {
      if (selectionSet) onPoint(state.doc.lineAt(state.selection.main.head).number, "cursor");
    }),
  ];
}
