//! The stable codes of diagnostics. The first two digits of an error's code are its exit status.

use std::fmt;

use ifj23_syntax::ErrorKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

macro_rules! codes {
    ($($id:ident $name:ident)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Code {
            $($name,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            /// Such as `E0701`.
            pub const fn id(self) -> &'static str {
                match self {
                    $(Code::$name => stringify!($id),)*
                }
            }
        }
    };
}

// A code is never reused. Each has a section in `explanations.md` or `explanations_ifjcode.md`.
codes! {
    E0101 UnknownCharacter
    E0102 MalformedNumber
    E0103 UnclosedComment
    E0104 UnclosedString
    E0105 InvalidEscape
    E0106 MalformedString
    E0107 DisabledToken
    E0201 UnexpectedToken
    E0202 UnclosedDelimiter
    E0203 MissingLineBreak
    E0204 Misplaced
    E0205 ChainedOperator
    E0206 DisabledSyntax
    E0207 UnknownExtension
    E0301 UndefinedFunction
    E0302 VariableDefinedTwice
    E0303 FunctionDefinedTwice
    E0304 Ambiguous
    E0305 UndefinedStruct
    E0306 GlobalNamedLikeFunction
    E0307 DisabledOverload
    E0308 JumpLabelDefinedTwice
    E0401 WrongLabels
    E0402 ArgumentType
    E0403 NoOverload
    E0404 ReturnType
    E0405 MissingReturn
    E0406 InoutMismatch
    E0501 UndefinedVariable
    E0502 Uninitialised
    E0503 CallReadsUninitialised
    E0504 UndefinedField
    E0601 MissingReturnValue
    E0602 UnexpectedReturnValue
    E0701 OperandTypes
    E0702 AssignedType
    E0703 FixedType
    E0704 UnwrapsNonOptional
    E0705 NoValue
    E0706 StoredComparison
    E0707 NotAnAggregate
    E0708 NoCommonType
    E0709 CountMismatch
    E0710 AnyLength
    E0801 CannotInfer
    E0901 Immutable
    E0902 AssignedTwice
    E0903 LabelEqualsName
    E0904 ParameterTwice
    E0905 NoJumpTarget
    E0906 BindsNonOptional
    E0907 IndexOutOfRange
    E0908 ContainsItself
    E0909 InoutTwice
    E0910 EmptyArray
    E0911 InoutDefault
    E0912 InlinedRecursion
    E0920 ForbiddenJump
    E5101 WrongHeader
    E5102 UnknownInstruction
    E5103 OperandCount
    E5104 MalformedOperand
    E5201 LabelDefinedTwice
    E9901 TooDeep
    E9902 ValueTooLarge
    E9903 SourceTooLong
    W0001 Unused
    W0002 NeverChanged
    W0003 Unreachable
    W0004 NeverNil
    W0005 LegacyEncoding
    W0006 UncalledMain
    W0007 Lookalike
    W0051 MissingLabel
    W0052 RepeatedDefinition
    W0053 WrongConstant
    W0054 NeverDefined
    W0055 NoFrame
}

/// What `ifj23 explain` prints.
#[derive(Debug, Clone, Copy)]
pub struct Explanation {
    pub title: &'static str,
    pub text: &'static str,
    /// A whole program with this diagnostic. `«3 × a»` in it stands for `aaa`.
    pub wrong: &'static str,
    /// A whole program with none.
    pub right: &'static str,
}

impl Code {
    pub fn from_id(id: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.id().eq_ignore_ascii_case(id))
    }

    pub fn severity(self) -> Severity {
        if self.id().starts_with('W') { Severity::Warning } else { Severity::Error }
    }

    /// Whether it is for a file of IFJcode, rather than for a source.
    pub fn is_about_ifjcode(self) -> bool {
        self.id().starts_with("E5") || self.id().starts_with("W005")
    }

    /// The exit status if this is the deciding error; 0 for a warning.
    pub fn status(self) -> u8 {
        self.id().as_bytes()[1..3].iter().fold(0, |status, digit| status * 10 + (digit - b'0'))
    }

    pub fn explanation(self) -> Explanation {
        let (page, fence) = match self.is_about_ifjcode() {
            true => (include_str!("explanations_ifjcode.md"), "```ifjcode\n"),
            false => (include_str!("explanations.md"), "```swift\n"),
        };
        let parse = || {
            let (_, section) = page.split_once(&format!("## {self}: "))?;
            let (title, rest) = section.split_once('\n')?;
            let (text, rest) = rest.split_once(fence)?;
            let (wrong, rest) = rest.split_once(&format!("```\n\n{fence}"))?;
            let (right, _) = rest.split_once("```")?;
            Some(Explanation { title, text: text.trim(), wrong, right })
        };
        parse().expect("a test checks that every code is explained")
    }

    pub(super) fn of_syntax_error(kind: ErrorKind) -> Code {
        match kind {
            ErrorKind::UnknownCharacter => Code::UnknownCharacter,
            ErrorKind::MalformedNumber => Code::MalformedNumber,
            ErrorKind::UnclosedComment => Code::UnclosedComment,
            ErrorKind::UnclosedString => Code::UnclosedString,
            ErrorKind::InvalidEscape => Code::InvalidEscape,
            ErrorKind::MalformedString => Code::MalformedString,
            ErrorKind::DisabledToken(_) => Code::DisabledToken,
            ErrorKind::UnexpectedToken => Code::UnexpectedToken,
            ErrorKind::UnclosedDelimiter => Code::UnclosedDelimiter,
            ErrorKind::MissingLineBreak => Code::MissingLineBreak,
            ErrorKind::Misplaced => Code::Misplaced,
            ErrorKind::ChainedOperator => Code::ChainedOperator,
            ErrorKind::DisabledSyntax(_) => Code::DisabledSyntax,
            ErrorKind::UnknownExtension => Code::UnknownExtension,
            ErrorKind::TooDeep => Code::TooDeep,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.id())
    }
}
