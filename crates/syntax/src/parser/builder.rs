//! Builds green trees.
//!
//! rowan's own builder interns nodes, which hashes a deep chain by recursion and costs more than
//! it saves on items this small. This one shares only tokens, and tracks the depth.

use std::cell::Cell;

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};

use crate::{Ifj23, Parse, SyntaxKind};

#[derive(Clone, Copy)]
pub(super) struct Marker(usize);

pub(super) struct Builder {
    /// The finished children of all unfinished nodes, each with its depth.
    children: Vec<(NodeOrToken<GreenNode, GreenToken>, u32)>,
    recent_tokens: Vec<Option<GreenToken>>,
}

thread_local! {
    /// Handed from one builder to the next, so that items share their common tokens.
    static RECENT_TOKENS: Cell<Vec<Option<GreenToken>>> = const { Cell::new(Vec::new()) };
}

const CACHE_SLOTS: usize = 1024;
const MAX_CACHED_LEN: usize = 32;

impl Builder {
    pub(super) fn new() -> Builder {
        let mut recent_tokens = RECENT_TOKENS.take();
        recent_tokens.resize(CACHE_SLOTS, None);
        Builder { children: Vec::with_capacity(64), recent_tokens }
    }

    pub(super) fn marker(&self) -> Marker {
        Marker(self.children.len())
    }

    pub(super) fn last_kind(&self) -> Option<SyntaxKind> {
        self.children.last().map(|(child, _)| Ifj23::kind_from_raw(child.kind()))
    }

    pub(super) fn token(&mut self, kind: SyntaxKind, text: &str) {
        let token = if text.len() > MAX_CACHED_LEN {
            GreenToken::new(kind.into(), text)
        } else {
            let byte = |byte: Option<&u8>| byte.map_or(0, |&byte| usize::from(byte));
            let (first, last) = (byte(text.as_bytes().first()), byte(text.as_bytes().last()));
            let hash = ((kind as usize * 31 + text.len()) * 31 + first) * 31 + last;
            match &mut self.recent_tokens[hash % CACHE_SLOTS] {
                Some(token) if token.kind() == kind.into() && token.text() == text => token.clone(),
                slot => slot.insert(GreenToken::new(kind.into(), text)).clone(),
            }
        };
        self.children.push((token.into(), 0));
    }

    /// Returns the new node's depth.
    pub(super) fn finish_node(&mut self, Marker(first): Marker, kind: SyntaxKind) -> u32 {
        let (node, depth) = self.take_node(first, kind);
        self.children.push((node.into(), depth));
        depth
    }

    /// Replaces what has been built by one error node.
    pub(super) fn flatten<'a>(&mut self, tokens: impl Iterator<Item = (SyntaxKind, &'a str)>) {
        drop(self.take_tree(SyntaxKind::ERROR));
        tokens.for_each(|(kind, text)| self.token(kind, text));
        self.finish_node(Marker(0), SyntaxKind::ERROR);
    }

    pub(super) fn finish_root(mut self, kind: SyntaxKind) -> Parse {
        let tree = self.take_tree(kind);
        RECENT_TOKENS.set(self.recent_tokens);
        tree
    }

    fn take_tree(&mut self, kind: SyntaxKind) -> Parse {
        let (green, depth) = self.take_node(0, kind);
        Parse { green, depth, errors: Box::default(), broken: Box::default() }
    }

    fn take_node(&mut self, first: usize, kind: SyntaxKind) -> (GreenNode, u32) {
        let deepest = self.children[first..].iter().map(|&(_, depth)| depth).max();
        let children = self.children.drain(first..).map(|(child, _)| child);
        (GreenNode::new(kind.into(), children), deepest.unwrap_or(0) + 1)
    }
}
