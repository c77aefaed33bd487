//! Signature help: the overloads of the call around the cursor, and which argument comes now.

use std::sync::Arc;

use ifj23_semantics::{Builtin, Callee, Db, File, Name, Param, ParamKind, Signature, Ty};
use ifj23_syntax::{
    SyntaxKind::{COMMA, STRIDE},
    ast::{self, AstNode},
};
use text_size::TextSize;

use crate::{
    callables,
    cursor::Cursor,
    describe::{Header, header},
    occurrences::match_labels,
    symbol::Symbol,
};

/// No list shows more.
pub(crate) const MAX_OVERLOADS: usize = 20;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CallSignature {
    pub header: Header,
    pub documentation: Option<String>,
    /// An index into the header's parameters.
    pub active_param: Option<usize>,
}

/// The likeliest overload comes first.
pub fn signature_help(db: &dyn Db, file: File, offset: TextSize) -> Vec<CallSignature> {
    let Some(call) = OpenCall::around(Cursor::in_file(db, file, offset)) else { return Vec::new() };
    let describe = |(callee, signature): &(Option<Callee>, Arc<Signature>)| {
        let shown_before =
            |index| signature.params[..index].iter().filter(|it| it.takes_argument());
        CallSignature {
            header: header(db, *callee, signature),
            documentation: callee.and_then(|it| Symbol::Callable(it).documentation(db)),
            active_param: match callee {
                Some(Callee::Builtin(Builtin::Write)) => Some(0),
                _ => call.current_param(signature).map(|index| shown_before(index).count()),
            },
        }
    };
    call.overloads.iter().map(describe).collect()
}

/// A call whose parentheses hold the cursor.
pub(crate) struct OpenCall {
    /// The likeliest first. `stride` has no callee.
    pub(crate) overloads: Vec<(Option<Callee>, Arc<Signature>)>,
    /// The labels of the arguments before the cursor's.
    earlier: Vec<Option<Name>>,
    current: Option<Name>,
}

impl OpenCall {
    pub(crate) fn around(cursor: Cursor<'_>) -> Option<OpenCall> {
        let Cursor { db, item, offset, .. } = cursor;
        let (list, call) = cursor.open_ancestors().find_map(|node| {
            Some((ast::ArgList::cast(node.clone())?, ast::CallExpr::cast(node.parent()?)?))
        })?;
        let commas = list.syntax().children_with_tokens().filter(|it| it.kind() == COMMA);
        let passed = commas.take_while(|it| it.text_range().end() <= offset).count();
        let mut labels = list.args().map(|arg| arg.label().map(|it| it.text()));
        let earlier = labels.by_ref().take(passed).collect();
        let mut open =
            OpenCall { overloads: Vec::new(), earlier, current: labels.next().flatten() };

        let mut overloads: Vec<_> = if call.syntax().parent().is_some_and(|it| it.kind() == STRIDE)
        {
            ["to", "through"].map(|bound| (None, Arc::new(stride(bound)))).into()
        } else {
            let name = cursor.tokens.text(call.callee()?.syntax().text_range());
            callables::named(db, cursor.file(), name)
                .map(|it| (Some(it.callee), it.signature.clone()))
                .collect()
        };
        if overloads.len() > 1 {
            let (range, map) = (call.syntax().text_range(), item.source_map(db));
            let chosen = item.types(db).calls().find(|&(id, _)| map.expr(id) == range);
            let chosen = chosen.map(|(_, it)| it.callee);
            overloads.sort_by_cached_key(|(callee, signature)| {
                (open.current_param(signature).is_none(), *callee != chosen)
            });
            overloads.truncate(MAX_OVERLOADS);
        }
        open.overloads = overloads;
        Some(open)
    }

    /// The parameters that the cursor's argument can go to: up to the first without a default.
    /// There are none if the earlier arguments do not fit.
    pub(crate) fn next_params<'a>(
        &self,
        signature: &'a Signature,
    ) -> impl Iterator<Item = (usize, &'a Param)> + use<'a> {
        let mut earlier = match_labels(signature, self.earlier.iter().map(|it| it.as_deref()));
        let first = earlier.try_fold(0, |_, index| Some(index? + 1));
        let rest = signature.params.iter().enumerate().skip(first.unwrap_or(usize::MAX));
        let mut is_reachable = true;
        rest.take_while(move |(_, param)| std::mem::replace(&mut is_reachable, param.has_default))
            .filter(|(_, param)| param.takes_argument())
    }

    fn current_param(&self, signature: &Signature) -> Option<usize> {
        let mut next = self.next_params(signature);
        let found = next.find(|(_, param)| self.current.is_none() || param.label == self.current);
        found.map(|(index, _)| index)
    }
}

pub(crate) fn stride(bound: &str) -> Signature {
    let params = ["from", bound, "by"].map(|label| Param {
        has_default: false,
        label: Some(label.into()),
        ty: Ty::INT,
        kind: ParamKind::Value,
    });
    let (name, params) = ("stride".into(), params.into());
    Signature::built_in(name, params, Ty::Void)
}
