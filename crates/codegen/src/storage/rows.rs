//! Decides when a function defines the rows in its frame.
//!
//! That takes as long as the rows are, and so does `POPFRAME`. A call that returns early, or that
//! skips the block with the array, should pay for neither.

use crate::ir::{Function, Inst, Op, Operand, RegionId, RegionKind, Space};

/// Each scan may find another loop around the rows. After so many, they are defined at the start.
const MAX_SCANS: usize = 8;

/// The latest position that runs at most once in a call, and before any use of a local row.
pub(super) fn definition_point(function: &Function) -> usize {
    if function.this.is_none() || function.regions.iter().all(|it| it.kind != RegionKind::Local) {
        return 0;
    }
    let uses_row = |inst: &Inst| uses_local_row(function, *inst);
    let (Some(mut start), Some(mut end)) =
        (function.code.iter().position(uses_row), function.code.iter().rposition(uses_row))
    else {
        return 0;
    };
    let labels = function.label_positions();
    for _ in 0..MAX_SCANS {
        let before = (start, end);
        for (from, inst) in function.code.iter().enumerate() {
            let Some(to) = inst.op.target().map(|it| labels[it.index()]) else { continue };
            let is_inside = (start..=end).contains(&to);
            if is_inside || to < start && start <= from {
                (start, end) = (start.min(from).min(to), end.max(from));
            }
        }
        if before == (start, end) {
            return start;
        }
    }
    0
}

fn uses_local_row(function: &Function, inst: Inst) -> bool {
    let is_local = |it: RegionId| function.regions[it.index()].kind == RegionKind::Local;
    matches!(inst.op, Op::Access(_, Space::Region(region)) if is_local(region))
        || function.operands[inst.operand_range()]
            .iter()
            .any(|it| matches!(it, Operand::Cell(cell) if is_local(cell.region)))
}
