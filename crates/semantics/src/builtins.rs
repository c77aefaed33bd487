//! The built-in functions.

use ifj23_syntax::{Extension, Extensions};

use crate::{Name, Param, ParamKind, Scalar, Signature, Ty};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Builtin {
    Write,
    ReadString,
    ReadInt,
    ReadDouble,
    Int2Double,
    Double2Int,
    Length,
    Substring,
    Ord,
    Chr,
    PowInt,
    PowDouble,
    IntToUInt,
    UIntToInt,
}

use Builtin::*;

impl Builtin {
    pub fn available(extensions: Extensions) -> impl Iterator<Item = Builtin> {
        let powers = extensions.has(Extension::Operators).then_some([PowInt, PowDouble]);
        let casts = extensions.has(Extension::Classic).then_some([IntToUInt, UIntToInt]);
        [
            Write, ReadString, ReadInt, ReadDouble, Int2Double, Double2Int, Length, Substring, Ord,
            Chr,
        ]
        .into_iter()
        .chain(powers.into_iter().chain(casts).flatten())
    }

    pub const fn name(self) -> &'static str {
        match self {
            Write => "write",
            ReadString => "readString",
            ReadInt => "readInt",
            ReadDouble => "readDouble",
            Int2Double => "Int2Double",
            Double2Int => "Double2Int",
            Length => "length",
            Substring => "substring",
            Ord => "ord",
            Chr => "chr",
            PowInt | PowDouble => "pow",
            IntToUInt => "UInt",
            UIntToInt => "Int",
        }
    }

    /// `write` takes any number of values, which no signature can say; its own has no parameters.
    pub fn signature(self) -> Signature {
        let (params, result): (&[(&str, Ty)], Ty) = match self {
            Write => (&[], Ty::Void),
            ReadString => (&[], Ty::Optional(Scalar::String)),
            ReadInt => (&[], Ty::Optional(Scalar::Int)),
            ReadDouble => (&[], Ty::Optional(Scalar::Double)),
            Int2Double => (&[("_", Ty::INT)], Ty::DOUBLE),
            Double2Int => (&[("_", Ty::DOUBLE)], Ty::INT),
            Length | Ord => (&[("_", Ty::STRING)], Ty::INT),
            Substring => (
                &[("of", Ty::STRING), ("startingAt", Ty::INT), ("endingBefore", Ty::INT)],
                Ty::Optional(Scalar::String),
            ),
            Chr => (&[("_", Ty::INT)], Ty::STRING),
            PowInt => (&[("_", Ty::INT), ("_", Ty::INT)], Ty::INT),
            PowDouble => (&[("_", Ty::DOUBLE), ("_", Ty::INT)], Ty::DOUBLE),
            IntToUInt => (&[("_", Ty::INT)], Ty::UINT),
            UIntToInt => (&[("_", Ty::UINT)], Ty::INT),
        };
        let params = params.iter().map(|(label, ty)| Param {
            has_default: false,
            label: (*label != "_").then(|| Name::new(label)),
            ty: ty.clone(),
            kind: ParamKind::Value,
        });
        let name = Name::new_static(self.name());
        Signature::built_in(name, params.collect(), result)
    }

    pub const fn documentation(self) -> &'static str {
        match self {
            Write => "Prints any number of values, with nothing between them.",
            ReadString => "Reads a line, without its line feed. At the end of input it is nil.",
            ReadInt => "Reads a line that holds an Int and nothing else; otherwise it is nil.",
            ReadDouble => "Reads a line that holds a Double and nothing else; otherwise it is nil.",
            Int2Double => "Converts an Int to a Double.",
            Double2Int => "Converts a Double to an Int, dropping the fraction.",
            Length => "The number of bytes in a string.",
            Substring => "The bytes between two indices, or nil if they are out of range.",
            Ord => "The first byte of a string, or 0 if it is empty.",
            Chr => "The string of one byte. It fails outside 0 to 255.",
            PowInt => "Raises an Int to a power. It fails if the exponent is negative.",
            PowDouble => "Raises a Double to a whole power.",
            IntToUInt => "The UInt with the same 64 bits.",
            UIntToInt => "The Int with the same 64 bits.",
        }
    }
}
