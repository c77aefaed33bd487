//! Function definitions: plain, recursive and overloaded.

use std::{mem, rc::Rc};

use ifj23_syntax::Extension;

use super::{Builder, always, control::Context, scope::Role};
use crate::ast::{
    BinaryOp, Call, Callee, ChosenBy, Condition, Expr, Function, Param, Passing, Scalar, Signature,
    Stmt, Type, Var,
};

const NAMES: &[&str] =
    &["compute", "step", "update", "combine", "next", "visit", "scale", "f", "g", "main", "MOVE"];
const LABELS: &[&str] = &["with", "by", "at", "from", "and"];
const MAX_RECURSION: i64 = 6;

impl Builder {
    /// Defines a function or a family of overloads, and emits a call of each.
    pub(super) fn functions_with_calls(&mut self) {
        let first = self.machine.functions.len();
        self.one_of(&[
            (10, &always(Builder::single_function)),
            (1, &Builder::global_initialiser),
            (1, &Builder::overload_by_label),
            (2, &Builder::overloads_by_argument_type),
            (1, &Builder::overloads_by_result_type),
        ]);
        for index in first..self.machine.functions.len() {
            let signature = self.machine.functions[index].signature.clone();
            self.use_function(&signature);
        }
    }

    fn single_function(&mut self) {
        let mut params = self.params(true);
        if self.chance(30) {
            let passing = Passing::Below(MAX_RECURSION);
            params.insert(0, Param { label: None, ty: Type::INT, passing });
        }
        let (name, result) = (self.function_name(), self.result_type());
        self.define_function(name, params, result, ChosenBy::Labels, Builder::body);
    }

    /// A global that gets its first value in a function.
    fn global_initialiser(&mut self) -> Option<()> {
        self.needs_rulings()?;
        let ty = Type::Plain(self.scalar());
        let global = self.define_unset(ty, true);
        let name = self.function_name();
        self.define_function(name, Vec::new(), None, ChosenBy::Labels, |this, _, _| {
            this.assign(&global);
        });
        // The call comes next. Being without arguments, it cannot read the global too early.
        self.scope.set_role(&global, Role::Mutable);
        Some(())
    }

    /// Takes the name of a function or a built-in, with a first label that no other has.
    fn overload_by_label(&mut self) -> Option<()> {
        self.needs(Extension::Overload)?;
        let builtin = self.rng.choice(&self.builtins)?.clone();
        // A conversion has the name of a type.
        (!matches!(&*builtin.name, "Int" | "UInt")).then_some(())?;
        let name = self.function(|_| true).unwrap_or(builtin).name.clone();
        let label = Some(format!("way{}", self.machine.functions.len()));
        let mut params = vec![Param { label, ty: self.any_type(), passing: Passing::Value }];
        params.extend(self.params(false));
        let result = self.result_type();
        self.define_function(name, params, result, ChosenBy::Labels, Builder::body);
        Some(())
    }

    fn overloads_by_argument_type(&mut self) -> Option<()> {
        self.needs(Extension::Overload)?;
        let types = [self.any_type(), self.any_type()];
        (types[0] != types[1]).then_some(())?;
        let (name, result) = (self.function_name(), self.result_type());
        for ty in types {
            let params = vec![Param { label: None, ty, passing: Passing::Value }];
            let (name, result) = (name.clone(), result.clone());
            self.define_function(name, params, result, ChosenBy::ArgumentTypes, Builder::body);
        }
        Some(())
    }

    fn overloads_by_result_type(&mut self) -> Option<()> {
        self.needs(Extension::Overload)?;
        let scalars = [self.scalar(), self.scalar()];
        (scalars[0] != scalars[1]).then_some(())?;
        let (name, params) = (self.function_name(), self.params(false));
        for result in scalars.map(Type::Plain).map(Some) {
            let (name, params) = (name.clone(), params.clone());
            self.define_function(name, params, result, ChosenBy::ResultType, Builder::body);
        }
        Some(())
    }

    pub(super) fn function_name(&mut self) -> String {
        format!("{}{}", self.pick(NAMES), self.machine.functions.len() + 1)
    }

    fn result_type(&mut self) -> Option<Type> {
        self.chance(80).then(|| self.any_type())
    }

    fn params(&mut self, allows_extras: bool) -> Vec<Param> {
        let count = self.pick(&[0, 1, 1, 2, 2, 3, 4]);
        let labels = LABELS.iter().cycle().skip(self.rng.usize(..LABELS.len())).take(count);
        labels.map(|label| self.param(label, allows_extras)).collect()
    }

    fn param(&mut self, label: &str, allows_extras: bool) -> Param {
        let ty = self.any_type();
        let ty = self.param_type(ty);
        let label = self.chance(50).then(|| label.to_owned());
        let passing = match allows_extras && self.chance_with(Extension::Statements, 50) {
            false => Passing::Value,
            // Only a label shows which argument was left out.
            true if label.is_some() && !ty.is_aggregate() => Passing::Defaulted(self.constant(&ty)),
            true => Passing::InOut,
        };
        Param { label, ty, passing }
    }

    pub(super) fn define_function(
        &mut self,
        name: String,
        params: Vec<Param>,
        result: Option<Type>,
        chosen_by: ChosenBy,
        body: impl FnOnce(&mut Builder, &Rc<Signature>, &[Option<Var>]),
    ) -> Rc<Signature> {
        let callee = Callee::Function(self.machine.functions.len());
        let signature = Rc::new(Signature { name, params, result, callee, chosen_by });
        let first_slot = self.scope.slots();
        let outer = mem::replace(&mut self.context, Context::of_function(&signature));
        let (params, body) = self.scoped(|this| {
            let params: Vec<_> = signature.params.iter().map(|it| this.declare_param(it)).collect();
            let body = this.nested(|this| body(this, &signature, &params));
            (params, body)
        });
        self.context = outer;
        self.statements += 1;
        let slots = first_slot..self.scope.slots();
        let attribute = self.attribute(&signature);
        self.machine.functions.push(Rc::new(Function {
            signature: signature.clone(),
            params,
            slots,
            attribute,
            body,
        }));
        signature
    }

    fn attribute(&mut self, signature: &Signature) -> Option<&'static str> {
        self.chance_with(Extension::Statements, 35).then_some(())?;
        let is_recursive =
            signature.params.iter().any(|it| matches!(it.passing, Passing::Below(_)));
        let all = ["@inline(never) ", "@inline(never)\n", "@inline(always) ", "@inline(always)\n"];
        Some(self.pick(&all[..if is_recursive { 2 } else { 4 }]))
    }

    fn declare_param(&mut self, Param { label, ty, passing }: &Param) -> Option<Var> {
        let role = match passing {
            // The assignment wants a label and a name to differ, and does not except `_ _`.
            Passing::Value if (label.is_some() || !self.portable) && self.chance(4) => return None,
            Passing::Value | Passing::Defaulted(_) => Role::Input,
            Passing::Below(bound) => Role::Counter(*bound),
            Passing::InOut => Role::Mutable,
        };
        Some(match label {
            Some(label) if self.chance_with(Extension::Statements, 30) => {
                self.scope.declare(label.clone(), ty.clone(), role)
            }
            _ => self.declare(ty.clone(), role),
        })
    }

    fn body(&mut self, signature: &Rc<Signature>, params: &[Option<Var>]) {
        if let (Some(Param { passing: Passing::Below(_), .. }), Some(Some(rounds))) =
            (signature.params.first(), params.first())
        {
            return self.recursive_body(signature, rounds);
        }
        // A change that the caller can see, in the middle of whatever expression it is in.
        if self.chance(50) {
            self.assignment();
        }
        self.stmts(0..=2);
        if signature.result.is_none() {
            self.write();
        } else if self.chance_with(Extension::Classic, 12) {
            self.return_from_goto_loop();
        } else if self.chance(20) {
            let condition = Condition::Test(self.test(1));
            self.if_else(condition, Builder::return_stmt, Builder::return_stmt);
        } else {
            self.return_stmt();
        }
    }

    fn recursive_body(&mut self, signature: &Rc<Signature>, rounds: &Var) {
        let is_done = Condition::Test(Expr::var(rounds).binary(BinaryOp::Le, Expr::int(0)));
        let recurse = |this: &mut Builder| {
            this.stmts(0..=1);
            let call = this.recursive_call(signature, rounds);
            this.finish_with(call);
        };
        if self.chance(50) {
            self.if_else(is_done, Builder::return_stmt, recurse);
        } else {
            self.if_then(is_done, Builder::return_stmt);
            recurse(self);
        }
    }

    fn recursive_call(&mut self, signature: &Rc<Signature>, rounds: &Var) -> Call {
        let fewer = Expr::var(rounds).binary(BinaryOp::Sub, Expr::int(1));
        let fewer = self.as_argument(fewer, &Type::INT);
        self.call_with(signature, vec![Some(fewer)], 1)
    }

    /// Emits a recursive call in the middle of a function, and shows its result.
    pub(super) fn recurse_unless_done(&mut self, signature: &Rc<Signature>, rounds: &Var) {
        let goes_on = Condition::Test(Expr::var(rounds).binary(BinaryOp::Gt, Expr::int(0)));
        self.if_then(goes_on, |this| {
            let call = this.recursive_call(signature, rounds);
            this.use_call(call);
        });
    }

    /// Ends a recursive function: with the call itself, or with more work after it.
    fn finish_with(&mut self, call: Call) {
        let is_tail_call = self.chance(50);
        let Some(ty) = call.signature.result.clone() else {
            self.emit(Stmt::Call(call));
            if !is_tail_call {
                self.write();
            }
            return;
        };
        let result = self.as_operand(Expr::Call(call), &ty);
        let result = match ty {
            Type::Plain(scalar) if !is_tail_call && scalar != Scalar::Bool => {
                let (op, operand) = self.operator_and_operand(scalar, 1);
                result.binary(op, operand)
            }
            _ => result,
        };
        self.emit(Stmt::Return(Some(result)));
    }

    /// Emits a call, and usually shows its result.
    pub(super) fn use_function(&mut self, signature: &Rc<Signature>) {
        self.with_favourite(|this| {
            let call = this.call(signature, 1);
            this.use_call(call);
        });
    }

    fn use_call(&mut self, call: Call) {
        let signature = call.signature.clone();
        let needs_context = signature.chosen_by == ChosenBy::ResultType;
        match &signature.result {
            Some(ty) if needs_context || self.chance(90) => {
                let mut result = Expr::Call(call);
                if needs_context || ty.is_aggregate() || !self.chance_with(Extension::FunExp, 60) {
                    result = self.temporary(result, ty);
                }
                self.show(result, ty);
            }
            _ => self.emit(Stmt::Call(call)),
        }
    }
}
