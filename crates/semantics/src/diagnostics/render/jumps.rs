//! Words for a `goto` that cannot be followed.

use text_size::TextRange;

use super::Renderer;
use crate::{
    Name,
    body::{BindingId, StmtId},
    diagnostics::{Code, Diagnostic},
    problem::Site,
};

impl Renderer<'_> {
    pub(super) fn undefined_label(&self, at: TextRange, name: &Name) -> Diagnostic {
        let owner =
            if self.item.signature(self.db).is_some() { "this function" } else { "the main body" };
        Diagnostic::new(Code::NoJumpTarget, at, format!("{owner} has no label `{name}`"))
            .help(format!("write `{name}:` before the statement to go on with"))
    }

    pub(super) fn label_defined_twice(&self, at: TextRange, first: StmtId) -> Diagnostic {
        let name = &self.file.text(self.db)[at];
        Diagnostic::new(
            Code::JumpLabelDefinedTwice,
            at,
            format!("the label `{name}` is defined twice"),
        )
        .related(self.site(Site::Label(first)), "it is first defined here")
        .help("rename one of them")
    }

    pub(super) fn jump_into_block(&self, at: TextRange, label: StmtId) -> Diagnostic {
        Diagnostic::new(Code::ForbiddenJump, at, "`goto` cannot jump into a block")
            .related(
                self.site(Site::Label(label)),
                "the label is in a block that does not hold the `goto`",
            )
            .help("put the label before the statement that has this block")
    }

    pub(super) fn jump_over_definition(&self, at: TextRange, binding: BindingId) -> Diagnostic {
        let name = &self.body[binding].name;
        Diagnostic::new(
            Code::ForbiddenJump,
            at,
            format!("this jumps over the definition of `{name}`"),
        )
        .related(self.binding(binding), "it would be in scope at the label")
        .help(format!("define `{name}` before the `goto`, or put it with its uses in `do {{ … }}`"))
    }
}
