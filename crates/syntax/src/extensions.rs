//! The optional parts of the language, and sets of them.

use std::{fmt, str::FromStr};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Extension {
    BoolThen,
    FunExp,
    Overload,
    Cycles,
    Interpolation,
    Operators,
    Statements,
    Aggregates,
    Classic,
}

impl Extension {
    pub const ALL: [Extension; 9] = [
        Extension::BoolThen,
        Extension::FunExp,
        Extension::Overload,
        Extension::Cycles,
        Extension::Interpolation,
        Extension::Operators,
        Extension::Statements,
        Extension::Aggregates,
        Extension::Classic,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Extension::BoolThen => "BOOLTHEN",
            Extension::FunExp => "FUNEXP",
            Extension::Overload => "OVERLOAD",
            Extension::Cycles => "CYCLES",
            Extension::Interpolation => "INTERPOLATION",
            Extension::Operators => "OPERATORS",
            Extension::Statements => "STATEMENTS",
            Extension::Aggregates => "AGGREGATES",
            Extension::Classic => "CLASSIC",
        }
    }
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A set of extensions. It prints and parses as `--extensions` spells it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Extensions(u16);

impl Extensions {
    pub const NONE: Extensions = Extensions(0);
    /// The five that the course registers.
    pub const DEFAULT: Extensions = Extensions::NONE
        .with(Extension::BoolThen)
        .with(Extension::FunExp)
        .with(Extension::Overload)
        .with(Extension::Cycles)
        .with(Extension::Interpolation);
    /// What `all` means. CLASSIC is not in it, since that reserves names and changes `a--b`.
    pub const ALL: Extensions = Extensions::DEFAULT
        .with(Extension::Operators)
        .with(Extension::Statements)
        .with(Extension::Aggregates);

    /// With `extension`, and those that it needs.
    pub const fn with(self, extension: Extension) -> Extensions {
        let base = match extension {
            Extension::Classic => self.with(Extension::Operators).with(Extension::Statements),
            _ => self,
        };
        Extensions(base.0 | 1 << extension as u8)
    }

    pub const fn has(self, extension: Extension) -> bool {
        self.0 & 1 << extension as u8 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Extension> {
        Extension::ALL.into_iter().filter(move |&extension| self.has(extension))
    }

    const fn contains(self, other: Extensions) -> bool {
        self.0 & other.0 == other.0
    }
}

impl Default for Extensions {
    fn default() -> Extensions {
        Extensions::DEFAULT
    }
}

impl fmt::Display for Extensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = match *self {
            Extensions::NONE => vec!["none"],
            Extensions::ALL => vec!["all"],
            set if set.contains(Extensions::ALL) => vec!["all", Extension::Classic.name()],
            set if set.contains(Extensions::DEFAULT) => {
                let others = set.iter().filter(|&it| !Extensions::DEFAULT.has(it));
                ["default"].into_iter().chain(others.map(Extension::name)).collect()
            }
            set => set.iter().map(Extension::name).collect(),
        };
        f.write_str(&names.join(","))
    }
}

impl fmt::Debug for Extensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UnknownExtension(String);

impl fmt::Display for UnknownExtension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Extension::ALL.map(Extension::name).join(", ");
        write!(f, "unknown extension `{}`; choose from none, default, all, {names}", self.0)
    }
}

impl std::error::Error for UnknownExtension {}

impl FromStr for Extensions {
    type Err = UnknownExtension;

    fn from_str(list: &str) -> Result<Extensions, UnknownExtension> {
        list.split(',').map(str::trim).try_fold(Extensions::NONE, |set, name| {
            let groups = [
                ("none", Extensions::NONE),
                ("default", Extensions::DEFAULT),
                ("all", Extensions::ALL),
            ];
            let singles = Extension::ALL.map(|it| (it.name(), Extensions::NONE.with(it)));
            let (_, named) = (groups.into_iter().chain(singles))
                .find(|(known, _)| known.eq_ignore_ascii_case(name))
                .ok_or_else(|| UnknownExtension(name.to_owned()))?;
            Ok(Extensions(set.0 | named.0))
        })
    }
}
