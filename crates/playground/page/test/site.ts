// The built site in Chromium, served under a sub-path by a server that knows few media types.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";

const SUB_PATH = "/course/playground/";
const MEDIA_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
};

export function setting(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; run this through \`cargo xtask\``);
  return value;
}

export class Site {
  private constructor(
    private readonly server: Server,
    readonly browser: Browser,
    readonly url: string,
  ) {}

  static async start(): Promise<Site> {
    const folder = setting("IFJ23_SITE");
    const browser = await chromium.launch({ executablePath: setting("CHROMIUM"), args: ["--disable-quic"] });
    const server = createServer(({ url = "" }, response) => {
      if (!url.startsWith(SUB_PATH)) return void response.writeHead(404).end();
      const name = url === SUB_PATH ? "index.html" : basename(url);
      readFile(join(folder, name)).then(
        (contents) => response.setHeader("Content-Type", MEDIA_TYPES[extname(name)] ?? "text/plain").end(contents),
        () => response.writeHead(404).end(),
      );
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    return new Site(server, browser, `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`);
  }

  async stop(): Promise<void> {
    await this.browser.close();
    this.server.close();
  }
}

/** Waits until the element at `selector` shows `text`. */
export async function see(page: Page, selector: string, text: string | RegExp): Promise<void> {
  await page.locator(selector).filter({ hasText: text }).first().waitFor();
}

export async function openFile(page: Page, name: string, contents: string | Buffer): Promise<void> {
  await page.locator("#open:enabled").waitFor();
  await page.locator("#file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
  await page.locator("#program option:checked").filter({ hasText: name }).waitFor({ state: "attached" });
}

/** Moves the editor's cursor with its own "Go to line". Columns count from 0. */
export async function moveCursor(page: Page, line: number, column: number): Promise<void> {
  await page.locator("#editor .cm-content").press("Control+Alt+g");
  const field = page.locator("#editor input[name=line]");
  await field.fill(`${line}:${column}`);
  await field.press("Enter");
}

/** Does `actions` while the compiler is busy: it gets no request until they are done. */
export async function whileBusy(page: Page, actions: () => Promise<void>): Promise<void> {
  const gate = await page.evaluateHandle(() => {
    const original = Object.getOwnPropertyDescriptors(Worker.prototype);
    const held: [Worker, unknown][] = [];
    Worker.prototype.postMessage = function (message: unknown) {
      held.push([this, message]);
    };
    const open = () => {
      Object.defineProperty(Worker.prototype, "postMessage", original.postMessage);
      for (const [worker, message] of held) worker.postMessage(message);
    };
    return { open };
  });
  await actions();
  await gate.evaluate((it) => it.open());
}
