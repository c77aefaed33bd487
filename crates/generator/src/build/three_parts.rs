//! The three-part `for`.

use ifj23_syntax::Extension;

use super::{Builder, control::MAX_ROUNDS, scope::Role};
use crate::ast::{BinaryOp, Binding, Block, Condition, Expr, Fixity, Header, Label, Stmt, Type};

impl Builder {
    pub(super) fn three_part_loop(&mut self, label: Option<Label>) -> Option<(Header, Block)> {
        self.needs(Extension::Cycles).and(self.needs(Extension::Classic))?;
        let rounds = self.rng.u32(1..=MAX_ROUNDS);
        let role = Role::Counter(i64::from(rounds) + 1);
        let outer = self.chance(25).then(|| self.define_fresh(&Type::INT, role, Expr::int(0)));
        Some(self.scoped(|this| {
            let mut start = Block::from_iter(this.header_effect(25));
            let counter = outer.unwrap_or_else(|| {
                let var = this.declare(Type::INT, role);
                let first =
                    Binding { var: var.clone(), annotated: false, value: Some(Expr::int(0)) };
                let bindings = [first].into_iter().chain(this.second_binding()).collect();
                start.push(Stmt::Define { mutable: true, bindings });
                var
            });
            let (mut count, mut step) = (Expr::var(&counter), Block::new());
            if this.chance(20) {
                let fixity = Fixity::Postfix;
                count = Expr::Increment { target: Box::new(count), op: BinaryOp::Add, fixity };
            } else {
                step = this.collect(|this| this.increment(&counter));
            }
            step.extend(this.header_effect(50));
            let has_test = this.chance(85);
            let op = if has_test { BinaryOp::Lt } else { BinaryOp::Ge };
            let test = count.binary(op, Expr::int(rounds));
            let body = this.loop_body(label, |this| {
                if !has_test {
                    this.if_then(Condition::Test(test.clone()), |it| it.emit(Stmt::Break(None)));
                }
                this.some_stmts();
            });
            (Header::ThreeParts { start, test: has_test.then_some(test), step }, body)
        }))
    }

    fn second_binding(&mut self) -> Option<Binding> {
        self.chance(40).then_some(())?;
        let ty = self.any_type();
        let value = Some(self.without_temporaries(|this| this.fitting(&ty, 1))?);
        Some(Binding { var: self.declare(ty, Role::Mutable), annotated: true, value })
    }

    fn header_effect(&mut self, percent: u8) -> Option<Stmt> {
        self.chance(percent).then_some(())?;
        let ty = self.assignable_type()?;
        self.without_temporaries(|this| this.effect(&ty, 1)).flatten().map(Stmt::Effect)
    }

    /// `None` if `build` needs statements before what it gives. A header has no room for them.
    fn without_temporaries<T>(&mut self, build: impl FnOnce(&mut Builder) -> T) -> Option<T> {
        let mut built = None;
        let temporaries = self.nested(|this| built = Some(build(this)));
        built.filter(|_| temporaries.is_empty())
    }
}
