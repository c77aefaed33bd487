//! The table of instructions: each one's name, the shapes of its operands and its first year.

/// What may stand in one operand position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A variable, which the instruction defines or writes.
    Variable,
    /// A variable or a constant, which the instruction reads.
    Symbol,
    Label,
    Type,
}

macro_rules! opcodes {
    ($($variant:ident $name:literal [$($shape:ident),*] $((since $year:literal))?)*) => {
        /// An operation. A final `S` marks the forms that work on the data stack.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Opcode {
            $($variant),*
        }

        impl Opcode {
            pub const ALL: &[Opcode] = &[$(Opcode::$variant),*];

            /// The spelling, in capitals.
            #[inline]
            pub const fn name(self) -> &'static str {
                match self {
                    $(Opcode::$variant => $name),*
                }
            }

            #[inline]
            pub const fn shapes(self) -> &'static [Shape] {
                match self {
                    $(Opcode::$variant => &[$(Shape::$shape),*]),*
                }
            }

            /// The first year that has this instruction.
            #[inline]
            pub const fn since(self) -> u8 {
                match self {
                    $($(Opcode::$variant => $year,)?)*
                    _ => 23,
                }
            }

            /// The opcode spelt `word`, in any letter case.
            pub fn from_name(word: &[u8]) -> Option<Opcode> {
                let key = fold(word)?;
                $(if key == const { fold($name.as_bytes()).unwrap() } {
                    return Some(Opcode::$variant);
                })*
                None
            }
        }
    };
}

opcodes! {
    Move "MOVE" [Variable, Symbol]
    CreateFrame "CREATEFRAME" []
    PushFrame "PUSHFRAME" []
    PopFrame "POPFRAME" []
    DefVar "DEFVAR" [Variable]
    Call "CALL" [Label]
    Return "RETURN" []
    PushS "PUSHS" [Symbol]
    PopS "POPS" [Variable]
    ClearS "CLEARS" []
    Add "ADD" [Variable, Symbol, Symbol]
    Sub "SUB" [Variable, Symbol, Symbol]
    Mul "MUL" [Variable, Symbol, Symbol]
    Div "DIV" [Variable, Symbol, Symbol]
    IDiv "IDIV" [Variable, Symbol, Symbol]
    AddS "ADDS" []
    SubS "SUBS" []
    MulS "MULS" []
    DivS "DIVS" []
    IDivS "IDIVS" []
    Lt "LT" [Variable, Symbol, Symbol]
    Gt "GT" [Variable, Symbol, Symbol]
    Eq "EQ" [Variable, Symbol, Symbol]
    LtS "LTS" []
    GtS "GTS" []
    EqS "EQS" []
    And "AND" [Variable, Symbol, Symbol]
    Or "OR" [Variable, Symbol, Symbol]
    Not "NOT" [Variable, Symbol]
    AndS "ANDS" []
    OrS "ORS" []
    NotS "NOTS" []
    Int2Float "INT2FLOAT" [Variable, Symbol]
    Float2Int "FLOAT2INT" [Variable, Symbol]
    Float2R2EInt "FLOAT2R2EINT" [Variable, Symbol]
    Float2R2OInt "FLOAT2R2OINT" [Variable, Symbol]
    Int2Char "INT2CHAR" [Variable, Symbol]
    Stri2Int "STRI2INT" [Variable, Symbol, Symbol]
    Int2Str "INT2STR" [Variable, Symbol] (since 25)
    Float2Str "FLOAT2STR" [Variable, Symbol] (since 25)
    Int2FloatS "INT2FLOATS" []
    Float2IntS "FLOAT2INTS" []
    Float2R2EIntS "FLOAT2R2EINTS" []
    Float2R2OIntS "FLOAT2R2OINTS" []
    Int2CharS "INT2CHARS" []
    Stri2IntS "STRI2INTS" []
    Int2StrS "INT2STRS" [] (since 25)
    Float2StrS "FLOAT2STRS" [] (since 25)
    Read "READ" [Variable, Type]
    Write "WRITE" [Symbol]
    Concat "CONCAT" [Variable, Symbol, Symbol]
    StrLen "STRLEN" [Variable, Symbol]
    GetChar "GETCHAR" [Variable, Symbol, Symbol]
    SetChar "SETCHAR" [Variable, Symbol, Symbol]
    Type "TYPE" [Variable, Symbol]
    IsInt "ISINT" [Variable, Symbol] (since 25)
    TypeS "TYPES" [] (since 25)
    IsIntS "ISINTS" [] (since 25)
    Label "LABEL" [Label]
    Jump "JUMP" [Label]
    JumpIfEq "JUMPIFEQ" [Label, Symbol, Symbol]
    JumpIfNeq "JUMPIFNEQ" [Label, Symbol, Symbol]
    JumpIfEqS "JUMPIFEQS" [Label]
    JumpIfNeqS "JUMPIFNEQS" [Label]
    Exit "EXIT" [Symbol]
    Break "BREAK" []
    DPrint "DPRINT" [Symbol]
}

impl Opcode {
    /// For a form that works on the data stack, the one that takes operands instead.
    #[inline]
    pub const fn with_operands(self) -> Option<Opcode> {
        Some(match self {
            Opcode::AddS => Opcode::Add,
            Opcode::SubS => Opcode::Sub,
            Opcode::MulS => Opcode::Mul,
            Opcode::DivS => Opcode::Div,
            Opcode::IDivS => Opcode::IDiv,
            Opcode::LtS => Opcode::Lt,
            Opcode::GtS => Opcode::Gt,
            Opcode::EqS => Opcode::Eq,
            Opcode::AndS => Opcode::And,
            Opcode::OrS => Opcode::Or,
            Opcode::NotS => Opcode::Not,
            Opcode::Int2FloatS => Opcode::Int2Float,
            Opcode::Float2IntS => Opcode::Float2Int,
            Opcode::Float2R2EIntS => Opcode::Float2R2EInt,
            Opcode::Float2R2OIntS => Opcode::Float2R2OInt,
            Opcode::Int2CharS => Opcode::Int2Char,
            Opcode::Stri2IntS => Opcode::Stri2Int,
            Opcode::Int2StrS => Opcode::Int2Str,
            Opcode::Float2StrS => Opcode::Float2Str,
            Opcode::TypeS => Opcode::Type,
            Opcode::IsIntS => Opcode::IsInt,
            Opcode::JumpIfEqS => Opcode::JumpIfEq,
            Opcode::JumpIfNeqS => Opcode::JumpIfNeq,
            _ => return None,
        })
    }

    /// Whether the next instruction to run can be another than the following one.
    pub fn transfers_control(self) -> bool {
        matches!(self, Opcode::Return | Opcode::Exit)
            || self != Opcode::Label && self.shapes().first() == Some(&Shape::Label)
    }

    /// How many values it needs on the data stack, and takes off it.
    #[inline]
    pub const fn popped(self) -> usize {
        match (self, self.with_operands()) {
            (Opcode::PopS, _) => 1,
            (_, Some(form)) => form.shapes().len() - 1,
            (_, None) => 0,
        }
    }
}

/// Packs a short word and its length into a number that ignores letter case.
const fn fold(word: &[u8]) -> Option<u128> {
    if word.len() >= size_of::<u128>() {
        return None;
    }
    let mut key = word.len() as u128;
    let mut index = 0;
    while index < word.len() {
        key = key << 8 | word[index].to_ascii_uppercase() as u128;
        index += 1;
    }
    Some(key)
}
