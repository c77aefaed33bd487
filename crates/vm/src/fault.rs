//! The ways in which an instruction can fail, with the status and the words for each.

use ifj23_ifjcode::{Frame, Opcode};

use crate::{
    INTERNAL_STATUS,
    memory::OutOfMemory,
    program::{LabelId, Program, shorten},
    registers::Register,
    value::Tag,
};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    NoLabel(LabelId),
    Redefined(Register),
    WrongType(Tag),
    WrongTypes(Tag, Tag),
    ReadNil,
    NoVariable(Register),
    NoFrame(Frame),
    Unset(Register),
    EmptyDataStack,
    EmptyCallStack,
    DivisionByZero,
    BadExitStatus(i64),
    BadCharacterCode(i64),
    BadIndex { index: i64, len: usize },
    EmptyReplacement,
    OutOfMemory,
}

impl From<OutOfMemory> for Fault {
    fn from(_: OutOfMemory) -> Fault {
        Fault::OutOfMemory
    }
}

impl Fault {
    pub(crate) fn status(self) -> u8 {
        match self {
            Fault::NoLabel(_) | Fault::Redefined(_) => 52,
            Fault::WrongType(_) | Fault::WrongTypes(..) | Fault::ReadNil => 53,
            Fault::NoVariable(_) => 54,
            Fault::NoFrame(_) => 55,
            Fault::Unset(_) | Fault::EmptyDataStack | Fault::EmptyCallStack => 56,
            Fault::DivisionByZero | Fault::BadExitStatus(_) => 57,
            Fault::BadCharacterCode(_) | Fault::BadIndex { .. } | Fault::EmptyReplacement => 58,
            Fault::OutOfMemory => INTERNAL_STATUS,
        }
    }

    pub(crate) fn message(self, opcode: Opcode, program: &Program, memory_limit: usize) -> String {
        let opcode = opcode.name();
        let variable = |register| shorten(&program.variable_text(register));
        match self {
            Fault::NoLabel(label) => {
                format!("label `{}` does not exist", shorten(program.label_name(label)))
            }
            Fault::Redefined(it) => format!("variable `{}` is already defined", variable(it)),
            Fault::WrongType(tag) => format!("`{opcode}` cannot take {}", describe(tag)),
            Fault::WrongTypes(left, right) => {
                format!("`{opcode}` cannot take {} and {}", describe(left), describe(right))
            }
            Fault::ReadNil => "`READ` cannot read the type `nil`".to_owned(),
            Fault::NoVariable(it) => format!("variable `{}` is not defined", variable(it)),
            Fault::NoFrame(Frame::Temporary) => "there is no temporary frame".to_owned(),
            Fault::NoFrame(_) => "there is no local frame".to_owned(),
            Fault::Unset(it) => format!("variable `{}` has no value yet", variable(it)),
            Fault::EmptyDataStack => format!("the data stack has too few values for `{opcode}`"),
            Fault::EmptyCallStack => "`RETURN` has no call to return from".to_owned(),
            Fault::DivisionByZero => "division by zero".to_owned(),
            Fault::BadExitStatus(status) => format!("exit status {status} is outside 0 to 49"),
            Fault::BadCharacterCode(code) => format!("character code {code} is outside 0 to 255"),
            Fault::BadIndex { index, len } => {
                format!("index {index} is outside a string of length {len}")
            }
            Fault::EmptyReplacement => "`SETCHAR` cannot take an empty string".to_owned(),
            Fault::OutOfMemory => format!("out of memory (the limit is {})", size(memory_limit)),
        }
    }
}

fn describe(tag: Tag) -> String {
    match tag {
        Tag::UNSET => "a variable with no value".to_owned(),
        Tag::NIL => "nil".to_owned(),
        Tag::INT => "an int".to_owned(),
        _ => format!("a {}", tag.type_name()),
    }
}

fn size(bytes: usize) -> String {
    let unit = [(30, "GiB"), (20, "MiB"), (10, "KiB")]
        .into_iter()
        .find(|&(shift, _)| bytes != 0 && bytes.trailing_zeros() >= shift);
    let (shift, name) = unit.unwrap_or((0, "bytes"));
    format!("{} {name}", bytes >> shift)
}
