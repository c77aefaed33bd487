// Shows diagnostics in the text, and in a list below it, each with its quick fixes.

import { setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Analysis } from "./analysis";
import { button, byId, count, element, prose } from "./dom";
import { goTo } from "./editor";
import { toOffset, toRange } from "./positions";
import type { Checked, Diagnostic, Fix } from "./protocol";

const MAX_LISTED = 50;

const list = byId("problems", HTMLUListElement);
const verdict = byId("verdict", HTMLElement);

/** The text that the listed problems and their fixes are about. */
let checkedDoc: Text | undefined;
/** The diagnostic that each entry of the list shows, as JSON. */
const keys = new WeakMap<Element, string>();

/** The list takes its room from the editor, which must not hide the line that is being typed. */
export function keepCursorAboveProblems(view: EditorView): void {
  new ResizeObserver(() => {
    if (view.hasFocus) view.dispatch({ effects: EditorView.scrollIntoView(view.state.selection.main.head) });
  }).observe(list);
}

export function showProblems(view: EditorView, analysis: Analysis, checked: Checked, doc: Text): void {
  checkedDoc = doc;
  const apply = (fix: Fix): void => {
    const current = view.state.doc;
    if (current !== checkedDoc) return;
    const changes = fix.edits.map(([span, insert]) => ({ ...toRange(current, span), insert }));
    view.dispatch({ changes, userEvent: "input.fix" });
    view.focus();
  };
  const inText = checked.diagnostics.map((it) => ({
    ...toRange(doc, it.span),
    severity: it.isError ? ("error" as const) : ("warning" as const),
    message: it.message,
    renderMessage: () => wording(it),
    actions: it.fixes.map((fix) => ({ name: plain(fix.title), apply: () => doc === checkedDoc && apply(fix) })),
  }));
  view.dispatch(setDiagnostics(view.state, inText));

  const entry = (it: Diagnostic): HTMLElement => {
    const [start] = it.span;
    const severity = it.isError ? "error" : "warning";
    const jump = () => goTo(view, toOffset(view.state.doc, start));
    const text = wording(it);
    // A check that is under way removes the entry, unless its fixes also fit the new text.
    const choose = (fix: Fix) => void analysis.settled().then(() => text.isConnected && apply(fix));
    text.append(...it.fixes.map((fix) => button(plain(fix.title), () => choose(fix), "fix")));
    return element("li", { className: severity }, button(`${severity} ${start.join(":")}`, jump, "place"), text);
  };
  const errorsFirst = checked.diagnostics.toSorted((a, b) => Number(b.isError) - Number(a.isError));
  updateList(errorsFirst.slice(0, MAX_LISTED), entry);
  const unlisted = checked.errors + checked.warnings - list.childElementCount;
  if (unlisted > 0) list.append(element("li", {}, `and ${count(unlisted, "more problem")}`));

  const warnings = checked.warnings > 0 ? `, ${count(checked.warnings, "warning")}` : "";
  if (checked.errors > 0) say("bad", `✕ ${count(checked.errors, "error")}${warnings} (status ${checked.status})`);
  else say("good", `✓ No errors${warnings}`);
}

/** A keystroke changes few entries. The others stay, so that they need not be made and laid out again. */
function updateList(diagnostics: Diagnostic[], entry: (it: Diagnostic) => HTMLElement): void {
  const old = new Map([...list.children].map((it) => [keys.get(it), it]));
  const entries = diagnostics.map((it) => {
    const key = JSON.stringify(it);
    const shown = old.get(key) ?? entry(it);
    old.delete(key);
    keys.set(shown, key);
    return shown;
  });
  for (const child of [...list.children]) if (!entries.includes(child)) child.remove();
  for (const [index, shown] of entries.entries()) {
    if (list.children[index] !== shown) list.insertBefore(shown, list.children[index] ?? null);
  }
}

/** For a text that has no diagnostics yet, or could not be checked. */
export function clearProblems(view: EditorView, why: string): void {
  view.dispatch(setDiagnostics(view.state, []));
  list.replaceChildren();
  say("", why);
}

function say(className: string, textContent: string): void {
  Object.assign(verdict, { className, textContent });
}

function wording({ code, message, related, help }: Diagnostic): HTMLElement {
  const notes = [...related.map(([[[line]], note]) => `line ${line}: ${note}`), ...help.map((it) => `help: ${it}`)];
  const headline = element("p", {}, ...prose(message), " ", element("small", {}, code));
  const rest = notes.map((it) => element("p", { className: "note" }, ...prose(it)));
  return element("div", { className: "wording" }, headline, ...rest);
}

function plain(title: string): string {
  return title.replace(/`([^`]+)`/g, "‘$1’");
}
