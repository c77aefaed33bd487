//! Frames that cannot exist, and variables that their frame never gets.

use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::{
    MAX_SUGGESTIONS, Problem, ProblemKind,
    blocks::Blocks,
    frames::{Frames, Origins},
};
use crate::{Frame, Opcode, Operand, Statement, suggest, words::quote};

pub(super) fn check(
    blocks: &Blocks<'_>,
    starts: &[Frames],
    unclear: &FxHashSet<&str>,
    problems: &mut Vec<Problem>,
) {
    let mut definitions = Definitions::default();
    visit(blocks, starts, |statement, frames| definitions.add(statement, frames));
    let mut suggestions = 0..MAX_SUGGESTIONS;
    visit(blocks, starts, |statement, frames| {
        if statement.is_malformed {
            return;
        }
        let moved = match statement.opcode {
            Some(Opcode::PushFrame) => Some(Frame::Temporary),
            Some(Opcode::PopFrame) => Some(Frame::Local),
            _ => None,
        };
        let missing = moved.filter(|&it| frames.origins(it).is_none());
        problems.extend(missing.map(|it| no_frame(it, statement.range)));

        // What was reported on this line: a frame, or one of its variables.
        let mut reported = Vec::new();
        for (_, operand, range) in statement.operands() {
            let &Operand::Variable(frame, name) = operand else { continue };
            let origins = frames.origins(frame);
            let is_defined = origins
                .is_some_and(|it| definitions.has(frame, it, name) || unclear.contains(name));
            let may_be_argument = frames.has_unknown_caller
                && frame != Frame::Global
                && origins == Some(&Origins::Any);
            let subject = (frame, origins.map(|_| name));
            if is_defined || may_be_argument || reported.contains(&subject) {
                continue;
            }
            reported.push(subject);
            problems.push(match origins {
                None => no_frame(frame, range),
                Some(_) => definitions.never(frame, name, range, suggestions.next().is_some()),
            });
        }
    });
}

/// Gives `visit` each statement with the frames before it.
fn visit<'a>(
    blocks: &Blocks<'a>,
    starts: &[Frames],
    mut visit: impl FnMut(&Statement<'a>, &Frames),
) {
    for (id, start) in starts.iter().enumerate() {
        let mut frames = start.clone();
        for (index, statement) in blocks.numbered(id) {
            visit(statement, &frames);
            frames.run(index, statement);
        }
    }
}

fn no_frame(frame: Frame, range: TextRange) -> Problem {
    let (name, help) = match frame {
        Frame::Temporary => ("temporary", "`CREATEFRAME` makes one, and `PUSHFRAME` takes it away"),
        _ => ("local", "`CREATEFRAME` and `PUSHFRAME` make one, and `POPFRAME` takes it away"),
    };
    Problem::new(ProblemKind::NoFrame, range, format!("there is no {name} frame here")).help(help)
}

#[derive(Default)]
struct Definitions<'a> {
    globals: FxHashSet<&'a str>,
    /// In any local or temporary frame.
    locals: FxHashSet<&'a str>,
    /// With the `CREATEFRAME` of the frame, or `None` if it could be any.
    by_origin: FxHashSet<(Option<usize>, &'a str)>,
}

impl<'a> Definitions<'a> {
    fn add(&mut self, statement: &Statement<'a>, frames: &Frames) {
        let Some((frame, name, _)) = statement.defined() else { return };
        if frame == Frame::Global {
            self.globals.insert(name);
            return;
        }
        self.locals.insert(name);
        match frames.origins(frame) {
            Some(Origins::Among(all)) => {
                self.by_origin.extend(all.iter().map(|&it| (Some(it), name)))
            }
            _ => _ = self.by_origin.insert((None, name)),
        }
    }

    fn has(&self, frame: Frame, origins: &Origins, name: &'a str) -> bool {
        match origins {
            _ if frame == Frame::Global => self.globals.contains(name),
            Origins::Any => self.locals.contains(name),
            Origins::Among(all) => {
                let mut origins = all.iter().copied().map(Some).chain([None]);
                origins.any(|origin| self.by_origin.contains(&(origin, name)))
            }
        }
    }

    fn never(&self, frame: Frame, name: &str, range: TextRange, suggests: bool) -> Problem {
        let (known, others) = match frame {
            Frame::Global => (&self.globals, &self.locals),
            _ => (&self.locals, &self.globals),
        };
        let spell = |frame: Frame, name: &str| format!("{}@{name}", frame.name());
        let place = if known.contains(name) { " in this frame" } else { "" };
        let message = format!("variable `{}` is never defined{place}", quote(spell(frame, name)));
        let mut problem = Problem::new(ProblemKind::NeverDefined, range, message);
        if others.contains(name) && frame == Frame::Global {
            return problem.help("a local or temporary frame has a variable of this name");
        }
        if others.contains(name) {
            problem.suggestion = Some(spell(Frame::Global, name));
        } else if suggests && !known.contains(name) {
            problem.suggestion =
                suggest::name(name, known.iter().copied()).map(|it| spell(frame, it));
        }
        problem
    }
}
