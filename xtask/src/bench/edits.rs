//! Each kind of edit that a person makes in a large program.

use std::ops::Range;

use anyhow::{Context, Result};

/// How many edits of each kind are timed.
pub(super) const ROUNDS: usize = 21;

/// Put it before the program: one edit gives a parameter a default.
pub(super) const FIRST_LINE: &str = "// ifj23: extensions=all\n";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edit {
    SameBody,
    Body,
    NewCall,
    Header,
    Comment,
    NewFunction,
    MovedFunction,
    DeletedFunction,
    MainStatement,
    /// The main body calls every function, so this costs as much as an edit there and one of a header.
    Signature,
}

impl Edit {
    /// In an order that works: the functions to move and delete are the new ones.
    pub(super) const ALL: [Edit; 10] = [
        Edit::SameBody,
        Edit::Body,
        Edit::NewCall,
        Edit::Header,
        Edit::Comment,
        Edit::NewFunction,
        Edit::MovedFunction,
        Edit::DeletedFunction,
        Edit::MainStatement,
        Edit::Signature,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Edit::SameBody => "the same body again and again",
            Edit::Body => "a body",
            Edit::NewCall => "a body that gains a call",
            Edit::Header => "a header: a renamed parameter",
            Edit::Comment => "the comment above a function",
            Edit::NewFunction => "a new function",
            Edit::MovedFunction => "a function moved",
            Edit::DeletedFunction => "a function deleted",
            Edit::MainStatement => "a statement of the main body",
            Edit::Signature => "a header: a new parameter",
        }
    }

    /// How many times as fast as a cold build it has to be.
    pub(super) fn target(self) -> f64 {
        match self {
            Edit::SameBody => 20.0,
            Edit::MainStatement => 5.0,
            _ => 8.0,
        }
    }

    /// The text after this kind's edit number `round`. Each round is at another place.
    pub(super) fn apply(self, text: &str, round: usize) -> Result<String> {
        let (range, new) =
            self.replacement(text, round).context("the program has another shape")?;
        let mut text = [&text[..range.start], &new, &text[range.end..]].concat();
        if self == Edit::MovedFunction {
            text.insert_str(FIRST_LINE.len(), &added_function(round));
        }
        Ok(text)
    }

    fn replacement(self, text: &str, round: usize) -> Option<(Range<usize>, String)> {
        let place = if self == Edit::SameBody { ROUNDS / 2 } else { round };
        let at = (place * Edit::ALL.len() + self as usize + 1) as f64
            / (ROUNDS * Edit::ALL.len() + 2) as f64;
        let main = text.rfind("\n}")?;
        let start = text[..(at * main as f64) as usize].rfind("\n//")? + 1;
        let function = start..start + text[start..].find("\n}")?;
        let find = |needle: &str| Some(start + text[function.clone()].find(needle)?);
        let insert = |at: usize, new: String| Some((at..at, new));
        match self {
            Edit::SameBody | Edit::Body => insert(function.end, format!(" + {}", round + 1)),
            Edit::NewCall => insert(function.end, format!(" + {}", first_call(&text[main..])?)),
            Edit::Header => {
                let name = text[find("(_ ")? + "(_ ".len()..].split(':').next()?;
                let renamed = text[function.clone()].replace(name, &format!("{name}{round}"));
                Some((function, renamed))
            }
            Edit::Signature => insert(find(") ->")?, ", plus unused: Int = 0".to_owned()),
            Edit::Comment => insert(find("\n")?, " And more.".to_owned()),
            Edit::NewFunction => insert(start, added_function(round)),
            Edit::MovedFunction | Edit::DeletedFunction => {
                let added = added_function(round);
                text.find(&added).map(|start| (start..start + added.len(), String::new()))
            }
            Edit::MainStatement => {
                let line = main + (at * (text.len() - main) as f64) as usize;
                insert(line + text[line..].find(")\n")?, format!(" + {round}"))
            }
        }
    }
}

fn added_function(round: usize) -> String {
    format!("func added{round}(_ n: Int) -> Int {{\n    return n + {round}\n}}\n\n")
}

/// The first call in the main body, with a number as its first argument.
fn first_call(main: &str) -> Option<String> {
    let line = main.lines().find(|it| it.contains('('))?;
    let (name, arguments) = line.split_once(" = ")?.1.split_once('(')?;
    Some(format!("{name}(1,{}", arguments.split_once(',')?.1))
}

#[test]
fn every_edit_changes_the_text() {
    let mut text = [FIRST_LINE, &super::programs::large(500, 1).text].concat();
    for edit in Edit::ALL {
        for round in 0..ROUNDS {
            let edited = edit.apply(&text, round).unwrap();
            assert_ne!(edited, text, "{}, round {round}", edit.name());
            text = edited;
        }
    }
    assert!(!text.contains("added"));
}
