//! A persistent set of small numbers: a binary trie with 64 bits in each leaf.
//!
//! Flow analysis keeps a set for each node of a graph. Sets that come from one another share most of
//! their trie, so a copy is free, and a union or an intersection costs only where the two differ.

use std::rc::Rc;

const LEAF_BITS: u32 = u64::BITS.ilog2();

/// One of a fixed number of things that a set can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Member {
    index: u32,
    /// How many levels the trie has above its leaves.
    height: u32,
}

impl Member {
    pub(super) fn new(index: usize, of: usize) -> Member {
        Member { index: index as u32, height: height(of) }
    }

    pub(super) fn index(self) -> usize {
        self.index as usize
    }

    fn bit(self) -> u64 {
        1 << (self.index % u64::BITS)
    }

    /// The half that it is in, and what it is there.
    fn descend(self) -> (usize, Member) {
        let height = self.height - 1;
        ((self.index >> (LEAF_BITS + height) & 1) as usize, Member { height, ..self })
    }
}

fn height(members: usize) -> u32 {
    members.next_power_of_two().ilog2().saturating_sub(LEAF_BITS)
}

/// Equal sets have equal tries. `Rc` compares its pointers first, so `==` skips what is shared.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Set {
    /// Above the leaves it is all zeros or all ones, and stands for two halves like itself.
    Bits(u64),
    Halves(Rc<[Set; 2]>),
}

impl Default for Set {
    fn default() -> Set {
        Set::Bits(0)
    }
}

impl Set {
    pub(super) fn contains(&self, member: Member) -> bool {
        match self {
            Set::Bits(bits) => bits & member.bit() != 0,
            Set::Halves(halves) => {
                let (half, member) = member.descend();
                halves[half].contains(member)
            }
        }
    }

    /// Returns whether it is new.
    pub(super) fn insert(&mut self, member: Member) -> bool {
        let is_new = !self.contains(member);
        if is_new {
            *self = self.toggled(member);
        }
        is_new
    }

    pub(super) fn remove(&mut self, member: Member) {
        if self.contains(member) {
            *self = self.toggled(member);
        }
    }

    fn toggled(&self, member: Member) -> Set {
        if let (Set::Bits(bits), 0) = (self, member.height) {
            return Set::Bits(bits ^ member.bit());
        }
        let (half, member) = member.descend();
        let mut halves = [0, 1].map(|it| self.half(it).clone());
        halves[half] = halves[half].toggled(member);
        Set::of_halves(halves)
    }

    pub(super) fn union(&self, other: &Set) -> Set {
        self.combine(other, |a, b| a | b)
    }

    pub(super) fn intersection(&self, other: &Set) -> Set {
        self.combine(other, |a, b| a & b)
    }

    pub(super) fn minus(&self, other: &Set) -> Set {
        self.combine(other, |a, b| a & !b)
    }

    fn combine(&self, other: &Set, op: fn(u64, u64) -> u64) -> Set {
        // If the result depends on one side alone: that side, and the results for its zeros and ones.
        let by_one_side = match (self, other) {
            (&Set::Bits(a), &Set::Bits(b)) => return Set::Bits(op(a, b)),
            (&Set::Bits(a), _) => Some((other, op(a, 0), op(a, !0))),
            (_, &Set::Bits(b)) => Some((self, op(0, b), op(!0, b))),
            (Set::Halves(a), Set::Halves(b)) => {
                Rc::ptr_eq(a, b).then(|| (self, op(0, 0), op(!0, !0)))
            }
        };
        match by_one_side {
            Some((_, zeros, ones)) if zeros == ones => return Set::Bits(ones),
            Some((side, 0, _)) => return side.clone(),
            _ => {}
        }
        let halves = [0, 1].map(|it| self.half(it).combine(other.half(it), op));
        let is_same = |side: &&Set| (0..2).all(|it| side.half(it).is(&halves[it]));
        [self, other].into_iter().find(is_same).cloned().unwrap_or_else(|| Set::of_halves(halves))
    }

    fn half(&self, index: usize) -> &Set {
        match self {
            Set::Bits(_) => self,
            Set::Halves(halves) => &halves[index],
        }
    }

    fn of_halves(halves: [Set; 2]) -> Set {
        match halves {
            [Set::Bits(a @ (0 | u64::MAX)), Set::Bits(b)] if a == b => Set::Bits(a),
            _ => Set::Halves(Rc::new(halves)),
        }
    }

    /// Whether they are the same trie, and not just equal ones.
    fn is(&self, other: &Set) -> bool {
        match (self, other) {
            (Set::Halves(a), Set::Halves(b)) => Rc::ptr_eq(a, b),
            _ => self == other,
        }
    }

    /// The index of each member, in order. `of` is how many there can be.
    pub(super) fn indices(&self, of: usize) -> Vec<usize> {
        let mut found = Vec::new();
        self.collect(0, height(of), &mut found);
        found
    }

    fn collect(&self, first: usize, height: u32, found: &mut Vec<usize>) {
        match (self, height.checked_sub(1)) {
            (Set::Bits(0), _) => {}
            (Set::Bits(bits), None) => {
                found.extend((0..64).filter(|it| bits >> it & 1 == 1).map(|it| first + it));
            }
            (_, below) => {
                let below = below.expect("a leaf has no halves");
                self.half(0).collect(first, below, found);
                self.half(1).collect(first + (1 << (LEAF_BITS + below)), below, found);
            }
        }
    }
}

#[test]
fn it_agrees_with_a_plain_set() {
    use std::collections::BTreeSet;

    const OF: usize = 300;
    let rules: [fn(usize) -> bool; 6] =
        [|_| false, |_| true, |it| it < 256, |it| it % 3 == 0, |it| it == 70, |it| it >= 64];
    let sets = rules.map(|rule| {
        let (mut set, plain) = (Set::default(), (0..OF).filter(|&it| rule(it)));
        (0..OF).for_each(|it| assert!(set.insert(Member::new(it, OF))));
        (0..OF).filter(|&it| !rule(it)).for_each(|it| set.remove(Member::new(it, OF)));
        assert!((0..OF).all(|it| set.contains(Member::new(it, OF)) == rule(it)));
        (set, plain.collect::<BTreeSet<_>>())
    });
    for (a, plain_a) in &sets {
        for (b, plain_b) in &sets {
            assert_eq!(a.union(b).indices(OF), Vec::from_iter(plain_a | plain_b));
            assert_eq!(a.intersection(b).indices(OF), Vec::from_iter(plain_a & plain_b));
            assert_eq!(a.minus(b).indices(OF), Vec::from_iter(plain_a - plain_b));
            assert_eq!(a.minus(b).union(&a.intersection(b)), *a);
        }
    }
}
