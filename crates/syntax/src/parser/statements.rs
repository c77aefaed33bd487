//! Blocks and statements.

use text_size::{TextRange, TextSize};

use super::{
    Marker, Owner, Parser, classic, expressions,
    habits::{self, blocks, opaque, words},
    items, types,
};
use crate::{
    ErrorKind, Extension, Habit, SyntaxError,
    SyntaxKind::{self, *},
    Token,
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

/// The block of an `if`, an `else` or a loop, where other languages allow a lone statement.
fn body(p: &mut Parser<'_>) {
    if !p.at(L_BRACE) && blocks::at_braceless_block(p) {
        blocks::braceless_block(p);
    } else {
        block(p);
    }
}

pub(super) fn block(p: &mut Parser<'_>) {
    if !p.at(L_BRACE) {
        if blocks::at_colon_block(p) {
            return blocks::colon_block(p);
        }
        p.report(|p| SyntaxError {
            help: words::for_header_end(p.current_text()).map(String::from),
            ..p.missing("`{`")
        });
        p.skip_until(|kind| kind == L_BRACE);
        if !p.at(L_BRACE) && (blocks::under_skipped_colon(p) || !p.assume_forgotten(L_BRACE)) {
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
pub(super) fn separator(p: &mut Parser<'_>) {
    let at_end = |p: &Parser<'_>| p.on_new_line || matches!(p.kind(), R_BRACE | EOF | SEMICOLON);
    if !at_end(p) {
        let follows_label = p.builder.last_kind() == Some(LABEL_STMT);
        if follows_label || habits::statements::comma_before_assignment(p) {
            return;
        }
        p.report(|p| {
            let unended = p.missing("the end of the statement");
            if p.at(ARROW) {
                return unended.with_help("a function starts with `func`");
            }
            if let Some(advice) = words::for_statement(p.current_text()) {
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
        p.require_for(Habit::Semicolon, Extension::Statements, "`;`");
        p.bump();
    }
}

pub(super) fn statement(p: &mut Parser<'_>) {
    while classic::at_label(p) && !is_labellable(p.nth(2)) {
        classic::label(p);
        if matches!(p.kind(), R_BRACE | EOF | SEMICOLON | HOLE) {
            return;
        }
    }
    let marker = p.start();
    let labelled = p.at(IDENT) && p.nth(1) == COLON && is_labellable(p.nth(2));
    if labelled {
        p.require(Extension::Statements, "a label");
        p.leaf(LABEL);
        p.bump();
    }
    let kind = match keyword(p) {
        LET_KW | VAR_KW => let_statement(p),
        IF_KW => {
            let start = p.offset();
            p.bump();
            if_statement(p, start)
        }
        WHILE_KW => while_statement(p),
        FOR_KW => for_statement(p),
        REPEAT_KW => repeat_statement(p),
        DO_KW => do_statement(p),
        RETURN_KW => return_statement(p),
        keyword @ (BREAK_KW | CONTINUE_KW) => jump_statement(p, keyword),
        IDENT => habits::statements::at_word(p).unwrap_or_else(|| assignment_or_call(p)),
        L_PAREN if at_tuple_assignment(p) => tuple_assignment(p),
        GOTO_KW => classic::goto(p),
        L_PAREN | PLUS2 | MINUS2 if p.has(Extension::Classic) => classic::expression_statement(p),
        HOLE => nested_definition(p, HOLE),
        keyword @ (FUNC_KW | STRUCT_KW) if p.nth(1) == IDENT => nested_definition(p, keyword),
        INLINE_KW => stray_attribute(p),
        L_BRACE => {
            misplaced(p, "a block cannot stand alone");
            block(p);
            ERROR
        }
        _ => habits::statements::at_other(p).unwrap_or_else(|| {
            p.expected("a statement");
            p.bump();
            skip_statement(p, |_| false)
        }),
    };
    p.finish(marker, kind);
}

fn skip_statement(p: &mut Parser<'_>, stop: fn(SyntaxKind) -> bool) -> SyntaxKind {
    p.skip_until(stop);
    let owner = std::mem::replace(&mut p.owner, Owner::Procedure);
    blocks::under_skipped_colon(p);
    p.owner = owner;
    ERROR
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
        && (!matches!(p.nth(1), L_PAREN | L_BRACKET | DOT | COLON | PLUS2 | MINUS2)
            || habits::statements::at_three_part_call(p))
        && AssignOp::from_token(p.nth(1)).is_none()
        && (keyword != GOTO_KW || p.nth(1) == IDENT)
    {
        let what = format!("`{}`", p.current_text());
        match keyword {
            DO_KW | REPEAT_KW => p.require_for(Habit::DoWhile, extension, &what),
            FOR_KW => {
                p.require_for(Habit::For, extension, &what);
                // Whatever its header is, this is the one error about it.
                p.recovering = true;
            }
            BREAK_KW | CONTINUE_KW => {
                let help =
                    "set a variable instead, and test it in the loop's condition or in an `if`";
                p.require_with_help(extension, &what, Some(help));
            }
            STRUCT_KW => {
                p.require_with_help(
                    extension,
                    &what,
                    Some("keep each field in a variable of its own"),
                );
            }
            GOTO_KW => p.require_for(Habit::Goto, extension, &what),
            _ => p.require(extension, &what),
        }
        return keyword;
    }
    p.kind()
}

fn misplaced(p: &mut Parser<'_>, message: &str) {
    p.report(|p| SyntaxError::new(ErrorKind::Misplaced, p.current.range, message));
}

/// The split takes each attribute of a function with it, so this one has none.
fn stray_attribute(p: &mut Parser<'_>) -> SyntaxKind {
    let message = "`@inline` can only stand before a function at the top level";
    p.report(|p| p.error_here(ErrorKind::Misplaced, message.into()));
    items::attribute(p);
    if p.at(FUNC_KW) { nested_definition(p, FUNC_KW) } else { ERROR }
}

fn nested_definition(p: &mut Parser<'_>, keyword: SyntaxKind) -> SyntaxKind {
    p.report(|p| {
        let message = "functions and structures can only be defined at the top level";
        SyntaxError::new(ErrorKind::Misplaced, p.current.range, message)
            .with_help("move it out of all blocks, and pass it the local variables that it uses")
    });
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

pub(super) fn let_statement(p: &mut Parser<'_>) -> SyntaxKind {
    p.bump();
    binding(p);
    // In the start of a three-part `for`, another definition may follow the comma.
    let another_follows =
        |p: &Parser<'_>| p.has(Extension::Classic) && matches!(p.nth(1), LET_KW | VAR_KW);
    while p.at(COMMA) && !another_follows(p) {
        let what = "defining several variables at once";
        p.require_for(Habit::SeveralVariables, Extension::Statements, what);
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
        opaque::value(p);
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

pub(super) fn assignment_or_call(p: &mut Parser<'_>) -> SyntaxKind {
    let (marker, word) = (p.start(), p.current.range);
    let target = expressions::place_or_call(p);
    if classic::postfix_increment(p, marker) {
        return EXPR_STMT;
    }
    if let Some(kind) = habits::statements::after_operand(p, marker, word, target == CALL_EXPR) {
        return kind;
    }
    if target == CALL_EXPR {
        return CALL_STMT;
    }
    match AssignOp::from_token(p.kind()) {
        Some(AssignOp::Compound(_)) if !p.has(Extension::Operators) => {
            let what = format!("`{}`", p.current_text());
            p.require_for(Habit::CompoundAssignment, Extension::Operators, &what);
        }
        Some(_) => {}
        None if opaque::closure(p) => return ERROR,
        None => {
            p.report(|p| neither_assignment_nor_call(p, word, target));
            return skip_statement(p, |kind| kind == SEMICOLON);
        }
    }
    p.bump();
    opaque::value(p);
    ASSIGN_STMT
}

fn neither_assignment_nor_call(p: &Parser<'_>, word: TextRange, target: SyntaxKind) -> SyntaxError {
    let error = p.missing(if target == NAME_REF { "`=` or `(` after a name" } else { "`=`" });
    match words::for_statement(&p.text[word]) {
        Some(advice) if error.kind == ErrorKind::UnexpectedToken => {
            let message = format!("`{}` is not a keyword", &p.text[word]);
            advice.give(SyntaxError { message, range: word, ..error }, word)
        }
        Some(advice) => advice.give(error, word),
        None if p.at(COLON) => error.with_help("a definition starts with `let` or `var`"),
        None => error,
    }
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
            EQ if !p.has(Extension::Classic) => break,
            _ if brackets == 0 || matches!(kind, L_BRACE | R_BRACE) => break,
            _ => {}
        }
    }
    false
}

pub(super) fn tuple_assignment(p: &mut Parser<'_>) -> SyntaxKind {
    p.require_for(Habit::Swap, Extension::Statements, "assigning several variables at once");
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

/// What follows the `if` at `start`.
fn if_statement(p: &mut Parser<'_>, start: TextSize) -> SyntaxKind {
    condition(p, false);
    let has_braces = p.at(L_BRACE);
    body(p);
    // Without braces, indentation shows which `if` an `else` belongs to.
    let may_have_else = has_braces || !blocks::is_outside(p, start);
    if may_have_else && habits::statements::elif(p) {
        let marker = p.start();
        else_if(p, marker, start);
        return IF_STMT;
    }
    if !may_have_else || !p.at(ELSE_KW) {
        if !p.has(Extension::BoolThen) {
            p.report(|p| {
                let brace = TextRange::empty(p.previous_end);
                SyntaxError::disabled_syntax(Extension::BoolThen, brace, "`if` without `else`")
                    .with_help("add `else {}`")
                    .with_habit(Habit::MissingElse)
            });
        }
        return IF_STMT;
    }
    p.bump();
    if p.at(IF_KW) {
        p.require_with_help(Extension::BoolThen, "`else if`", Some("write `else { if … }`"));
        let marker = p.start();
        p.bump();
        else_if(p, marker, start);
    } else {
        body(p);
    }
    IF_STMT
}

fn else_if(p: &mut Parser<'_>, marker: Marker, start: TextSize) {
    p.chained(|p| _ = if_statement(p, start));
    p.finish(marker, IF_STMT);
}

fn while_statement(p: &mut Parser<'_>) -> SyntaxKind {
    p.bump();
    condition(p, true);
    body(p);
    WHILE_STMT
}

fn condition(p: &mut Parser<'_>, is_loop: bool) {
    if !p.at(LET_KW) {
        return bool_condition(p);
    }
    if is_loop {
        p.require_for(Habit::LetCondition, Extension::Statements, "`while let`");
    } else if p.nth(2) == EQ && !p.has(Extension::Statements) {
        let (keyword, what) = (p.current.range, "`if let name = …`");
        let error = SyntaxError::disabled_syntax(Extension::Statements, keyword, what);
        p.report_habit(Habit::LetCondition, p.nth_token(2), error);
    }
    let_condition(p);
}

pub(super) fn bool_condition(p: &mut Parser<'_>) {
    p.in_condition = true;
    expressions::operation(p);
    p.in_condition = false;
}

pub(super) fn let_condition(p: &mut Parser<'_>) {
    let marker = p.start();
    p.bump();
    items::name(p, "a variable name", |kind| matches!(kind, L_BRACE | EQ));
    if p.eat(EQ) {
        expressions::expr(p);
    }
    p.finish(marker, LET_CONDITION);
}

fn repeat_statement(p: &mut Parser<'_>) -> SyntaxKind {
    p.bump_as(REPEAT_KW);
    block(p);
    if p.expect(WHILE_KW) {
        expressions::operation(p);
    }
    REPEAT_STMT
}

fn do_statement(p: &mut Parser<'_>) -> SyntaxKind {
    let keyword = p.current.range;
    p.bump_as(DO_KW);
    block(p);
    if habits::statements::trailing_while(p, keyword) { REPEAT_STMT } else { DO_STMT }
}

fn for_statement(p: &mut Parser<'_>) -> SyntaxKind {
    let keyword = p.current.range;
    p.bump_as(FOR_KW);
    if classic::at_three_parts(p) {
        classic::three_parts(p);
        body(p);
        return THREE_PART_FOR;
    }
    if !habits::statements::three_part_header(p, keyword) {
        for_header(p);
    }
    if !p.has(Extension::Cycles) && (p.at(COLON) || blocks::at_braceless_block(p)) {
        p.end_recovery();
    }
    body(p);
    FOR_STMT
}

fn for_header(p: &mut Parser<'_>) {
    let in_parentheses = p.at(L_PAREN) && p.nth(2) == IN_KW;
    if in_parentheses {
        p.habit(Habit::ParenthesisedFor, "`for` has no parentheses around its header");
        p.bump();
    }
    if p.at(UNDERSCORE) {
        p.leaf(NAME);
    } else {
        items::name(p, "a name for the counter", |kind| kind == IN_KW);
    }
    if p.at(IN_KW) || p.at_word("in") {
        p.bump_as(IN_KW);
        sequence(p);
    } else if p.at(COMMA) {
        let help = "a `for` has one counter: let it run over the indices, as in `for i in 0..<n`";
        p.report(|p| p.missing("`in`").with_help(help));
    } else {
        p.expect(IN_KW);
    }
    if in_parentheses {
        p.expect(R_PAREN);
    }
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
            let error = SyntaxError::disabled_syntax(Extension::Statements, first, "`stride`");
            // A habit among the arguments is noticed first.
            let end = Token::empty(EOF, p.previous_end);
            p.report_habit(Habit::Sequence, Token { malformed: p.current.malformed, ..end }, error);
        }
        p.finish(marker, STRIDE);
    } else if p.has(Extension::Aggregates) {
        expressions::rest_of_expr(p, marker);
    } else if p.previous_end > first.start() && matches!(p.kind(), L_BRACE | COLON | R_PAREN) {
        // An array literal has its error already.
        if p.builder.last_kind() != Some(ARRAY_EXPR) {
            p.habit_at(Habit::Sequence, first, p.current, "`for` needs a range, such as `0..<n`");
        }
        p.broken.push(first);
    } else {
        p.expected("`...` or `..<`");
    }
}

fn return_statement(p: &mut Parser<'_>) -> SyntaxKind {
    if p.owner == Owner::Main {
        let message = "`return` can only be used in a function";
        let error = SyntaxError::new(ErrorKind::Misplaced, p.current.range, message);
        p.report_habit(Habit::ReturnInMain, p.current, error);
        p.broken.push(p.current.range);
    }
    p.bump();
    let takes_next_line = || {
        let is_assignment = p.at(IDENT) && AssignOp::from_token(p.nth(1)).is_some();
        p.owner == Owner::FunctionWithResult && !is_assignment && !classic::at_label(p)
    };
    let has_value = expressions::starts_expr(p.kind()) && (!p.on_new_line || takes_next_line());
    if has_value || p.at(L_BRACE) && !p.on_new_line {
        opaque::value(p);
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
