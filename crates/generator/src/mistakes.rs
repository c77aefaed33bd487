//! The kinds of mistakes that can be planted in a program. Each has its status from the language's
//! definition, never from a compiler. `build::plant` explains the `$` holes in the forms.

mod names;
mod syntax;
mod types;

use ifj23_syntax::{Extension, Extensions};

use crate::{Options, ast::Scalar};

const BY_STATUS: [&[Mistake]; 9] = [
    syntax::TOKENS,
    syntax::GRAMMAR,
    names::DEFINITIONS,
    types::CALLS,
    names::VARIABLES,
    types::RETURNS,
    types::TYPES,
    types::INFERENCE,
    names::OTHERS,
];

#[derive(Debug)]
pub(crate) struct Mistake {
    pub(crate) status: u8,
    /// Goes into the name of the case.
    pub(crate) name: &'static str,
    /// Goes into a comment on the wrong line. It may have holes too.
    pub(crate) note: &'static str,
    pub(crate) forms: &'static [Form],
    pub(crate) place: Place,
    needs: Option<Extension>,
    /// The extension with which this is no mistake, or another one.
    unless: Option<Extension>,
    /// Whether only Swift settles it, and not the words of the assignment.
    follows_swift: bool,
}

/// One way to write a mistake.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Form {
    /// Statements or a function. `//!` marks the wrong line, unless that is the last one.
    Lines(&'static str),
    /// An expression that is meant to be a `$T`, for any place that takes one.
    Value(&'static str),
    /// Such an expression, where `$T` must be this type.
    ValueOf(Scalar, &'static str),
    /// A call that is meant to give a `$T`.
    Call(&'static str),
    /// Such a call, where `$T` must be this type.
    CallOf(Scalar, &'static str),
}

/// Where a mistake can stand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Anywhere,
    /// Directly in the main body.
    TopLevel,
    InBlock,
    OutsideFunctions,
    OutsideLoops,
    /// In a function whose result is a `$T`.
    InFunction,
    /// In a function without a result.
    InProcedure,
}

impl Mistake {
    const fn new(
        status: u8,
        name: &'static str,
        note: &'static str,
        forms: &'static [Form],
    ) -> Mistake {
        let place = Place::Anywhere;
        Mistake {
            status,
            name,
            note,
            forms,
            place,
            needs: None,
            unless: None,
            follows_swift: false,
        }
    }

    const fn at(self, place: Place) -> Mistake {
        Mistake { place, ..self }
    }

    const fn needs(self, extension: Extension) -> Mistake {
        Mistake { needs: Some(extension), ..self }
    }

    const fn unless(self, extension: Extension) -> Mistake {
        Mistake { unless: Some(extension), ..self }
    }

    const fn like_swift(self) -> Mistake {
        Mistake { follows_swift: true, ..self }
    }

    /// Whether the mistake is to use one of the course's extensions while it is off.
    pub(crate) fn is_valid_by_default(&self) -> bool {
        self.unless.is_some_and(|it| Extensions::DEFAULT.has(it))
    }

    fn suits(&self, options: &Options) -> bool {
        let extensions = options.usable_extensions();
        // A compiler for the course may have any of the course's extensions.
        let is_settled = !self.follows_swift && !self.is_valid_by_default();
        self.needs.is_none_or(|it| extensions.has(it))
            && self.unless.is_none_or(|it| !extensions.has(it))
            && (is_settled || !options.portable)
    }
}

/// Counts through the mistakes that suit `options`, taking the statuses in turn, so that even a few
/// cases have all of them.
pub(crate) fn nth(index: u64, options: &Options) -> &'static Mistake {
    let mut all = Vec::new();
    for of_status in BY_STATUS {
        all.extend(of_status.iter().filter(|it| it.suits(options)).enumerate());
    }
    all.sort_by_key(|&(rank, _)| rank);
    all[(index % all.len() as u64) as usize].1
}
