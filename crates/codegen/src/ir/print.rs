//! Prints the IR for people: `inspect ir` and the snapshots of the passes.

use std::fmt::{self, Display, Formatter};

use super::{Function, Inst, Op, Operand, Space, Test};
use crate::runtime::Access;

impl Display for Function {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match &self.this {
            Some(this) => writeln!(out, "func {}", this.label)?,
            None => writeln!(out, "main")?,
        }
        for &inst in &self.code {
            match inst.op {
                Op::Label(label) => writeln!(out, "L{}:", label.0)?,
                Op::Enter if self.dsts(inst).is_empty() => {}
                _ if self.dsts(inst).is_empty() => writeln!(out, "    {}", self.operation(inst))?,
                _ => {
                    writeln!(out, "    {} = {}", self.list(self.dsts(inst)), self.operation(inst))?
                }
            }
        }
        Ok(())
    }
}

impl Function {
    fn operation(&self, inst: Inst) -> String {
        let args = self.args(inst);
        let list = self.list(args);
        let test = |test| format!("{} {test} {}", self.operand(args[0]), self.operand(args[1]));
        let name = match inst.op {
            Op::Move => return list,
            Op::Compare(it) => return test(it),
            Op::Assume(it) => return format!("assume {}", test(it)),
            Op::Check(it, failure) => return format!("check {} else {failure:?}", test(it)),
            Op::Branch(it, label) => return format!("if {} goto L{}", test(it), label.0),
            Op::Access(access, space) => return self.access(access, space, args),
            Op::Jump(label) => format!("goto L{}", label.0),
            Op::Basic(opcode) => opcode.name().to_lowercase(),
            Op::ByteOr { opcode, .. } => format!("{}_or", opcode.name().to_lowercase()),
            Op::Helper(helper) => format!("helper {}", helper.label()),
            Op::Read(ty) => format!("read {}", ty.name()),
            Op::TakeBank(_) => "take_bank".to_owned(),
            Op::GiveBackBank(_) => "give_back_bank".to_owned(),
            Op::Call(callee) => format!("call {}", self.callees[callee.index()].label),
            op => format!("{op:?}").to_lowercase(),
        };
        if args.is_empty() { name } else { format!("{name} {list}") }
    }

    fn access(&self, access: Access, space: Space, args: &[Operand]) -> String {
        let space = match space {
            Space::Region(region) => format!("@{}", self.regions[region.index()].name),
            Space::Anywhere => "memory".to_owned(),
        };
        let arg = |index: usize| self.operand(args[index]);
        match access {
            Access::Load => format!("{space}[{}]", arg(0)),
            Access::Store => format!("{space}[{}] = {}", arg(0), arg(1)),
            Access::Push => format!("push {space}[{}..<{}]", arg(0), arg(1)),
            Access::Pop => format!("{space}[{}..<{}] = pop", arg(1), arg(0)),
            Access::Fill => format!("{space}[{}..<{}] = {}", arg(0), arg(1), arg(2)),
        }
    }

    fn list(&self, operands: &[Operand]) -> String {
        operands.iter().map(|&it| self.operand(it)).collect::<Vec<_>>().join(", ")
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Var(var) => format!("{}%{}", self.names[var.index()], var.0),
            Operand::Cell(cell) => match &self.regions[cell.region.index()] {
                region if region.len == 1 => format!("@{}", region.name),
                region => format!("@{}[{}]", region.name, cell.offset),
            },
            Operand::Address(region) => format!("&{}", self.regions[region.index()].name),
            Operand::Discard => "_".to_owned(),
            Operand::Nil => "nil".to_owned(),
            Operand::Bool(value) => value.to_string(),
            Operand::Int(value) => value.to_string(),
            Operand::Float(bits) => format!("{:?}", f64::from_bits(bits)),
            Operand::Str(string) => format!("\"{}\"", self.bytes(string).escape_ascii()),
        }
    }
}

impl Display for Test {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Test::Eq => "==",
            Test::Ne => "!=",
            Test::Lt => "<",
            Test::Ge => ">=",
            Test::Gt => ">",
            Test::Le => "<=",
        })
    }
}
