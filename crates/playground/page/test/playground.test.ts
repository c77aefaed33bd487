// The site, used as a reader would use it.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import type { BrowserContextOptions, Page } from "playwright-core";
import { EDITS } from "../src/tour-edits";
import { moveCursor, openFile, see, Site, whileBusy } from "./site";
import { type Work, workOfEdit } from "./watch";

const site = await Site.start();
after(() => site.stop());

/** Runs `body` on a first visit. No page may throw, or ask for anything outside the site. */
function visit(name: string, body: (page: Page) => Promise<void>, options: BrowserContextOptions = {}): void {
  test(name, async () => {
    const context = await site.browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
    const faults: string[] = [];
    context.on("weberror", (it) => faults.push(String(it.error())));
    context.on("console", (it) => it.type() === "error" && faults.push(it.text()));
    context.on("request", (it) => /^data:/.test(it.url()) || it.url().startsWith(site.url) || faults.push(it.url()));
    try {
      const page = await context.newPage();
      await page.goto(site.url);
      await see(page, "#view", ".IFJcode");
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).first().click();
const lines = (page: Page, selector: string) => page.locator(`${selector} .cm-line`).allTextContents();
const source = async (page: Page) => (await lines(page, "#editor")).join("\n");

async function replaceText(page: Page, text: string): Promise<void> {
  await page.locator("#editor .cm-content").press("Control+a");
  await page.keyboard.insertText(text);
}

async function run(page: Page, text: string, status: string): Promise<void> {
  await replaceText(page, text);
  await press(page, "Run");
  await see(page, "#run-status", status);
}

/** Each row of the grid, as its name and the word in each cell. */
function grid(page: Page): Promise<string[][]> {
  const rows = page.locator("#grid tbody tr");
  return rows.evaluateAll((all) => all.map((row) => [...row.querySelectorAll("th, .word")].map((it) => it.textContent)));
}

async function workInGrid(page: Page): Promise<Work> {
  const [, ...stages] = await page.locator("#grid thead th").allTextContents();
  const rows = await grid(page);
  const ran = (cell?: string) => cell === "ran" || cell === "same";
  return {
    queries: Object.fromEntries(stages.map((stage, index) => [stage, rows.filter((it) => ran(it[index + 1])).length])),
    recomputed: rows.flatMap(([name = "", ...cells]) => (cells.some(ran) ? name : [])).sort(),
  };
}

visit("every example compiles, and prints what it should", async (page) => {
  const names = await page.locator("#program option").allTextContents();
  assert.ok(names.includes("hello"));
  for (const name of names.filter((it) => it !== "tour")) {
    await page.locator("#program").selectOption({ label: name });
    await press(page, "Run");
    await see(page, "#run-status", "status 0");
    await see(page, "#verdict", "No errors");
    const expected = await readFile(`../../../examples/${name}.out`, "utf8");
    assert.equal((await lines(page, "#output")).join("\n"), expected, name);
  }
});

visit("an error is shown, and its quick fix mends it", async (page) => {
  await replaceText(page, 'write("😀")\nlet total = 1\ntotal = 2\nwrite(total)');
  await see(page, "#problems", "cannot change total");
  await see(page, "#editor .cm-lintRange-error", "total");
  await see(page, "#view-note", "has no code");
  await page.locator("#problems .fix").first().click();
  await see(page, "#verdict", "No errors");
  assert.match(await source(page), /^var total = 1$/m);
});

visit("hover, completion, indentation and formatting work from the keyboard", async (page) => {
  await replaceText(page, "// Doubles.\nfunc twice(of n: Int) -> Int { return n*2 }\n");
  await page.keyboard.type("if true {\nlet four = twi");
  // The list for an earlier keystroke stays in view, disabled, until the new one arrives.
  await see(page, ".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)", "twice");
  await page.locator(".cm-tooltip-autocomplete li").first().click();
  await page.keyboard.type("2");
  assert.match(await source(page), /\nif true \{\n {4}let four = twice\(of: 2\)\n\}$/);
  await moveCursor(page, 4, 16);
  await page.keyboard.press("F2");
  await see(page, ".hover", "func twice(of n: Int) -> IntDoubles.");
  await page.keyboard.press("Shift+Alt+F");
  await see(page, "#editor", "return n * 2");
  await page.keyboard.press("Control+Enter");
  await see(page, "#run-status", "status 0");
  await page.keyboard.press("Tab");
  assert.equal(await page.locator("#editor:focus-within").count(), 0, "Tab leaves the editor");
});

visit("a hover that is asked for during a check is shown after it", async (page) => {
  await whileBusy(page, async () => {
    await replaceText(page, "let total = 1\nwrite(total)");
    await moveCursor(page, 2, 8);
    await page.keyboard.press("F2");
  });
  await see(page, ".hover", "total: Int");
});

visit("a fix that is chosen during a check is applied after it, if its problem remains", async (page) => {
  const editAndFix = async (edit: () => Promise<void>) => {
    await replaceText(page, "let total = 1\ntotal = 2\nwrite(total)\n");
    await see(page, "#problems", "cannot change total");
    await whileBusy(page, async () => {
      await edit();
      await page.locator("#problems .fix").first().click();
    });
  };
  await editAndFix(() => replaceText(page, "write(12345)"));
  await see(page, "#view", "12345");
  assert.equal(await source(page), "write(12345)");

  await editAndFix(() => page.keyboard.insertText("missing = 3"));
  await see(page, "#editor", "var total");
  assert.equal(await source(page), "var total = 1\ntotal = 2\nwrite(total)\nmissing = 3");
  await see(page, "#verdict", "1 error");
  assert.equal(await page.locator("#problems li").count(), 1);
});

visit("the compiler keeps in step with a burst of edits", async (page) => {
  await replaceText(page, 'write("😀")\nwrite(1)');
  await page.keyboard.type("\nwrite(2, 3)\nwrite(45");
  for (const key of ["Backspace", "Control+Home", "Alt+ArrowDown", "Control+End", "Alt+ArrowUp"]) {
    await page.keyboard.press(key);
  }
  await page.getByRole("tab", { name: "Tokens" }).click();
  await see(page, "#view", /"1".*"😀".*"4".*"2".*"3"/su);
  assert.equal(await source(page), 'write(1)\nwrite("😀")\nwrite(4)\nwrite(2, 3)');
});

visit("the choice of extensions decides what compiles", async (page) => {
  await replaceText(page, "write(7 % 2)");
  await see(page, "#verdict", "1 error");
  await page.getByText("Extensions", { exact: true }).click();
  await page.getByLabel("OPERATORS").check();
  await see(page, "#verdict", "No errors");
});

visit("a run reads its input, and a failure is explained", async (page) => {
  const program = "func share(_ n: Int) -> Int {\n    return 84 / n\n}\nwrite(share(readInt()!))";
  await page.getByLabel("Standard input").fill("2\n");
  await run(page, program, "status 0");
  assert.deepEqual(await lines(page, "#output"), ["42"]);
  await page.getByLabel("Standard input").fill("0\n");
  await run(page, program, "status 57");
  await see(page, "#failure", /line 2 division by zero.*in `share` at line 2.*in the main body at line 4/s);
});

visit("an endless loop leaves the page working, and can be stopped", async (page) => {
  await run(page, 'write("started")\nvar n = 0\nwhile true { n = n + 1 }', "Running");
  await see(page, "#output", "started");
  await replaceText(page, "write(missing)");
  await see(page, "#verdict", "1 error");
  await press(page, "Stop");
  await see(page, "#run-status", "Stopped");
  await run(page, "write(1)", "status 0");
});

visit("a loop with a long body does not overflow the browser's stack", async (page) => {
  const body = "ADD GF@n GF@n int@1\nMUL GF@m GF@n GF@n\n".repeat(1000);
  const start = ".IFJcode23\nDEFVAR GF@m\nDEFVAR GF@n\nMOVE GF@n int@0\nLABEL again\n";
  await openFile(page, "long.code", `${start}${body}JUMPIFNEQ again GF@n int@2000000\nWRITE GF@m`);
  await press(page, "Run");
  await see(page, "#run-status", /status|Could not/);
  assert.deepEqual(await lines(page, "#output"), ["4000000000000"]);
});

visit("output and memory are capped", async (page) => {
  await run(page, 'while true { write("line\\n") }', "status 60");
  await see(page, "#failure", "wrote more than 1 MiB");
  await run(page, 'var s = "grows"\nwhile true { s = s + s\nif s == "" { write(s) } }', "status 60");
  await see(page, "#failure", "more than 256 MiB");
});

visit("a line of the source and its code mark each other", async (page) => {
  await replaceText(page, 'write("one")\nwrite("two")');
  await see(page, "#view", "string@two");
  await page.locator("#editor .cm-line").first().hover();
  await see(page, "#view .marked", "string@one");
  await page.locator("#view .cm-line", { hasText: "string@two" }).hover();
  assert.deepEqual(await page.locator("#editor .marked").allTextContents(), ['write("two")']);

  await page.getByRole("tab", { name: "IFJcode23" }).focus();
  for (const shown of ["STRING_TEXT", "SOURCE_FILE", "main body", /^main/]) {
    await page.keyboard.press("ArrowRight");
    await see(page, "#view .cm-line", shown);
  }
});

for (const edit of EDITS) {
  visit(`after "${edit.label}", the grid agrees with \`ifj23 watch\``, async (page) => {
    const before = await source(page);
    await press(page, edit.label);
    await see(page, "#grid", "reused");
    assert.deepEqual(await workInGrid(page), await workOfEdit(before, await source(page)));
  });
}

visit("with 500 functions, the grid shows the edited one and one row for the rest", async (page) => {
  const functions = Array.from({ length: 500 }, (_, it) => `func f${it}() {\n    write(${it})\n}\n`);
  await openFile(page, "large.swift", functions.join(""));
  await see(page, "#grid", "501 items");
  await moveCursor(page, 3 * 250 + 2, 4);
  await page.keyboard.press("Space");
  await see(page, "#grid", "f250");
  assert.deepEqual(await grid(page), [
    ["f250", "ran", "ran", "same", "reused", "reused"],
    ["500 items", "reused", "reused", "reused", "reused", "reused"],
  ]);
  await press(page, /500 items/);
  assert.equal((await grid(page)).length, 502);
});

visit("IFJcode of each year is checked and run", async (page) => {
  await page.getByRole("radio", { name: "IFJcode" }).check();
  await press(page, "Run");
  await see(page, "#output", "Lift-off!");
  await run(page, ".IFJcode24\nWRITE nil@nil\nDEFVAR GF@a\nWRITE GF@a", "status 56");
  assert.deepEqual(await lines(page, "#output"), ["null"]);
  await see(page, "#failure", "line 4");
  await openFile(page, "out.code", Buffer.from("\uFEFF.IFJcode25\r\nWRTE int@1\r\n", "utf16le"));
  await see(page, "#problems", "did you mean WRITE?");
});

visit("the text survives a reload, and a link never replaces it", async (page) => {
  await replaceText(page, 'write("shared ž", readString())');
  await page.getByLabel("Standard input").fill("!");
  await press(page, "Share link");
  await see(page, "#notice", "link");
  const link = page.url();
  await replaceText(page, 'write("mine")');
  await page.waitForURL(site.url);
  await page.reload();
  await see(page, "#editor", "mine");

  await page.goto(link);
  await see(page, "#editor", "shared ž");
  await page.locator("#program").selectOption({ index: 0 });
  await see(page, "#editor", "mine");
  await page.goto(link.slice(0, -5));
  await see(page, "#notice", "damaged");
  await see(page, "#editor", "mine");

  const stranger = await site.browser.newPage();
  await stranger.goto(link);
  await see(stranger, "#editor", "shared ž");
  await press(stranger, "Run");
  await see(stranger, "#output", "shared ž!");
  await stranger.close();
});

visit("a link of format 1 opens", async (page) => {
  const stored =
    "eJwVykEKgzAQQNG7_FULs6nd5SxuAo4SjWOIEyuU3r1k-9__cmk902GEl2BxVwJHnhBytKXFpYc0r8MbQW9X6_dJYNI5tuwIrrcT-NTk-hjZtPjIEyFZaV34_QHs8SFs";
  await page.goto(`${site.url}#program=${stored}`);
  await see(page, "#editor", 'write("kept")');
});

visit("two tabs that edit one program keep both texts", async (page) => {
  await openFile(page, "both.swift", "write(0)");
  const other = await page.context().newPage();
  await other.goto(site.url);
  await see(other, "#editor", "write(0)");
  for (const [tab, text] of [[page, "write(1)"], [other, "write(2)"]] as const) {
    await replaceText(tab, text);
    await tab.reload();
  }
  await page.reload();
  await see(page, "#editor", "write(1)");
  await see(other, "#editor", "write(2)");
});

visit("markup in a program, its name and its output stays text", async (page) => {
  await openFile(page, "<i>name.swift", '// <i>doc</i>\nfunc f() {}\nwrite("<i>out</i>")');
  await press(page, "Run");
  await see(page, "#output", "<i>out</i>");
  await moveCursor(page, 2, 5);
  await page.keyboard.press("F2");
  await see(page, ".hover", "<i>doc</i>");
  assert.equal(await page.locator("i").count(), 0);
});

visit("a program too deep for the browser gets a message, and the next one compiles", async (page) => {
  await openFile(page, "deep.swift", `var a = 1\nwrite(${"a + ".repeat(25_000)}a)`);
  await see(page, "#notice", "nests too deeply");
  await replaceText(page, "write(1)");
  await see(page, "#verdict", "No errors");
});

visit(
  "at a phone's width, in the dark, nothing sticks out",
  async (page) => {
    const { width, background } = await page.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      background: getComputedStyle(document.body).backgroundColor,
    }));
    assert.deepEqual({ width, background }, { width: 360, background: "rgb(14, 17, 23)" });
    await press(page, "Run");
    await see(page, "#run-status", "status 0");
  },
  { viewport: { width: 360, height: 740 }, colorScheme: "dark" },
);
