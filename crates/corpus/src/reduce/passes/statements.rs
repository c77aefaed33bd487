//! Passes that replace a statement by a part of it.

use ifj23_syntax::{
    SyntaxKind::*,
    SyntaxNode, TextRange,
    ast::{self, AstNode},
};

use crate::reduce::{
    edit::{self, Edit},
    program::{Program, inside, operands, statement_of},
};

/// Replaces a branch or a loop by one of its blocks, and drops `else` and labels.
pub(super) fn unwrap_blocks(program: &Program<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for stmt in program.nodes().filter(|it| ast::Stmt::can_cast(it.kind())) {
        let range = stmt.text_range();
        let is_chained = stmt.parent().is_some_and(|it| it.kind() == IF_STMT);
        let last_sibling = stmt.parent().and_then(|it| it.last_child());
        let with_rest = last_sibling.map_or(range, |it| range.cover(it.text_range()));
        let keep = |part: &SyntaxNode| edit::keep(range, part.text_range(), [""; 2]);
        for part in stmt.children() {
            match part.kind() {
                BLOCK if is_chained => edits.push(keep(&part)),
                BLOCK => {
                    edits.push(edit::keep(range, inside(&part), [""; 2]));
                    // After a jump, the rest would be unreachable.
                    edits.push(edit::keep(with_rest, inside(&part), [""; 2]));
                    let header = header_as_definition(program, &stmt);
                    edits.extend(header.map(|it| edit::keep(range, inside(&part), [&it, ""])));
                }
                FOR_STEP => edits.extend(part.children().map(|it| keep(&it))),
                LABEL => edits.push(without_label(&part)),
                kind if ast::Stmt::can_cast(kind) => edits.push(keep(&part)),
                _ => {}
            }
        }
        let then_branch = ast::IfStmt::cast(stmt.clone()).and_then(|it| it.then_branch());
        let else_branch =
            then_branch.map(|it| TextRange::new(it.syntax().text_range().end(), range.end()));
        edits.extend(
            else_branch
                .into_iter()
                .flat_map(|it| [edit::delete(it), edit::replace(it, " else {}")]),
        );
    }
    edits
}

fn without_label(label: &SyntaxNode) -> Edit {
    let colon = label.next_sibling_or_token().filter(|it| it.kind() == COLON);
    edit::delete(colon.map_or(label.text_range(), |it| it.text_range().cover(label.text_range())))
}

/// What a `for` or an `if let` defines for the first run of its block.
fn header_as_definition(program: &Program<'_>, stmt: &SyntaxNode) -> Option<String> {
    if let Some(start) = stmt.children().find(|it| it.kind() == FOR_START) {
        return Some(start.children().flat_map(|it| [program.text_of(&it), "\n"]).collect());
    }
    if let Some(condition) = stmt.children().find_map(ast::LetCondition::cast) {
        let name = program.text_of(condition.name()?.syntax());
        return Some(format!("let {name} = ({})!\n", program.text_of(condition.value()?.syntax())));
    }
    let stmt = ast::ForStmt::cast(stmt.clone())?;
    let (name, sequence) = (stmt.counter()?, stmt.sequence()?);
    let first = match &sequence {
        ast::Sequence::Array(array) => format!("{}[0]", program.text_of(array.syntax())),
        _ => program.text_of(operands(sequence.syntax()).first()?).to_owned(),
    };
    Some(format!("let {} = {first}\n", program.text_of(name.syntax())))
}

/// Replaces a statement by a plainer one that holds just one of its expressions.
pub(super) fn keep_one_expression(program: &Program<'_>) -> Vec<Edit> {
    let name = program.fresh_name();
    let mut edits = Vec::new();
    for stmt in program.nodes().filter(|it| ast::Stmt::can_cast(it.kind())) {
        let outermost = operands(&stmt);
        let inner: Vec<_> = outermost.iter().flat_map(operands).collect();
        for expr in outermost.iter().chain(&inner) {
            let text = program.text_of(expr);
            let forms = [
                text.to_owned(),
                format!("write({text})"),
                format!("let {name} = {text}"),
                format!("while {text} {{}}"),
                format!("if {text} {{}} else {{}}"),
            ];
            edits.extend(forms.map(|it| edit::replace(stmt.text_range(), it)));
        }
        if let Some(assignment) = ast::AssignStmt::cast(stmt.clone())
            && let Some((target, value)) = assignment.target().zip(assignment.value())
        {
            let (target, value) =
                (program.text_of(target.syntax()), program.text_of(value.syntax()));
            edits.push(edit::replace(stmt.text_range(), format!("{target} = {value}")));
        }
    }
    edits
}

/// Moves a statement out of its block, and a function to the top. Neither removes anything, but
/// other passes may then get further.
pub(super) fn move_out(program: &Program<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for block in program.of_kind(BLOCK) {
        let Some(owner) = statement_of(&block).map(|it| it.text_range()) else { continue };
        let moved = |stmt: SyntaxNode, offset| {
            edit::remove(&stmt).insert(offset, format!("\n{}\n", program.text_of(&stmt)))
        };
        edits.extend(block.last_child().map(|it| moved(it, owner.end())));
        edits.extend(block.first_child().map(|it| moved(it, owner.start())));
    }
    let top = program.nodes().nth(1).map(|it| it.text_range().start()).unwrap_or_default();
    let raised =
        |it: SyntaxNode| edit::remove(&it).insert(top, format!("{}\n", program.text_of(&it)));
    edits.extend(program.of_kind(FUNC).map(raised));
    edits
}
