//! What each instruction does and which types it takes, for checks and for people.

use crate::{
    Opcode, Shape,
    Type::{self, Bool, Float, Int, Nil, String as Str},
};

const SAME_TYPE: &[&[Type]] = &[&[Int, Int], &[Float, Float], &[Str, Str], &[Bool, Bool]];

impl Opcode {
    /// Whether the values that it reads can have these types. `None` stands for any type.
    pub fn accepts(self, types: &[Option<Type>]) -> bool {
        let fits = |wanted: &&[Type]| {
            wanted.iter().zip(types).all(|(&wanted, found)| found.is_none_or(|it| it == wanted))
        };
        self.operand_types().is_none_or(|all| all.iter().any(fits))
            || self.compares_with_nil() && types.contains(&Some(Nil))
    }

    /// Such as `int and int, or float and float`. `None` if it takes anything.
    pub fn describe_types(self) -> Option<String> {
        let describe =
            |types: &&[Type]| types.iter().map(|it| it.name()).collect::<Vec<_>>().join(" and ");
        Some(match self.operand_types()? {
            SAME_TYPE if self.compares_with_nil() => {
                "two values of one type, or nil and anything".into()
            }
            SAME_TYPE => "two values of one type other than nil".into(),
            all => all.iter().map(describe).collect::<Vec<_>>().join(", or "),
        })
    }

    fn compares_with_nil(self) -> bool {
        let opcode = self.with_operands().unwrap_or(self);
        matches!(opcode, Opcode::Eq | Opcode::JumpIfEq | Opcode::JumpIfNeq)
    }

    fn operand_types(self) -> Option<&'static [&'static [Type]]> {
        use Opcode::*;
        Some(match self.with_operands().unwrap_or(self) {
            Add | Sub | Mul => &[&[Int, Int], &[Float, Float]],
            Div => &[&[Float, Float]],
            IDiv => &[&[Int, Int]],
            Lt | Gt | Eq | JumpIfEq | JumpIfNeq => SAME_TYPE,
            And | Or => &[&[Bool, Bool]],
            Not => &[&[Bool]],
            Int2Float | Int2Char | Int2Str | Exit => &[&[Int]],
            Float2Int | Float2R2EInt | Float2R2OInt | Float2Str => &[&[Float]],
            IsInt => &[&[Int], &[Float]],
            Stri2Int | GetChar => &[&[Str, Int]],
            SetChar => &[&[Int, Str]],
            Concat => &[&[Str, Str]],
            StrLen => &[&[Str]],
            _ => return None,
        })
    }

    /// Such as `ADD v a b`, with the names that [`Opcode::summary`] uses.
    pub fn usage(self) -> String {
        let mut symbols = ["a", "b"].into_iter();
        let operands = self.shapes().iter().map(|shape| match shape {
            Shape::Variable => "v",
            Shape::Symbol => symbols.next().unwrap_or_default(),
            Shape::Label => "label",
            Shape::Type => "type",
        });
        [self.name()].into_iter().chain(operands).collect::<Vec<_>>().join(" ")
    }

    /// A sentence or two of Markdown.
    pub fn summary(self) -> String {
        let Some(form) = self.with_operands() else { return self.effect().to_owned() };
        let operands = if self.popped() == 2 { "`b`, then `a`," } else { "`a`" };
        let result = if form.shapes()[0] == Shape::Variable { " Pushes `v`." } else { "" };
        format!("Pops {operands} from the data stack. {}{result}", form.effect())
    }

    fn effect(self) -> &'static str {
        use Opcode::*;
        match self {
            Move => "Copies `a` to `v`.",
            CreateFrame => "Replaces the temporary frame with an empty one.",
            PushFrame => "Makes the temporary frame the local one. No temporary frame is left.",
            PopFrame => "Makes the local frame the temporary one, and uncovers the one below it.",
            DefVar => {
                "Adds `v` to its frame, with no value. It fails if the frame has `v` already."
            }
            Call => "Jumps to `label`, and remembers where to return. Frames do not change.",
            Return => "Goes on after the latest `CALL`. Frames do not change.",
            PushS => "Pushes `a` onto the data stack.",
            PopS => "Pops the top of the data stack into `v`.",
            ClearS => "Empties the data stack.",
            Add | AddS => "Sets `v` to `a + b`.",
            Sub | SubS => "Sets `v` to `a - b`.",
            Mul | MulS => "Sets `v` to `a * b`.",
            Div | DivS => "Sets `v` to `a / b`. It fails if `b` is zero.",
            IDiv | IDivS => "Sets `v` to `a / b`, rounded down. It fails if `b` is zero.",
            Lt | LtS => "Sets `v` to whether `a` is less than `b`.",
            Gt | GtS => "Sets `v` to whether `a` is greater than `b`.",
            Eq | EqS => "Sets `v` to whether `a` equals `b`.",
            And | AndS => "Sets `v` to whether both `a` and `b` are true.",
            Or | OrS => "Sets `v` to whether `a` or `b` is true.",
            Not | NotS => "Sets `v` to the opposite of `a`.",
            Int2Float | Int2FloatS => "Sets `v` to `a` as a float.",
            Float2Int | Float2IntS => "Sets `v` to `a` as an int, without its fraction.",
            Float2R2EInt | Float2R2EIntS => {
                "Sets `v` to the int nearest to `a`; a half goes to even."
            }
            Float2R2OInt | Float2R2OIntS => {
                "Sets `v` to the int nearest to `a`; a half goes to odd."
            }
            Int2Char | Int2CharS => "Sets `v` to the character with the code `a`, from 0 to 255.",
            Stri2Int | Stri2IntS => "Sets `v` to the code of `a[b]`. The first index is 0.",
            Int2Str | Int2StrS => "Sets `v` to `a` as decimal text.",
            Float2Str | Float2StrS => "Sets `v` to `a` as text with two decimals.",
            Read => "Reads a line into `v`. It gives nil if there is none, or if it is no `type`.",
            Write => "Prints `a` to standard output.",
            Concat => "Sets `v` to `a` followed by `b`.",
            StrLen => "Sets `v` to the number of bytes in `a`.",
            GetChar => "Sets `v` to `a[b]`, as a string. The first index is 0.",
            SetChar => "Changes `v[a]` to the first byte of `b`.",
            Type | TypeS => "Sets `v` to the name of the type of `a`; empty if `a` has no value.",
            IsInt | IsIntS => "Sets `v` to whether `a` is a whole number.",
            Label => "Marks a place for jumps and calls.",
            Jump => "Goes on at `label`.",
            JumpIfEq | JumpIfEqS => "Jumps to `label` if `a` equals `b`.",
            JumpIfNeq | JumpIfNeqS => "Jumps to `label` unless `a` equals `b`.",
            Exit => "Ends the program with the status `a`, from 0 to 49.",
            Break => "Prints the frames and the stacks to standard error.",
            DPrint => "Prints `a` to standard error.",
        }
    }
}
