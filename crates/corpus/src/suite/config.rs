//! `ifj23.toml`: a suite's layouts and options. It can name no command, as suites come from strangers.

use std::{fmt::Display, path::Path};

use ifj23_ide::lines::Lines;
use ifj23_syntax::Extensions;
use ifj23_workspace::{
    error::{Error, Result},
    source::Source,
};
use serde::{Deserialize, Deserializer, de};
use toml::Value;

use super::{layout::Layout, pattern::Pattern};
use crate::{
    case::LayoutKind,
    limits::{parse_seconds, parse_size},
    options::CaseOptions,
};

pub const FILE_NAME: &str = "ifj23.toml";

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Config {
    /// The first that has a source reads it.
    #[serde(default, rename = "layout")]
    pub(super) layouts: Vec<Layout>,
    /// Whether the numbers in names are statuses, where detection cannot tell.
    pub(super) status_in_name: Option<bool>,
    #[serde(default, deserialize_with = "extensions")]
    extensions: Option<Extensions>,
    optimize: Option<bool>,
    #[serde(default, deserialize_with = "seconds")]
    time_limit: Option<f64>,
    #[serde(default, deserialize_with = "size")]
    memory_limit: Option<usize>,
    #[serde(default, deserialize_with = "size")]
    output_limit: Option<usize>,
    ignore_trailing_whitespace: Option<bool>,
}

impl Config {
    pub(super) fn read(path: &Path) -> Result<Config> {
        let text = Source::read(path)?.text;
        toml::from_str(&text).map_err(|error| {
            let offset = error.span().map_or(0, |it| it.start as u32);
            let line = Lines::new(&text).line(offset.into());
            let message = error.message().replace("unknown field", "unknown key");
            Error::Message(format!("{}:{line}: {}", path.display(), message.trim_end()))
        })
    }

    pub(super) fn options(&self) -> CaseOptions {
        let &Config {
            extensions,
            optimize,
            time_limit,
            memory_limit,
            output_limit,
            ignore_trailing_whitespace,
            ..
        } = self;
        CaseOptions {
            extensions,
            optimize,
            time_limit,
            memory_limit,
            output_limit,
            ignore_trailing_whitespace,
        }
    }
}

fn extensions<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Extensions>, D::Error> {
    as_on_the_command_line(input, str::parse)
}

fn seconds<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    as_on_the_command_line(input, parse_seconds)
}

fn size<'de, D: Deserializer<'de>>(input: D) -> Result<Option<usize>, D::Error> {
    as_on_the_command_line(input, parse_size)
}

fn as_on_the_command_line<'de, D: Deserializer<'de>, T, E: Display>(
    input: D,
    parse: impl Fn(&str) -> Result<T, E>,
) -> Result<Option<T>, D::Error> {
    let text = match Value::deserialize(input)? {
        Value::Integer(number) => number.to_string(),
        Value::Float(number) => number.to_string(),
        other => strings(other).map_err(de::Error::custom)?.join(","),
    };
    parse(&text).map(Some).map_err(de::Error::custom)
}

/// One string, or a list of them.
fn strings(value: Value) -> Result<Vec<String>, String> {
    let string = |value| match value {
        Value::String(text) => Ok(text),
        other => Err(format!("expected text in quotes, not this {}", other.type_str())),
    };
    match value {
        Value::Array(values) => values.into_iter().map(string).collect(),
        other => Ok(vec![string(other)?]),
    }
}

/// A `[[layout]]` table.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    source: Patterns,
    #[serde(default)]
    input: Patterns,
    #[serde(default)]
    output: Patterns,
    #[serde(default)]
    status: StatusValue,
}

#[derive(Default, Deserialize)]
#[serde(try_from = "Value")]
struct Patterns(Vec<Pattern>);

/// A number, or the patterns of a file that holds one.
#[derive(Default, Deserialize)]
#[serde(try_from = "Value")]
struct StatusValue {
    fixed: Option<u8>,
    files: Patterns,
}

impl TryFrom<Value> for Patterns {
    type Error = String;

    fn try_from(value: Value) -> Result<Patterns, String> {
        strings(value)?.iter().map(|it| it.parse()).collect::<Result<_, _>>().map(Patterns)
    }
}

impl TryFrom<Value> for StatusValue {
    type Error = String;

    fn try_from(value: Value) -> Result<StatusValue, String> {
        let Value::Integer(number) = value else {
            return Ok(StatusValue { fixed: None, files: Patterns::try_from(value)? });
        };
        let status = u8::try_from(number).map_err(|_| "a status is from 0 to 255")?;
        Ok(StatusValue { fixed: Some(status), files: Patterns::default() })
    }
}

impl<'de> Deserialize<'de> for Layout {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Layout, D::Error> {
        let Table { source, input, output, status } = Table::deserialize(input)?;
        for (key, patterns) in [("input", &input), ("output", &output), ("status", &status.files)] {
            let unknown = |pattern: &Pattern| source.0.iter().find_map(|it| pattern.unknown_to(it));
            if let Some(placeholder) = patterns.0.iter().find_map(unknown) {
                let message =
                    format!("`{key}` has `{placeholder}`, which gets no value from `source`");
                return Err(de::Error::custom(message));
            }
        }
        Ok(Layout {
            kind: LayoutKind::Configured,
            source: source.0,
            input: input.0,
            output: output.0,
            status: status.files.0,
            fixed_status: status.fixed,
        })
    }
}
