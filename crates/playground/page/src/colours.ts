// Colours for source, which the compiler chooses, and for IFJcode, which is simple enough without it.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Analysis } from "./analysis";
import { toPosition, toRange } from "./positions";

const setColours = StateEffect.define<DecorationSet>();

/** The old colours follow an edit until the new ones arrive. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { changes, effects }) => effects.find((it) => it.is(setColours))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function sourceColours(analysis: Analysis): Extension {
  return [
    colours,
    EditorView.updateListener.of(({ view, viewportChanged, docChanged }) => {
      if (viewportChanged && !docChanged) void recolour(view, analysis);
    }),
  ];
}

/** Colours the part of the source that is on the screen. */
export async function recolour(view: EditorView, analysis: Analysis): Promise<void> {
  const { doc } = view.state;
  const { from, to } = view.viewport;
  const tokens = await analysis.ask(doc, "highlight", { span: [toPosition(doc, from), toPosition(doc, to)] });
  if (!tokens || view.state.doc !== doc) return;
  const ranges = tokens.map(([span, kind]) => {
    const { from, to } = toRange(doc, span);
    return Decoration.mark({ class: `token-${kind}` }).range(from, to);
  });
  view.dispatch({ effects: setColours.of(Decoration.set(ranges, true)) });
}

const OPERANDS: [RegExp, string][] = [
  [/^[GLT]F@[^\s#]*/, "variableName"],
  [/^string@[^\s#]*/, "string"],
  [/^(?:int|float|bool|nil)@[^\s#]*/, "number"],
  [/^[^\s#]+/, "labelName"],
];

const ifjcode = StreamLanguage.define({
  languageData: { commentTokens: { line: "#" } },
  token(stream) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^#.*/)) return "comment";
    const isFirstWord = stream.string.search(/\S/) === stream.pos;
    if (isFirstWord && stream.match(/^[^\s#]+/)) return "keyword";
    return OPERANDS.find(([pattern]) => stream.match(pattern))?.[1] ?? null;
  },
});

export const codeColours: Extension = [
  ifjcode,
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, class: "token-comment" },
      { tag: tags.keyword, class: "token-keyword" },
      { tag: tags.labelName, class: "token-function" },
      { tag: tags.number, class: "token-number" },
      { tag: tags.string, class: "token-string" },
    ]),
  ),
];
