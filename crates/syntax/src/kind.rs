//! The kinds of tokens and nodes.

use crate::{Extension, Extensions};

macro_rules! syntax_kinds {
    (
        punctuation { $($punct:ident $punct_text:literal)* }
        keywords { $($keyword:ident $keyword_text:literal)* }
        other { $($(#[$doc:meta])* $other:ident)* }
    ) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum SyntaxKind {
            $($punct,)* $($keyword,)* $($(#[$doc])* $other,)*
        }

        impl SyntaxKind {
            pub const KEYWORDS: &[SyntaxKind] = &[$(Self::$keyword,)*];
            pub(crate) const ALL: &[SyntaxKind] =
                &[$(Self::$punct,)* $(Self::$keyword,)* $(Self::$other,)*];

            /// The spelling of punctuation and keywords.
            pub const fn text(self) -> Option<&'static str> {
                match self {
                    $(Self::$punct => Some($punct_text),)*
                    $(Self::$keyword => Some($keyword_text),)*
                    _ => None,
                }
            }

            pub const fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            /// The keyword spelled `text`, whether or not its extension is on.
            pub fn from_keyword(text: &str) -> Option<SyntaxKind> {
                match text {
                    $($keyword_text => Some(Self::$keyword),)*
                    _ => None,
                }
            }
        }
    };
}

syntax_kinds! {
    punctuation {
        L_PAREN "(" R_PAREN ")" L_BRACE "{" R_BRACE "}" L_BRACKET "[" R_BRACKET "]"
        COMMA "," COLON ":" SEMICOLON ";" DOT "." ARROW "->" UNDERSCORE "_"
        CLOSED_RANGE "..." OPEN_RANGE "..<" QUESTION "?" QUESTION2 "??" BANG "!" TILDE "~"
        PLUS "+" MINUS "-" STAR "*" SLASH "/" PERCENT "%" SHL "<<" SHR ">>"
        AMP "&" PIPE "|" CARET "^" AMP2 "&&" PIPE2 "||"
        EQ2 "==" NEQ "!=" LT "<" LTEQ "<=" GT ">" GTEQ ">="
        EQ "=" PLUS_EQ "+=" MINUS_EQ "-=" STAR_EQ "*=" SLASH_EQ "/=" PERCENT_EQ "%="
        SHL_EQ "<<=" SHR_EQ ">>=" AMP_EQ "&=" PIPE_EQ "|=" CARET_EQ "^="
        PLUS2 "++" MINUS2 "--"
        INTERPOLATION_START "\\(" INTERPOLATION_END ")"
    }
    keywords {
        BOOL_KW "Bool" DOUBLE_KW "Double" INT_KW "Int" STRING_KW "String" UINT_KW "UInt"
        BREAK_KW "break" CONTINUE_KW "continue" DO_KW "do" ELSE_KW "else" FALSE_KW "false"
        FOR_KW "for" FUNC_KW "func" IF_KW "if" IN_KW "in" INOUT_KW "inout" LET_KW "let"
        NIL_KW "nil" REPEAT_KW "repeat" RETURN_KW "return" STRUCT_KW "struct" TRUE_KW "true"
        VAR_KW "var" WHILE_KW "while" GOTO_KW "goto" INLINE_KW "@inline"
    }
    other {
        IDENT INT_NUMBER DOUBLE_NUMBER UINT_NUMBER
        /// Such as `'a'`.
        CHARACTER
        /// `"` or `"""`.
        STRING_START
        STRING_TEXT STRING_END
        /// Blanks and line breaks.
        WHITESPACE
        LINE_COMMENT BLOCK_COMMENT
        /// `of` in an array type; a name anywhere else.
        OF_KW
        /// `init` in `.init(repeating:)`; a name anywhere else.
        INIT_KW
        /// In the main body's own tree, the empty token where a function or structure was cut out.
        HOLE
        /// Text that is no token.
        UNKNOWN
        EOF

        SOURCE_FILE FUNC ATTRIBUTE PARAM_LIST PARAM RESULT_TYPE STRUCT FIELD_LIST FIELD
        /// A name where it is defined.
        NAME
        /// A name where it is used.
        NAME_REF
        /// The label of a parameter, an argument, a loop, `break` or `continue`.
        LABEL
        SCALAR_TYPE ARRAY_TYPE NAMED_TYPE
        BLOCK LET_STMT BINDING ASSIGN_STMT TUPLE_ASSIGN_STMT TUPLE CALL_STMT IF_STMT LET_CONDITION
        WHILE_STMT REPEAT_STMT DO_STMT FOR_STMT RANGE STRIDE RETURN_STMT BREAK_STMT CONTINUE_STMT
        LITERAL STRING_EXPR INTERPOLATION PAREN_EXPR PREFIX_EXPR UNWRAP_EXPR BIN_EXPR
        CONDITIONAL_EXPR CALL_EXPR ARG_LIST ARG INDEX_EXPR FIELD_EXPR ARRAY_EXPR REPEATING_EXPR
        /// A construct of another language. It has its error, and nothing in it is checked.
        FOREIGN
        /// The same, for one whose inside is not even parsed.
        OPAQUE
        THREE_PART_FOR FOR_START FOR_STEP LABEL_STMT GOTO_STMT EXPR_STMT
        ASSIGN_EXPR INCREMENT_EXPR COMMA_EXPR
        /// Text that the parser skipped.
        ERROR
    }
}

use SyntaxKind::*;

impl SyntaxKind {
    pub const fn is_trivia(self) -> bool {
        matches!(self, WHITESPACE | LINE_COMMENT | BLOCK_COMMENT)
    }

    pub const fn is_comment(self) -> bool {
        matches!(self, LINE_COMMENT | BLOCK_COMMENT)
    }

    pub const fn is_scalar_type(self) -> bool {
        matches!(self, BOOL_KW | DOUBLE_KW | INT_KW | STRING_KW | UINT_KW)
    }

    /// A character constant is one too.
    pub const fn is_number(self) -> bool {
        matches!(self, INT_NUMBER | DOUBLE_NUMBER | UINT_NUMBER | CHARACTER)
    }

    /// Whether this is a keyword that only a statement can begin with.
    pub const fn starts_statement(self) -> bool {
        matches!(
            self,
            LET_KW
                | VAR_KW
                | IF_KW
                | WHILE_KW
                | FOR_KW
                | REPEAT_KW
                | DO_KW
                | RETURN_KW
                | BREAK_KW
                | CONTINUE_KW
                | GOTO_KW
        )
    }

    /// The extension without which this keyword is an ordinary name.
    pub const fn keyword_extension(self) -> Option<Extension> {
        match self {
            BOOL_KW | TRUE_KW | FALSE_KW => Some(Extension::BoolThen),
            FOR_KW | IN_KW | BREAK_KW | CONTINUE_KW => Some(Extension::Cycles),
            REPEAT_KW | DO_KW | INOUT_KW | INLINE_KW => Some(Extension::Statements),
            STRUCT_KW => Some(Extension::Aggregates),
            GOTO_KW | UINT_KW => Some(Extension::Classic),
            _ => None,
        }
    }

    /// Whether the language lacks this token altogether, which makes it a lexical error.
    pub(crate) const fn is_foreign(self, on: Extensions) -> bool {
        match self {
            PERCENT | PERCENT_EQ | PIPE | PIPE_EQ | CARET | CARET_EQ | AMP_EQ | TILDE
            | QUESTION => !on.has(Extension::Operators),
            AMP => !on.has(Extension::Operators) && !on.has(Extension::Statements),
            SEMICOLON | INLINE_KW => !on.has(Extension::Statements),
            L_BRACKET | R_BRACKET | DOT => !on.has(Extension::Aggregates),
            _ => false,
        }
    }
}
