//! Generated programs of any size, in the base language, with the output that they must print.

use std::{fmt::Write as _, path::Path};

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::binary::read;

pub(super) struct Program {
    pub(super) text: String,
    /// Unknown for a program from a file.
    pub(super) output: Option<String>,
}

impl Program {
    pub(super) fn read(path: &Path) -> Result<Program> {
        Ok(Program { text: read(path)?, output: None })
    }

    pub(super) fn label(&self) -> String {
        format!("{} lines", self.text.lines().count())
    }

    /// A place to edit in each of `count` functions, spread over the program. They come last
    /// first, so that an edit does not move the ones still to come.
    pub(super) fn edit_sites(&self, count: usize) -> Result<Vec<EditSite>> {
        let starts: Vec<_> = self.text.match_indices("\nfunc ").map(|(start, _)| start).collect();
        let sites = starts.iter().rev().step_by((starts.len() / count).max(1));
        let sites: Vec<_> =
            sites.filter_map(|&it| EditSite::after(&self.text, it)).take(count).collect();
        ensure!(!sites.is_empty(), "the program has no function with a `return`");
        Ok(sites)
    }
}

/// Offsets in one function.
pub(super) struct EditSite {
    /// The end of the first name that is returned.
    pub(super) name_end: usize,
}

impl EditSite {
    fn after(text: &str, start: usize) -> Option<EditSite> {
        let body_start = start + text[start..].find('{')?;
        let body = &text[body_start..];
        let body = &body[..body.find("\n}")?];
        let name = body.find("return ")? + "return ".len();
        let len = body[name..].bytes().take_while(u8::is_ascii_alphabetic).count();
        (len > 0).then_some(EditSite { name_end: body_start + name + len })
    }
}

const MODULUS: i64 = 2003;

/// A function of 20 lines, with a loop, an optional, a string, a branch and a call.
struct Stage {
    offset: i64,
    factor: i64,
    threshold: i64,
    reserve: i64,
    /// An earlier stage. The first two call a built-in function instead.
    callee: Option<usize>,
}

impl Stage {
    fn new(index: usize, rng: &mut Rng) -> Stage {
        Stage {
            offset: rng.i64(3..100),
            factor: rng.i64(3..100),
            threshold: rng.i64(1..MODULUS),
            reserve: rng.i64(3..100),
            callee: (index >= 2).then(|| rng.usize(..index / 2)),
        }
    }

    fn print(&self, index: usize, text: &mut String) {
        let Stage { offset, factor, threshold, reserve, callee } = self;
        let call =
            callee.map_or("length(title)".to_owned(), |it| format!("stage{it}(state, times: 2)"));
        _ = write!(
            text,
            "\
// Stage {index} scrambles a seed for some rounds.
func stage{index}(_ seed: Int, times limit: Int) -> Int {{
    let title: String = \"no. \" + \"{index}\"
    let spare: Int? = {reserve}
    var state = seed + {offset}
    var round = 0
    while round < limit {{
        let grown = round + state * {factor}
        state = grown - grown / {MODULUS} * {MODULUS}
        round = round + 1
    }}
    if state < {threshold} {{
        state = (spare ?? 1) + state
    }} else {{
        let extra = {call}
        state = extra + state
    }}
    return state
}}

"
        );
    }
}

fn evaluate(stages: &[Stage], index: usize, seed: i64, limit: i64) -> i64 {
    let stage = &stages[index];
    let state =
        (0..limit).fold(seed + stage.offset, |it, round| (round + it * stage.factor) % MODULUS);
    state
        + match stage.callee {
            _ if state < stage.threshold => stage.reserve,
            Some(callee) => evaluate(stages, callee, state, 2),
            None => format!("no. {index}").len() as i64,
        }
}

/// A program of `functions` functions, each called once from the main body: 21 lines for each.
/// Different seeds give different programs.
pub(super) fn large(functions: usize, seed: u32) -> Program {
    let mut rng = Rng::with_seed(seed.into());
    let stages: Vec<_> = (0..functions).map(|index| Stage::new(index, &mut rng)).collect();
    let mut text = String::new();
    for (index, stage) in stages.iter().enumerate() {
        stage.print(index, &mut text);
    }
    _ = writeln!(text, "var hash = {seed}");
    let mut hash = seed.into();
    for index in 0..functions {
        _ = writeln!(text, "hash = stage{index}(hash, times: 3)");
        hash = evaluate(&stages, index, hash, 3);
    }
    text.push_str("write(hash, \"\\n\")\n");
    Program { text, output: Some(format!("{hash}\n")) }
}

#[test]
fn edit_sites_are_in_different_functions_and_come_last_first() {
    let program = large(10, 1);
    assert_eq!(program.label(), "212 lines");
    let sites = program.edit_sites(5).unwrap();
    let lines: Vec<_> =
        sites.iter().map(|it| program.text[..it.name_end].lines().count()).collect();
    assert_eq!(lines, [198, 158, 118, 78, 38]);
    assert!(sites.iter().all(|it| program.text[..it.name_end].ends_with("return state")));
}
