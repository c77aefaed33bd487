//! A whole program with the place of every word, for checks and editors.
//!
//! A malformed line is kept as what it seems to mean, so that it causes no complaints elsewhere.

use text_size::{TextRange, TextSize};

use crate::{
    Dialect, ErrorKind, Opcode, Operand, ParseError, Shape, parse, parse::parse_operand, suggest,
    words::Words,
};

pub struct Listing<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    /// One for each line with a word, but for the header.
    pub statements: Vec<Statement<'a>>,
    /// Each with the word that it is about.
    pub(crate) errors: Vec<(ParseError, TextRange)>,
}

pub struct Statement<'a> {
    /// For a misspelt instruction, the one that it is close to.
    pub opcode: Option<Opcode>,
    pub opcode_range: TextRange,
    /// From the first word to the last.
    pub range: TextRange,
    pub is_malformed: bool,
    operands: [Option<(Operand<'a>, TextRange)>; 3],
}

impl<'a> Listing<'a> {
    /// `text` must be shorter than 4 GiB.
    pub fn new(text: &'a str) -> Listing<'a> {
        let (mut statements, mut errors, mut words) = (Vec::new(), Vec::new(), Vec::new());
        let mut parser = parse(text.as_bytes());
        while let Some(parsed) = parser.next() {
            words.clear();
            words.extend(word_ranges(text, parser.line_start()));
            let statement = match parsed {
                Ok((_, instruction)) => {
                    let operands = instruction.operands().iter().cloned().map(Some);
                    Statement::new(Some(instruction.opcode()), operands, &words)
                }
                Err(error) => {
                    let is_header = error.kind == ErrorKind::Header;
                    let range = words.get(error.word).copied().unwrap_or_default();
                    errors.push((error, range));
                    if is_header {
                        continue;
                    }
                    Statement::repair(text, &words, parser.dialect())
                }
            };
            statements.push(statement);
        }
        Listing { text, dialect: parser.dialect(), statements, errors }
    }

    /// The statement whose words touch `offset`.
    pub fn statement_at(&self, offset: TextSize) -> Option<&Statement<'a>> {
        let index = self.statements.partition_point(|it| it.range.end() < offset);
        self.statements.get(index).filter(|it| it.range.start() <= offset)
    }

    pub(crate) fn words(&self, statement: &Statement<'_>) -> impl Iterator<Item = &'a str> {
        word_ranges(self.text, statement.range.start().into()).map(|range| &self.text[range])
    }
}

impl<'a> Statement<'a> {
    fn new(
        opcode: Option<Opcode>,
        operands: impl Iterator<Item = Option<Operand<'a>>>,
        words: &[TextRange],
    ) -> Statement<'a> {
        let mut placed = operands.zip(&words[1..]).map(|(operand, &range)| Some((operand?, range)));
        Statement {
            opcode,
            opcode_range: words[0],
            range: words[0].cover(words[words.len() - 1]),
            is_malformed: false,
            operands: std::array::from_fn(|_| placed.next().flatten()),
        }
    }

    fn repair(text: &'a str, words: &[TextRange], dialect: Dialect) -> Statement<'a> {
        let name = &text[words[0]];
        let opcode = Opcode::from_name(name.as_bytes())
            .or_else(|| suggest::opcode(name, words.len() - 1, dialect));
        let shapes = opcode.map_or(&[Shape::Label][..], Opcode::shapes);
        let operands = (shapes.iter().zip(&words[1..]))
            .map(|(&shape, &word)| parse_operand(text[word].as_bytes(), shape).ok());
        Statement { is_malformed: true, ..Statement::new(opcode, operands, words) }
    }

    /// Those that could be read, each with its index and its place.
    pub fn operands(&self) -> impl Iterator<Item = (usize, &Operand<'a>, TextRange)> {
        let operands = self.operands.iter().enumerate();
        operands
            .filter_map(|(index, it)| it.as_ref().map(|(operand, range)| (index, operand, *range)))
    }

    pub fn operand_at(&self, offset: TextSize) -> Option<(&Operand<'a>, TextRange)> {
        self.operands().find(|it| it.2.contains_inclusive(offset)).map(|it| (it.1, it.2))
    }

    pub(crate) fn first_operand(&self) -> Option<(&Operand<'a>, TextRange)> {
        self.operands[0].as_ref().map(|(operand, range)| (operand, *range))
    }

    /// The label that it defines or goes to.
    pub fn label(&self) -> Option<(&'a str, TextRange)> {
        match self.first_operand()? {
            (&Operand::Label(name), range) => Some((name, range)),
            _ => None,
        }
    }

    pub fn is(&self, opcode: Opcode) -> bool {
        self.opcode == Some(opcode)
    }
}

/// The words from `start` to the end of its line.
fn word_ranges(text: &str, start: usize) -> impl Iterator<Item = TextRange> {
    let mut words = Words::new(&text.as_bytes()[start..]);
    std::iter::from_fn(move || {
        let len = words.next_in_line()?.len();
        let end = text.len() - words.rest.len();
        Some(TextRange::new(TextSize::new((end - len) as u32), TextSize::new(end as u32)))
    })
}
