//! Plants a mistake: finds a place for it, and fills the holes of one of its forms.
//!
//! | Hole | Becomes |
//! |---|---|
//! | `$T`, `$U` | two of the types Int, Double and String |
//! | `$a`, `$b`, `$f` | names that the rest of the program does not have |
//! | `$(X)` | an operand of type `X`, which is `T`, `U` or a type's name, perhaps with `?` |
//! | `$(term X)` | a literal or a variable |
//! | `$(name X)`, `$(var X)`, `$(let X)` | any variable, a mutable one, a constant one |
//! | `$(test)` | a condition |
//! | `$(function)`, `$(procedure)` | the name of a new `(with: T, _: U) -> T`, or of a `(_: T)` |

use std::mem;

use ifj23_syntax::Extension;

use super::{Builder, scope::Role};
use crate::{
    ast::{Expr, Item, Scalar, Stmt, Type},
    mistakes::{Form, Mistake, Place},
    print,
};

const TYPES: [Scalar; 3] = [Scalar::Int, Scalar::Double, Scalar::String];
const NAMES: &[[&str; 3]] =
    &[["count", "size", "report"], ["first", "second", "convert"], ["text", "rest", "check"]];
const MARK: &str = "//!";

/// The statements that can hold a wrong expression, which is `$E`.
const AROUND_CALL: &[&str] =
    &["let $b = $E", "var $b: $T = $E", "let $b: $T? = $E", "$(var T) = $E"];
const AROUND_OPERAND: &[&str] =
    &["let $b = $(T) + ($E)", "if $E == $(T) { //!\n} else {}", "while $(T) < $E {}"];
const AROUND_ARGUMENT: &[&str] = &["write($(term U), $E)", "$(procedure)($E)"];

/// A mistake that waits for its place.
#[derive(Clone, Copy)]
pub(super) struct Planting {
    mistake: &'static Mistake,
    /// How many statements come before it, at least.
    after: u32,
}

impl Planting {
    pub(super) fn new(mistake: &'static Mistake, after: u32) -> Planting {
        Planting { mistake, after }
    }
}

/// What `$T` and `$U` stand for.
#[derive(Clone, Copy)]
struct Types {
    t: Scalar,
    u: Scalar,
}

impl Types {
    fn named(self, name: &str) -> Type {
        let scalar = match name.trim_end_matches('?') {
            "T" => self.t,
            "U" => self.u,
            "Int" => Scalar::Int,
            "UInt" => Scalar::UInt,
            "Double" => Scalar::Double,
            "String" => Scalar::String,
            "Bool" => Scalar::Bool,
            _ => unreachable!("a form has a hole of type `{name}`"),
        };
        if name.ends_with('?') { Type::Optional(scalar) } else { Type::Plain(scalar) }
    }

    /// Then an Int literal would fit both types, and the mistake would be none.
    fn are_numbers(self) -> bool {
        self.t != Scalar::String && self.u != Scalar::String
    }
}

impl Builder {
    /// Emits the mistake, if its time has come and it can stand here.
    pub(super) fn plant_if_due(&mut self) {
        let Some(Planting { mistake, after }) = self.planting else { return };
        if self.statements < after || !self.is_at(mistake.place) {
            return;
        }
        self.planting = None;
        let form = self.pick(mistake.forms);
        let t = match (form, mistake.place) {
            (Form::ValueOf(scalar, _) | Form::CallOf(scalar, _), _) => Some(scalar),
            (_, Place::InFunction) => self.plain_result(),
            _ => None,
        };
        let t = t.unwrap_or_else(|| self.pick(&TYPES));
        let others: Vec<_> = TYPES.into_iter().filter(|&it| it != t).collect();
        let types = Types { t, u: self.pick(&others) };

        let mut template = indent(&self.statements_of(form));
        if !template.contains(MARK) {
            template = format!("{template} {MARK}");
        }
        let comment = format!("// error {}: {}", mistake.status, mistake.note);
        let text = self.fill(&template.replace(MARK, &comment), types);
        self.emit(Stmt::Verbatim(text));
    }

    fn is_at(&self, place: Place) -> bool {
        let context = &self.context;
        match place {
            Place::Anywhere => true,
            Place::TopLevel => context.depth == 0,
            Place::InBlock => context.depth > 0,
            Place::OutsideFunctions => context.function.is_none(),
            Place::OutsideLoops => !context.has_jump_target(),
            Place::InFunction => self.plain_result().is_some(),
            Place::InProcedure => context.function == Some(None),
        }
    }

    /// The result of the function being built, if it can be `$T`.
    fn plain_result(&self) -> Option<Scalar> {
        TYPES.into_iter().find(|&it| self.context.function == Some(Some(Type::Plain(it))))
    }

    /// Puts a wrong expression into one of the statements that could take a right one.
    fn statements_of(&mut self, form: Form) -> String {
        let (expr, mut around) = match form {
            Form::Lines(lines) => return lines.to_owned(),
            Form::Value(it) | Form::ValueOf(_, it) => (it, AROUND_OPERAND.to_vec()),
            Form::Call(it) | Form::CallOf(_, it) => (it, vec!["$E"]),
        };
        around.extend(AROUND_CALL);
        if self.has(Extension::FunExp) {
            around.extend([AROUND_OPERAND, AROUND_ARGUMENT].concat());
        }
        self.pick(&around).replace("$E", expr)
    }

    fn fill(&mut self, template: &str, types: Types) -> String {
        let [a, b, f] = self.pick(NAMES);
        let template = template.replace("$a", a).replace("$b", b).replace("$f", f);
        let template = spell_types(&template, types);
        // The comment must stay on the line of the mistake.
        let outer = mem::replace(&mut self.keeps_to_one_line, true);
        let (mut text, mut rest) = (String::new(), template.as_str());
        while let Some((before, hole_and_rest)) = rest.split_once("$(") {
            let hole;
            (hole, rest) = hole_and_rest.split_once(')').expect("each hole of a form is closed");
            text.extend([before, &self.hole(hole, types)]);
        }
        self.keeps_to_one_line = outer;
        text + rest
    }

    fn hole(&mut self, hole: &str, types: Types) -> String {
        let expr = match hole.split_once(' ').unwrap_or(("operand", hole)) {
            (_, "function") => {
                let rest = "(with p: $T, _ q: $U) -> $T {\n    write(q)\n    return p\n}";
                return self.helper("pick", rest, types);
            }
            (_, "procedure") => return self.helper("show", "(_ p: $T) {\n    write(p)\n}", types),
            (_, "test") => self.test(0),
            (kind, ty) => self.value_for_hole(kind, &types.named(ty), types),
        };
        print::operand(&expr, self.extensions)
    }

    fn value_for_hole(&mut self, kind: &str, ty: &Type, types: Types) -> Expr {
        match kind {
            "var" => self.variable_for_hole(ty, Some(Role::Mutable)),
            "let" => self.variable_for_hole(ty, Some(Role::Constant)),
            "name" => self.variable_for_hole(ty, None),
            _ if *ty == Type::INT && types.are_numbers() => self.variable_for_hole(ty, None),
            "term" if self.chance(50) => self.variable_for_hole(ty, None),
            "term" => self.constant(ty),
            "operand" => {
                let depth = self.rng.u32(0..=1);
                self.operand(ty, depth)
            }
            _ => unreachable!("a form has a hole of kind `{kind}`"),
        }
    }

    fn variable_for_hole(&mut self, ty: &Type, role: Option<Role>) -> Expr {
        let found = self.variable(|it| it.var.ty == *ty && role.is_none_or(|role| it.role == role));
        Expr::Var(found.map(|it| it.var).unwrap_or_else(|| {
            let value = self.constant(ty);
            self.define_fresh(ty, role.unwrap_or(Role::Mutable), value)
        }))
    }

    /// Defines a function somewhere in the file, and gives its name.
    fn helper(&mut self, stem: &str, rest: &str, types: Types) -> String {
        let name = format!("{stem}{}", self.items.len());
        self.items.push(Item::Verbatim(format!("func {name}{}", spell_types(rest, types))));
        name
    }
}

fn spell_types(template: &str, Types { t, u }: Types) -> String {
    template.replace("$T", &Type::Plain(t).to_string()).replace("$U", &Type::Plain(u).to_string())
}

/// Indents the lines of a form by its braces.
fn indent(form: &str) -> String {
    let mut depth = 0_usize;
    let lines = form.lines().map(|line| {
        depth = depth.saturating_sub(line.starts_with('}').into());
        let indented = "    ".repeat(depth) + line;
        depth += usize::from(line.trim_end_matches(MARK).trim_end().ends_with('{'));
        indented
    });
    lines.collect::<Vec<_>>().join("\n")
}
