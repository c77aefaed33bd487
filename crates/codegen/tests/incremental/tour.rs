//! The listings in `docs/tour.md` are what its program and its edits really run.

use expect_test::expect_file;
use ifj23_semantics::{Db, Item, body::Stmt, query_span};

use crate::session::Session;

const TOUR: &str = include_str!("../../../../docs/tour.md");

/// The contents of the code blocks in `language`.
fn blocks(language: &str) -> Vec<&'static str> {
    let fence = format!("```{language}\n");
    TOUR.split(&fence).skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
}

fn edits() -> impl Iterator<Item = (&'static str, &'static str)> {
    blocks("diff").into_iter().map(|diff| diff[1..].trim_end().split_once("\n+").unwrap())
}

#[test]
fn the_listings_are_true() {
    let mut session = Session::open(blocks("swift")[0]);
    let mut listings = vec![session.list(&session.db.take_executed())];
    for edit in edits() {
        let (errors, executed) = session.edit(&[edit]);
        assert_eq!(errors, 0);
        listings.push(session.list(&executed));
    }

    assert_eq!(blocks("queries").len(), listings.len());
    let mut parts = TOUR.split("```queries\n");
    let mut page = parts.next().unwrap().to_owned();
    for (part, listing) in parts.zip(listings) {
        page += &format!("```queries\n{listing}```{}", part.split_once("```").unwrap().1);
    }
    expect_file!["../../../../docs/tour.md"].assert_eq(&page);
}

/// How many `while` loops an item has.
///
/// It reads the `Body` and not the tree, so no edit of comments or layout runs it again.
#[salsa::tracked(returns(copy))]
fn loop_count(db: &dyn Db, item: Item) -> usize {
    let _span = query_span!("loop_count", db, item);
    item.body(db).stmts.values().filter(|it| matches!(it, Stmt::While { .. })).count()
}

#[test]
fn the_added_query_runs_when_the_tour_says() {
    assert!(include_str!("tour.rs").contains(blocks("rust")[0]));
    let ask = |session: &Session| {
        session.db.take_executed();
        let (db, file) = (&session.db, session.file);
        let counts: Vec<_> = file.items(db).map(|item| loop_count(db, item)).collect();
        assert_eq!(counts, [1, 1, 0]);
        session.list(&db.take_executed())
    };
    let mut session = Session::open(blocks("swift")[0]);
    assert_eq!(ask(&session), "loop_count: (main) digitSum report\n");
    for (edit, expected) in edits().zip(["loop_count: digitSum\n", ""]) {
        session.edit(&[edit]);
        assert_eq!(ask(&session), expected);
    }
}
