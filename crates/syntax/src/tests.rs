mod classic;
mod errors;
mod literals;
mod names;
mod properties;
mod trees;

use crate::{Extensions, Parse, parse_file};

fn parse_losslessly(text: &str, extensions: Extensions) -> Parse {
    let parse = parse_file(text, extensions);
    assert_eq!(parse.syntax().to_string(), text);
    parse
}
