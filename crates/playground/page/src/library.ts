// Which program is open: an example or a draft. Opening one never replaces another.

import { byId, element } from "./dom";
import { Drafts } from "./drafts";
import { showNotice } from "./notice";
import { type Program, serialize } from "./program";
import type { Language } from "./protocol";

const SAVE_DELAY_MS = 400;
const EXAMPLE = "example:";

export interface Desk {
  show(program: Program): void;
  /** The program that is shown, with the reader's changes. */
  read(): Omit<Program, "name">;
}

export class Library {
  readonly #picker = byId("program", HTMLSelectElement);
  readonly #delete = byId("delete", HTMLButtonElement);
  readonly #drafts = new Drafts();
  readonly #examples: Map<string, Program>;
  #id = "";
  #name = "";
  /** Set while there are unsaved changes. */
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** The first example of each language is its default. */
  constructor(
    examples: Program[],
    private readonly desk: Desk,
  ) {
    this.#examples = new Map(examples.map((it) => [EXAMPLE + it.name, it]));
    this.#picker.onchange = () => this.#open(this.#picker.value);
    this.#delete.onclick = () => this.#deleteCurrent();
    addEventListener("pagehide", () => this.#save());
    document.addEventListener("visibilitychange", () => this.#save());
  }

  get current(): Program {
    return { ...this.desk.read(), name: this.#name };
  }

  /** Opens what was open last. */
  resume(): void {
    if (!this.#open(this.#drafts.current ?? "")) this.openLanguage("ifj23");
  }

  /** Opens the newest draft in that language, or else its default example. */
  openLanguage(language: Language): void {
    this.#save();
    const candidates = [...[...this.#drafts.all()].reverse(), ...this.#examples];
    this.#open(candidates.find(([, it]) => it.language === language)?.[0] ?? "");
  }

  openExample(name: string): void {
    this.#open(EXAMPLE + name);
  }

  /** Opens a program from a link or a file as a draft. An equal one is not stored twice. */
  add(program: Program): void {
    this.#save();
    const isEqual = (other: Program) => serialize({ ...other, name: program.name }) === serialize(program);
    const equal = [...this.#examples, ...this.#drafts.all()].find(([, it]) => isEqual(it));
    this.#open(equal?.[0] ?? this.#store(undefined, { ...program, name: this.#freeName(program.name) }));
  }

  /** The reader has changed the open program. An example then becomes a draft. */
  changed(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#save(), SAVE_DELAY_MS);
  }

  #open(id: string): boolean {
    this.#save();
    const program = this.#examples.get(id) ?? this.#drafts.all().get(id);
    if (program) {
      this.#drafts.checkOut(id);
      this.desk.show(program);
      this.#name = program.name;
      this.#select(id);
    }
    return program !== undefined;
  }

  #save(): void {
    if (this.#timer === undefined) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const isExample = this.#examples.has(this.#id);
    if (isExample) this.#name = this.#freeName(`my ${this.#name}`);
    const id = this.#store(isExample ? undefined : this.#id, this.current);
    if (id !== this.#id) this.#select(id);
  }

  #store(id: string | undefined, program: Program): string {
    const storedId = this.#drafts.save(id, program);
    if (!this.#drafts.isStored(storedId)) {
      showNotice("This browser would not store your program, so a reload will lose it. Keep a copy of the text.");
    }
    return storedId;
  }

  #freeName(wanted: string): string {
    const taken = new Set([...this.#examples.values(), ...this.#drafts.all().values()].map((it) => it.name));
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted} ${number}`;
    return name;
  }

  #deleteCurrent(): void {
    if (!confirm(`Delete “${this.#name}” from this browser?`)) return;
    this.#save();
    this.#drafts.remove(this.#id);
    this.openLanguage(this.current.language);
    this.#picker.focus();
  }

  #select(id: string): void {
    this.#drafts.current = this.#id = id;
    const { language } = this.desk.read();
    const group = (label: string, programs: Map<string, Program>) => {
      const listed = [...programs].filter(([, it]) => it.language === language);
      const options = listed.map(([value, it]) => element("option", { value }, it.name));
      return options.length > 0 ? [element("optgroup", { label }, ...options)] : [];
    };
    this.#picker.replaceChildren(...group("Your programs", this.#drafts.all()), ...group("Examples", this.#examples));
    this.#picker.value = id;
    this.#delete.disabled = this.#examples.has(id);
  }
}
