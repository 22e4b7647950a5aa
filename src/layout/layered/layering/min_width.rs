//! MinWidth: fills levels from the bottom, the node with the most outgoing edges first, and starts a new level when
//! this one or the next looks too wide. The narrowest of eight settings wins.
//!
//! Nikolov, Tarassov and Branke (2005), in the size-aware form of Rüegg et al., "Minimum-width graph layering
//! revisited" (2017), section 3.4.1. Each setting takes O((nodes + arcs) log nodes).

use super::dag::{Indexed, Levels, PerNode};
use super::measure::{TOLERANCE, narrowest};
use super::schedule::Schedule;

/// The paper's `ubw`, in nodes of mean width.
const WIDTH_BOUNDS: [f64; 4] = [1.0, 2.0, 3.0, 4.0];
/// The paper's `ubc`: how much wider the levels above may look.
const UPWARD_FACTORS: [f64; 2] = [1.0, 2.0];

/// `refine` is applied to each of the eight layerings before they are compared.
pub(super) fn layer(dag: &Indexed, max_height: Option<usize>, refine: impl Fn(Levels) -> Levels) -> Levels {
    let out_degrees: PerNode<usize> = dag.nodes().map(|node| dag.out_degree(node)).collect();
    let mean_width = dag.mean_width();
    let settings = WIDTH_BOUNDS.iter().flat_map(|bound| UPWARD_FACTORS.map(|factor| (bound * mean_width, factor)));
    narrowest(dag, max_height, settings.map(|(bound, factor)| refine(fill(dag, &out_degrees, bound, factor))))
}

fn fill(dag: &Indexed, out_degrees: &PerNode<usize>, bound: f64, upward_factor: f64) -> Levels {
    let mut schedule = Schedule::new(dag, out_degrees);
    let (mut current, mut above) = (0.0, 0.0);
    while !schedule.is_done() {
        let is_full = schedule.candidate().is_none_or(|node| {
            schedule.place_candidate();
            let growth = dag.widths[node] - dag.width_out(node);
            current += growth;
            above += dag.width_in(node);
            (current + TOLERANCE >= bound && growth > TOLERANCE) || above + TOLERANCE >= bound * upward_factor
        });
        if is_full {
            schedule.go_up();
            current = std::mem::take(&mut above);
        }
    }
    schedule.into_levels()
}
