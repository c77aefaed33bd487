//! Advice for what other languages do with strings and lists.

use ifj23_syntax::{Extension, SyntaxKind::*, SyntaxNode};

use super::{
    Advice, Advisor,
    code::{Binds, COMPARISON, SUM},
    quote,
    source::{call_around, callee, child, own_token, plain_arguments},
    variables::zero,
};
use crate::Ty;

/// A length to show for an array that was meant to grow.
const ROOM: u32 = 100;

impl Advisor<'_> {
    /// `name` is that of the array.
    pub(super) fn without_arrays(&self, name: Option<&str>) -> Advice {
        let help = match name {
            Some(name) => {
                format!("keep each value in a variable of its own, such as `{name}0` and `{name}1`")
            }
            None => "keep each value in a variable of its own".to_owned(),
        };
        Advice::new(help).or_turn_on(Extension::Aggregates).topic("array")
    }

    /// `node` is an array type, a list of values or an `[index]`.
    pub(super) fn array(&self, node: &SyntaxNode) -> Option<Advice> {
        let parent = node.parent()?;
        if node.kind() == INDEX_EXPR && self.ty(&node.first_child()?) == Ty::STRING {
            return self.character_at(node);
        }
        if node.kind() == ARRAY_EXPR && parent.kind() == FOR_STMT {
            return self.sequence(&node.first_token()?);
        }
        let name = match (node.kind(), parent.kind()) {
            (INDEX_EXPR, _) => node.first_child(),
            (_, ASSIGN_STMT) => parent.first_child(),
            _ => child(&parent, NAME),
        };
        let name = name.filter(|it| matches!(it.kind(), NAME | NAME_REF));
        let advice = self.without_arrays(name.map(|it| self.text(&it)));
        let is_open = node.kind() == ARRAY_TYPE && child(node, LITERAL).is_none();
        let has_arrays = self.has(Extension::Aggregates);
        if !is_open || parent.kind() == PARAM && !has_arrays {
            return Some(advice);
        }
        let element = self.text(node).trim_matches(['[', ']']);
        let sized = format!("an array has a fixed length, as in `[{ROOM} of {element}]`");
        Some(match has_arrays {
            true => {
                Advice::new(sized).help("fill it with `.init(repeating:)`, and count its values")
            }
            false => advice.with_extension(format!("with it, {sized}")),
        })
    }

    pub(super) fn not_an_array(&self, value: &SyntaxNode) -> Option<Advice> {
        let parent = value.parent()?;
        match parent.kind() {
            FOR_STMT if matches!(self.ty(value), ty if ty == Ty::STRING || ty == Ty::INT) => {
                self.sequence(&value.first_token()?)
            }
            INDEX_EXPR if self.ty(value) == Ty::STRING => self.character_at(&parent),
            _ => None,
        }
    }

    pub(super) fn printed_array(&self, value: &SyntaxNode, ty: &Ty) -> Option<Advice> {
        ty.as_array()?.element.base()?;
        let name = self.unused_name("element", value);
        let code = format!("for {name} in {} {{ write({name}, \" \") }}", self.text(value));
        let call = call_around(value).filter(|it| callee(it).as_deref() == Some("write"));
        Some(match call.filter(|it| plain_arguments(it).is_some_and(|it| it.len() == 1)) {
            Some(call) => Advice::replace(self.range(&call), code).certain_if(false),
            None => Advice::new(format!("print its elements one by one: {}", quote(&code))),
        })
    }

    /// `node` is `owner.name`, with arguments if it is a method.
    pub(super) fn member(&self, node: &SyntaxNode) -> Option<Advice> {
        let owner = node.first_child().filter(|_| node.kind() == FIELD_EXPR)?;
        let (name, ty) = (self.text(&owner.next_sibling()?), self.ty(&owner));
        let arguments = plain_arguments(node);
        let is_method = child(node, ARG_LIST).is_some();
        let advice = match (name, arguments.as_deref()) {
            _ if matches!(ty, Ty::Struct(_)) && !is_method => return None,
            ("count" | "length" | "size", None | Some([])) => self.length_of(node, &owner)?,
            ("isEmpty" | "empty", None | Some([])) if !ty.is_aggregate() => {
                let not = node
                    .parent()
                    .filter(|it| it.kind() == PREFIX_EXPR && own_token(it, BANG).is_some());
                let operator = if not.is_some() { "!=" } else { "==" };
                let code = format!("{} {operator} \"\"", self.operand(&owner, SUM));
                self.rewrite(not.as_ref().unwrap_or(node), &code, COMPARISON)
                    .certain_if(ty == Ty::STRING)
            }
            ("append" | "push" | "push_back" | "add", Some([value])) => {
                self.append_to(node, &owner, value)
            }
            ("format", Some([value, ..])) if self.has(Extension::Interpolation) => {
                let code = quote(&format!("\\({})", self.bare(value)));
                Advice::new(format!("put each value into the string itself, as in {code}"))
            }
            _ if is_method => {
                let list = self.text(&child(node, ARG_LIST)?).strip_prefix('(')?;
                let comma = if list == ")" { "" } else { ", " };
                let code = quote(&format!("{name}({}{comma}{list}", self.bare(&owner)));
                Advice::new(format!("define a function `{name}`, and call it as {code}"))
            }
            _ if self.has(Extension::Aggregates) || ty.base().is_some() => return None,
            _ => {
                let help = "keep each field in a variable of its own";
                return Some(Advice::new(help).or_turn_on(Extension::Aggregates));
            }
        };
        let advice = match ty.base() {
            Some(_) if !is_method => advice.message(format!("`{ty}` has no field `{name}`")),
            _ => advice,
        };
        if advice.topic.is_some() {
            return Some(advice);
        }
        let kind = if ty.base().is_some() { "string" } else { "array" };
        Some(advice.topic(&format!("{kind}.{name}")))
    }

    /// `node` is `owner?.name`.
    pub(super) fn optional_chain(&self, node: &SyntaxNode) -> Option<Advice> {
        let owner = node.first_child()?;
        Some(Advice::new(match owner.kind() {
            NAME_REF => format!("unwrap it first, as in `if let {owner} {{ … }} else {{ … }}`"),
            _ => "store the value in a variable, and unwrap that with `if let`".to_owned(),
        }))
    }

    pub(super) fn length_of(&self, whole: &SyntaxNode, owner: &SyntaxNode) -> Option<Advice> {
        let length = format!("length({})", self.bare(owner));
        Some(match self.ty(owner) {
            Ty::Array(_) if self.has(Extension::Aggregates) => {
                let code = format!("{}.count", self.operand(owner, Binds::Tightly));
                self.rewrite(whole, &code, Binds::Tightly)
            }
            Ty::Array(_) => self.without_arrays(Some(self.text(owner))),
            Ty::Unknown if whole.kind() == FIELD_EXPR => {
                Advice::new(format!("for a string, write {}", quote(&length)))
                    .or_turn_on(Extension::Aggregates)
            }
            ty => self.rewrite(whole, &length, Binds::Tightly).certain_if(ty.base().is_some()),
        })
    }

    fn append_to(&self, whole: &SyntaxNode, owner: &SyntaxNode, value: &SyntaxNode) -> Advice {
        let (name, ty) = (self.text(owner), self.ty(owner));
        if ty == Ty::STRING {
            let code = self.update(name, "+", &self.right_operand(value, SUM));
            return Advice::replace(self.range(whole), code);
        }
        let element = ty.as_array().map(|it| it.element.clone()).filter(|it| *it != Ty::Unknown);
        let element = element.unwrap_or_else(|| self.likely_type(value));
        let count = self.unused_name("used", &self.root);
        let define = format!(
            "var {name}: [{ROOM} of {element}] = .init(repeating: {})\nvar {count} = 0",
            zero(&element)
        );
        let store =
            format!("{name}[{count}] = {}\n{}", self.text(value), self.update(&count, "+", "1"));
        let define = format!("an array does not grow, so define it with room: {}", quote(&define));
        let store = format!("to add a value, write {}", quote(&store));
        if self.has(Extension::Aggregates) {
            return Advice::new(define).help(store);
        }
        let total = self.unused_name("total", &self.root);
        let sum = quote(&self.update(&total, "+", &self.right_operand(value, SUM)));
        Advice::new(format!("use the value at once, as in {sum}, or give it a variable of its own"))
            .or_turn_on(Extension::Aggregates)
            .with_extension(format!("with it, {define}"))
            .with_extension(store)
    }
}
