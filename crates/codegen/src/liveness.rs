//! Which variables hold a value that may still be read.
//!
//! Most variables never live across a label, and a backward scan knows them exactly. Of the others,
//! the first [`TRACKED`] get a bit in a set per label. The rest count as live everywhere, which
//! keeps time and memory linear in a function of any size.

use crate::ir::{Function, Inst, Op, Var};

type Bits = u64;
const TRACKED: usize = Bits::BITS as usize;
/// A scan follows one backward jump, and `goto` can make a chain of any number. After this many
/// scans, every tracked variable counts as live at every label.
const MAX_SCANS: u32 = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// Always written before it is read, with no label between.
    Short {
        is_live: bool,
    },
    Tracked {
        bit: u8,
    },
    Everywhere,
}

/// The live variables at one point of a backward scan.
pub(crate) struct LiveSet {
    reach: Vec<Reach>,
    bits: Bits,
}

impl LiveSet {
    pub(crate) fn contains(&self, var: Var) -> bool {
        match self.reach[var.index()] {
            Reach::Short { is_live } => is_live,
            Reach::Tracked { bit } => self.bits & (1 << bit) != 0,
            Reach::Everywhere => true,
        }
    }

    fn set(&mut self, var: Var, live: bool) {
        match &mut self.reach[var.index()] {
            Reach::Short { is_live } => *is_live = live,
            Reach::Tracked { bit } if live => self.bits |= 1 << *bit,
            Reach::Tracked { bit } => self.bits &= !(1 << *bit),
            Reach::Everywhere => {}
        }
    }
}

/// A stretch of code in which a variable is live.
///
/// Point `2 * i` is just before instruction `i`, and `2 * i + 1` is inside it, so only a value that
/// outlasts an instruction covers an odd point. Both ends are even and included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub(crate) var: Var,
    pub(crate) from: usize,
    pub(crate) to: usize,
}

pub(crate) struct Liveness {
    live: LiveSet,
    tracked: Vec<Var>,
    at_label: Vec<Bits>,
    /// Whether a jump has read the label's set in the current scan.
    is_consulted: Vec<bool>,
    scans: u32,
}

impl Liveness {
    /// Sorts the variables. Nothing is known until [`Liveness::scan`] has settled.
    pub(crate) fn new(function: &Function) -> Liveness {
        let mut reach = vec![Reach::Short { is_live: false }; function.var_count()];
        let mut tracked = Vec::new();
        let mut written_in_run = vec![0_u32; function.var_count()];
        let mut run = 1;
        for &inst in &function.code {
            for var in function.uses(inst) {
                let reach = &mut reach[var.index()];
                if written_in_run[var.index()] == run || !matches!(reach, Reach::Short { .. }) {
                    continue;
                }
                *reach = Reach::Everywhere;
                if tracked.len() < TRACKED {
                    *reach = Reach::Tracked { bit: tracked.len() as u8 };
                    tracked.push(var);
                }
            }
            function.defs(inst).for_each(|var| written_in_run[var.index()] = run);
            run += u32::from(inst.op.diverts() || matches!(inst.op, Op::Label(_)));
        }
        Liveness {
            live: LiveSet { reach, bits: 0 },
            tracked,
            at_label: vec![0; function.label_count()],
            is_consulted: vec![false; function.label_count()],
            scans: 0,
        }
    }

    pub(crate) fn settled(function: &Function) -> Liveness {
        let mut liveness = Liveness::new(function);
        while !liveness.tracked.is_empty() && !liveness.scan(function, |_, _| true) {}
        liveness
    }

    /// Scans backwards once, and says whether the result has settled.
    ///
    /// `is_needed` gets each position with what is live after it, and may leave the instruction out.
    pub(crate) fn scan(
        &mut self,
        function: &Function,
        mut is_needed: impl FnMut(usize, &LiveSet) -> bool,
    ) -> bool {
        let mut is_settled = true;
        self.live.bits = 0;
        self.is_consulted.fill(false);
        self.scans += 1;
        if self.scans == MAX_SCANS {
            self.at_label.fill(Bits::MAX.unbounded_shr((TRACKED - self.tracked.len()) as u32));
        }
        for (position, &inst) in function.code.iter().enumerate().rev() {
            if let Op::Label(label) = inst.op {
                let old = self.at_label[label.index()];
                self.live.bits |= old;
                self.at_label[label.index()] = self.live.bits;
                is_settled &= old == self.live.bits || !self.is_consulted[label.index()];
                continue;
            }
            if let Some(label) = inst.op.target() {
                self.is_consulted[label.index()] = true;
            }
            self.live.bits = self.after(inst, self.live.bits);
            if is_needed(position, &self.live) {
                function.defs(inst).for_each(|var| self.live.set(var, false));
                function.uses(inst).for_each(|var| self.live.set(var, true));
            }
        }
        is_settled
    }

    /// What is live after `inst`, given what is live before the next instruction.
    fn after(&self, inst: Inst, next: Bits) -> Bits {
        match inst.op {
            Op::Return => 0,
            Op::Jump(label) => self.at_label[label.index()],
            Op::Branch(_, label) => next | self.at_label[label.index()],
            _ => next,
        }
    }

    /// The segments of all variables, by falling start.
    ///
    /// The code may have changed since the scan, if every label has kept its live variables.
    pub(crate) fn segments(&mut self, function: &Function) -> Vec<Segment> {
        self.live.reach.resize(function.var_count(), Reach::Short { is_live: false });
        self.live.bits = 0;
        let mut segments = Vec::with_capacity(function.code.len());
        let mut ends = vec![2 * function.code.len(); function.var_count()];
        for (position, &inst) in function.code.iter().enumerate().rev() {
            let (before, after) = (2 * position, 2 * position + 2);
            let (old, new) = (self.live.bits, self.after(inst, self.live.bits));
            for var in self.vars(old & !new) {
                segments.push(Segment { var, from: after, to: ends[var.index()] });
            }
            self.vars(new & !old).for_each(|var| ends[var.index()] = before);
            self.live.bits = new;
            for var in function.defs(inst) {
                if self.live.reach[var.index()] != Reach::Everywhere {
                    let to = if self.live.contains(var) { ends[var.index()] } else { after };
                    segments.push(Segment { var, from: after, to });
                    self.live.set(var, false);
                }
            }
            for var in function.uses(inst) {
                if !self.live.contains(var) {
                    ends[var.index()] = before;
                    self.live.set(var, true);
                }
            }
        }
        let vars = (0..function.var_count() as u32).map(Var);
        let unwritten = vars.filter(|&var| self.live.contains(var));
        segments.extend(unwritten.map(|var| Segment { var, from: 0, to: ends[var.index()] }));
        segments
    }

    fn vars(&self, mut bits: Bits) -> impl Iterator<Item = Var> {
        std::iter::from_fn(move || {
            let var = *self.tracked.get(bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(var)
        })
    }

    /// Whether every variable's segments are exact.
    pub(crate) fn is_exact(&self) -> bool {
        self.tracked.len() < TRACKED && self.scans < MAX_SCANS
    }
}
