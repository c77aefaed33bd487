// The messages of the WebAssembly module. `Request` in `../../src/lib.rs` is the other side.

/** A line and a column, counted from 1. */
export type Position = [number, number];
export type Span = [Position, Position];

export type Language = "ifj23" | "ifjcode";
export type View = "tokens" | "tree" | "types" | "ir" | "code";

export interface Source {
  language: Language;
  text: string;
  /** As for `--extensions`. */
  extensions: string;
}

export interface Catalog {
  extensions: string[];
  /** The first line of each year's IFJcode. */
  headers: string[];
}

export interface Fix {
  title: string;
  edits: [Span, string][];
}

export interface Diagnostic {
  span: Span;
  isError: boolean;
  code: string;
  message: string;
  related: [Span, string][];
  help: string[];
  fixes: Fix[];
}

export interface Checked {
  diagnostics: Diagnostic[];
  errors: number;
  warnings: number;
  status: number;
  extensions: string[];
  hasFileComment: boolean;
}

export type Activity = "ran" | "same" | "reused" | "skipped";

export interface GridRow {
  name: string;
  line: number;
  /** One for each stage. */
  cells: Activity[];
}

export interface Grid {
  stages: string[];
  rows: GridRow[];
}

export interface Rows {
  text: string;
  /** For each row, the line of the source that it comes from, or 0. */
  sourceLines: number[];
}

export interface Hover {
  span: Span;
  code: string;
  documentation: string | null;
}

export interface Completion {
  label: string;
  kind: string;
  detail: string | null;
  documentation: string | null;
  text: string;
  snippet: string | null;
}

export interface Ending {
  status: number;
  failure: { message: string; line: number | null; details: string } | null;
}

/** The parameters and the result of each method. */
export interface Methods {
  catalog: [object, Catalog];
  /** With `replacing`, the text takes the place of that part of the last one. */
  check: [Source & { replacing?: Span }, Checked];
  build: [object, Grid];
  view: [{ view: View }, Rows | null];
  highlight: [{ span: Span }, [Span, string][]];
  hover: [{ position: Position }, Hover | null];
  complete: [{ position: Position }, { span: Span; list: Completion[] } | null];
  format: [object, string];
  run: [{ input: string }, Ending];
}

export type Method = keyof Methods;
export type Params<M extends Method> = Methods[M][0];
export type Result<M extends Method> = Methods[M][1];

export type ToWorker = { module: WebAssembly.Module } | { request: object };
/** Each request gets one reply, in order, after any output. */
export type FromWorker = { output: string } | { result: unknown } | { error: string } | { crash: string };
