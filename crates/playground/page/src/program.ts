// A program as it is stored and shared. Every later release must read version 1.

import type { Source } from "./protocol";

export interface Program extends Source {
  name: string;
  input: string;
}

const VERSION = 1;

export function serialize({ name, language, extensions, text, input }: Program): string {
  return JSON.stringify({ version: VERSION, name, language, extensions, text, input });
}

/** Throws, with the reason, unless `json` holds a whole program. */
export function deserialize(json: string): Program {
  const { version, name, language, extensions, text, input } = JSON.parse(json) as Record<string, unknown>;
  if (version !== VERSION) throw new Error("it was made by a newer playground");
  const isKnownLanguage = language === "ifj23" || language === "ifjcode";
  if (!isKnownLanguage || !isText(name) || !isText(extensions) || !isText(text) || !isText(input)) {
    throw new Error("a part of the program is missing");
  }
  return { name, language, extensions, text, input };
}

function isText(value: unknown): value is string {
  return typeof value === "string";
}
