//! The least width, dummies included: OPT of Rüegg et al., "Minimum-width graph layering revisited" (2017), section
//! 3.2.1, and OPT2, in which edges may point up. The problem is NP-hard.
//!
//! Departure: the paper hands its model to a constraint solver. Here annealing gives a first layering, `LevelBound` a
//! lower bound, and a `Sweep` looks for ever narrower layerings until it proves that there is none.

use super::level_bound::LevelBound;
use super::windows::Windows;
use super::{Deadline, Outcome};
use crate::layout::layered::layering::dag::{Indexed, Levels};
use crate::layout::layered::layering::exhaustive::{LEAST_GAIN, Sweep, Verdict, is_searchable};
use crate::layout::layered::layering::longest_path::least_height;
use crate::layout::layered::layering::measure::{TOLERANCE, width};
use crate::layout::layered::layering::narrow;
use crate::layout::options::Options;

pub fn solve(dag: &Indexed, shortest: Levels, options: &Options, clock: &Deadline) -> Outcome {
    let fits_height = options.max_height.is_none_or(|most| least_height(dag) <= most);
    let start = fits_height.then(|| narrow::layer(dag, shortest, &Options { max_width: None, ..options.clone() }));
    let max_width = options.max_width.unwrap_or(f64::INFINITY);
    let mut best = start.filter(|levels| width(dag, levels) <= max_width + TOLERANCE);
    let floor = lower_bound(dag, options, clock);
    let mut sweep = is_searchable(dag).then(|| Sweep::new(dag, options.max_height, options.reverse_edges, u64::MAX));
    loop {
        let wanted = best.as_ref().map_or(max_width, |levels| width(dag, levels) - LEAST_GAIN);
        if wanted + TOLERANCE < floor {
            return Outcome { levels: best, open_bound: None };
        }
        options.progress.report(format_args!("exact-width: at least {floor:.2} wide, trying below {wanted:.2}"));
        match sweep.as_mut().map_or(Verdict::Open, |sweep| sweep.find(wanted, clock)) {
            Verdict::Found(levels) => best = Some(levels),
            Verdict::Impossible => return Outcome { levels: best, open_bound: None },
            Verdict::Open => return Outcome { levels: best, open_bound: Some(floor) },
        }
    }
}

/// The most that any one node forces on its own level or the two next to it.
fn lower_bound(dag: &Indexed, options: &Options, clock: &Deadline) -> f64 {
    let widest_node = dag.widths.iter().copied().fold(0.0, f64::max);
    let evenly = options.max_height.map_or(0.0, |most| dag.widths.iter().sum::<f64>() / most as f64);
    let mut floor = widest_node.max(evenly);
    if !options.reverse_edges && is_searchable(dag) {
        let (mut bound, open) = (LevelBound::new(dag), Windows::open(dag));
        for node in dag.nodes().take_while(|_| !clock.is_up()) {
            let Some(windows) = open.confined(dag, &[(node, 0..=0)]) else { continue };
            floor = (-1..=1).map(|level| bound.least_width(&windows, level, f64::INFINITY)).fold(floor, f64::max);
        }
    }
    floor
}
