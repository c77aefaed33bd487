//! Turns the tree into source text: items and statements here, expressions in `expr`.

mod expr;

use std::fmt;

use ifj23_syntax::{Extension, Extensions};

use self::expr::Precedence;
use crate::ast::{
    Binding, Condition, Expr, Function, Header, Item, Label, Passing, Sequence, Stmt, Struct, Type,
};

/// A comment names the extensions if they go beyond the default, or if `pins_extensions`.
pub(crate) fn program(items: &[Item], extensions: Extensions, pins_extensions: bool) -> String {
    let mut printer = Printer { text: String::new(), depth: 0, extensions };
    if pins_extensions || extensions.iter().any(|it| !Extensions::DEFAULT.has(it)) {
        printer.push(format_args!("// ifj23: extensions={extensions}\n"));
    }
    for item in items {
        match item {
            Item::Struct(it) => printer.structure(it),
            Item::Function(it) => printer.function(it),
            Item::Verbatim(text) => printer.indented(text),
            Item::Stmt(it) => printer.stmt(it),
        }
        printer.new_line();
    }
    printer.text
}

/// The text of `expr`, in parentheses unless it binds as tightly as a name.
pub(crate) fn operand(expr: &Expr, extensions: Extensions) -> String {
    let mut printer = Printer { text: String::new(), depth: 0, extensions };
    printer.operand(expr, Precedence::Postfix);
    printer.text
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Plain(scalar) => write!(f, "{scalar:?}"),
            Type::Optional(scalar) => write!(f, "{scalar:?}?"),
            Type::Array(count, element) => write!(f, "[{count} of {element}]"),
            Type::Slice(element) => write!(f, "[{element}]"),
            Type::Struct(it) => f.write_str(it.name),
        }
    }
}

struct Printer {
    text: String,
    depth: usize,
    extensions: Extensions,
}

impl Printer {
    fn push(&mut self, text: impl fmt::Display) {
        fmt::write(&mut self.text, format_args!("{text}")).expect("a String takes any text");
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("    ", self.depth));
    }

    fn indented(&mut self, text: &str) {
        for character in text.chars() {
            if character == '\n' { self.new_line() } else { self.text.push(character) }
        }
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut each: impl FnMut(&mut Printer, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.push(separator);
            }
            each(self, item);
        }
    }

    fn braced<T>(&mut self, lines: &[T], mut each: impl FnMut(&mut Printer, &T)) {
        self.push(" {");
        self.depth += 1;
        for line in lines {
            self.new_line();
            each(self, line);
        }
        self.depth -= 1;
        if !lines.is_empty() {
            self.new_line();
        }
        self.push("}");
    }

    fn block(&mut self, block: &[Stmt]) {
        self.braced(block, Printer::stmt);
    }

    fn structure(&mut self, structure: &Struct) {
        self.push(format_args!("struct {}", structure.name));
        self.braced(&structure.fields, |this, field| {
            this.push(format_args!("{} {}: {}", introducer(field.mutable), field.name, field.ty));
        });
    }

    fn function(&mut self, Function { signature, params, attribute, body, .. }: &Function) {
        self.push(attribute.unwrap_or_default());
        self.push(format_args!("func {}(", signature.name));
        self.separated(signature.params.iter().zip(params), ", ", |this, (param, var)| {
            let name = var.as_ref().map_or("_", |var| &var.name);
            if param.label.as_deref() != Some(name) {
                this.push(format_args!("{} ", param.label.as_deref().unwrap_or("_")));
            }
            let mode = if matches!(param.passing, Passing::InOut) { "inout " } else { "" };
            this.push(format_args!("{name}: {mode}{}", param.ty));
            if let Passing::Defaulted(value) = &param.passing {
                this.expr_after(" = ", value);
            }
        });
        self.push(")");
        if let Some(result) = &signature.result {
            self.push(format_args!(" -> {result}"));
        }
        self.block(body);
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Define { mutable, bindings } => {
                self.push(format_args!("{} ", introducer(*mutable)));
                self.separated(bindings, ", ", Printer::binding);
            }
            Stmt::Assign { target, op, value } => self.assignment(target, *op, value),
            Stmt::AssignAll { targets, values } => {
                self.list("(", targets, ")");
                self.list(" = (", values, ")");
            }
            Stmt::Call(call) => self.call(call),
            Stmt::Effect(effect) => self.expr(effect),
            Stmt::Write(args) => self.list("write(", args, ")"),
            Stmt::If { condition, then, otherwise } => {
                self.condition("if", condition);
                self.block(then);
                if let Some(otherwise) = otherwise {
                    self.otherwise(otherwise);
                }
            }
            Stmt::Loop { label, header, body } => {
                self.label(*label);
                self.loop_stmt(header, body);
            }
            Stmt::Do { label, body } => {
                self.label(*label);
                self.push("do");
                self.block(body);
            }
            Stmt::Break(label) => self.jump("break", *label),
            Stmt::Continue(label) => self.jump("continue", *label),
            Stmt::Return(None) => self.push("return"),
            Stmt::Return(Some(value)) => self.expr_after("return ", value),
            Stmt::Labelled(name, stmt) => {
                self.push(format_args!("{name}: "));
                self.stmt(stmt);
            }
            Stmt::Goto(name) => self.push(format_args!("goto {name}")),
            Stmt::Line(stmts) => {
                self.separated(stmts, "; ", Printer::stmt);
                if stmts.len() == 1 {
                    self.push(";");
                }
            }
            Stmt::Comment(text) => self.push(text),
            Stmt::Verbatim(text) => self.indented(text),
        }
    }

    fn binding(&mut self, Binding { var, annotated, value }: &Binding) {
        self.push(&var.name);
        if *annotated {
            self.push(format_args!(": {}", var.ty));
        }
        if let Some(value) = value {
            self.expr_after(" = ", value);
        }
    }

    fn otherwise(&mut self, block: &[Stmt]) {
        self.push(" else");
        match block {
            [chained @ Stmt::If { .. }] if self.extensions.has(Extension::BoolThen) => {
                self.push(" ");
                self.stmt(chained);
            }
            _ => self.block(block),
        }
    }

    fn condition(&mut self, keyword: &str, condition: &Condition) {
        match condition {
            Condition::Test(test) => self.test_after(format_args!("{keyword} "), test),
            Condition::Bind(var, Expr::Var(it)) if keyword == "if" && it.name == var.name => {
                self.push(format_args!("if let {}", var.name));
            }
            Condition::Bind(var, optional) => {
                self.test_after(format_args!("{keyword} let {} = ", var.name), optional);
            }
        }
    }

    /// Before a block, an assignment needs parentheses.
    fn test_after(&mut self, prefix: impl fmt::Display, test: &Expr) {
        self.push(prefix);
        self.operand(test, Precedence::Choice);
    }

    fn loop_stmt(&mut self, header: &Header, body: &[Stmt]) {
        match header {
            Header::While(condition) => self.condition("while", condition),
            Header::RepeatWhile(_) => self.push("repeat"),
            Header::For(counter, sequence) => {
                self.push(format_args!("for {} in ", counter.as_ref().map_or("_", |it| &it.name)));
                self.sequence(sequence);
            }
            Header::ThreeParts { start, test, step } => {
                self.push("for (");
                self.separated(start, ", ", Printer::stmt);
                self.push(";");
                if let Some(test) = test {
                    self.test_after(" ", test);
                }
                self.push(if step.is_empty() { ";" } else { "; " });
                self.separated(step, ", ", Printer::stmt);
                self.push(")");
            }
        }
        self.block(body);
        if let Header::RepeatWhile(test) = header {
            self.test_after(" while ", test);
        }
    }

    fn sequence(&mut self, sequence: &Sequence) {
        match sequence {
            Sequence::Elements(array) => self.test_after("", array),
            Sequence::Numbers { from, to, inclusive, step: None } => {
                self.operand(from, Precedence::Sum);
                self.push(if *inclusive { "..." } else { "..<" });
                self.operand(to, Precedence::Sum);
            }
            Sequence::Numbers { from, to, inclusive, step: Some(step) } => {
                self.expr_after("stride(from: ", from);
                self.expr_after(if *inclusive { ", through: " } else { ", to: " }, to);
                self.expr_after(", by: ", step);
                self.push(")");
            }
        }
    }

    fn label(&mut self, label: Option<Label>) {
        if let Some(label) = label {
            self.push(format_args!("{label}: "));
        }
    }

    fn jump(&mut self, keyword: &str, label: Option<Label>) {
        self.separated(std::iter::once(keyword).chain(label), " ", |this, word| this.push(word));
    }
}

fn introducer(mutable: bool) -> &'static str {
    if mutable { "var" } else { "let" }
}
