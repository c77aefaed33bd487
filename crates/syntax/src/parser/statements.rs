//! Blocks and statements.

use text_size::TextRange;

use super::{Owner, Parser, expressions, habits, items, types};
use crate::{
    ErrorKind, Extension, SyntaxError,
    SyntaxKind::{self, *},
    ast::AssignOp,
};

pub(super) fn top_level(p: &mut Parser<'_>) {
    while !p.at(EOF) {
        p.end_recovery();
        match p.kind() {
            HOLE => p.bump(),
            R_BRACE => {
                let message = "this `}` closes nothing";
                p.report(|p| p.error_here(ErrorKind::UnexpectedToken, message.into()));
                p.leaf(ERROR);
            }
            _ => statement(p),
        }
        separator(p);
    }
}

pub(super) fn block(p: &mut Parser<'_>) {
    if !p.at(L_BRACE) {
        p.report(|p| match p.kind() {
            EQ if p.nth(1) == GT => p.missing("`{`").with_help("write `>=`"),
            EQ => p.missing("`{`").with_help("compare with `==`"),
            COLON if p.nth(1).is_scalar_type() => {
                p.missing("`{`").with_help("a result type follows `->`")
            }
            IDENT if p.at_word("and") => p.missing("`{`").with_help("write `&&`"),
            IDENT if p.at_word("or") => p.missing("`{`").with_help("write `||`"),
            _ => p.missing("`{`"),
        });
        p.skip_until(|kind| kind == L_BRACE);
        if !p.at(L_BRACE) && !p.assume_forgotten(L_BRACE) {
            return;
        }
    }
    let marker = p.start();
    let opening = p.current.range;
    p.eat(L_BRACE);
    let first = p.current.range.start();
    let mut is_closed = false;
    p.nested(|p| {
        while !p.at(EOF) && !p.at_forgotten_close(opening.start(), first) {
            is_closed = p.at(R_BRACE);
            if is_closed {
                break;
            }
            p.end_recovery();
            statement(p);
            separator(p);
        }
    });
    if is_closed {
        p.end_recovery();
        p.bump();
    } else {
        p.report_unclosed(R_BRACE, opening);
    }
    p.finish(marker, BLOCK);
}

/// What must follow a statement: a line break, `;` or the end of the block.
fn separator(p: &mut Parser<'_>) {
    let at_end = |p: &Parser<'_>| p.on_new_line || matches!(p.kind(), R_BRACE | EOF | SEMICOLON);
    if !at_end(p) {
        p.report(|p| {
            let unended = p.missing("the end of the statement");
            if p.at(ARROW) {
                return unended.with_help("a function starts with `func`");
            }
            if let Some(advice) = habits::for_statement(p.current_text()) {
                return advice.give(unended, p.current.range);
            }
            if !(p.kind().starts_statement() || matches!(p.kind(), HOLE | IDENT)) {
                return unended;
            }
            let message = "two statements in a row need a line break between them";
            SyntaxError::new(ErrorKind::MissingLineBreak, p.current.range, message)
        });
        p.skip_until(|kind| kind.starts_statement() || kind == SEMICOLON);
    }
    if p.at(SEMICOLON) {
        let help = "remove it, and give each statement a line of its own";
        let was_recovering = p.recovering;
        p.require_with_help(Extension::Statements, "`;`", Some(help));
        // The statement before it is sound.
        p.recovering = was_recovering;
        p.bump();
    }
}

fn statement(p: &mut Parser<'_>) {
    let marker = p.start();
    let labelled = p.at(IDENT) && p.nth(1) == COLON && is_labellable(p.nth(2));
    if labelled {
        p.require(Extension::Statements, "a label");
        p.leaf(LABEL);
        p.bump();
    }
    let kind = match keyword(p) {
        LET_KW | VAR_KW => let_statement(p),
        IF_KW => if_statement(p),
        WHILE_KW => while_statement(p),
        FOR_KW => for_statement(p),
        REPEAT_KW => repeat_statement(p),
        DO_KW => {
            p.bump_as(DO_KW);
            block(p);
            DO_STMT
        }
        RETURN_KW => return_statement(p),
        keyword @ (BREAK_KW | CONTINUE_KW) => jump_statement(p, keyword),
        IDENT => assignment_or_call(p),
        L_PAREN if at_tuple_assignment(p) => tuple_assignment(p),
        HOLE => nested_definition(p, HOLE),
        keyword @ (FUNC_KW | STRUCT_KW) if p.nth(1) == IDENT => nested_definition(p, keyword),
        L_BRACE => {
            misplaced(p, "a block cannot stand alone");
            block(p);
            ERROR
        }
        _ => {
            p.expected("a statement");
            if p.at(STRING_START) {
                expressions::expr(p)
            } else {
                p.bump()
            }
            p.skip_until(|_| false);
            ERROR
        }
    };
    p.finish(marker, kind);
}

fn is_labellable(kind: SyntaxKind) -> bool {
    matches!(kind, WHILE_KW | FOR_KW | REPEAT_KW | DO_KW)
}

/// The current token's kind. The keyword of an extension that is off is a name, but where it
/// cannot be one it is reported and then taken for the keyword.
fn keyword(p: &mut Parser<'_>) -> SyntaxKind {
    if p.at(IDENT)
        && let Some(keyword) = SyntaxKind::from_keyword(p.current_text())
        && (keyword.starts_statement() || keyword == STRUCT_KW)
        && let Some(extension) = keyword.keyword_extension()
        && !matches!(p.nth(1), L_PAREN | L_BRACKET | DOT | COLON)
        && AssignOp::from_token(p.nth(1)).is_none()
    {
        p.require(extension, &format!("`{}`", p.current_text()));
        return keyword;
    }
    p.kind()
}

fn misplaced(p: &mut Parser<'_>, message: &str) {
    p.report(|p| SyntaxError::new(ErrorKind::Misplaced, p.current.range, message));
}

fn nested_definition(p: &mut Parser<'_>, keyword: SyntaxKind) -> SyntaxKind {
    misplaced(p, "functions and structures can only be defined at the top level");
    let marker = p.start();
    match keyword {
        FUNC_KW => {
            items::function(p);
            p.finish(marker, FUNC);
        }
        STRUCT_KW => {
            items::structure(p);
            p.finish(marker, STRUCT);
        }
        _ => p.bump(),
    }
    ERROR
}

fn let_statement(p: &mut Parser<'_>) -> SyntaxKind {
    p.bump();
    binding(p);
    while p.at(COMMA) {
        p.require(Extension::Statements, "defining several variables at once");
        p.bump();
        binding(p);
    }
    LET_STMT
}

fn binding(p: &mut Parser<'_>) {
    let marker = p.start();
    items::name(p, "a variable name", |kind| matches!(kind, COLON | EQ));
    let typed = p.eat(COLON);
    if typed {
        types::ty(p);
    }
    if p.eat(EQ) {
        expressions::expr(p);
    } else if !typed && !at_shared_type(p) {
        p.expected("`=` and a value, or `:` and a type");
    }
    p.finish(marker, BINDING);
}

/// Whether more names follow, and then one type for all of them, as in `var a, b: Int`.
fn at_shared_type(p: &Parser<'_>) -> bool {
    let mut ahead = p.ahead().map(|token| token.kind);
    p.at(COMMA) && ahead.nth(1) == Some(IDENT) && matches!(ahead.next(), Some(COMMA | COLON))
}

fn assignment_or_call(p: &mut Parser<'_>) -> SyntaxKind {
    let word = p.current.range;
    let target = expressions::place_or_call(p);
    if target == CALL_EXPR {
        return CALL_STMT;
    }
    match AssignOp::from_token(p.kind()) {
        Some(AssignOp::Plain) => {}
        Some(AssignOp::Compound(_)) => {
            let help = "write it out, as in `x = x + 1`";
            let what = format!("`{}`", p.current_text());
            p.require_with_help(Extension::Operators, &what, Some(help));
        }
        None => {
            p.report(|p| neither_assignment_nor_call(p, word, target));
            p.skip_until(|kind| kind == SEMICOLON);
            return ERROR;
        }
    }
    p.bump();
    expressions::expr(p);
    ASSIGN_STMT
}

fn neither_assignment_nor_call(p: &Parser<'_>, word: TextRange, target: SyntaxKind) -> SyntaxError {
    let mut error = p.missing(if target == NAME_REF { "`=` or `(` after a name" } else { "`=`" });
    let help = match (p.kind(), p.nth(1)) {
        (PLUS, PLUS) => "write `x = x + 1`",
        (MINUS, MINUS) => "write `x = x - 1`",
        (COLON, _) => "a definition starts with `let` or `var`",
        (L_PAREN, _) => "there are no methods; pass the value to a function",
        _ => {
            if let Some(advice) = habits::for_statement(&p.text[word]) {
                error = advice.give(error, word);
            }
            if error.help.is_some() && error.kind == ErrorKind::UnexpectedToken {
                error.message = format!("`{}` is not a keyword", &p.text[word]);
                error.range = word;
            }
            return error;
        }
    };
    error.with_help(help)
}

/// Whether the `(` here opens the left side of `(a, b) = …`.
pub(super) fn at_tuple_assignment(p: &Parser<'_>) -> bool {
    let mut ahead = p.ahead().map(|token| token.kind).skip(1);
    let mut brackets = 0_u32;
    while let Some(kind) = ahead.next() {
        match kind {
            L_BRACKET => brackets += 1,
            R_BRACKET if brackets > 0 => brackets -= 1,
            R_PAREN if brackets == 0 => return ahead.next() == Some(EQ),
            IDENT | COMMA | DOT => {}
            _ if brackets == 0 || matches!(kind, EQ | L_BRACE | R_BRACE) => break,
            _ => {}
        }
    }
    false
}

fn tuple_assignment(p: &mut Parser<'_>) -> SyntaxKind {
    p.require(Extension::Statements, "assigning several variables at once");
    expressions::delimited(p, TUPLE, R_PAREN, |p| {
        if p.at(IDENT) {
            expressions::place_or_call(p);
        } else {
            p.expected("a variable");
        }
    });
    p.expect(EQ);
    if p.at(L_PAREN) {
        expressions::delimited(p, TUPLE, R_PAREN, expressions::expr);
    } else {
        p.expect(L_PAREN);
    }
    TUPLE_ASSIGN_STMT
}

fn if_statement(p: &mut Parser<'_>) -> SyntaxKind {
    p.bump();
    condition(p);
    block(p);
    if !p.at(ELSE_KW) {
        if !p.has(Extension::BoolThen) {
            p.report(|p| {
                let brace = TextRange::empty(p.previous_end);
                SyntaxError::disabled_syntax(Extension::BoolThen, brace, "`if` without `else`")
                    .with_help("add `else {}`")
            });
        }
        return IF_STMT;
    }
    p.bump();
    if p.at(IF_KW) {
        p.require_with_help(Extension::BoolThen, "`else if`", Some("write `else { if … }`"));
        let marker = p.start();
        p.chained(|p| _ = if_statement(p));
        p.finish(marker, IF_STMT);
    } else {
        block(p);
    }
    IF_STMT
}

fn while_statement(p: &mut Parser<'_>) -> SyntaxKind {
    p.bump();
    if p.at(LET_KW) {
        p.require(Extension::Statements, "`while let`");
    }
    condition(p);
    block(p);
    WHILE_STMT
}

fn condition(p: &mut Parser<'_>) {
    if !p.at(LET_KW) {
        return expressions::expr(p);
    }
    let marker = p.start();
    p.bump();
    items::name(p, "a variable name", |kind| matches!(kind, L_BRACE | EQ));
    if p.at(EQ) {
        let help = "define the variable first, then test it with `if let name`";
        p.require_with_help(Extension::Statements, "`if let name = …`", Some(help));
        p.bump();
        expressions::expr(p);
    }
    p.finish(marker, LET_CONDITION);
}

fn repeat_statement(p: &mut Parser<'_>) -> SyntaxKind {
    p.bump_as(REPEAT_KW);
    block(p);
    if p.expect(WHILE_KW) {
        expressions::expr(p);
    }
    REPEAT_STMT
}

fn for_statement(p: &mut Parser<'_>) -> SyntaxKind {
    p.bump_as(FOR_KW);
    if p.at(UNDERSCORE) {
        p.leaf(NAME);
    } else {
        items::name(p, "a name for the counter", |kind| kind == IN_KW);
    }
    if p.at(IN_KW) || p.at_word("in") {
        p.bump_as(IN_KW);
        sequence(p);
    } else {
        p.expect(IN_KW);
    }
    block(p);
    FOR_STMT
}

/// What `for` runs over: a range, a stride or an array.
fn sequence(p: &mut Parser<'_>) {
    let marker = p.start();
    let first = p.current.range;
    let is_stride = p.at_word("stride") && p.nth(1) == L_PAREN;
    expressions::sum(p);
    if p.eat(CLOSED_RANGE) || p.eat(OPEN_RANGE) {
        expressions::sum(p);
        p.finish(marker, RANGE);
    } else if is_stride && p.builder.last_kind() == Some(CALL_EXPR) {
        if !p.has(Extension::Statements) {
            p.report(|_| SyntaxError::disabled_syntax(Extension::Statements, first, "`stride`"));
        }
        p.finish(marker, STRIDE);
    } else if p.has(Extension::Aggregates) {
        expressions::rest_of_expr(p, marker);
    } else {
        p.expected("`...` or `..<`");
    }
}

fn return_statement(p: &mut Parser<'_>) -> SyntaxKind {
    if p.owner == Owner::Main {
        misplaced(p, "`return` can only be used in a function");
    }
    p.bump();
    let takes_next_line = || {
        let is_assignment = AssignOp::from_token(p.nth(1)).is_some();
        p.owner == Owner::FunctionWithResult && !(p.at(IDENT) && is_assignment)
    };
    if expressions::starts_expr(p.kind()) && (!p.on_new_line || takes_next_line()) {
        expressions::expr(p);
    }
    RETURN_STMT
}

fn jump_statement(p: &mut Parser<'_>, keyword: SyntaxKind) -> SyntaxKind {
    p.bump_as(keyword);
    if p.at(IDENT) && !p.on_new_line {
        p.require(Extension::Statements, "a label");
        p.leaf(LABEL);
    }
    if keyword == BREAK_KW { BREAK_STMT } else { CONTINUE_STMT }
}
