// How the editor and the read-only texts behave.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, standardKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentService, indentUnit } from "@codemirror/language";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { Analysis } from "./analysis";
import { codeColours, sourceColours } from "./colours";
import { completion, hover } from "./features";
import type { Language } from "./protocol";

/** Indents like the line above, one step more after an opening bracket and less before a closing one. */
const indentByBrackets = indentService.of((context, offset) => {
  const { doc } = context.state;
  // For a line break that is about to be typed, the text above is still on the same line.
  const start = context.simulatedBreak ?? doc.lineAt(offset).from;
  const above = doc.sliceString(doc.lineAt(Math.max(0, context.simulatedBreak ?? start - 1)).from, start);
  const steps = Number(/[{([]\s*$/.test(above)) - Number(/^\s*[})\]]/.test(context.textAfterPos(start)));
  return Math.max(0, context.countColumn(above, above.search(/[^ \t]|$/)) + steps * context.unit);
});

const SOURCE_SYNTAX = {
  closeBrackets: { brackets: ["(", "[", "{", '"'] },
  commentTokens: { line: "//" },
  indentOnInput: /^\s*\}$/,
};

/** Tab is left alone, so that it always moves on to the next control. */
export function editing(language: Language, analysis: Analysis): Extension {
  const forSource = [
    EditorState.languageData.of(() => [SOURCE_SYNTAX]),
    bracketMatching(),
    closeBrackets(),
    completion(analysis),
    indentByBrackets,
    indentOnInput(),
    indentUnit.of("    "),
    sourceColours(analysis),
  ];
  return [
    language === "ifj23" ? forSource : codeColours,
    EditorView.contentAttributes.of({ "aria-label": "Program text" }),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    history(),
    hover(analysis),
    lintGutter(),
    lineNumbers(),
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap, ...searchKeymap]),
  ];
}

/** Text that can be read, selected and searched. Only the rows on the screen are drawn. */
export function reading(label: string): Extension {
  return [
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ "aria-label": label, inputmode: "none" }),
    highlightSpecialChars(),
    keymap.of([...standardKeymap, ...searchKeymap]),
  ];
}

/** Puts the cursor there. */
export function goTo(view: EditorView, offset: number): void {
  view.dispatch({ selection: { anchor: offset }, effects: EditorView.scrollIntoView(offset, { y: "center" }) });
  view.focus();
}
