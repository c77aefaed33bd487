//! A keyword of another language is an ordinary name here, whatever habit it can start.

use super::{classic::CLASSIC, parse_losslessly};
use crate::Extensions;

const WORDS: &str = "and auto bool case catch char class const def default double elif elseif elsif \
    enum except extension f fallthrough final finally float fn from fun function global guard import \
    int is lambda local long match nonlocal not or pass print private protocol public static str \
    stride switch then throw try typealias typedef u union using val void where None Void";

/// `@` stands for the word.
const STATEMENTS: &[&str] = &[
    "var @ = @ + @ * (@) - @!",
    "@ = 1",
    "@\n= 1",
    "@ -= -@",
    "@ *= @",
    "@[@].@ = @.@",
    "@()",
    "@(@: @, @, &@); @(1)",
    "(@, a) = (a, @)",
    "a = @ ? @ : @",
    "a = @\n@ = a",
    "@: while @ { break @ }",
    "if let @ = @ { @() } else if @ { @ = 1 }",
    "for @ in @...@ {}",
    "for a in @ {}",
    "write(\"\\(@)\")",
    "func @(@ @: @, _ @: [@] = @) -> @ { return @ }",
];
const CLASSIC_STATEMENTS: &[&str] =
    &["@++", "@--", "++@", "@: @ = @ = @++", "goto @", "for (@ = 0; @; @++, @--) {}"];

#[test]
fn foreign_keywords_are_names_in_every_place() {
    let plain = STATEMENTS.iter().flat_map(|it| [(it, Extensions::ALL), (it, CLASSIC)]);
    let statements = plain.chain(CLASSIC_STATEMENTS.iter().map(|it| (it, CLASSIC)));
    let mut refused = Vec::new();
    for (statement, extensions) in statements {
        for word in WORDS.split(' ') {
            for before in ["", "a = b\n", "if a {}\n", "do {}\n"] {
                let text = format!("{before}{}", statement.replace('@', word));
                if !parse_losslessly(&text, extensions).errors().is_empty() {
                    refused.push(text);
                }
            }
        }
    }
    assert_eq!(refused, [""; 0]);
}

#[test]
fn so_are_the_keywords_of_an_extension_that_is_off() {
    let text = "let in = [for, a[for], in]\nif a { f(in) } else { in = for }";
    assert_eq!(parse_losslessly(text, "AGGREGATES,FUNEXP".parse().unwrap()).errors(), []);
}
