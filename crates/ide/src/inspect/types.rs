//! Each statement with its expressions as typed trees.

use ifj23_semantics::{
    Db, File, Placement,
    body::{Body, Condition, Expr, ExprId, Gives, Sequence, Stmt, StmtId},
};
use ifj23_syntax::ensure_stack;
use text_size::TextRange;

use super::{Outline, heading, outline::clip, scopes::variable};

/// Every expression with its type, and with its value if that is known without running.
pub fn types(db: &dyn Db, file: File) -> Outline {
    let mut outline = Outline::default();
    for placement in file.placements(db) {
        let (range, label) = heading(db, placement);
        outline.push(0, range, label);
        let body = placement.item.body(db);
        Walk { db, placement, body, outline: &mut outline, depth: 1 }.item();
    }
    outline
}

struct Walk<'a> {
    db: &'a dyn Db,
    placement: Placement<'a>,
    body: &'a Body,
    outline: &'a mut Outline,
    depth: usize,
}

impl Walk<'_> {
    fn row(&mut self, range: TextRange, label: &str, children: impl FnOnce(&mut Self)) {
        self.outline.push(self.depth, self.placement.to_file(range), label.to_owned());
        self.depth += 1;
        ensure_stack(|| children(self));
        self.depth -= 1;
    }

    fn item(&mut self) {
        let (db, item) = (self.db, self.placement.item);
        for param in &self.body.params {
            let range = item.source_map(db).binding(param.binding);
            self.row(range, &variable(db, item, param.binding), |it| it.exprs(param.default));
        }
        self.body.root.iter().for_each(|&stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, id: StmtId) {
        let (db, item, body) = (self.db, self.placement.item, self.body);
        let label = match &body[id] {
            Stmt::Let { binding, .. } => &variable(db, item, *binding),
            Stmt::Assign { op: Some(op), .. } => &format!("assign {op}="),
            Stmt::Assign { .. } | Stmt::AssignAll { .. } => "assign",
            Stmt::Expr(expr) => return self.expr(*expr),
            Stmt::If { .. } => "if",
            Stmt::While { .. } => "while",
            Stmt::Repeat { .. } => "repeat",
            Stmt::Do { .. } => "do",
            Stmt::For { counter, .. } => &format!("for {}", variable(db, item, *counter)),
            Stmt::Return(_) => "return",
            Stmt::Break(_) => "break",
            Stmt::Continue(_) => "continue",
            Stmt::Label => &format!("label {}", self.label(id)),
            Stmt::Goto(label) => &format!("goto {}", self.label(*label)),
            Stmt::Missing => "error",
        };
        self.row(item.source_map(db).stmt(id), label, |it| it.parts(&body[id]));
    }

    fn label(&self, stmt: StmtId) -> &str {
        let item = self.placement.item;
        let text = &item.source(self.db).text;
        &text[item.source_map(self.db).label(stmt, text)]
    }

    fn parts(&mut self, stmt: &Stmt) {
        match *stmt {
            Stmt::Let { initializer: value, .. } | Stmt::Return(value) => self.exprs(value),
            Stmt::Assign { target, value, .. } => self.exprs([target, value]),
            Stmt::AssignAll { ref targets, ref values } => {
                self.exprs(targets.iter().chain(values).copied());
            }
            Stmt::If { condition, ref then_branch, ref else_branch } => {
                self.condition(condition);
                self.block("then", then_branch);
                self.block("else", else_branch);
            }
            Stmt::While { condition, ref body } => {
                self.condition(condition);
                self.block("body", body);
            }
            Stmt::Repeat { ref body, condition } => {
                self.block("body", body);
                self.expr(condition);
            }
            Stmt::Do { ref body } => self.block("body", body),
            Stmt::For { sequence, ref body, .. } => {
                match sequence {
                    Sequence::Range { start, end, step, .. } => {
                        self.exprs([start, end].into_iter().chain(step));
                    }
                    Sequence::Array(array) => self.expr(array),
                }
                self.block("body", body);
            }
            Stmt::Expr(_)
            | Stmt::Break(_)
            | Stmt::Continue(_)
            | Stmt::Label
            | Stmt::Goto(_)
            | Stmt::Missing => {}
        }
    }

    fn block(&mut self, label: &str, stmts: &[StmtId]) {
        let map = self.placement.item.source_map(self.db);
        if let Some(range) = stmts.iter().map(|&stmt| map.stmt(stmt)).reduce(TextRange::cover) {
            self.row(range, label, |it| stmts.iter().for_each(|&stmt| it.stmt(stmt)));
        }
    }

    fn condition(&mut self, condition: Condition) {
        let (db, item) = (self.db, self.placement.item);
        match condition {
            Condition::Bool(value) => self.expr(value),
            Condition::Let { binding, value } => {
                let range = item.source_map(db).binding(binding);
                self.row(range, &variable(db, item, binding), |it| it.expr(value));
            }
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = ExprId>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, id: ExprId) {
        let (db, item, body) = (self.db, self.placement.item, self.body);
        let mut label = format!("{}: {}", self.operation(id), clip(&item.types(db)[id]));
        if let Some(value) = item.constants(db).expr(id) {
            label += &format!(" = {}", clip(value));
        }
        if let Some(chosen) = item.types(db).call(id).map(|it| &it.signature)
            && item.file(db).overloads(db, &chosen.name).len() > 1
        {
            label += &format!(", overload {}", clip(chosen));
        }
        let range = item.source_map(db).expr(id);
        self.row(range, &label, |it| body[id].for_each_operand(|operand| it.expr(operand)));
    }

    fn operation(&self, id: ExprId) -> String {
        match &self.body[id] {
            Expr::Int(_)
            | Expr::UInt(_)
            | Expr::Double(_)
            | Expr::Bool(_)
            | Expr::Nil
            | Expr::String(_) => "literal".to_owned(),
            Expr::Interpolation(_) => "interpolation".to_owned(),
            Expr::Local(binding) => format!("variable {}", self.body[*binding].name),
            Expr::Global(name) => format!("variable {name}"),
            Expr::Unary { op, .. } => format!("prefix ({op})"),
            Expr::Binary { op, .. } => format!("binary ({op})"),
            Expr::Unwrap(_) => "unwrap".to_owned(),
            Expr::Conditional { .. } => "conditional".to_owned(),
            Expr::Call { name, .. } => format!("call {name}"),
            Expr::Index { .. } => "index".to_owned(),
            Expr::Field { name, .. } => format!("field {name}"),
            Expr::Array(_) => "array".to_owned(),
            Expr::Repeating(_) => "repeating".to_owned(),
            Expr::Assign { op: None, .. } => "assign".to_owned(),
            Expr::Assign { op: Some(op), gives: Gives::NewValue, .. } => format!("assign {op}="),
            Expr::Assign { op: Some(op), .. } => format!("assign {op}=, giving the old value"),
            Expr::Comma { .. } => "comma".to_owned(),
            Expr::Missing => "error".to_owned(),
        }
    }
}
