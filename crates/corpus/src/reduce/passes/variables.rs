//! Passes that change the definition of a variable together with its uses.

use ifj23_syntax::{
    SyntaxKind::*,
    SyntaxNode, TextRange,
    ast::{self, AstNode},
};

use super::expressions::{literals, spelling};
use crate::reduce::{
    edit::{self, Edit},
    program::{Program, is_value, statement_of},
};

/// How many earlier variables of its type a variable may be merged with.
const MERGE_PARTNERS: usize = 3;

fn remove_definition(binding: &ast::Binding) -> Edit {
    let alone = binding.syntax().parent().filter(|it| it.children().count() == 1);
    edit::remove(alone.as_ref().unwrap_or(binding.syntax()))
}

/// Removes a variable with its assignments. Its reads become its initialiser, or a literal.
pub(super) fn inline(program: &Program<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for binding in program.all::<ast::Binding>() {
        let Some(name) = binding.name() else { continue };
        let (reads, writes): (Vec<_>, Vec<_>) =
            program.uses(name.syntax()).into_iter().partition(is_value);
        let statements = writes.iter().filter_map(statement_of);
        let removed = statements.fold(remove_definition(&binding), |edit, it| edit.remove(&it));
        let with_reads = |text: &dyn Fn(&SyntaxNode) -> Option<String>| {
            reads.iter().try_fold(removed.clone(), |edit, it| {
                Some(edit.replace(it.text_range(), text(it)?))
            })
        };
        edits.extend(with_reads(&|read| {
            Some(program.text_in_place_of(binding.initializer()?.syntax(), read))
        }));
        edits.extend(with_reads(&|read| spelling(program.observations.first(read.text_range())?)));
        edits.extend(with_reads(&|_| literals(program.ty(name.syntax())?).into_iter().next()));
    }
    edits
}

/// Uses an earlier variable or parameter of the same type instead.
pub(super) fn merge(program: &Program<'_>) -> Vec<Edit> {
    let names: Vec<_> = program.of_kind(NAME).filter(|it| program.ty(it).is_some()).collect();
    let mut edits = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let Some(binding) = name.parent().and_then(ast::Binding::cast) else { continue };
        let uses = program.uses(name);
        let partners = names[..index].iter().rev().filter(|it| program.ty(it) == program.ty(name));
        for partner in partners.take(MERGE_PARTNERS) {
            let renamed = |edit: Edit, it: &SyntaxNode| {
                edit.replace(it.text_range(), program.text_of(partner))
            };
            edits.push(uses.iter().fold(remove_definition(&binding), renamed));
        }
    }
    edits
}

/// Drops a type or an initialiser, or takes the initialiser from the first assignment.
pub(super) fn simplify_definitions(program: &Program<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for binding in program.all::<ast::Binding>() {
        let Some(name) = binding.name() else { continue };
        let after_name =
            TextRange::new(name.syntax().text_range().end(), binding.syntax().text_range().end());
        let annotation = binding.ty().map(|it| format!(": {}", program.text_of(it.syntax())));
        let mut values = Vec::from_iter(binding.initializer().map(|it| (Edit::default(), it)));
        let assignment = program.uses(name.syntax()).into_iter().find(|it| !is_value(it));
        if let Some(assignment) = assignment.and_then(|it| ast::AssignStmt::cast(it.parent()?))
            && let Some(value) = assignment.value()
        {
            // The value may need what is defined in between, so the definition may move down too.
            let (name, text) = (program.text_of(name.syntax()), program.text_of(value.syntax()));
            let moved = format!("var {name}{} = {text}", annotation.as_deref().unwrap_or_default());
            edits
                .push(remove_definition(&binding).replace(assignment.syntax().text_range(), moved));
            values.push((edit::remove(assignment.syntax()), value));
        }
        for (edit, value) in values {
            let value = format!(" = {}", program.text_of(value.syntax()));
            edits.push(edit.clone().replace(after_name, value.clone()));
            edits.extend(annotation.clone().map(|it| edit.replace(after_name, it + &value)));
        }
        edits.extend(annotation.map(|it| edit::replace(after_name, it)));
    }
    let optionals = program
        .of_kind(SCALAR_TYPE)
        .filter_map(|it| it.last_token())
        .filter(|it| it.kind() == QUESTION);
    edits.extend(optionals.map(|it| edit::delete(it.text_range())));
    edits
}
