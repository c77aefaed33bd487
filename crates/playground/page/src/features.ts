// Hover, completion and formatting, each answered by the compiler.

import { autocompletion, type Completion, type CompletionSource, snippet } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { activateHover, type EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type { Analysis } from "./analysis";
import { element, prose } from "./dom";
import { toPosition, toRange } from "./positions";
import type * as protocol from "./protocol";

export function hover(analysis: Analysis): Extension {
  const tooltip = hoverTooltip(async ({ state: { doc } }, offset) => {
    const found = await analysis.ask(doc, "hover", { position: toPosition(doc, offset) });
    if (!found) return null;
    const { from, to } = toRange(doc, found.span);
    const dom = element("div", { className: "hover" }, element("pre", {}, found.code));
    if (found.documentation) dom.append(element("p", {}, ...prose(found.documentation)));
    return { pos: from, end: to, above: true, create: () => ({ dom }) };
  });
  const atCursor = (view: EditorView): boolean => {
    activateHover(view, view.state.selection.main.head, 1, { until: (it) => it.docChanged || !!it.selection });
    return true;
  };
  return [tooltip, keymap.of([{ key: "F2", run: atCursor }])];
}

export function completion(analysis: Analysis): Extension {
  const source: CompletionSource = async (context) => {
    if (!context.explicit && !context.matchBefore(/[A-Za-z_]\w*|[\w\])]\./)) return null;
    const { doc } = context.state;
    const found = await analysis.ask(doc, "complete", { position: toPosition(doc, context.pos) });
    // The compiler has filtered and ranked them.
    return found ? { ...toRange(doc, found.span), options: found.list.map(option), filter: false } : null;
  };
  return autocompletion({ override: [source], icons: false });
}

function option(found: protocol.Completion): Completion {
  // CodeMirror needs braces around every placeholder.
  const template = found.snippet?.replace(/\$(\d+)/g, "$${$1}");
  return {
    label: found.label,
    detail: found.detail ?? found.kind,
    info: found.documentation ?? undefined,
    // The last stop leaves the cursor after the call.
    apply: template ? snippet(`${template}\${}`) : found.text,
  };
}

export async function format(view: EditorView, analysis: Analysis): Promise<void> {
  const { doc, selection } = view.state;
  const formatted = await analysis.ask(doc, "format", {});
  if (formatted === undefined || view.state.doc !== doc || formatted === doc.toString()) return;
  const insert = view.state.toText(formatted);
  const line = insert.line(Math.min(doc.lineAt(selection.main.head).number, insert.lines));
  view.dispatch({
    changes: { from: 0, to: doc.length, insert },
    selection: { anchor: line.to },
    effects: view.scrollSnapshot(),
    userEvent: "input.format",
  });
}
