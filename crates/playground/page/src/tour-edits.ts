// The program and the three edits, read from `docs/tour.md` so that the two cannot disagree.

import tour from "../../../../docs/tour.md";

export interface Edit {
  label: string;
  before: string;
  after: string;
  notice: string;
}

export const TOUR_EXAMPLE = { name: "tour", text: /```swift\n(.*?)```/s.exec(tour)?.[1] ?? "", input: "" };

const NOTICES = {
  body:
    "`digitSum` is compiled again; its types come out the same, but its code has the new number. " +
    "`report` is not checked again, and gets new code only because it inlines `digitSum`.",
  comment:
    "The tokens and the tree are new, but `scopes` gives the same body. The change stops there: " +
    "no types are checked, and no code is made.",
  header:
    "The result type of `digitSum` changed, so its caller `report` is checked again without being parsed. " +
    "The main body does not name it, and is reused.",
};

export const EDITS = Object.entries(NOTICES).map(([kind, notice]): Edit => {
  const [, before, after] = new RegExp(`: a ${kind}\n[^]*?^-(.+)\n\\+(.+)`, "m").exec(tour) ?? [];
  if (!before || !after) throw new Error(`docs/tour.md has no edit of a ${kind}`);
  return { label: `Edit a ${kind}`, before: before.trim(), after: after.trim(), notice };
});
