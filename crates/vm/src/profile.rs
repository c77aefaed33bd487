//! How often each instruction ran, by line and by label.

use ifj23_ifjcode::Opcode;

use crate::Program;

/// Lists only what ran, in the order of the code. `LABEL` counts as an instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    /// All executed instructions.
    pub total: u64,
    pub lines: Vec<LineCount>,
    pub labels: Vec<LabelCount>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineCount {
    /// Counted from 1.
    pub line: u32,
    pub executed: u64,
}

/// The code from one label to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelCount {
    /// `None` for the code before the first label.
    pub name: Option<String>,
    /// Where this code starts.
    pub line: u32,
    /// How often its first instruction ran.
    pub entered: u64,
    /// How many of its instructions ran.
    pub executed: u64,
}

impl Profile {
    /// `counts` has a number for each instruction of `program`.
    pub(crate) fn new(program: &Program, counts: &[u64]) -> Profile {
        let mut profile = Profile { total: counts.iter().sum(), lines: vec![], labels: vec![] };
        let mut rest = counts;
        for block in program.code.chunk_by(|_, next| next.opcode != Opcode::Label) {
            let counts;
            (counts, rest) = rest.split_at(block.len());
            let executed = counts.iter().sum();
            if executed == 0 {
                continue;
            }
            let first = &block[0];
            let name =
                (first.opcode == Opcode::Label).then(|| program.label_name(first.label).into());
            profile.labels.push(LabelCount {
                name,
                line: first.line,
                entered: counts[0],
                executed,
            });
            let lines = block.iter().zip(counts).filter(|&(_, &executed)| executed > 0);
            profile
                .lines
                .extend(lines.map(|(it, &executed)| LineCount { line: it.line, executed }));
        }
        profile
    }
}
