// Connects the editor to the compiler and to the panels around it.

import { type ChangeDesc, EditorState, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { Analysis } from "./analysis";
import { recolour } from "./colours";
import { Crash } from "./compiler";
import { byId } from "./dom";
import { editing, goTo } from "./editor";
import { ExtensionMenu } from "./extensions";
import { format } from "./features";
import { clearGrid, showGrid } from "./grid";
import { type Desk, Library } from "./library";
import { pointing } from "./marks";
import { clearNotice, showNotice } from "./notice";
import { toOffset } from "./positions";
import { clearProblems, keepCursorAboveProblems, showProblems } from "./problems";
import type { Program } from "./program";
import type { Catalog, Language } from "./protocol";
import { Runner } from "./runner";
import { forgetLink } from "./sharing";
import { Stages } from "./stages";
import { Tour } from "./tour";

export class Playground implements Desk {
  readonly library: Library;
  readonly #editor = new EditorView({ parent: byId("editor", HTMLElement) });
  readonly #input = byId("input", HTMLTextAreaElement);
  readonly #languages = [...byId("language", HTMLFieldSetElement).querySelectorAll("input")];
  readonly #analysis: Analysis;
  readonly #stages: Stages;
  readonly #runner: Runner;
  readonly #tour: Tour;
  #language: Language = "ifj23";
  #extensions = "default";

  constructor(module: WebAssembly.Module, catalog: Catalog, examples: Program[]) {
    const goToLine = (line: number) => goTo(this.#editor, toOffset(this.#editor.state.doc, [line, 1]));
    const menu = new ExtensionMenu(catalog.extensions, (extensions) => {
      this.#extensions = extensions;
      this.#onEdit();
    });
    this.#analysis = new Analysis(module, {
      checked: (checked, doc) => {
        showProblems(this.#editor, this.#analysis, checked, doc);
        menu.show(checked);
        void recolour(this.#editor, this.#analysis);
      },
      built: (grid) => showGrid(grid, goToLine),
      failed: (error) => this.#onFailure(error),
    });
    this.#stages = new Stages(this.#editor, this.#analysis);
    this.#runner = new Runner(module, goToLine);
    this.library = new Library(examples, this);
    this.#tour = new Tour(this.#editor, this.#analysis, this.library);

    keepCursorAboveProblems(this.#editor);
    this.#input.oninput = () => this.#onChange();
    for (const radio of this.#languages) radio.onchange = () => this.library.openLanguage(radio.value as Language);
    byId("run", HTMLButtonElement).onclick = () => this.#run();
    byId("format", HTMLButtonElement).onclick = () => this.#format();
    addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey)) this.#run();
    });
  }

  read(): Omit<Program, "name"> {
    const text = this.#editor.state.doc.toString();
    return { language: this.#language, extensions: this.#extensions, text, input: this.#input.value };
  }

  show({ language, extensions, text, input }: Program): void {
    this.#language = document.body.dataset.language = language;
    this.#extensions = extensions;
    this.#input.value = input;
    for (const radio of this.#languages) radio.checked = radio.value === language;

    const shortcuts = [
      // The whole page handles this one, so the editor must not insert a line.
      { key: "Mod-Enter", run: () => true },
      { key: "Shift-Alt-f", run: () => (this.#format(), true) },
    ];
    const behaviour = [
      EditorView.updateListener.of(({ docChanged, changes }) => docChanged && this.#onEdit(changes)),
      Prec.high(keymap.of(shortcuts)),
      editing(language, this.#analysis),
      pointing((line) => this.#stages.pointAtSource(line)),
    ];
    this.#editor.setState(EditorState.create({ doc: text, extensions: behaviour }));
    this.#editor.scrollDOM.scrollTop = 0;

    forgetLink();
    clearNotice();
    clearProblems(this.#editor, "Checking…");
    clearGrid();
    this.#runner.clear();
    this.#stages.clear();
    this.#analysis.reset();
    this.#analyse();
  }

  #onEdit(changes?: ChangeDesc): void {
    this.#analyse(changes);
    this.#onChange();
  }

  #onChange(): void {
    forgetLink();
    this.library.changed();
  }

  #analyse(changes?: ChangeDesc): void {
    const { doc } = this.#editor.state;
    this.#analysis.update({ doc, changes, language: this.#language, extensions: this.#extensions });
    if (this.#language === "ifj23") this.#stages.outdate();
    this.#tour.outdate();
  }

  #onFailure(error: Error): void {
    showNotice(error.message);
    if (!(error instanceof Crash)) return;
    clearProblems(this.#editor, "Not checked");
    clearGrid();
    this.#stages.clear();
  }

  #run(): void {
    const { input, ...source } = this.read();
    void this.#runner.run(source, input);
  }

  #format(): void {
    void format(this.#editor, this.#analysis);
  }
}
