//! The x at which an orthogonal edge passes each level, and by which it leaves each of its nodes.
//!
//! An edge need not stand on its dummies: it may take any x that keeps the order and the distances of the row, and its
//! ends slide along their nodes. Each step from a level to the next that gets one x saves two bends. The steps are
//! taken greedily, the shortest way first. The order of the rows stays, and with it the crossings.

use super::flanks::{Flanks, Reason};
use super::pins::{Fit, Pin};
use super::plan::{self, Plan};
use crate::layout::layered::dummies::{ChainId, RowId};
use crate::layout::layered::job::Job;
use crate::layout::layered::placement::Placed;
use crate::layout::lengths::{LEAST_STEP, LINE_GAP, SAME};
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::support::index::IndexVec;
use crate::support::sorting::Sorting;

#[derive(Default)]
pub struct Columns {
    /// For each stop of each chain. Stops between two levels have none.
    pub x: Vec<f64>,
    /// For each end that leaves by the left or right side of its node: how far below the centre.
    pub flanks: IndexVec<ChainId, PerSide<Option<f64>>>,
}

/// The way of an edge from the level in `row` to the next.
#[derive(Clone, Copy)]
struct Step {
    row: RowId,
    pins: PerSide<Pin>,
}

impl Step {
    /// How far it goes to the right.
    fn run(self, plan: &Plan) -> f64 {
        plan.pins.x(self.pins[DOWN]) - plan.pins.x(self.pins[UP])
    }
}

/// The upright piece at one end of a step.
struct Leg {
    /// The step's row, and the side on which its level piece lies.
    group: (RowId, Side),
    x: f64,
    pin: Pin,
    end: Side,
}

impl Columns {
    pub fn new(job: &Job, placed: &Placed) -> Self {
        let mut plan = Plan::new(job, placed);
        let mut flanks = Flanks::new(&plan);
        let mut steps = list_steps(&plan);
        join_inner(&mut plan, &steps);
        flanks.take(&mut plan, Reason::Shape);
        flanks.take(&mut plan, Reason::Crowding);
        clear_labels(&mut plan);
        straighten(&mut plan, &mut steps);
        flanks.take(&mut plan, Reason::Bend);
        straighten(&mut plan, &mut steps);
        remove_jogs(&mut plan, &steps);
        part_opposed(&mut plan, &steps);
        remove_jogs(&mut plan, &steps);
        let stops = plan.stops.iter().zip(placed.grid.stops.entries());
        let x = stops.map(|(pin, &vertex)| pin.map_or(placed.x[vertex], |pin| plan.pins.x(pin))).collect();
        Self { x, flanks: flanks.depths(&plan) }
    }
}

fn list_steps(plan: &Plan) -> Vec<Step> {
    let grid = &plan.placed.grid;
    let step = |chain: ChainId, places: PerSide<usize>| {
        let [upper, lower] = places.map(|place| plan.stops[grid.stops.start(chain) + place]);
        Some(Step { row: grid.vertices[grid.stops[chain][places[UP]]].row, pins: [upper?, lower?] })
    };
    let of_chain = |chain: ChainId| plan::steps(grid, chain).filter_map(move |places| step(chain, places));
    grid.threaded().flat_map(|(chain, _)| of_chain(chain)).collect()
}

/// Keeps straight what the placement made so between two dummies.
fn join_inner(plan: &mut Plan, steps: &[Step]) {
    for step in steps {
        if step.run(plan).abs() < SAME && step.pins.iter().all(|&pin| plan.pins.is_dummy(pin)) {
            plan.pins.join(step.pins, Fit::Roomy);
        }
    }
}

/// Parts the edges between which a label has too little room, if their nodes are wide enough.
fn clear_labels(plan: &mut Plan) {
    for (&pins, width) in &plan.labels {
        plan.pins.widen(pins, width + LINE_GAP);
    }
}

fn straighten(plan: &mut Plan, steps: &mut [Step]) {
    // Numbers that differ only by rounding must not decide the order.
    steps.order_by_cached_key(|step| (step.run(plan).abs() / SAME).round() as u64);
    for step in steps {
        plan.pins.join(step.pins, Fit::Roomy);
    }
}

/// Closes each step aside that is too short to look meant, or else widens it.
fn remove_jogs(plan: &mut Plan, steps: &[Step]) {
    for step in steps {
        if step.run(plan).abs() < LEAST_STEP - SAME && !plan.pins.join(step.pins, Fit::Tight) {
            part(plan, step.pins, LEAST_STEP);
        }
    }
}

/// Where one edge comes down at the x from which another sets out the opposite way, no order of the tracks may keep
/// them off one line. This moves the two apart.
fn part_opposed(plan: &mut Plan, steps: &[Step]) {
    let apart = LINE_GAP.midpoint(LEAST_STEP);
    let bent = steps.iter().filter(|step| step.run(plan).abs() > SAME);
    let leg = |step: Step, end: Side| Leg {
        group: (step.row, Side::of(step.run(plan) * end.sign())),
        x: plan.pins.x(step.pins[end]),
        pin: step.pins[end],
        end,
    };
    let mut legs: Vec<Leg> = bent.flat_map(|&step| BOTH.map(|end| leg(step, end))).collect();
    legs.order_by(|a, b| a.group.cmp(&b.group).then(a.x.total_cmp(&b.x)));
    let opposed = legs.windows(2).filter(|pair| pair[0].group == pair[1].group && pair[0].end != pair[1].end);
    let pairs: Vec<PerSide<Pin>> = opposed.map(|pair| [pair[0].pin, pair[1].pin]).collect();
    for pins in pairs {
        if (plan.pins.x(pins[0]) - plan.pins.x(pins[1])).abs() < LEAST_STEP {
            _ = part(plan, pins, apart) || part(plan, pins, LEAST_STEP);
        }
    }
}

/// Moves one of two pins until they are `distance` apart. Returns false if there is no room.
fn part(plan: &mut Plan, pins: PerSide<Pin>, distance: f64) -> bool {
    let x = pins.map(|pin| plan.pins.x(pin));
    let moves = [1.0, -1.0].into_iter().flat_map(|way| {
        let offset = way * distance.copysign(x[DOWN] - x[UP]);
        [(pins[DOWN], x[UP] + offset), (pins[UP], x[DOWN] - offset)]
    });
    [Fit::Roomy, Fit::Tight].into_iter().any(|fit| moves.clone().any(|(pin, x)| plan.pins.shift(pin, x, fit)))
}
