// Programs that come from outside, as links and files, and links to the open one.

import { byId } from "./dom";
import type { Library } from "./library";
import { fromFragment, toFragment } from "./link";
import { showNotice } from "./notice";

const MAX_FILE_MIB = 8;

export function offerSharing(library: Library): void {
  byId("share", HTMLButtonElement).onclick = () => void share(library);
  addEventListener("hashchange", () => void openLink(library, location.hash));

  const chooser = byId("file", HTMLInputElement);
  byId("open", HTMLButtonElement).onclick = () => chooser.click();
  chooser.onchange = () => {
    const file = chooser.files?.[0];
    chooser.value = "";
    if (!file) return;
    openFile(library, file).catch((error: Error) => showNotice(`Cannot open “${file.name}”: ${error.message}.`));
  };
}

/** An empty fragment is no link. */
export async function openLink(library: Library, fragment: string): Promise<void> {
  if (!fragment) return;
  forgetLink();
  try {
    library.add(await fromFragment(fragment));
  } catch (error) {
    showNotice(`Cannot open the link: ${(error as Error).message}. Your own programs are unchanged.`);
  }
}

/** Otherwise a reload would bring back the text of the link, and hide the reader's changes. */
export function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

async function share(library: Library): Promise<void> {
  history.replaceState(null, "", await toFragment(library.current));
  try {
    await navigator.clipboard.writeText(location.href);
    showNotice("The link is copied. It holds the program, its extensions and its input.");
  } catch {
    showNotice("Copy the link from the address bar. It holds the program, its extensions and its input.");
  }
}

async function openFile(library: Library, file: File): Promise<void> {
  if (file.size > MAX_FILE_MIB << 20) throw new Error(`it is longer than ${MAX_FILE_MIB} MiB`);
  const { text, isLegacy } = decode(new Uint8Array(await file.arrayBuffer()));
  const firstInstruction = /^[ \t]*([^\s#]+)/m.exec(text)?.[1] ?? "";
  const language = /^\.ifjcode/i.test(firstInstruction) ? "ifjcode" : "ifj23";
  library.add({ name: file.name, language, extensions: "default", text, input: "" });
  if (isLegacy) showNotice(`“${file.name}” is not UTF-8, so it was read as Windows-1250.`);
}

/** As the command line does. PowerShell saves a compiler's output as UTF-16. */
function decode(bytes: Uint8Array): { text: string; isLegacy: boolean } {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()] ?? "utf-8";
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), isLegacy: false };
  } catch {
    if (encoding !== "utf-8") throw new Error("it starts as UTF-16 but is not valid UTF-16");
    return { text: new TextDecoder("windows-1250").decode(bytes), isLegacy: true };
  }
}
