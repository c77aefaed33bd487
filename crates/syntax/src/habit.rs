//! Constructs of other languages that the parser recognises and takes in whole.
//!
//! The parser only names the habit. Its advice needs types, so it is worded later, from the tree.

use crate::SyntaxKind::{self, *};

/// An error with a habit starts at the token that is marked `«so»` here.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Habit {
    /// Another spelling of this text, such as `«and»` for `&&`.
    Spelling(&'static str),
    /// `«#» comment`
    HashComment,
    /// `«#»define N 10`
    Define,
    /// `«import» Foundation`, `«#»include <stdio.h>`
    Import,
    /// `«'text'»`
    Quotes,
    /// `«2.»`, `«.5»`
    BarePoint,
    /// `«"""»text"""`
    OneLineString,
    /// `x = 1«;»`
    Semicolon,

    /// `«double» half(double x) { … }`, `«def» half(x): …`
    Function,
    /// `func f(«int» x)`
    TypedParameter,
    /// `func f(«x»: Int)`
    OneNameParameter,
    /// `func f(«x»)`
    UntypedParameter,
    /// `func f() -> «Void»`
    VoidResult,
    /// `«int» x = 1`
    TypedVariable,
    /// `«x»: Int = 1`
    AnnotatedVariable,
    /// `var a = 1«,» b = 2`
    SeveralVariables,
    /// `«class» Point { … }`, or `extension`, `protocol`, `typealias`, `typedef` or `union`.
    Class,
    /// `«enum» Colour { … }`
    Enum,

    /// `if a«:» …`
    ColonBlock,
    /// `if (a) «return»`
    BracelessBlock,
    /// `«for» (i = 0; i < n; i++)`
    ThreePartFor,
    /// Any `«for»`, without CYCLES.
    For,
    /// `if a { … }«»`, without BOOLTHEN.
    MissingElse,
    /// `for «(»i in 1...9)`
    ParenthesisedFor,
    /// `for x in «range»(9)`, or in anything else that is not a range.
    Sequence,
    /// `«do» { … } while a`, or the same with `repeat`.
    DoWhile,
    /// `«switch» x { … }`
    Switch,
    /// `«guard» a else { … }`
    Guard,
    /// `if «let» x = f()`, `while «let» x`
    LetCondition,
    /// `«try»`, `«catch»`, `«raise»` and their like.
    Exception,
    /// `«pass»`
    Pass,
    /// `«global» x`
    Global,
    /// `x«++»`, `«--»x`
    Increment,
    /// `x «+=» 1`
    CompoundAssignment,
    /// `«a», b = b, a`, with or without parentheses.
    Swap,
    /// `«goto» end`, `«end»: …`
    Goto,
    /// `a = 1«,» b = 2`
    SeveralAssignments,
    /// `«return» 0` in the main body.
    ReturnInMain,
    /// `«a» + b` as a statement.
    BareExpression,

    /// `if x «=» 1`
    AssignmentAsCondition,
    /// `a = b «=» 1`
    AssignmentAsValue,
    /// `(a«,» b)`
    Comma,
    /// `7«u»`, or another suffix of C.
    NumberSuffix,
    /// `1 + «f»(x)` or `f(«x» + 1)`, without FUNEXP.
    NestedValue,
    /// `«not» a`
    Not,
    /// `a «**» b`
    Power,
    /// `a «%» b`
    Remainder,
    /// `«-»a`
    Negation,
    /// `c «?» a : b`, `a «if» c else b`
    Conditional,
    /// `a < b «<» c`
    ChainedComparison,
    /// `«f»"{x}"`
    FormatString,
    /// `«Double»(x)`, `«(»double) x`
    Conversion,
    /// `text«.»count`, `list«.»append(x)`
    Member,
    /// `text«?».count`
    OptionalChain,
    /// `f(by «=» 1)`
    NamedArgument,
    /// `f(«&»x)`
    Reference,
    /// `«*»p`
    Pointer,
    /// `«[»Int]`, `«[»1, 2]`, `a«[»i]`; with AGGREGATES, `a[1«:»2]`, `["a"«:» 1]`, `[x «for» …]`
    Array,
    /// `«{»1, 2}`, `«{»"a": 1}`
    BracedList,
    /// `«{» x in x }`, `«lambda» x: x`, or the type `«(»Int) -> Int`.
    Closure,
}

/// The keyword of the type that another language calls `word`.
pub fn foreign_type(word: &str) -> Option<SyntaxKind> {
    Some(match word {
        "int" | "long" | "short" | "unsigned" | "signed" | "size_t" | "Integer" | "Int32"
        | "Int64" | "UInt" | "uint" => INT_KW,
        "double" | "float" | "Float" => DOUBLE_KW,
        "char" | "str" | "string" | "Character" => STRING_KW,
        "bool" | "boolean" | "Boolean" => BOOL_KW,
        _ => return None,
    })
}
