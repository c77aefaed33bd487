//! The text of one item, as the lexer and the parser take it.

use text_size::TextSize;

use crate::Extensions;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ItemKind {
    Function,
    Struct,
    /// Everything outside functions and structures.
    Main,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ItemSource {
    pub kind: ItemKind,
    pub extensions: Extensions,
    pub text: Box<str>,
    /// Where a definition interrupts a statement or shares its line. Only the main body has any.
    pub holes: Box<[TextSize]>,
}

impl ItemSource {
    pub fn new(kind: ItemKind, extensions: Extensions, text: &str) -> ItemSource {
        ItemSource { kind, extensions, text: text.into(), holes: Box::default() }
    }
}
