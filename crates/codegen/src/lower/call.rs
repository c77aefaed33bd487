//! Lowers calls of functions and of structures' initialisers, and names functions.
//!
//! Arguments go in registers, in order. A small result comes back in them, followed by the final
//! value of each small `inout` parameter. A large result comes back on the data stack.

use ifj23_semantics::{
    self as semantics, Item, ParamKind, Scalar, Signature, Ty,
    body::{Arg, ExprId},
};
use smallvec::smallvec;

use super::{
    Lowering,
    place::{self, Place, Value},
    shape::Shape,
};
use crate::ir::{Callee, Op, Operand, STACK_ENTRY};

/// A longer label is cut and ends in a hash, since a function repeats it at every jump.
const MAX_LABEL_LEN: usize = 100;

/// Spells a signature: `step(_: Int, by: Int) -> Int?` is `step$Int$by&Int-Int?`.
fn label(signature: &Signature) -> String {
    let mut label = String::with_capacity(32);
    label.push_str(&signature.name);
    for param in &signature.params {
        label.push('$');
        if let Some(name) = &param.label {
            label.extend([name, "&"]);
        }
        if param.kind == ParamKind::Inout {
            label.push('!');
        }
        push_type(&mut label, &param.ty);
    }
    if signature.params.is_empty() {
        label.push('$');
    }
    if signature.result != Ty::Void && !signature.is_struct {
        label.push('-');
        push_type(&mut label, &signature.result);
    }
    if label.len() > MAX_LABEL_LEN {
        let hash = fnv(label.as_bytes());
        label.truncate(MAX_LABEL_LEN / 2);
        label.push_str(&format!("$${hash:016x}"));
    }
    label
}

fn push_type(label: &mut String, ty: &Ty) {
    for array in ty.dimensions() {
        if let Some(len) = array.fixed_len() {
            label.push_str(itoa::Buffer::new().format(len));
        }
        label.push('*');
    }
    let innermost = ty.innermost();
    label.push_str(match (innermost, innermost.base()) {
        (Ty::Struct(name), _) => name,
        (_, Some(Scalar::Int)) => "Int",
        (_, Some(Scalar::UInt)) => "UInt",
        (_, Some(Scalar::Double)) => "Double",
        (_, Some(Scalar::String)) => "String",
        (_, Some(Scalar::Bool)) => "Bool",
        (_, None) => "",
    });
    if innermost.is_optional() {
        label.push('?');
    }
}

/// FNV-1a, which is the same on every platform and in every version.
fn fnv(bytes: &[u8]) -> u64 {
    let step = |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}

impl<'db> Lowering<'db> {
    pub(super) fn callee(&mut self, item: Item, signature: &Signature) -> Callee {
        let uses_stack = self.shape(&signature.result).is_large();
        let inlining = signature.inlining;
        let new = || Callee { item, label: label(signature).into(), uses_stack, inlining };
        self.callees.entry(item).or_insert_with(new).clone()
    }

    /// A call whose result is a scalar, or is discarded.
    pub(super) fn call_into(&mut self, dst: Operand, expr: ExprId, args: &'db [Arg]) {
        let result = self.call(expr, args, Some(dst));
        if let (&[value], false) = (&result[..], dst == Operand::Discard)
            && value != dst
        {
            self.copy(dst, value);
        }
    }

    /// Puts a scalar result in `dst` if that is safe.
    pub(super) fn call(&mut self, expr: ExprId, args: &'db [Arg], dst: Option<Operand>) -> Value {
        let Some(candidate) = self.types.call(expr) else { return Value::new() };
        let signature = &*candidate.signature;
        match candidate.callee {
            semantics::Callee::Builtin(builtin) => {
                self.builtin(dst.unwrap_or(Operand::Discard), builtin, args);
                Value::new()
            }
            semantics::Callee::Struct(item) => {
                let arguments = self.arguments(expr, item, signature, args);
                match self.shape(&signature.result) {
                    Shape::Small(len) if arguments.are_pushed => self.pop_scalars(len),
                    _ => arguments.values,
                }
            }
            semantics::Callee::Function(item) => {
                self.scoped(|this| this.call_function(expr, item, signature, args, dst))
            }
        }
    }

    fn call_function(
        &mut self,
        expr: ExprId,
        item: Item,
        signature: &'db Signature,
        args: &'db [Arg],
        dst: Option<Operand>,
    ) -> Value {
        let arguments = self.arguments(expr, item, signature, args);
        let result = match (self.shape(&signature.result), dst) {
            // With an `inout`, the destination might be in what is handed back.
            (Shape::SCALAR, Some(dst)) if !args.iter().any(|it| it.is_inout) => smallvec![dst],
            (shape, _) => self.temporaries(shape),
        };
        let mut dsts = result.clone();
        let mut stores = Vec::new();
        for &(place, len) in &arguments.returned {
            if let Place::Vars(first) = place {
                dsts.extend(place::vars(first, len));
            } else {
                let value = self.temporaries(Shape::Small(len));
                dsts.extend_from_slice(&value);
                stores.push((place, len, value));
            }
        }
        let mut callee = self.callee(item, signature);
        if arguments.are_pushed {
            callee = callee.part(STACK_ENTRY, true);
        }
        self.emit_call(callee, &dsts, &arguments.values);
        for (place, len, value) in stores {
            self.store(place, Shape::Small(len), value);
        }
        self.copy_back(&arguments);
        result
    }

    pub(super) fn emit_call(&mut self, callee: Callee, dsts: &[Operand], args: &[Operand]) {
        let callee = self.function.new_callee(callee);
        self.emit(Op::Call(callee), dsts, args);
    }
}
