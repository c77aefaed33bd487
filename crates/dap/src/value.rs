//! Values as the user sees them.

use ifj23_codegen::debug_info::Place;
use ifj23_semantics::{Const, Db, File, Param, Scalar, Ty};
use ifj23_vm::Datum;

use crate::machine::Machine;

/// How much of a string, and how many parts of an aggregate, one line shows.
const MAX_STRING_LEN: usize = 1000;
const MAX_PREVIEWED: usize = 10;

#[derive(Clone)]
pub(crate) enum Value<'a> {
    /// `value` is absent for a variable that has none yet, and `ty` where it tells nothing.
    Scalar {
        value: Option<Const>,
        ty: Option<String>,
    },
    Aggregate(Aggregate<'a>),
}

/// An array or a structure. Its parts are read when they are asked for.
#[derive(Clone)]
pub(crate) struct Aggregate<'a> {
    db: &'a dyn Db,
    file: File,
    ty: Ty,
    place: Place,
    parts: Parts<'a>,
}

#[derive(Clone, Copy)]
enum Parts<'a> {
    Elements(u32),
    Fields(&'a [Param]),
}

impl<'a> Value<'a> {
    pub(crate) fn of_datum(datum: Datum<'_>) -> Value<'a> {
        Value::Scalar { ty: datum.ty().map(|it| it.name().to_owned()), value: constant(datum) }
    }

    /// The value of type `ty` at `place`, which is absent for a variable that no code mentions.
    pub(crate) fn read(
        (db, file): (&'a dyn Db, File),
        machine: &Machine<'_>,
        ty: &Ty,
        place: Option<Place>,
    ) -> Value<'a> {
        let (parts, place) = match (ty, place) {
            (Ty::Array(array), Some(place)) => {
                (Parts::Elements(array.fixed_len().or(place.count).unwrap_or(0)), place)
            }
            (Ty::Struct(name), Some(place)) => {
                let fields = file.struct_named(db, name).map(|it| &it.signature.params[..]);
                (Parts::Fields(fields.unwrap_or_default()), place)
            }
            (_, place) => {
                let (frame, name) = place.and_then(|it| it.first_scalar()).unzip();
                let datum = frame.zip(name).and_then(|(frame, name)| machine.read(frame, &name));
                let value = match datum.and_then(constant) {
                    // IFJcode has only signed integers.
                    Some(Const::Int(bits)) if ty.base() == Some(Scalar::UInt) => {
                        Some(Const::UInt(bits.cast_unsigned()))
                    }
                    value => value,
                };
                return Value::Scalar { value, ty: Some(ty.to_string()) };
            }
        };
        Value::Aggregate(Aggregate { db, file, ty: ty.clone(), place, parts })
    }

    pub(crate) fn ty(&self) -> Option<String> {
        match self {
            Value::Scalar { ty, .. } => ty.clone(),
            Value::Aggregate(aggregate) => Some(aggregate.ty.to_string()),
        }
    }

    /// On one line, as a literal would be written.
    pub(crate) fn text(&self, machine: &Machine<'_>) -> String {
        match self {
            Value::Scalar { value, .. } => scalar_text(value.as_ref()),
            Value::Aggregate(aggregate) => aggregate.preview(machine),
        }
    }
}

fn constant(datum: Datum<'_>) -> Option<Const> {
    Some(match datum {
        Datum::Unset => return None,
        Datum::Nil => Const::Nil,
        Datum::Bool(value) => Const::Bool(value),
        Datum::Int(value) => Const::Int(value),
        Datum::Float(value) => Const::Double(value),
        Datum::String(bytes) => Const::String(bytes[..].into()),
    })
}

fn scalar_text(value: Option<&Const>) -> String {
    match value {
        None => "<no value>".to_owned(),
        Some(Const::String(bytes)) if bytes.len() > MAX_STRING_LEN => {
            format!("{}… ({} bytes)", Const::String(bytes[..MAX_STRING_LEN].into()), bytes.len())
        }
        Some(value) => value.to_string(),
    }
}

impl<'a> Aggregate<'a> {
    pub(crate) fn is_array(&self) -> bool {
        matches!(self.parts, Parts::Elements(_))
    }

    pub(crate) fn len(&self) -> usize {
        match self.parts {
            Parts::Elements(count) => count as usize,
            Parts::Fields(fields) => fields.len(),
        }
    }

    /// `[2]` for an element, and its own name for a field.
    pub(crate) fn part_name(&self, index: usize) -> String {
        match self.parts {
            Parts::Elements(_) => format!("[{index}]"),
            Parts::Fields(fields) => fields[index].label.as_deref().unwrap_or("_").to_owned(),
        }
    }

    /// `index` must be less than [`Aggregate::len`].
    pub(crate) fn part(&self, machine: &Machine<'_>, index: usize) -> Value<'a> {
        let size = |ty| self.file.scalar_count(self.db, ty);
        let (ty, offset) = match (self.parts, self.ty.as_array()) {
            (Parts::Fields(fields), _) => {
                (&fields[index].ty, fields[..index].iter().map(|it| size(&it.ty)).sum())
            }
            (_, Some(array)) => (&array.element, index as u32 * size(&array.element)),
            (_, None) => unreachable!("only an array has elements"),
        };
        Value::read((self.db, self.file), machine, ty, Some(self.place.advance(offset)))
    }

    /// Such as `[1, 2]` or `Line(from: Point(…), width: 2)`.
    fn preview(&self, machine: &Machine<'_>) -> String {
        let part = |index| {
            let text = match self.part(machine, index) {
                Value::Scalar { value, .. } => scalar_text(value.as_ref()),
                Value::Aggregate(inner) => inner.enclose("…"),
            };
            if self.is_array() { text } else { format!("{}: {text}", self.part_name(index)) }
        };
        let mut parts: Vec<_> = (0..self.len().min(MAX_PREVIEWED)).map(part).collect();
        parts.extend((self.len() > MAX_PREVIEWED).then(|| "…".to_owned()));
        self.enclose(&parts.join(", "))
    }

    fn enclose(&self, parts: &str) -> String {
        if self.is_array() { format!("[{parts}]") } else { format!("{}({parts})", self.ty) }
    }
}
