// Keeps one database in step with the editor, and asks it about the current text only.

import type { ChangeDesc, Text } from "@codemirror/state";
import { Compiler, Crash, Ended } from "./compiler";
import { toPosition } from "./positions";
import type { Checked, Grid, Language, Method, Params, Result, Span } from "./protocol";

export interface Version {
  doc: Text;
  language: Language;
  extensions: string;
  /** From the version before. Without it, the whole text is sent. */
  changes?: ChangeDesc;
}

export interface Listener {
  checked(checked: Checked, doc: Text): void;
  built(grid: Grid): void;
  failed(error: Error): void;
}

/** The benchmark reads these marks: from a change of the text to its diagnostics. */
const TIMING = "check";

export class Analysis {
  #compiler: Compiler | undefined;
  /** What the compiler holds. */
  #doc: Text | undefined;
  #next: (Version & { changedAt: number }) | undefined;
  #work: Promise<void> | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly listener: Listener,
  ) {}

  /** Another program gets an empty database, so its first build shows every query running. */
  reset(): void {
    this.#compiler?.end();
    this.#compiler = this.#doc = undefined;
  }

  /** Versions that arrive while the compiler is busy are checked as one. */
  update(version: Version): void {
    const unsent = this.#next;
    const changes = unsent ? version.changes && unsent.changes?.composeDesc(version.changes) : version.changes;
    this.#next = { ...version, changes, changedAt: performance.now() };
    this.#work ??= this.#catchUp();
  }

  async settled(): Promise<void> {
    await this.#work;
  }

  /** `undefined` if `doc` is out of date by then, or if the request failed and that was reported. */
  async ask<M extends Method>(doc: Text, method: M, params: Params<M>): Promise<Result<M> | undefined> {
    await this.#work;
    if (doc !== this.#doc) return undefined;
    const result = await this.#compiler?.ask(method, params).catch((error: Error) => this.#fail(error));
    return doc === this.#doc && !this.#next ? result : undefined;
  }

  async #catchUp(): Promise<void> {
    for (let next = this.#next; next; next = this.#next) {
      this.#next = undefined;
      await this.#check(next, next.changedAt).catch((error: Error) => this.#fail(error));
    }
    this.#work = undefined;
  }

  async #check({ doc, language, extensions, changes }: Version, changedAt: number): Promise<void> {
    const compiler = (this.#compiler ??= new Compiler(this.module));
    const edit = this.#doc && changes ? asOneEdit(this.#doc, changes, doc) : { text: doc.toString() };
    this.#doc = undefined;
    const checked = await compiler.ask("check", { language, extensions, ...edit });
    this.#doc = doc;
    if (!this.#next) {
      this.listener.checked(checked, doc);
      performance.clearMeasures(TIMING);
      performance.measure(TIMING, { start: changedAt });
    }
    if (language === "ifj23") this.listener.built(await compiler.ask("build", {}));
  }

  #fail(error: Error): undefined {
    if (error instanceof Crash) this.#doc = undefined;
    if (!(error instanceof Ended)) this.listener.failed(error);
    return undefined;
  }
}

/** It replaces whole lines, and so never half of a character. */
function asOneEdit(old: Text, changes: ChangeDesc, doc: Text): { replacing: Span; text: string } {
  let [first, last] = [old.length, 0];
  changes.iterChangedRanges((from, to) => ([first, last] = [Math.min(first, from), to]));
  const { from } = old.lineAt(first);
  const { to } = old.lineAt(Math.max(first, last));
  const text = doc.sliceString(from, to + doc.length - old.length);
  return { replacing: [toPosition(old, from), toPosition(old, to)], text };
}
