// Hover, completion and formatting, each answered by the compiler.

import { autocompletion, type Completion, type CompletionSource, snippet } from "@codemirror/autocomplete";
import type { Extension, Text } from "@codemirror/state";
import { activateHover, type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import type { Analysis } from "./analysis";
import { element, prose } from "./dom";
import { toPosition, toRange } from "./positions";
import type * as protocol from "./protocol";

export function hover(analysis: Analysis): Extension {
  const explain = async (doc: Text, offset: number): Promise<Tooltip[]> => {
    const found = await analysis.ask(doc, "hover", { position: toPosition(doc, offset) });
    if (!found) return [];
    const { from, to } = toRange(doc, found.span);
    const dom = element("div", { className: "hover" }, element("pre", {}, found.code));
    if (found.documentation) dom.append(element("p", {}, ...prose(found.documentation)));
    return [{ pos: from, end: to, above: true, create: () => ({ dom }) }];
  };
  // CodeMirror drops a pending hover when anything updates the view, such as new diagnostics, and asks
  // again only at the mouse. So the key waits for the answer, and hands it over ready.
  let ready: Tooltip[] | undefined;
  const atCursor = async (view: EditorView): Promise<void> => {
    const { doc, selection } = view.state;
    const tooltips = await explain(doc, selection.main.head);
    if (view.state.doc !== doc || !view.state.selection.eq(selection)) return;
    ready = tooltips;
    activateHover(view, selection.main.head, 1, { until: (it) => it.docChanged || !!it.selection });
    ready = undefined;
  };
  return [
    hoverTooltip((view, offset) => ready ?? explain(view.state.doc, offset)),
    keymap.of([{ key: "F2", run: (view) => (void atCursor(view), true) }]),
  ];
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
