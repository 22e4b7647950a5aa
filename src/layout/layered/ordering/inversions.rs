//! Counts the crossings between two levels from the keys of the segments' ends, by merge sort.

use crate::support::sorting::Sorting;

/// Up to here, comparing all pairs is faster than merging.
const FEW: usize = 24;

/// Each segment is (upper key, lower key); segments that share an end do not cross. Leaves `segments` reordered.
pub fn count_crossings<Key: Ord + Copy>(segments: &mut [(Key, Key)]) -> u64 {
    if segments.len() > FEW {
        segments.order();
    }
    count_and_merge(segments, segments.len() > FEW)
}

fn count_and_merge<Key: Ord + Copy>(segments: &mut [(Key, Key)], leave_sorted: bool) -> u64 {
    let mut crossings = 0;
    if segments.len() <= FEW {
        for a in &*segments {
            crossings += segments.iter().filter(|b| (a.0 < b.0) & (a.1 > b.1)).count() as u64;
        }
    } else {
        let (left, right) = segments.split_at_mut(segments.len() / 2);
        crossings = count_and_merge(left, true) + count_and_merge(right, true);
        let mut passed = 0;
        for segment in &*right {
            passed += left[passed..].iter().take_while(|other| other.1 <= segment.1).count();
            crossings += (left.len() - passed) as u64;
        }
    }
    if leave_sorted {
        // The stable sort merges two sorted runs in linear time.
        segments.order_by_key(|segment| segment.1);
    }
    crossings
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    #[test]
    fn agrees_with_comparing_all_pairs() {
        let mut random = crate::support::random::stream(1, 0);
        for count in [0, 5, 24, 25, 200] {
            let mut segments: Vec<(u8, u8)> =
                (0..count).map(|_| (random.random_range(0..20), random.random_range(0..20))).collect();
            let crossed = |a: &(u8, u8)| segments.iter().filter(|b| a.0 < b.0 && a.1 > b.1).count() as u64;
            let expected: u64 = segments.iter().map(crossed).sum();
            assert_eq!(super::count_crossings(&mut segments), expected);
        }
    }
}
