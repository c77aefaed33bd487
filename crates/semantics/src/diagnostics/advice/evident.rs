//! Types that the checker does not know, because their code is foreign, but that the text shows.

use std::cell::Cell;

use ifj23_syntax::{
    SyntaxKind::*,
    SyntaxNode, SyntaxToken,
    ast::{BinaryOp, Precedence},
};

use super::{
    Advisor,
    code::binary_op,
    functions::scalar_type,
    source::{
        callee, child, own_token, own_tokens, parts, plain_arguments, tokens, without_parentheses,
    },
};
use crate::{Scalar, Ty};

/// How many expressions one question may look at. Definitions can lead in a circle.
const MAX_STEPS: u32 = 100;
/// How many of a name's mentions, or of a function's `return`s, are looked at.
const MAX_PLACES: usize = 32;

impl<'db> Advisor<'db> {
    /// The checker's type of `node`, or else the evident one, or else `Unknown`.
    pub(super) fn ty(&self, node: &SyntaxNode) -> Ty {
        self.search().expr(node).unwrap_or(Ty::Unknown)
    }

    /// The type of `value`, or a guess from its literals.
    pub(super) fn likely_type(&self, value: &SyntaxNode) -> Ty {
        let ty = self.ty(value);
        if ty.base().is_some() {
            return ty;
        }
        let telling = tokens(value).find_map(|token| match token.kind() {
            STRING_START => Some(Ty::STRING),
            DOUBLE_NUMBER => Some(Ty::DOUBLE),
            _ => None,
        });
        telling.unwrap_or(Ty::INT)
    }

    pub(super) fn search(&self) -> Search<'_, 'db> {
        Search { advisor: self, steps: Cell::new(MAX_STEPS), open: Cell::new(0) }
    }
}

pub(super) struct Search<'a, 'db> {
    advisor: &'a Advisor<'db>,
    steps: Cell<u32>,
    /// How many calls are being followed.
    open: Cell<u32>,
}

impl Search<'_, '_> {
    fn expr(&self, node: &SyntaxNode) -> Option<Ty> {
        self.steps.set(self.steps.get().checked_sub(1)?);
        let node = without_parentheses(node);
        let (checked, first) = (self.advisor.checked_type(&node), node.first_token()?);
        if checked != Ty::Unknown {
            return Some(checked);
        }
        match (node.kind(), first.kind(), first.text()) {
            (STRING_EXPR, ..) | (FOREIGN, IDENT, "f") => Some(Ty::STRING),
            (ERROR, UNKNOWN, text) if text.starts_with(['\'', '“', '„']) => Some(Ty::STRING),
            (LITERAL, INT_NUMBER | CHARACTER, _) => Some(Ty::INT),
            (LITERAL, DOUBLE_NUMBER, _) => Some(Ty::DOUBLE),
            (_, TRUE_KW | FALSE_KW, _)
            | (NAME_REF, _, "True" | "False")
            | (PREFIX_EXPR, BANG, _) => Some(Ty::BOOL),
            (PREFIX_EXPR, ..) => self.expr(&node.first_child()?),
            (FOREIGN, ..) if own_token(&node, IF_KW).is_some() => {
                let [value, _, other] = parts(&node)?;
                common([self.expr(&value)?, self.expr(&other)?].into_iter())
            }
            (BIN_EXPR, ..) => self.operation(&node),
            (ARRAY_EXPR, ..) => {
                let element = node.first_child().and_then(|it| self.expr(&it));
                Some(Ty::array(node.children().count() as u32, element.unwrap_or(Ty::Unknown)))
            }
            (CALL_EXPR, ..) => self.call(&node),
            (NAME_REF, _, name) => self.variable(name, &node),
            _ => None,
        }
    }

    fn operation(&self, node: &SyntaxNode) -> Option<Ty> {
        let (op, [left, right]) = (binary_op(node)?, parts(node)?);
        if op.is_comparison() || op.precedence() < Precedence::Coalesce {
            return Some(Ty::BOOL);
        }
        match (op, self.expr(&left)?) {
            (BinaryOp::Add | BinaryOp::Mul, ty) if ty == Ty::STRING => Some(ty),
            (BinaryOp::Coalesce, _) => self.expr(&right),
            // In Python, `/` gives a Double even for two Ints.
            (BinaryOp::Div, ty) => {
                common([ty, self.expr(&right)?].into_iter()).filter(|it| *it == Ty::DOUBLE)
            }
            (_, ty) => common([ty, self.expr(&right)?].into_iter()),
        }
    }

    fn call(&self, call: &SyntaxNode) -> Option<Ty> {
        let name = callee(call)?;
        if let Some(function) = self.mentions(&name).find_map(|it| {
            it.parent().filter(|it| it.kind() == NAME)?.parent().filter(is_foreign_function)
        }) {
            return self.result(&function);
        }
        match &*name {
            "len" | "strlen" | "length" | "ord" | "Double2Int" => Some(Ty::INT),
            "input" | "chr" => Some(Ty::STRING),
            "readLine" => Some(Ty::Optional(Scalar::String)),
            "Int2Double" => Some(Ty::DOUBLE),
            "not" => Some(Ty::BOOL),
            "abs" | "min" | "max" => self.expr(plain_arguments(call)?.first()?),
            _ => named_type(&[call.first_token()?]),
        }
    }

    /// What a foreign function returns: its written type, or that of its `return`s.
    pub(super) fn result(&self, function: &SyntaxNode) -> Option<Ty> {
        let written = child(function, RESULT_TYPE).map(|it| tokens(&it).collect::<Vec<_>>());
        if let Some(ty) = named_type(&written.unwrap_or_else(|| own_tokens(function).collect())) {
            return Some(ty);
        }
        let returns = child(function, BLOCK)?.descendants().filter(|it| it.kind() == RETURN_STMT);
        let values: Vec<_> = returns.filter_map(|it| it.first_child()).take(MAX_PLACES).collect();
        // A recursive call gives what the other `return`s do.
        let name = self.advisor.text(&child(function, NAME)?);
        let base_cases = values.iter().filter(|it| self.advisor.mentions_in(name, *it) == 0);
        self.following_calls(|| {
            common(base_cases.map(|it| self.expr(it)).collect::<Option<Vec<_>>>()?.into_iter())
        })
    }

    /// What the calls of a foreign function give its parameter at `index`.
    pub(super) fn argument(&self, function: &SyntaxNode, index: usize) -> Option<Ty> {
        let outside = self.mentions(self.advisor.text(&child(function, NAME)?));
        let outside = outside.filter(|it| !function.text_range().contains_range(it.text_range()));
        let values = outside.filter_map(|name| {
            let call = name.parent()?.parent().filter(|it| it.kind() == CALL_EXPR)?;
            plain_arguments(&call)?.into_iter().nth(index)
        });
        self.following_calls(|| common(values.filter_map(|it| self.expr(&it))))
    }

    /// Stops early in a circle of calls, so that steps are left for the calls outside it.
    fn following_calls(&self, find: impl FnOnce() -> Option<Ty>) -> Option<Ty> {
        const MAX_OPEN: u32 = 4;
        let open = self.open.get();
        self.open.set(open + 1);
        let found = if open < MAX_OPEN { find() } else { None };
        self.open.set(open);
        found
    }

    /// The type that the first mention of `name` gives it, in the function of `node` or outside all.
    fn variable(&self, name: &str, node: &SyntaxNode) -> Option<Ty> {
        let function = node.ancestors().find(is_foreign_function);
        let local = function.and_then(|function| {
            let first = self.advisor.mentions(name, function.text_range()).first()?;
            self.definition(&self.advisor.token_at(first.start())?)
        });
        local.unwrap_or_else(|| {
            let is_outside =
                |it: &SyntaxToken| !it.parent_ancestors().any(|it| is_foreign_function(&it));
            self.definition(&self.mentions(name).find(is_outside)?)?
        })
    }

    /// `None` if `name` is not being defined, and `Some(None)` if its type is not evident.
    fn definition(&self, name: &SyntaxToken) -> Option<Option<Ty>> {
        let node = name.parent()?;
        let owner = node.parent()?;
        Some(match owner.kind() {
            PARAM => self.parameter(&owner),
            BINDING if node.kind() == NAME => match child(&owner, ARRAY_TYPE) {
                Some(_) => Some(some_array()),
                None if own_tokens(&owner).count() > 0
                    && child(&owner, ERROR).is_some_and(|it| it.to_string().starts_with('[')) =>
                {
                    Some(some_array())
                }
                None => match child(&owner, SCALAR_TYPE) {
                    Some(ty) => named_type(&tokens(&ty).collect::<Vec<_>>()),
                    None => self.expr(&node.next_sibling()?),
                },
            },
            ASSIGN_STMT if node.index() == 0 && own_token(&owner, EQ).is_some() => {
                self.expr(&node.next_sibling()?)
            }
            LET_CONDITION => {
                self.expr(&node.next_sibling()?).and_then(|it| it.base()).map(Ty::Scalar)
            }
            TUPLE => {
                let index = owner.children().position(|it| it == node)?;
                self.expr(&owner.next_sibling()?.children().nth(index)?)
            }
            FOR_STMT if node.kind() == NAME => match node.next_sibling()? {
                it if it.kind() == RANGE || callee(&it).as_deref() == Some("range") => {
                    Some(Ty::INT)
                }
                sequence => self.expr(&sequence).filter(|it| *it == Ty::STRING),
            },
            _ => return None,
        })
    }

    fn parameter(&self, param: &SyntaxNode) -> Option<Ty> {
        let words: Vec<_> = tokens(param).collect();
        let function = param.parent()?.parent()?;
        match (named_type(&words), &words[..]) {
            (_, [_]) => {
                self.argument(&function, param.parent()?.children().position(|it| it == *param)?)
            }
            // In C, `char text[]` is a string.
            (Some(ty), [.., last])
                if ty == Ty::STRING && function.kind() == FOREIGN && last.kind() == R_BRACKET =>
            {
                Some(ty)
            }
            _ if words.iter().any(|it| it.kind() == L_BRACKET) => Some(some_array()),
            (ty, _) => ty,
        }
    }

    fn mentions(&self, name: &str) -> impl Iterator<Item = SyntaxToken> {
        let all = self.advisor.mentions(name, self.advisor.root.text_range());
        all.iter().take(MAX_PLACES).filter_map(|it| self.advisor.token_at(it.start()))
    }
}

pub(super) fn is_foreign_function(node: &SyntaxNode) -> bool {
    node.kind() == FOREIGN && node.children().nth(1).is_some_and(|it| it.kind() == PARAM_LIST)
}

fn some_array() -> Ty {
    Ty::array(1, Ty::Unknown)
}

fn named_type(words: &[SyntaxToken]) -> Option<Ty> {
    let name = scalar_type(words)?;
    let scalar = Scalar::ALL.into_iter().find(|it| it.to_string() == name)?;
    let is_optional = words.iter().any(|it| it.kind() == QUESTION);
    Some(if is_optional { Ty::Optional(scalar) } else { Ty::Scalar(scalar) })
}

/// The one type of them all. An Int among Doubles counts as a Double.
fn common(mut types: impl Iterator<Item = Ty>) -> Option<Ty> {
    let first = types.next()?;
    types.try_fold(first, |a, b| {
        let is_number = |it: &Ty| *it == Ty::INT || *it == Ty::DOUBLE;
        if a == b { Some(a) } else { (is_number(&a) && is_number(&b)).then_some(Ty::DOUBLE) }
    })
}
