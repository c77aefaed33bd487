//! Lowers calls of functions and of structures' initialisers, and names functions.
//!
//! Small arguments go in registers and large ones on the data stack, both in order. The result comes
//! back the same way, followed by the final value of each `inout` parameter.

use ifj23_semantics::{
    self as semantics, Item, ParamKind, Scalar, Signature, Ty,
    body::{Arg, ExprId},
};
use smallvec::smallvec;

use super::{
    Lowering,
    constant::constant_defaults,
    place::{self, Place, Value},
    shape::Shape,
};
use crate::ir::{Callee, CalleeId, Op, Operand, Operands};

/// A longer label is cut and ends in a hash, since a function repeats it at every jump.
const MAX_LABEL_LEN: usize = 100;

/// Spells a signature: `step(_: Int, by: Int) -> Int?` is `step$Int$by&Int-Int?`.
pub(super) fn label(signature: &Signature) -> String {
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
    ty.dimensions().for_each(|it| label.extend([itoa::Buffer::new().format(it.len), "*"]));
    let innermost = ty.innermost();
    label.push_str(match (innermost, innermost.base()) {
        (Ty::Struct(name), _) => name,
        (_, Some(Scalar::Int)) => "Int",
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

impl Lowering<'_> {
    pub(super) fn callee(&mut self, item: Item, signature: &Signature) -> Callee {
        let mut types = signature.params.iter().map(|it| &it.ty).chain([&signature.result]);
        let uses_stack = types.any(|it| self.shape(it).is_large());
        Callee { item, label: label(signature), uses_stack }
    }

    /// The function that computes the default of parameter `index` of the function `owner`.
    pub(super) fn default_callee(
        &mut self,
        item: Item,
        owner: &str,
        index: usize,
        ty: &Ty,
    ) -> Callee {
        let label = format!("{owner}%default{index}");
        Callee { item, label, uses_stack: self.shape(ty).is_large() }
    }

    /// A call whose result is a scalar, or is discarded.
    pub(super) fn call_into(&mut self, dst: Operand, expr: ExprId, args: &[Arg]) {
        let result = self.call(expr, args, Some(dst));
        if let (&[value], false) = (&result[..], dst == Operand::Discard)
            && value != dst
        {
            self.copy(dst, value);
        }
    }

    /// Puts a scalar result in `dst` if that is safe.
    pub(super) fn call(&mut self, expr: ExprId, args: &[Arg], dst: Option<Operand>) -> Value {
        let Some(candidate) = self.types.call(expr) else { return Value::new() };
        let signature = &*candidate.signature;
        match candidate.callee {
            semantics::Callee::Builtin(builtin) => {
                self.builtin(dst.unwrap_or(Operand::Discard), builtin, args);
                Value::new()
            }
            semantics::Callee::Struct(item) => {
                let is_large = self.shape(&signature.result).is_large();
                self.arguments(item, signature, args, is_large).0
            }
            semantics::Callee::Function(item) => self.call_function(item, signature, args, dst),
        }
    }

    fn call_function(
        &mut self,
        item: Item,
        signature: &Signature,
        args: &[Arg],
        dst: Option<Operand>,
    ) -> Value {
        let (values, inouts) = self.arguments(item, signature, args, false);
        let result = match (self.shape(&signature.result), dst) {
            // With an `inout`, the destination might be the variable that is handed back.
            (Shape::SCALAR, Some(dst)) if inouts.is_empty() => smallvec![dst],
            (shape, _) => self.temporaries(shape),
        };
        let mut dsts = result.clone();
        let mut stores = Vec::new();
        for (place, shape) in inouts {
            if let Place::Vars(first) = place {
                dsts.extend(place::vars(first, shape.len()));
            } else {
                let value = self.temporaries(shape);
                dsts.extend_from_slice(&value);
                stores.push((place, shape, value));
            }
        }
        let callee = self.callee(item, signature);
        self.emit_call(callee, &dsts, &values);
        stores.into_iter().rev().for_each(|(place, shape, value)| self.store(place, shape, value));
        result
    }

    fn emit_call(&mut self, callee: Callee, dsts: &[Operand], args: &[Operand]) {
        self.function.callees.push(callee);
        self.emit(Op::Call(CalleeId(self.function.callees.len() as u32 - 1)), dsts, args);
    }

    /// Evaluates the arguments and defaults. Returns what is not pushed, and the `inout` places.
    fn arguments(
        &mut self,
        item: Item,
        signature: &Signature,
        args: &[Arg],
        pushes_all: bool,
    ) -> (Operands, Vec<(Place, Shape)>) {
        let (mut values, mut inouts) = (Operands::new(), Vec::new());
        let mut owner = None;
        for (index, (param, arg)) in signature.pair(args).enumerate() {
            let shape = self.shape(&param.ty);
            let value = match arg {
                Some(arg) if arg.is_inout => {
                    let place = self.place(arg.value);
                    inouts.push((place, shape));
                    self.load(place, shape)
                }
                Some(arg) => self.value(arg.value),
                None if let Some(value) = &constant_defaults(self.db, item)[index] => {
                    smallvec![self.constant(value)]
                }
                None => {
                    let owner = owner.get_or_insert_with(|| label(signature));
                    let callee = self.default_callee(item, owner, index, &param.ty);
                    let value = self.temporaries(shape);
                    self.emit_call(callee, &value, &[]);
                    value
                }
            };
            if pushes_all { self.push(&value) } else { values.extend(value) }
        }
        (values, inouts)
    }
}
