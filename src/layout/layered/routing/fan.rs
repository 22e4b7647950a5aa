//! Spreads ends along a line: each near its wish and within its bounds, and as far apart as those allow.

use crate::layout::lengths::SAME;
use crate::layout::model::side::{LEFT, PerSide, RIGHT};
use crate::support::isotonic::Isotonic;

/// How deep a side is split at ends that are out of their bounds.
const MOST_SPLITS: usize = 4;

#[derive(Clone, Copy)]
pub struct Slot {
    /// The wish at first, and the result after `spread`.
    pub place: f64,
    pub bounds: PerSide<f64>,
    /// From the slot before.
    pub gap: f64,
}

/// All slots stay between the `walls`. Where room is short, the gaps shrink alike.
pub fn spread(slots: &mut [Slot], walls: PerSide<f64>, line: &mut Isotonic) {
    spread_between(slots, walls, [0.0; 2], MOST_SPLITS, line);
}

/// `margins` are the gaps at the walls. The slot that is furthest out of its bounds is put on them, and is a wall for
/// those on either side of it.
fn spread_between(slots: &mut [Slot], walls: PerSide<f64>, margins: PerSide<f64>, splits: usize, line: &mut Isotonic) {
    if slots.is_empty() {
        return;
    }
    let wanted = margins[LEFT] + slots[1..].iter().map(|slot| slot.gap).sum::<f64>() + margins[RIGHT];
    let scale = ((walls[RIGHT] - walls[LEFT]) / wanted.max(1e-9)).min(1.0);
    line.clear();
    slots.iter().for_each(|slot| line.push(slot.gap * scale, slot.place.clamp(walls[LEFT], walls[RIGHT]), 1.0));
    let places = line.places([walls[LEFT] + margins[LEFT] * scale, walls[RIGHT] - margins[RIGHT] * scale]);
    let allowed =
        |slot: &Slot, place: f64| place.max(slot.bounds[LEFT]).min(slot.bounds[RIGHT]).clamp(walls[LEFT], walls[RIGHT]);
    let misses = slots.iter().zip(places.clone()).map(|(slot, place)| (allowed(slot, place), place));
    let miss = |(allowed, place): (f64, f64)| (allowed - place).abs();
    let worst = misses.enumerate().max_by(|a, b| miss(a.1).total_cmp(&miss(b.1)));
    let Some((split, (wall, _))) = worst.filter(|worst| splits > 0 && miss(worst.1) > SAME) else {
        return slots.iter_mut().zip(places).for_each(|(slot, place)| slot.place = place);
    };
    drop(places);
    slots[split].place = wall;
    let [before, after] = [split, split + 1].map(|next| slots.get(next).map_or(0.0, |slot| slot.gap));
    spread_between(&mut slots[..split], [walls[LEFT], wall], [margins[LEFT], before], splits - 1, line);
    spread_between(&mut slots[split + 1..], [wall, walls[RIGHT]], [after, margins[RIGHT]], splits - 1, line);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_shrink_only_on_the_crowded_side_of_a_fixed_end() {
        let free = |place| Slot { place, bounds: [f64::MIN, f64::MAX], gap: 10.0 };
        let mut slots = [free(-1.0), Slot { bounds: [0.0; 2], ..free(0.0) }, free(1.0), free(2.0), free(3.0)];
        spread(&mut slots, [-18.0, 18.0], &mut Isotonic::default());
        assert_eq!(slots.map(|slot| slot.place.round()), [-10.0, 0.0, 6.0, 12.0, 18.0]);
    }
}
