//! One view for each kind of node. Each doc comment is that node's grammar.

use rowan::{
    Language, NodeOrToken,
    ast::{AstChildren, AstNode, support},
};

use super::{AssignOp, BinaryOp, UnaryOp};
use crate::{
    Ifj23,
    SyntaxKind::{self, *},
    SyntaxNode, SyntaxToken, TextRange,
};

/// Defines views, with an accessor for the first child of a type, or for all (`[Type]`).
macro_rules! nodes {
    ($($(#[$doc:meta])* $name:ident = $kind:ident { $($accessor:ident: $child:tt),* })*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub struct $name(SyntaxNode);

        impl AstNode for $name {
            type Language = Ifj23;

            fn can_cast(kind: SyntaxKind) -> bool {
                kind == $kind
            }

            fn cast(node: SyntaxNode) -> Option<$name> {
                (node.kind() == $kind).then(|| $name(node))
            }

            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }

        impl $name {
            $(nodes!(@accessor $accessor $child);)*
        }
    )*};
    (@accessor $name:ident [$child:ident]) => {
        pub fn $name(&self) -> AstChildren<$child> {
            support::children(&self.0)
        }
    };
    (@accessor $name:ident $child:ident) => {
        pub fn $name(&self) -> Option<$child> {
            self.0.first_child_by_kind(&$child::can_cast).and_then($child::cast)
        }
    };
}

macro_rules! enums {
    ($($name:ident { $($variant:ident($node:ident)),* $(,)? })*) => {$(
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant($node),)*
        }

        impl AstNode for $name {
            type Language = Ifj23;

            fn can_cast(kind: SyntaxKind) -> bool {
                $($node::can_cast(kind))||*
            }

            fn cast(node: SyntaxNode) -> Option<$name> {
                match node.kind() {
                    $(kind if $node::can_cast(kind) => $node::cast(node).map($name::$variant),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self {
                    $($name::$variant(it) => it.syntax(),)*
                }
            }
        }
    )*};
}

nodes! {
    /// `(Func | Struct | Stmt)*`
    SourceFile = SOURCE_FILE { functions: [Func], structs: [Struct], statements: [Stmt] }
    /// `'@inline' '(' ('always' | 'never') ')'`
    Attribute = ATTRIBUTE {}
    /// `Attribute? 'func' Name ParamList ResultType? Block`
    Func = FUNC { attribute: Attribute, name: Name, param_list: ParamList, result: ResultType, body: Block }
    /// `'(' Param, … ')'`
    ParamList = PARAM_LIST { params: [Param] }
    /// `Label? Name ':' 'inout'? Type ('=' Expr)?`
    Param = PARAM { label: Label, name: Name, ty: Type, default: Expr }
    /// `'->' Type`
    ResultType = RESULT_TYPE { ty: Type }
    /// `'struct' Name FieldList`
    Struct = STRUCT { name: Name, field_list: FieldList }
    /// `'{' Field* '}'`
    FieldList = FIELD_LIST { fields: [Field] }
    /// `('let' | 'var') Name (':' Type)? ('=' Expr)?`
    Field = FIELD { name: Name, ty: Type, default: Expr }
    /// A name or `_`.
    Name = NAME {}
    /// A variable, or the name in a call, a field access or a type.
    NameRef = NAME_REF {}
    /// A name, or `_` in a parameter.
    Label = LABEL {}

    /// `('Int' | 'Double' | 'String' | 'Bool') '?'?`
    ScalarType = SCALAR_TYPE {}
    /// `'[' (Literal 'of')? Type ']'`
    ArrayType = ARRAY_TYPE { length: Literal, element: Type }
    /// `NameRef`
    NamedType = NAMED_TYPE { name: NameRef }

    /// `'{' Stmt* '}'`
    Block = BLOCK { statements: [Stmt] }
    /// `('let' | 'var') Binding, …`
    LetStmt = LET_STMT { bindings: [Binding] }
    /// `Name (':' Type)? ('=' Expr)?`
    Binding = BINDING { name: Name, ty: Type, initializer: Expr }
    /// `Expr ('=' | '+=' | …) Expr`
    AssignStmt = ASSIGN_STMT { target: Expr }
    /// `Tuple '=' Tuple`
    TupleAssignStmt = TUPLE_ASSIGN_STMT { sides: [Tuple] }
    /// `'(' Expr, … ')'`
    Tuple = TUPLE { elements: [Expr] }
    /// `CallExpr`
    CallStmt = CALL_STMT { call: CallExpr }
    /// `'if' Condition Block ('else' (Block | IfStmt))?`
    IfStmt = IF_STMT { condition: Condition, then_branch: Block }
    /// `'let' Name ('=' Expr)?`
    LetCondition = LET_CONDITION { name: Name, value: Expr }
    /// `(Label ':')? 'while' Condition Block`
    WhileStmt = WHILE_STMT { label: Label, condition: Condition, body: Block }
    /// `(Label ':')? 'repeat' Block 'while' Expr`
    RepeatStmt = REPEAT_STMT { label: Label, body: Block, condition: Expr }
    /// `(Label ':')? 'do' Block`
    DoStmt = DO_STMT { label: Label, body: Block }
    /// `(Label ':')? 'for' Name 'in' Sequence Block`
    ForStmt = FOR_STMT { label: Label, counter: Name, sequence: Sequence, body: Block }
    /// `Expr ('...' | '..<') Expr`
    Range = RANGE {}
    /// A `CallExpr` of `stride`.
    Stride = STRIDE { call: CallExpr }
    /// `'return' Expr?`
    ReturnStmt = RETURN_STMT { value: Expr }
    /// `'break' Label?`
    BreakStmt = BREAK_STMT { label: Label }
    /// `'continue' Label?`
    ContinueStmt = CONTINUE_STMT { label: Label }

    /// `(Label ':')? 'for' '(' ForStart? ';' Expr? ';' ForStep? ')' Block`
    ThreePartFor = THREE_PART_FOR {
        label: Label, start: ForStart, condition: Expr, step: ForStep, body: Block
    }
    /// `Stmt, …`
    ForStart = FOR_START {}
    /// `Stmt, …`
    ForStep = FOR_STEP {}
    /// `Label ':'`, before a statement that has no label of its own.
    LabelStmt = LABEL_STMT {}
    /// `'goto' Label`
    GotoStmt = GOTO_STMT { label: Label }
    /// An `IncrementExpr`, or an expression that starts with `(`.
    ExprStmt = EXPR_STMT { expr: Expr }

    /// A number, a character, `nil`, `true` or `false`.
    Literal = LITERAL {}
    /// `STRING_START (STRING_TEXT | Interpolation)* STRING_END`
    StringExpr = STRING_EXPR {}
    /// `'\(' Expr ')'`
    Interpolation = INTERPOLATION { value: Expr }
    /// `'(' Expr ')'`
    ParenExpr = PAREN_EXPR { inner: Expr }
    /// `('!' | '-' | '+' | '~') Expr`
    PrefixExpr = PREFIX_EXPR { operand: Expr }
    /// `Expr '!'`
    UnwrapExpr = UNWRAP_EXPR { operand: Expr }
    /// `Expr operator Expr`
    BinExpr = BIN_EXPR {}
    /// `Expr '?' Expr ':' Expr`
    ConditionalExpr = CONDITIONAL_EXPR { operands: [Expr] }
    /// `NameRef ArgList`
    CallExpr = CALL_EXPR { callee: NameRef, arg_list: ArgList }
    /// `'(' Arg, … ')'`
    ArgList = ARG_LIST { args: [Arg] }
    /// `(Label ':')? '&'? Expr`
    Arg = ARG { label: Label, value: Expr }
    /// `Expr '[' Expr ']'`
    IndexExpr = INDEX_EXPR {}
    /// `Expr '.' NameRef`
    FieldExpr = FIELD_EXPR {}
    /// `'[' Expr, … ']'`
    ArrayExpr = ARRAY_EXPR { elements: [Expr] }
    /// `'.' 'init' ArgList`
    RepeatingExpr = REPEATING_EXPR { arg_list: ArgList }
    /// `Expr ('=' | '+=' | …) Expr`
    AssignExpr = ASSIGN_EXPR {}
    /// `('++' | '--') Expr | Expr ('++' | '--')`
    IncrementExpr = INCREMENT_EXPR { operand: Expr }
    /// `'(' Expr ',' Expr, … ')'`
    CommaExpr = COMMA_EXPR { operands: [Expr] }
}

enums! {
    Type { Scalar(ScalarType), Array(ArrayType), Named(NamedType) }
    Stmt {
        Let(LetStmt), Assign(AssignStmt), TupleAssign(TupleAssignStmt), Call(CallStmt),
        If(IfStmt), While(WhileStmt), Repeat(RepeatStmt), Do(DoStmt), For(ForStmt),
        Return(ReturnStmt), Break(BreakStmt), Continue(ContinueStmt),
        ThreePartFor(ThreePartFor), Label(LabelStmt), Goto(GotoStmt), Expr(ExprStmt),
    }
    Condition { Let(LetCondition), Expr(Expr) }
    ElseBranch { Block(Block), If(IfStmt) }
    Sequence { Range(Range), Stride(Stride), Array(Expr) }
    Expr {
        Name(NameRef), Literal(Literal), Bin(BinExpr), Call(CallExpr), String(StringExpr),
        Paren(ParenExpr), Prefix(PrefixExpr), Unwrap(UnwrapExpr), Conditional(ConditionalExpr),
        Index(IndexExpr), Field(FieldExpr), Array(ArrayExpr), Repeating(RepeatingExpr),
        Assign(AssignExpr), Increment(IncrementExpr), Comma(CommaExpr),
    }
}

/// The first of a node's own tokens that `select` accepts. It reads the green node, which unlike
/// a cursor allocates nothing.
fn find_token<T>(node: &SyntaxNode, select: impl Fn(SyntaxKind) -> Option<T>) -> Option<T> {
    node.green()
        .children()
        .find_map(|child| select(Ifj23::kind_from_raw(child.into_token()?.kind())))
}

fn has_token(node: &SyntaxNode, wanted: SyntaxKind) -> bool {
    find_token(node, |kind| (kind == wanted).then_some(())).is_some()
}

/// The left operand, which is the first child or absent.
fn leading<N: AstNode<Language = Ifj23>>(node: &SyntaxNode) -> Option<N> {
    N::cast(node.first_child_or_token()?.into_node()?)
}

/// The right operand: the last child node, unless that is the left operand.
fn trailing<N: AstNode<Language = Ifj23>>(node: &SyntaxNode) -> Option<N> {
    N::cast(node.last_child().filter(|child| child.index() > 0)?)
}

/// Gives `read` the kind and text of a node's only token.
pub(super) fn with_token<T>(node: &SyntaxNode, read: impl FnOnce(SyntaxKind, &str) -> T) -> T {
    match node.green().children().next() {
        Some(NodeOrToken::Token(token)) => read(Ifj23::kind_from_raw(token.kind()), token.text()),
        _ => read(EOF, ""),
    }
}

macro_rules! words {
    ($($node:ident)*) => {$(
        impl $node {
            /// The word, as a `String` or any other owned text.
            pub fn text<T: for<'a> From<&'a str>>(&self) -> T {
                with_token(&self.0, |_, text| text.into())
            }
        }
    )*};
}

words!(Name NameRef Label);

impl Attribute {
    /// `always` or `never`, unless the attribute has an error.
    pub fn argument(&self) -> Option<SyntaxToken> {
        support::token(&self.0, IDENT)
    }
}

impl Param {
    pub fn is_inout(&self) -> bool {
        has_token(&self.0, INOUT_KW)
    }
}

impl Field {
    pub fn is_var(&self) -> bool {
        has_token(&self.0, VAR_KW)
    }
}

impl ScalarType {
    pub fn keyword(&self) -> SyntaxKind {
        with_token(&self.0, |kind, _| kind)
    }

    pub fn is_optional(&self) -> bool {
        has_token(&self.0, QUESTION)
    }
}

impl LetStmt {
    pub fn is_var(&self) -> bool {
        with_token(&self.0, |kind, _| kind != LET_KW)
    }
}

impl Binding {
    /// Whether there is an `=`, even if no expression follows it.
    pub fn has_initializer(&self) -> bool {
        has_token(&self.0, EQ)
    }
}

impl AssignStmt {
    pub fn op(&self) -> Option<AssignOp> {
        find_token(&self.0, AssignOp::from_token)
    }

    pub fn value(&self) -> Option<Expr> {
        trailing(&self.0)
    }
}

impl AssignExpr {
    pub fn target(&self) -> Option<Expr> {
        leading(&self.0)
    }

    pub fn op(&self) -> Option<AssignOp> {
        find_token(&self.0, AssignOp::from_token)
    }

    pub fn value(&self) -> Option<Expr> {
        trailing(&self.0)
    }
}

impl IncrementExpr {
    pub fn op(&self) -> BinaryOp {
        if has_token(&self.0, PLUS2) { BinaryOp::Add } else { BinaryOp::Sub }
    }

    pub fn is_prefix(&self) -> bool {
        with_token(&self.0, |kind, _| matches!(kind, PLUS2 | MINUS2))
    }

    pub fn operator_range(&self) -> TextRange {
        let operator = self.0.children_with_tokens().find(|it| matches!(it.kind(), PLUS2 | MINUS2));
        operator.map_or(self.0.text_range(), |it| it.text_range())
    }
}

impl Stmt {
    /// The label that this statement starts with.
    pub fn own_label(&self) -> Option<Label> {
        leading(self.syntax())
    }
}

impl IfStmt {
    pub fn else_branch(&self) -> Option<ElseBranch> {
        let last = self.0.last_child().filter(|_| has_token(&self.0, ELSE_KW))?;
        ElseBranch::cast(last)
            .filter(|it| self.then_branch().is_none_or(|then| then.0 != *it.syntax()))
    }
}

impl LetCondition {
    /// Whether there is an `=`. If not, the name is both read and defined.
    pub fn has_value(&self) -> bool {
        has_token(&self.0, EQ)
    }
}

impl Range {
    pub fn start(&self) -> Option<Expr> {
        leading(&self.0)
    }

    pub fn end(&self) -> Option<Expr> {
        trailing(&self.0)
    }

    pub fn is_closed(&self) -> bool {
        has_token(&self.0, CLOSED_RANGE)
    }
}

impl PrefixExpr {
    pub fn op(&self) -> Option<UnaryOp> {
        find_token(&self.0, UnaryOp::from_token)
    }
}

impl BinExpr {
    pub fn lhs(&self) -> Option<Expr> {
        leading(&self.0)
    }

    pub fn op(&self) -> Option<BinaryOp> {
        find_token(&self.0, BinaryOp::from_token)
    }

    pub fn rhs(&self) -> Option<Expr> {
        trailing(&self.0)
    }
}

impl Arg {
    pub fn is_inout(&self) -> bool {
        has_token(&self.0, AMP)
    }
}

impl IndexExpr {
    pub fn base(&self) -> Option<Expr> {
        leading(&self.0)
    }

    pub fn index(&self) -> Option<Expr> {
        trailing(&self.0)
    }
}

impl FieldExpr {
    pub fn base(&self) -> Option<Expr> {
        leading(&self.0)
    }

    pub fn field(&self) -> Option<NameRef> {
        trailing(&self.0)
    }
}
