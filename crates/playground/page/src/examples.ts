// The programs that the page comes with.

import type { Program } from "./program";
import type { Catalog } from "./protocol";
import { TOUR_EXAMPLE } from "./tour-edits";

/** An entry of `examples.json`, which the build makes from the folder `examples`. */
export type ExampleFile = Pick<Program, "name" | "text" | "input">;

const COUNTDOWN = `
# Counts down from the number in the input.
# Paste your own code here, or use "Open file".
DEFVAR GF@n
READ GF@n int
LABEL next
JUMPIFEQ done GF@n int@0
WRITE GF@n
WRITE string@\\010
SUB GF@n GF@n int@1
JUMP next
LABEL done
WRITE string@Lift-off!\\010
`;

/** The tour comes first, and IFJcode has one example for each year. */
export function allExamples(files: ExampleFile[], { headers }: Catalog): Program[] {
  const codes = headers.map((it) => ({ name: `countdown in ${it.slice(1)}`, text: it + COUNTDOWN, input: "3\n" }));
  return [
    ...[TOUR_EXAMPLE, ...files].map((it): Program => ({ ...it, language: "ifj23", extensions: "default" })),
    ...codes.map((it): Program => ({ ...it, language: "ifjcode", extensions: "default" })),
  ];
}
