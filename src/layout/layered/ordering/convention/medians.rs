//! Sorts a row as `dot` does.
//!
//! - The key of a vertex is the median place of its neighbours in the row before. Between two middle ones it leans
//!   towards the side on which the others lie closer together.
//! - A vertex with nothing but flat edges goes next to the other end of one. Any other without a key keeps its place.
//! - Those with keys trade places with the next such, in as many passes from left to right as the row has vertices.
//!   Where ties flip, equal keys trade in every pass, so a run of them ends up rotated.
//! - A pass does not carry a vertex past one that it must stay left of, nor past a cluster without a key to another.

use super::flats::Flats;
use super::proper::Vertex;
use super::view::View;
use crate::layout::edges::ports::PORT_RANGE;
use crate::layout::model::side::{BOTH, LEFT, RIGHT, Side};

#[derive(Default)]
pub struct Medians {
    /// For each place of the stretch.
    keys: Vec<Option<u64>>,
    places: Vec<u64>,
    /// The places whose vertices have keys.
    keyed: Vec<usize>,
    entries: Vec<(u64, Vertex)>,
}

impl Medians {
    /// By the neighbours on `side`. Gives the steps taken.
    pub fn sort(&mut self, view: &mut View, flats: &Flats, row: usize, side: Side, flips_ties: bool) -> usize {
        let (start, length) = (view.stretches[row].start, view.stretches[row].len());
        if length < 2 {
            return 0;
        }
        self.keys.clear();
        for &vertex in view.movable(row) {
            let key = self.median(view, vertex, side);
            self.keys.push(key);
        }
        let has_loose_vertex = self.key_by_flats(view, flats, row);
        self.keyed.clear();
        self.keyed.extend((0..length).filter(|&place| self.keys[place].is_some()));
        if flats.is_empty() && view.proper.columns.len() == 1 {
            return self.sort_freely(view, row, flips_ties) * length;
        }
        let mut end = length;
        for pass in 1..=length {
            let outcome = self.pass(view, flats, row, end, flips_ties);
            if outcome.is_settled {
                if outcome.has_flipped {
                    self.rotate_ties(view, row, start, length - pass);
                }
                return pass * length;
            }
            // A plain bubble sort leaves the largest key at the end, and looks no further next time.
            end -= usize::from(!flips_ties && !has_loose_vertex);
        }
        length * length
    }

    /// The same where nothing is in the way, and faster. Gives the passes taken.
    fn sort_freely(&mut self, view: &mut View, row: usize, flips_ties: bool) -> usize {
        let stretch = view.stretches[row].clone();
        self.entries.clear();
        self.entries.extend(self.keys.iter().zip(view.movable(row)).filter_map(|(&key, &vertex)| Some((key?, vertex))));
        let passes = bubble(&mut self.entries, stretch.len(), flips_ties);
        for (&place, &(_, vertex)) in self.keyed.iter().zip(&self.entries) {
            view.rows[row][stretch.start + place] = vertex;
            view.positions[vertex] = (stretch.start + place) as u32;
        }
        passes.max(1)
    }

    fn median(&mut self, view: &View, vertex: Vertex, side: Side) -> Option<u64> {
        let stubs = view.stubs[side][vertex].iter();
        let mut places = stubs
            .map(|stub| u64::from(view.positions[stub.other]) * u64::from(PORT_RANGE) + u64::from(stub.port.angle));
        if places.len() < 2 {
            return places.next();
        }
        self.places.clear();
        self.places.extend(places);
        self.places.sort_unstable();
        let all = &self.places;
        let [low, high] = [all[(all.len() - 1) / 2], all[all.len() / 2]];
        let [left, right] = [low - all[0], all[all.len() - 1] - high];
        Some(if left == right { low.midpoint(high) } else { (low * right + high * left) / (left + right) })
    }

    /// Says whether a vertex without any segment is left without a key.
    fn key_by_flats(&mut self, view: &View, flats: &Flats, row: usize) -> bool {
        let start = view.stretches[row].start;
        let mut has_loose_vertex = false;
        for (place, &vertex) in view.movable(row).iter().enumerate() {
            if self.keys[place].is_some() || BOTH.iter().any(|&side| !view.stubs[side][vertex].is_empty()) {
                continue;
            }
            let places = |end: Side| flats.joined(vertex, end).map(|other| view.positions[other] as usize - start);
            self.keys[place] = match (places(LEFT).max(), places(RIGHT).min()) {
                (Some(tail), _) => self.keys[tail].map(|key| key + 1),
                (None, head) => head.and_then(|head| self.keys[head]?.checked_sub(1)),
            };
            has_loose_vertex |= self.keys[place].is_none();
        }
        self.keys.iter().any(Option::is_some) && has_loose_vertex
    }

    fn pass(&mut self, view: &mut View, flats: &Flats, row: usize, end: usize, flips_ties: bool) -> Outcome {
        let start = view.stretches[row].start;

        let (mut has_sorted, mut has_flipped, mut is_hindered) = (false, false, false);
        let mut index = 0;
        while let Some(&left) = self.keyed.get(index) {
            let Some(partner) = self.partner(view, flats, row, left, end) else {
                is_hindered |= self.keyed.get(index + 1).is_some_and(|&right| right < end);
                break;
            };
            let (Partner::Free(right) | Partner::Barred(right)) = partner;
            is_hindered |= partner != Partner::Free(*self.keyed.get(index + 1).unwrap_or(&0));
            let is_tie = self.keys[left] == self.keys[right];
            if partner == Partner::Free(right) && (self.keys[left] > self.keys[right] || (flips_ties && is_tie)) {
                view.exchange(row, start + left, start + right);
                self.keys.swap(left, right);
                *if is_tie { &mut has_flipped } else { &mut has_sorted } = true;
            }
            index += self.keyed[index..].iter().take_while(|&&place| place < right).count();
        }
        let rotates_freely = !is_hindered && flats.is_empty();
        Outcome { is_settled: !has_sorted && (!has_flipped || rotates_freely), has_flipped }
    }

    /// The next vertex that the one at `left` is compared with, or is stopped by.
    fn partner(&self, view: &View, flats: &Flats, row: usize, left: usize, end: usize) -> Option<Partner> {
        let vertices = view.movable(row);
        let is_clustered = |vertex: Vertex| view.is_last_stage || view.proper.cluster(vertex).is_some();
        let mut is_past_cluster = false;
        (left + 1..end).find_map(|right| match vertices[right] {
            other if is_past_cluster && is_clustered(other) => None,
            other if !may_exchange(view, flats, vertices[left], other) => Some(Partner::Barred(right)),
            _ if self.keys[right].is_some() => Some(Partner::Free(right)),
            other => {
                is_past_cluster |= is_clustered(other);
                None
            }
        })
    }

    /// What so many more passes would do to a sorted row.
    fn rotate_ties(&self, view: &mut View, row: usize, start: usize, passes: usize) {
        for run in self.keyed.chunk_by(|&a, &b| self.keys[a] == self.keys[b]).filter(|run| run.len() > 1) {
            let turn = passes % run.len();
            for part in [&run[..turn], &run[turn..], run] {
                for (&left, &right) in part.iter().zip(part.iter().rev()).take(part.len() / 2) {
                    view.exchange(row, start + left, start + right);
                }
            }
        }
    }
}

/// What so many passes do to entries that nothing hinders. Gives the passes that it took to sort them.
fn bubble(entries: &mut [(u64, Vertex)], most: usize, flips_ties: bool) -> usize {
    let (mut passes, mut has_sorted) = (0, true);
    while passes < most
        && std::mem::take(&mut has_sorted)
        && let Some(&first) = entries.first()
    {
        let mut carried = first;
        for place in 1..entries.len() {
            let next = entries[place];
            has_sorted |= carried.0 > next.0;
            let trades = carried.0 + u64::from(flips_ties) > next.0;
            (entries[place - 1], carried) = if trades { (next, carried) } else { (carried, next) };
        }
        entries[entries.len() - 1] = carried;
        passes += 1;
    }
    for run in entries.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| flips_ties && run.len() > 1) {
        run.rotate_left((most - passes) % run.len());
    }
    passes
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Partner {
    Free(usize),
    Barred(usize),
}

struct Outcome {
    /// Further passes could only rotate ties.
    is_settled: bool,
    has_flipped: bool,
}

#[inline]
pub fn may_exchange(view: &View, flats: &Flats, left: Vertex, right: Vertex) -> bool {
    let is_same_scope = !view.is_last_stage || view.proper.vertices[left].scope == view.proper.vertices[right].scope;
    is_same_scope && !flats.forbid_exchange(left, right)
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn stopping_early_gives_what_all_passes_would() {
        let random = &mut crate::support::random::stream(1, 0);
        for (length, flips_ties) in (1..40).flat_map(|length| [(length, false), (length, true)]) {
            let mut fast: Vec<_> = (0..length).map(|number| (random.random_range(0..6), Vertex(number))).collect();
            let (mut slow, passes) = (fast.clone(), fast.len() + random.random_range(0..3));
            for right in (0..passes).flat_map(|_| 1..length as usize) {
                if slow[right - 1].0 > slow[right].0 || (flips_ties && slow[right - 1].0 == slow[right].0) {
                    slow.swap(right - 1, right);
                }
            }
            bubble(&mut fast, passes, flips_ties);
            assert_eq!(fast, slow);
        }
    }
}
