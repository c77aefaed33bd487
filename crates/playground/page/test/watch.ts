// What `ifj23 watch` reports for an edit, to compare the page with.

import { spawn } from "node:child_process";
import { mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setting } from "./site";

export interface Work {
  /** How often each stage ran. */
  queries: Record<string, number>;
  /** The items that they ran for. */
  recomputed: string[];
}

export async function workOfEdit(before: string, after: string): Promise<Work> {
  const folder = await mkdtemp(join(tmpdir(), "ifj23-playground"));
  const source = join(folder, "src", "a.swift");
  await mkdir(join(folder, "src"));
  await writeFile(source, before);
  const flags = ["--format", "json", "--out-dir", join(folder, "out")];
  const watcher = spawn(setting("IFJ23_BINARY"), ["watch", source, ...flags], { stdio: ["ignore", "pipe", "inherit"] });
  try {
    const reports = createInterface(watcher.stdout)[Symbol.asyncIterator]();
    await reports.next();
    await writeFile(join(folder, "next"), after);
    await rename(join(folder, "next"), source);
    for await (const report of reports) {
      const { queries, recomputed } = JSON.parse(report) as Work;
      if (recomputed.length > 0) return { queries, recomputed: recomputed.map((it) => it.replace(/^the /, "")).sort() };
    }
    throw new Error("`ifj23 watch` ended early");
  } finally {
    watcher.kill("SIGKILL");
    await rm(folder, { recursive: true });
  }
}
