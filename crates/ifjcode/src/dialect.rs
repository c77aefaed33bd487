//! The table of dialects: how each year's IFJcode differs from the others.

use crate::Opcode;

/// One year's IFJcode. Its instructions are those with no later `since` in the table of opcodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect {
    /// The last two digits.
    pub year: u8,
    pub header: &'static str,
    /// What `WRITE` prints for nil.
    pub nil_text: &'static str,
    /// Whether `WRITE` prints one as `0x1p+0`, rather than `0x1p0`.
    pub exponent_has_plus: bool,
}

impl Dialect {
    /// Oldest first.
    pub const ALL: [Dialect; 3] = [
        Dialect { year: 23, header: ".IFJcode23", nil_text: "", exponent_has_plus: true },
        Dialect { year: 24, header: ".IFJcode24", nil_text: "null", exponent_has_plus: false },
        Dialect { year: 25, header: ".IFJcode25", nil_text: "null", exponent_has_plus: true },
    ];
    /// It has the instructions of all the others.
    pub const NEWEST: Dialect = Dialect::ALL[Dialect::ALL.len() - 1];

    pub fn of_year(year: u8) -> Option<Dialect> {
        Dialect::ALL.into_iter().find(|it| it.year == year)
    }

    /// The dialect whose header is `word`, in any letter case.
    pub fn of_header(word: &[u8]) -> Option<Dialect> {
        Dialect::ALL.into_iter().find(|it| word.eq_ignore_ascii_case(it.header.as_bytes()))
    }

    /// Such as `IFJcode23`.
    pub fn name(self) -> &'static str {
        &self.header[1..]
    }

    #[inline]
    pub fn has(self, opcode: Opcode) -> bool {
        opcode.since() <= self.year
    }
}

/// The dialect that the compiler emits.
impl Default for Dialect {
    fn default() -> Dialect {
        Dialect::ALL[0]
    }
}
