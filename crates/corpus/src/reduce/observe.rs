//! Learns which values the expressions of a program take.
//!
//! Each expression `e` becomes `probe(N, e)`, a function that writes the value and returns it. That
//! is plain IFJ23, so it needs no help from the code generator or the VM.

use std::fmt::Write;

use ifj23_semantics::{Const, Scalar, Ty};
use ifj23_syntax::{Extension, SyntaxKind, TextRange};
use memchr::memmem;

use super::{edit::Edit, observations::Observations, program::Program};

/// Stands around each field of a record. No program is likely to write it.
const MARK: &str = "\u{1}probe\u{2}";
const MARK_LITERAL: &str = r#""\u{1}probe\u{2}""#;

pub(super) struct Probes {
    /// The program with its probes. It needs FUNEXP.
    pub(super) text: String,
    sites: Vec<(TextRange, Scalar)>,
}

impl Probes {
    pub(super) fn new(program: &Program<'_>) -> Probes {
        let has_bool = program.file.extensions(program.db).has(Extension::BoolThen);
        let (mut edit, mut sites, mut types) = (Edit::default(), Vec::new(), Vec::<&Ty>::new());
        let fields: Vec<_> = program.of_kind(SyntaxKind::FIELD).map(|it| it.text_range()).collect();
        for node in program.values() {
            let Some((ty, scalar)) = program.ty(&node).and_then(|it| Some((it, it.base()?))) else {
                continue;
            };
            // Flow analysis must still see `while true`, and a field its literal.
            let is_condition = scalar == Scalar::Bool
                && (!has_bool
                    || matches!(node.kind(), SyntaxKind::LITERAL | SyntaxKind::PAREN_EXPR));
            if is_condition || fields.iter().any(|it| it.contains_range(node.text_range())) {
                continue;
            }
            if !types.contains(&ty) {
                types.push(ty);
            }
            let range = node.text_range();
            edit = edit.insert(range.start(), format!(" {}({}, ", probe_name(ty), sites.len()));
            edit = edit.insert(range.end(), ")");
            sites.push((range, scalar));
        }
        let mut text = edit.apply(program.text()).expect("insertions do not cross");
        for ty in types {
            let record = format!(
                "write({MARK_LITERAL}, site, {MARK_LITERAL}, \"=\", value, {MARK_LITERAL})"
            );
            let body = match ty.is_optional() {
                true => {
                    format!("if let value {{ {record} }} else {{ {} }}", record.replace('=', ""))
                }
                false => record,
            };
            let name = probe_name(ty);
            _ = write!(
                text,
                "\nfunc {name}(_ site: Int, _ value: {ty}) -> {ty} {{\n{body}\nreturn value\n}}"
            );
        }
        Probes { text, sites }
    }

    /// Picks the records out of what the program with probes wrote.
    pub(super) fn read(&self, output: &[u8]) -> Observations {
        let marks: Vec<_> = memmem::find_iter(output, MARK).collect();
        let mut observations = Observations::default();
        for record in marks.chunks_exact(3) {
            let field = |index: usize| &output[record[index] + MARK.len()..record[index + 1]];
            let site = str::from_utf8(field(0)).ok().and_then(|it| it.parse::<usize>().ok());
            if let Some(&(range, scalar)) = site.and_then(|it| self.sites.get(it))
                && let Some(value) = parse(field(1), scalar)
            {
                observations.push(range, value);
            }
        }
        observations
    }
}

fn probe_name(ty: &Ty) -> String {
    format!("ifj23_probe_{ty}").replace('?', "_or_nil")
}

fn parse(field: &[u8], scalar: Scalar) -> Option<Const> {
    let Some(written) = field.strip_prefix(b"=") else { return Some(Const::Nil) };
    Some(match scalar {
        Scalar::String => Const::String(written.into()),
        Scalar::Bool => Const::Bool(written == b"true"),
        Scalar::Double => {
            Const::Double(ifj23_ifjcode::parse_hex_float(written).unwrap_or(f64::NAN))
        }
        _ => Const::Int(str::from_utf8(written).ok()?.parse().ok()?),
    })
}
