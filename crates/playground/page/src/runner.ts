// Runs the program in a worker of its own, so that stopping it costs the editor nothing.

import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { Compiler, Ended } from "./compiler";
import { button, byId, element, prose } from "./dom";
import { reading } from "./editor";
import { reveal } from "./marks";
import type { Ending, Source } from "./protocol";

/** Output is shown in batches, however often the program writes. */
const OUTPUT_INTERVAL_MS = 50;

export class Runner {
  readonly #status = byId("run-status", HTMLElement);
  readonly #failure = byId("failure", HTMLElement);
  readonly #stop = byId("stop", HTMLButtonElement);
  readonly #output = new EditorView({ parent: byId("output", HTMLElement) });
  #unshown = "";
  #running: Compiler | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly goToLine: (line: number) => void,
  ) {
    this.#stop.onclick = () => {
      this.#running?.end();
      byId("run", HTMLButtonElement).focus();
    };
  }

  /** Ends any run, and forgets it. */
  clear(): void {
    this.#running?.end();
    this.#running = undefined;
    this.#unshown = "";
    // A CR is shown as what it is, not as a line end.
    this.#output.setState(EditorState.create({ extensions: [reading("Output"), EditorState.lineSeparator.of("\n")] }));
    this.#failure.hidden = this.#stop.disabled = true;
    this.#say("", "");
  }

  async run(source: Source, input: string): Promise<void> {
    this.clear();
    const compiler = new Compiler(this.module, (text) => (this.#unshown += text));
    this.#running = compiler;
    this.#stop.disabled = false;
    this.#say("", "Running…");
    const timer = setInterval(() => this.#showOutput(), OUTPUT_INTERVAL_MS);
    const ending = await compiler
      .ask("check", source)
      .then(() => compiler.ask("run", { input }))
      .catch((error: Error) => error);
    clearInterval(timer);
    compiler.end();
    if (this.#running !== compiler) return;
    this.#showOutput();
    this.#stop.disabled = true;
    this.#showEnding(ending);
  }

  #showOutput(): void {
    if (!this.#unshown) return;
    this.#output.dispatch({ changes: { from: this.#output.state.doc.length, insert: this.#unshown } });
    this.#unshown = "";
    reveal(this.#output, this.#output.state.doc.lines);
  }

  #showEnding(ending: Ending | Error): void {
    if (ending instanceof Ended) return this.#say("", "■ Stopped");
    if (ending instanceof Error) {
      this.#explain({ message: ending.message, line: null, details: "" });
      return this.#say("bad", "✕ Could not run");
    }
    const { status, failure } = ending;
    if (!failure) return this.#say(status === 0 ? "good" : "", `${status === 0 ? "✓ " : ""}Ended with status ${status}`);
    this.#explain(failure);
    this.#say("bad", `✕ Failed with status ${status}`);
  }

  #explain({ message, line, details }: NonNullable<Ending["failure"]>): void {
    const place = line ? [button(`line ${line}`, () => this.goToLine(line), "place"), " "] : [];
    this.#failure.replaceChildren(element("p", {}, ...place, ...prose(message)), element("pre", {}, details));
    this.#failure.hidden = false;
  }

  #say(className: string, textContent: string): void {
    Object.assign(this.#status, { className, textContent });
  }
}
