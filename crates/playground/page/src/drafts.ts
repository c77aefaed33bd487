// The reader's own programs, in the browser's storage. Each has its own key, so tabs can share it.

import { deserialize, type Program, serialize } from "./program";

const DRAFT = "ifj23.draft.";
const CURRENT = "ifj23.current";

export class Drafts {
  /** What this tab last read or wrote under each id. */
  readonly #seen = new Map<string, string>();
  /** Those that the browser would not store. They last until the tab closes. */
  readonly #unsaved = new Map<string, Program>();

  /** By id, the oldest first. */
  all(): Map<string, Program> {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const ids = keys.filter((it) => it.startsWith(DRAFT)).map((it) => it.slice(DRAFT.length));
    const drafts = new Map<string, Program>();
    for (const id of [...ids, ...this.#unsaved.keys()].sort()) {
      const program = this.#unsaved.get(id) ?? attempt(() => deserialize(read(id) ?? ""));
      if (program) drafts.set(id, program);
    }
    return drafts;
  }

  /** Takes note that this tab now edits the stored version of `id`. */
  checkOut(id: string): void {
    this.#seen.set(id, read(id) ?? "");
  }

  /**
   * Returns the draft's id. That is a new one if `id` is missing, or if another tab has changed that
   * draft, whose text must not be lost either.
   */
  save(id: string | undefined, program: Program): string {
    const stored = id === undefined ? undefined : read(id);
    if (id === undefined || (stored && stored !== this.#seen.get(id))) {
      id = `${Date.now()}-${Math.random().toString(36).slice(2)}`;
    }
    const json = serialize(program);
    try {
      localStorage.setItem(DRAFT + id, json);
      this.#seen.set(id, json);
      this.#unsaved.delete(id);
    } catch {
      this.#unsaved.set(id, program);
    }
    return id;
  }

  isStored(id: string): boolean {
    return !this.#unsaved.has(id);
  }

  remove(id: string): void {
    this.#unsaved.delete(id);
    attempt(() => localStorage.removeItem(DRAFT + id));
  }

  /** What this tab had open before a reload, or else what any tab had last. */
  get current(): string | undefined {
    return attempt(() => sessionStorage.getItem(CURRENT) ?? localStorage.getItem(CURRENT)) ?? undefined;
  }

  set current(id: string) {
    attempt(() => [sessionStorage, localStorage].forEach((it) => it.setItem(CURRENT, id)));
  }
}

function read(id: string): string | undefined {
  return attempt(() => localStorage.getItem(DRAFT + id)) ?? undefined;
}

/** A browser may forbid storage altogether. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
