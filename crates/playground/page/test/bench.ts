// Times the first check of a program and keystrokes in it, and prints them as JSON, in milliseconds.
// The arguments are the program's file, and places such as `12:8` at the end of a name in a body.

import { readFile } from "node:fs/promises";
import type { Page } from "playwright-core";
import { moveCursor, openFile, see, Site } from "./site";

const OPENINGS = 5;

/** A quick typist's pause between two keys. */
const PAUSE_MS = 150;

/** The page itself measures from a change of the text until it has shown the diagnostics. */
async function time(page: Page, change: () => Promise<void>, verdict: string): Promise<number> {
  await page.waitForTimeout(PAUSE_MS);
  // Polling for the verdict would compete with the work that is timed.
  const timing = await page.evaluateHandle(() => ({
    duration: new Promise<number>((resolve) => {
      new PerformanceObserver((list, observer) => {
        observer.disconnect();
        resolve(list.getEntries()[0]?.duration ?? NaN);
      }).observe({ type: "measure" });
    }),
  }));
  await change();
  const duration = await timing.evaluate((it) => it.duration);
  await see(page, "#verdict", verdict);
  return duration;
}

const [file = "", ...places] = process.argv.slice(2);
const text = await readFile(file);
const site = await Site.start();
try {
  const page = await site.browser.newPage();
  await page.goto(site.url);
  await see(page, "#view", ".IFJcode23");
  const firstChecks: number[] = [];
  for (let round = 0; round < OPENINGS; round++) {
    // Each opening starts with an empty database.
    firstChecks.push(await time(page, () => openFile(page, "large.swift", text), "No errors"));
    await see(page, "#view", ".IFJcode23");
  }
  const keystrokes: number[] = [];
  for (const place of places) {
    const [line = 0, column = 0] = place.split(":").map(Number);
    await moveCursor(page, line, column);
    // A letter makes the name unknown, and a backspace mends it.
    keystrokes.push(await time(page, () => page.keyboard.press("q"), "1 error"));
    keystrokes.push(await time(page, () => page.keyboard.press("Backspace"), "No errors"));
  }
  console.log(JSON.stringify({ firstChecks, keystrokes }));
} finally {
  await site.stop();
}
