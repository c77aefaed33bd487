// The choice of language extensions, from the compiler's own list.

import { byId, element, prose } from "./dom";
import type { Checked } from "./protocol";

export class ExtensionMenu {
  readonly #boxes: HTMLInputElement[];
  readonly #note = element("p", {}, ...prose("The program's `// ifj23:` comment chooses them."));

  /** `onChange` gets the list as `--extensions` spells it. */
  constructor(names: string[], onChange: (extensions: string) => void) {
    const onchange = () => onChange(this.#boxes.flatMap((it) => (it.checked ? it.value : [])).join() || "none");
    this.#boxes = names.map((value) => element("input", { type: "checkbox", value, onchange }));
    const labels = this.#boxes.map((box) => element("label", {}, box, box.value));
    byId("extension-list", HTMLFieldSetElement).append(...labels, this.#note);

    const menu = byId("extensions", HTMLDetailsElement);
    document.addEventListener("pointerdown", ({ target }) => (menu.open &&= menu.contains(target as Node)));
    menu.onkeydown = ({ key }) => {
      if (key !== "Escape") return;
      menu.open = false;
      menu.querySelector("summary")?.focus();
    };
  }

  show({ extensions, hasFileComment }: Checked): void {
    this.#note.hidden = !hasFileComment;
    for (const box of this.#boxes) {
      Object.assign(box, { checked: extensions.includes(box.value), disabled: hasFileComment });
    }
  }
}
