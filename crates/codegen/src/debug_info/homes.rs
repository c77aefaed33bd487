//! Leads from a source variable to the IFJcode variables that hold its scalars.

use std::sync::Arc;

use ifj23_ifjcode::{Frame, Name as _};
use ifj23_semantics::{Db, Item, body::BindingId};
use la_arena::ArenaMap;

use crate::{
    emit::Names,
    ir::{Operand, Space, Var},
    lower::{self, Places},
    runtime::{EVICTED, Placed, Row},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameId {
    Global,
    /// The local frame that has this many others below it.
    Local(usize),
}

/// A stopped machine, in which addresses can be followed.
pub trait Memory {
    fn int(&self, frame: FrameId, name: &str) -> Option<i64>;

    /// The lowest local frame, not below `from`, in which `name` holds `value`.
    fn first_frame_with(&self, from: usize, name: &str, value: i64) -> Option<usize>;
}

/// Where a value's scalars are at one moment. They follow each other, field by field and element
/// by element.
#[derive(Clone, Debug)]
pub struct Place {
    frame: FrameId,
    cells: Cells,
    offset: u32,
    /// The length of an array whose type has none.
    pub count: Option<u32>,
}

#[derive(Clone, Debug)]
enum Cells {
    /// A scalar that no code mentions has no variable.
    Named(Arc<[Option<String>]>),
    Row(Arc<Row>),
}

impl Place {
    /// The part that starts this many scalars further on.
    pub fn advance(&self, scalars: u32) -> Place {
        Place { offset: self.offset + scalars, count: None, ..self.clone() }
    }

    pub fn first_scalar(&self) -> Option<(FrameId, String)> {
        let name = match &self.cells {
            Cells::Named(names) => names.get(self.offset as usize)?.clone()?,
            Cells::Row(row) => row.cell_name(self.offset).spell(),
        };
        Some((self.frame, name))
    }
}

/// What is known of a variable's place before the run.
pub(super) struct Home {
    /// Of the IFJcode variables that `kind` names.
    frame: Frame,
    kind: HomeKind,
}

enum HomeKind {
    Direct {
        cells: Cells,
        offset: u32,
    },
    /// These variables hold its address, and its length if the type has none.
    Indirect {
        address: Option<String>,
        count: Option<String>,
    },
}

pub(super) fn of_bindings(
    db: &dyn Db,
    item: Item,
    places: &Places,
    names: &Names<'_>,
) -> ArenaMap<BindingId, Home> {
    let name = |operand: Operand| names.own_name(operand.as_var()?);
    let home = |binding, place| {
        let kind = match place {
            lower::Place::Vars(first) => {
                let len = item.file(db).scalar_count(db, &item.types(db)[binding]);
                let vars = (first.0..first.0 + len).map(|it| names.own_name(Var(it)));
                HomeKind::Direct { cells: Cells::Named(vars.collect()), offset: 0 }
            }
            lower::Place::Memory { space: Space::Region(region), offset: Operand::Int(offset) } => {
                let row = names.row(region);
                let kind = HomeKind::Direct {
                    cells: Cells::Row(Arc::new(row.clone())),
                    offset: offset as u32,
                };
                return Some(Home { frame: row.frame, kind });
            }
            lower::Place::Memory { space: Space::Anywhere, offset } => HomeKind::Indirect {
                address: name(offset),
                count: places.counts.get(binding).copied().and_then(name),
            },
            _ => return None,
        };
        Some(Home { frame: names.own_frame(), kind })
    };
    places
        .homes
        .iter()
        .filter_map(|(binding, &place)| Some((binding, home(binding, place)?)))
        .collect()
}

impl Home {
    pub(super) fn place(
        &self,
        rows: &[Placed],
        frame_count: usize,
        memory: &dyn Memory,
    ) -> Option<Place> {
        let frame = match self.frame {
            Frame::Global => FrameId::Global,
            _ => FrameId::Local(frame_count.checked_sub(1)?),
        };
        let read = |name: &Option<String>| u32::try_from(memory.int(frame, name.as_deref()?)?).ok();
        let (address, count) = match &self.kind {
            HomeKind::Indirect { address, count } => (read(address)?, read(count)),
            HomeKind::Direct { cells: Cells::Row(row), offset } if row.banks > 0 => {
                (rows.iter().find(|it| it.row.name == row.name)?.base + offset, None)
            }
            HomeKind::Direct { cells, offset } => {
                return Some(Place { frame, cells: cells.clone(), offset: *offset, count: None });
            }
        };
        let Placed { row, base } =
            &rows[rows.partition_point(|it| it.base <= address).checked_sub(1)?];
        // An inner call that has taken the bank keeps the old values in its own frame.
        let (frame, row) = match memory.first_frame_with(frame_count, EVICTED, (*base).into()) {
            Some(taker) => (FrameId::Local(taker), row.saved()),
            None => (FrameId::Global, row.clone()),
        };
        Some(Place { frame, cells: Cells::Row(Arc::new(row)), offset: address - base, count })
    }
}
