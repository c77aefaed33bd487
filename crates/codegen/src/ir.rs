//! The intermediate representation: a flat list of instructions over variables that may be
//! assigned many times.
//!
//! Every instruction has the same shape, an [`Op`] with a list of destinations and a list of
//! arguments, so an analysis needs no case per operation. An instruction reads all its arguments
//! before it writes a destination.

mod op;
mod print;

use std::ops::Range;

use ifj23_ifjcode::Opcode;
use ifj23_semantics::{
    Inlining, Item,
    body::{ExprId, StmtId},
};
use smallvec::SmallVec;
use smol_str::{SmolStr, format_smolstr};

pub(crate) use self::op::{Op, Test};
use crate::runtime::Access;

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) struct $name(pub(crate) u32);

        impl $name {
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    /// A scalar that only this function can see, and that nothing indexes.
    Var
    Label
    RegionId
    CalleeId
}

/// Scalars outside the optimiser's view: a global, or an aggregate that holds an array or is large.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub(crate) name: SmolStr,
    /// How many scalars it holds.
    pub(crate) len: u32,
    /// The offsets at which a large value in it starts or ends, in order.
    pub(crate) cuts: Vec<u32>,
    pub(crate) kind: RegionKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RegionKind {
    Local,
    /// A global that is certainly initialised wherever this function reads it.
    Global,
    /// A global whose reading fails if nothing has assigned it yet.
    UncertainGlobal,
    /// The first of the global rows that this function may take for what it passes on.
    Bank {
        choices: u32,
    },
}

/// What the places of an access count from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Space {
    Region(RegionId),
    /// They are addresses.
    Anywhere,
}

/// One scalar of a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cell {
    pub(crate) region: RegionId,
    pub(crate) offset: u32,
}

/// Longer string constants are neither built nor copied, which keeps the code's size linear.
pub(crate) const MAX_STRING_LEN: usize = 128;

/// A string constant, as a range of its function's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Str {
    start: u32,
    len: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Var(Var),
    Cell(Cell),
    /// A destination whose value nobody reads.
    Discard,
    /// Of the region's first scalar: a constant Int that only the linker knows.
    Address(RegionId),
    Nil,
    Bool(bool),
    Int(i64),
    /// The bits of a float that is not NaN, which IFJcode23 cannot spell.
    Float(u64),
    Str(Str),
}

impl Operand {
    pub(crate) const EMPTY_STRING: Operand = Operand::Str(Str { start: 0, len: 0 });

    pub(crate) fn float(value: f64) -> Option<Operand> {
        (!value.is_nan()).then_some(Operand::Float(value.to_bits()))
    }

    pub(crate) fn as_var(self) -> Option<Var> {
        match self {
            Operand::Var(var) => Some(var),
            _ => None,
        }
    }

    pub(crate) fn is_cell(self) -> bool {
        matches!(self, Operand::Cell(_))
    }

    pub(crate) fn is_constant(self) -> bool {
        !matches!(self, Operand::Var(_) | Operand::Cell(_) | Operand::Discard)
    }
}

/// The part of a body that an instruction comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Item,
    Stmt(StmtId),
    Expr(ExprId),
    /// An index into [`Function::inlined`].
    Inlined(u32),
    /// A call from one part of a function to another, which the source does not show.
    Caller,
}

/// The part of another function's body that an instruction comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Inlined {
    pub(crate) item: Item,
    /// In that item.
    pub(crate) origin: Origin,
    /// The call that it replaces.
    pub(crate) call: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Inst {
    pub(crate) op: Op,
    pub(crate) origin: Origin,
    /// Where the destinations start, the arguments start and both end in [`Function::operands`].
    bounds: [u32; 3],
}

impl Inst {
    pub(crate) fn dst_range(self) -> Range<usize> {
        self.bounds[0] as usize..self.bounds[1] as usize
    }

    pub(crate) fn arg_range(self) -> Range<usize> {
        self.bounds[1] as usize..self.bounds[2] as usize
    }

    pub(crate) fn operand_range(self) -> Range<usize> {
        self.bounds[0] as usize..self.bounds[2] as usize
    }

    /// An instruction without operands.
    pub(crate) fn bare(op: Op, origin: Origin) -> Inst {
        Inst { op, origin, bounds: [0; 3] }
    }

    pub(crate) fn with_op(self, op: Op) -> Inst {
        Inst { op, ..self }
    }

    pub(crate) fn remove(&mut self) {
        *self = Inst::bare(Op::Nop, self.origin);
    }
}

pub(crate) type Operands = SmallVec<[Operand; 4]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Callee {
    /// The item whose code has the label.
    pub(crate) item: Item,
    pub(crate) label: SmolStr,
    /// Whether an argument or a result is on the data stack.
    pub(crate) uses_stack: bool,
    pub(crate) inlining: Inlining,
}

impl Callee {
    /// Another entry into the same item's code.
    pub(crate) fn part(&self, suffix: &str, uses_stack: bool) -> Callee {
        let label = format_smolstr!("{}{suffix}", self.label);
        Callee { item: self.item, label, uses_stack, inlining: Inlining::Never }
    }
}

/// Ends the label at which a function takes all its arguments from the data stack.
pub(crate) const STACK_ENTRY: &str = "%pushed";

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Function {
    /// The function itself, as its callers see it; `None` for the main body.
    pub(crate) this: Option<Callee>,
    /// Whether callers may enter it at its [`STACK_ENTRY`].
    pub(crate) has_stack_entry: bool,
    pub(crate) code: Vec<Inst>,
    pub(crate) operands: Vec<Operand>,
    /// The source name of each variable; empty for a temporary.
    pub(crate) names: Vec<SmolStr>,
    pub(crate) regions: Vec<Region>,
    pub(crate) callees: Vec<Callee>,
    pub(crate) inlined: Vec<Inlined>,
    label_count: u32,
    bytes: Vec<u8>,
}

impl Function {
    /// Makes room for about `len` instructions.
    pub(crate) fn reserve(&mut self, len: usize) {
        self.code.reserve(len);
        self.operands.reserve(3 * len);
        self.names.reserve(len / 2);
    }

    pub(crate) fn var_count(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn label_count(&self) -> usize {
        self.label_count as usize
    }

    pub(crate) fn new_var(&mut self, name: SmolStr) -> Var {
        self.names.push(name);
        Var(self.names.len() as u32 - 1)
    }

    pub(crate) fn temporary(&mut self) -> Operand {
        Operand::Var(self.new_var(SmolStr::default()))
    }

    pub(crate) fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    pub(crate) fn new_region(&mut self, region: Region) -> RegionId {
        self.regions.push(region);
        RegionId(self.regions.len() as u32 - 1)
    }

    pub(crate) fn new_callee(&mut self, callee: Callee) -> CalleeId {
        self.callees.push(callee);
        CalleeId(self.callees.len() as u32 - 1)
    }

    pub(crate) fn takes_bank(&self) -> bool {
        self.regions.iter().any(|it| matches!(it.kind, RegionKind::Bank { .. }))
    }

    pub(crate) fn string(&mut self, bytes: &[u8]) -> Operand {
        let start = self.bytes.len() as u32;
        self.bytes.extend_from_slice(bytes);
        Operand::Str(Str { start, len: bytes.len() as u32 })
    }

    pub(crate) fn bytes(&self, string: Str) -> &[u8] {
        &self.bytes[string.start as usize..][..string.len as usize]
    }

    /// Makes an instruction, without placing it.
    pub(crate) fn inst(&mut self, op: Op, dsts: &[Operand], args: &[Operand], at: Origin) -> Inst {
        let start = self.operands.len();
        self.operands.extend(dsts.iter().chain(args));
        let bounds = [start, start + dsts.len(), self.operands.len()].map(|it| it as u32);
        Inst { op, origin: at, bounds }
    }

    pub(crate) fn push(&mut self, op: Op, dsts: &[Operand], args: &[Operand], at: Origin) {
        let inst = self.inst(op, dsts, args, at);
        self.code.push(inst);
    }

    /// A copy of `inst` with operands of its own.
    pub(crate) fn duplicate(&mut self, inst: Inst) -> Inst {
        let shift = self.operands.len() as u32 - inst.bounds[0];
        self.operands.extend_from_within(inst.operand_range());
        Inst { bounds: inst.bounds.map(|it| it + shift), ..inst }
    }

    pub(crate) fn dsts(&self, inst: Inst) -> &[Operand] {
        &self.operands[inst.dst_range()]
    }

    pub(crate) fn args(&self, inst: Inst) -> &[Operand] {
        &self.operands[inst.arg_range()]
    }

    pub(crate) fn defs(&self, inst: Inst) -> impl Iterator<Item = Var> {
        self.dsts(inst).iter().filter_map(|it| it.as_var())
    }

    pub(crate) fn uses(&self, inst: Inst) -> impl Iterator<Item = Var> {
        self.args(inst).iter().filter_map(|it| it.as_var())
    }

    pub(crate) fn is_self_call(&self, op: Op) -> bool {
        matches!(op, Op::Call(callee) if self.callees.get(callee.index()) == self.this.as_ref())
    }

    /// Whether `inst` does nothing but set its destination, and cannot fail.
    pub(crate) fn is_pure(&self, inst: Inst) -> bool {
        use Operand::{Float, Int};
        let args = self.args(inst);
        let is_total = match (inst.op, args) {
            (Op::Basic(Opcode::IDiv), [_, divisor]) => matches!(divisor, Int(it) if *it != 0),
            (Op::Basic(Opcode::Div), [_, by]) => {
                matches!(by, Float(it) if f64::from_bits(*it) != 0.0)
            }
            (Op::Basic(Opcode::Int2Char), [code]) => matches!(code, Int(0..=255)),
            (Op::Access(Access::Load, Space::Region(region)), _) => !self.is_uncertain(region),
            (Op::Access(Access::Load, Space::Anywhere), _) => true,
            (op, _) => op.is_computation(),
        };
        is_total && !args.iter().any(|&it| self.may_be_unset(it))
    }

    pub(crate) fn may_be_unset(&self, operand: Operand) -> bool {
        matches!(operand, Operand::Cell(cell) if self.is_uncertain(cell.region))
    }

    fn is_uncertain(&self, region: RegionId) -> bool {
        self.regions[region.index()].kind == RegionKind::UncertainGlobal
    }

    /// Takes the code out, so that a pass can push its replacement.
    pub(crate) fn take_code(&mut self) -> Vec<Inst> {
        let capacity = self.code.len() + self.code.len() / 4;
        std::mem::replace(&mut self.code, Vec::with_capacity(capacity))
    }

    pub(crate) fn compact(&mut self) {
        self.code.retain(|it| !matches!(it.op, Op::Nop));
    }

    /// The position of each label. That of a label which is not in the code means nothing.
    pub(crate) fn label_positions(&self) -> Vec<usize> {
        let mut positions = vec![0; self.label_count()];
        for (position, inst) in self.code.iter().enumerate() {
            if let Op::Label(label) = inst.op {
                positions[label.index()] = position;
            }
        }
        positions
    }

    /// For each instruction, how many backward jumps span it.
    pub(crate) fn loop_depths(&self) -> Vec<u32> {
        let mut depths = vec![0; self.code.len()];
        let mut jumps_to = vec![0; self.label_count()];
        let labels = self.label_positions();
        let mut depth = 0;
        for (position, inst) in self.code.iter().enumerate().rev() {
            if let Some(label) = inst.op.target().filter(|it| labels[it.index()] < position) {
                jumps_to[label.index()] += 1;
                depth += 1;
            }
            depths[position] = depth;
            if let Op::Label(label) = inst.op {
                depth -= jumps_to[label.index()];
            }
        }
        depths
    }

    /// The first and the last position that mentions each variable.
    pub(crate) fn spans(&self) -> Vec<(usize, usize)> {
        let mut spans = vec![(usize::MAX, 0); self.var_count()];
        for (position, &inst) in self.code.iter().enumerate() {
            for var in self.operands[inst.operand_range()].iter().filter_map(|it| it.as_var()) {
                spans[var.index()] = (spans[var.index()].0.min(position), position);
            }
        }
        spans
    }

    /// How often each variable is written and read.
    pub(crate) fn mentions(&self) -> Vec<Mentions> {
        let mut mentions = vec![Mentions::default(); self.var_count()];
        for &inst in &self.code {
            self.defs(inst).for_each(|var| mentions[var.index()].defs += 1);
            self.uses(inst).for_each(|var| mentions[var.index()].uses += 1);
        }
        mentions
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mentions {
    pub(crate) defs: u32,
    pub(crate) uses: u32,
}
