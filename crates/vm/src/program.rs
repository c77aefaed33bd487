//! Loading: parses the text once, and resolves every name and constant to a register.

use std::{fmt, ops::Range, sync::OnceLock};

use ifj23_ifjcode::{Dialect, Frame, Instruction, Opcode, Operand, ParseError, Shape, Type};
use rustc_hash::FxHashMap;

use crate::{
    INTERNAL_STATUS,
    memory::{Budget, OutOfMemory},
    registers::{Depth, Register, Slot},
    strings::Strings,
    value::{Tag, Value},
};

/// How many registers the fast path has for the intermediate results of stack code.
pub(crate) const SCRATCH_REGISTERS: usize = 8;

/// A program that is ready to run, any number of times.
#[derive(Default)]
pub struct Program {
    pub(crate) dialect: Dialect,
    pub(crate) code: Vec<Decoded>,
    /// The register file at the start of a run.
    pub(crate) slots: Vec<Slot>,
    /// The long strings among the constants.
    pub(crate) strings: Strings,
    pub(crate) scratch: [Register; SCRATCH_REGISTERS],
    /// In the order of their registers.
    pub(crate) variables: Vec<Variable>,
    /// Whether any operand is in the temporary frame.
    pub(crate) names_temporary: bool,
    labels: Vec<Label>,
    names: String,
    /// Only someone who looks into a run needs it.
    registers_by_name: OnceLock<[FxHashMap<Box<str>, Register>; Frame::ALL.len()]>,
}

/// An instruction with its names resolved.
#[derive(Clone, Copy)]
pub(crate) struct Decoded {
    pub(crate) opcode: Opcode,
    /// The variables and constants, each in its operand's position.
    pub(crate) registers: [Register; 3],
    /// The frame of the first operand, if that is a variable.
    pub(crate) frame: Frame,
    /// The first operand, if that is a label.
    pub(crate) label: LabelId,
    /// The second operand of `READ`.
    pub(crate) ty: Type,
    pub(crate) line: u32,
}

pub(crate) struct Variable {
    pub(crate) register: Register,
    pub(crate) frame: Frame,
    name: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LabelId(u32);

struct Label {
    name: Range<usize>,
    /// The position of its `LABEL` instruction.
    target: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError {
    /// 51 for malformed text, 52 for a duplicate label, 60 for a program too large to load.
    pub status: u8,
    /// Counted from 1.
    pub line: u32,
    /// One line of printable ASCII.
    pub message: String,
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for LoadError {}

impl From<ParseError> for LoadError {
    fn from(ParseError { line, message, .. }: ParseError) -> LoadError {
        LoadError { status: 51, line, message }
    }
}

impl Program {
    /// Loads IFJcode of any year. Byte-order marks and UTF-16 are for the caller to decode.
    pub fn load(text: &[u8]) -> Result<Program, LoadError> {
        Program::load_as(text, None)
    }

    /// Loads IFJcode, and accepts `only` one dialect if that is given.
    pub fn load_as(text: &[u8], only: Option<Dialect>) -> Result<Program, LoadError> {
        let too_large = |line| LoadError {
            status: INTERNAL_STATUS,
            line,
            message: "the program is too large to load".to_owned(),
        };
        let mut loader = Loader::new(text).map_err(|_| too_large(1))?;
        let mut parser = ifj23_ifjcode::parse(text).only(only);
        for parsed in &mut parser {
            let (line, instruction) = parsed?;
            loader.add(line, &instruction).map_err(|_| too_large(line))?;
        }
        loader.program.dialect = parser.dialect();
        loader.duplicate_label.map_or(Ok(loader.program), Err)
    }

    #[inline]
    pub(crate) fn target(&self, label: LabelId) -> Option<usize> {
        self.labels[label.0 as usize].target.map(|target| target as usize)
    }

    pub(crate) fn label_name(&self, label: LabelId) -> &str {
        &self.names[self.labels[label.0 as usize].name.clone()]
    }

    /// The value in `register`, if that holds a constant.
    pub(crate) fn constant(&self, register: Register) -> Option<Value> {
        let value = self.slots.as_slice()[register].value();
        (value.tag != Tag::UNSET).then_some(value)
    }

    pub(crate) fn int_constant(&self, register: Register) -> Option<i64> {
        self.constant(register).filter(|it| it.tag == Tag::INT).map(Value::as_int)
    }

    /// The variable in `register`, unless that holds a constant.
    pub(crate) fn variable(&self, register: Register) -> Option<&Variable> {
        let index = self.variables.binary_search_by_key(&register, |it| it.register).ok()?;
        Some(&self.variables[index])
    }

    /// The variable in `register` as the program spells it. Empty for a constant.
    pub(crate) fn variable_text(&self, register: Register) -> String {
        self.variable(register)
            .map(|it| format!("{}@{}", it.frame.name(), self.variable_name(it)))
            .unwrap_or_default()
    }

    pub(crate) fn variable_name(&self, variable: &Variable) -> &str {
        &self.names[variable.name.clone()]
    }

    pub(crate) fn register_named(&self, frame: Frame, name: &str) -> Option<Register> {
        let index = |frame| {
            let variables = self.variables.iter().filter(|it| it.frame == frame);
            variables.map(|it| (self.variable_name(it).into(), it.register)).collect()
        };
        self.registers_by_name.get_or_init(|| Frame::ALL.map(index))[frame as usize]
            .get(name)
            .copied()
    }

    /// The line of each instruction.
    pub fn lines(&self) -> impl Iterator<Item = u32> {
        self.code.iter().map(|it| it.line)
    }

    pub(crate) fn at_line(&self, line: u32) -> Option<&Decoded> {
        Some(&self.code[self.code.binary_search_by_key(&line, |it| it.line).ok()?])
    }

    /// An instruction as text, with its operands as the two functions show them.
    pub(crate) fn spell(
        &self,
        instruction: &Decoded,
        label: impl Fn(&str) -> String,
        symbol: impl Fn(Register) -> String,
    ) -> String {
        let mut text = instruction.opcode.name().to_owned();
        for (shape, register) in instruction.opcode.shapes().iter().zip(instruction.registers) {
            text.push(' ');
            match shape {
                Shape::Label => text.push_str(&label(self.label_name(instruction.label))),
                Shape::Type => text.push_str(instruction.ty.name()),
                Shape::Variable | Shape::Symbol => text.push_str(&symbol(register)),
            }
        }
        text
    }
}

#[derive(Default)]
struct Loader<'a> {
    program: Program,
    globals: FxHashMap<&'a str, Register>,
    locals: FxHashMap<&'a str, Register>,
    labels: FxHashMap<&'a str, LabelId>,
    /// Held back, because malformed text further on takes precedence.
    duplicate_label: Option<LoadError>,
}

impl<'a> Loader<'a> {
    fn new(text: &[u8]) -> Result<Self, OutOfMemory> {
        const TYPICAL_LINE_LEN: usize = 16;
        let mut loader = Loader::default();
        // Positions in the code then fit in 32 bits, with room for a translation that is longer.
        i32::try_from(text.len()).map_err(|_| OutOfMemory)?;
        loader.program.code.try_reserve(text.len() / TYPICAL_LINE_LEN).map_err(|_| OutOfMemory)?;
        for index in 0..SCRATCH_REGISTERS {
            loader.program.scratch[index] = loader.constant(Value::UNSET)?;
        }
        Ok(loader)
    }

    fn add(&mut self, line: u32, instruction: &Instruction<'a>) -> Result<(), OutOfMemory> {
        let mut decoded = Decoded {
            opcode: instruction.opcode(),
            registers: [Register::default(); 3],
            frame: Frame::Global,
            label: LabelId(0),
            ty: Type::Nil,
            line,
        };
        for (register, operand) in decoded.registers.iter_mut().zip(instruction.operands()) {
            match *operand {
                Operand::Variable(frame, name) => *register = self.variable(frame, name)?,
                Operand::Nil => *register = self.constant(Value::NIL)?,
                Operand::Bool(value) => *register = self.constant(Value::bool(value))?,
                Operand::Int(value) => *register = self.constant(Value::int(value))?,
                Operand::Float(value) => *register = self.constant(Value::float(value))?,
                Operand::String(ref bytes) => *register = self.string(bytes)?,
                Operand::Label(name) => decoded.label = self.label(name),
                Operand::Type(ty) => decoded.ty = ty,
            }
        }
        if let [Operand::Variable(frame, _), ..] = instruction.operands() {
            decoded.frame = *frame;
        }
        if decoded.opcode == Opcode::Label {
            self.place_label(decoded.label, line);
        }
        self.program.code.try_reserve(1).map_err(|_| OutOfMemory)?;
        self.program.code.push(decoded);
        Ok(())
    }

    fn constant(&mut self, value: Value) -> Result<Register, OutOfMemory> {
        let slot = Slot::new(value, Depth::ALWAYS);
        Register::allocate(&mut self.program.slots, slot).ok_or(OutOfMemory)
    }

    fn string(&mut self, bytes: &[u8]) -> Result<Register, OutOfMemory> {
        let value = self.program.strings.create(bytes, &mut Budget::new(usize::MAX))?;
        self.constant(value)
    }

    fn variable(&mut self, frame: Frame, name: &'a str) -> Result<Register, OutOfMemory> {
        self.program.names_temporary |= frame == Frame::Temporary;
        let (known, frames) = match frame {
            Frame::Global => (&mut self.globals, &[Frame::Global][..]),
            _ => (&mut self.locals, &[Frame::Local, Frame::Temporary][..]),
        };
        let register = match known.get(name) {
            Some(&register) => register,
            None => {
                let Program { slots, variables, names, .. } = &mut self.program;
                let (first, range) = (variables.len(), push_name(names, name));
                for &frame in frames {
                    let register = Register::allocate(slots, Slot::UNDEFINED).ok_or(OutOfMemory)?;
                    variables.push(Variable { register, frame, name: range.clone() });
                }
                *known.entry(name).or_insert(variables[first].register)
            }
        };
        Ok(if frame == Frame::Temporary { register.to_temporary() } else { register })
    }

    fn label(&mut self, name: &'a str) -> LabelId {
        let Program { labels, names, .. } = &mut self.program;
        *self.labels.entry(name).or_insert_with(|| {
            labels.push(Label { name: push_name(names, name), target: None });
            LabelId(labels.len() as u32 - 1)
        })
    }

    fn place_label(&mut self, label: LabelId, line: u32) {
        let program = &mut self.program;
        match program.target(label) {
            None => program.labels[label.0 as usize].target = Some(program.code.len() as u32),
            Some(first) => {
                self.duplicate_label.get_or_insert_with(|| {
                    let (name, first) =
                        (shorten(program.label_name(label)), program.code[first].line);
                    let message = format!("label `{name}` is already defined on line {first}");
                    LoadError { status: 52, line, message }
                });
            }
        }
    }
}

/// Cuts a name, which is ASCII, to a length that suits a message.
pub(crate) fn shorten(name: &str) -> String {
    const MAX_LEN: usize = 100;
    if name.len() > MAX_LEN { format!("{}...", &name[..MAX_LEN]) } else { name.to_owned() }
}

fn push_name(names: &mut String, name: &str) -> Range<usize> {
    names.push_str(name);
    names.len() - name.len()..names.len()
}
