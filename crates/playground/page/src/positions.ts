// Between the compiler's lines and columns and the editor's offsets.

import type { Text } from "@codemirror/state";
import type { Position, Span } from "./protocol";

export function toOffset(doc: Text, [line, column]: Position): number {
  if (line > doc.lines) return doc.length;
  const { from, to } = doc.line(Math.max(line, 1));
  return Math.min(from + column - 1, to);
}

export function toRange(doc: Text, [start, end]: Span): { from: number; to: number } {
  return { from: toOffset(doc, start), to: toOffset(doc, end) };
}

export function toPosition(doc: Text, offset: number): Position {
  const line = doc.lineAt(offset);
  return [line.number, offset - line.from + 1];
}
