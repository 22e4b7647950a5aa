//! A spring-electrical drawing, for networks that have more bodies near each other than the plane has room for.
//!
//! Stress folds a large tree on to itself and blurs communities. Here links pull and all bodies repel, after Hu,
//! "Efficient and high quality force-directed graph drawing" (2005). Departures: the powers differ. In place of many
//! levels, the core starts from stress and is moved by a linear solve, and a branch moves as a whole, along the sum of
//! the forces on it. Links carry charges too, which keeps bodies from crossing them. A round takes O(n log n).

use rand::Rng;

use super::branches::Branches;
use super::distances::Distances;
use super::repulsion;
use crate::geometry::Point;
use crate::layout::options::Options;
use crate::layout::problem::{Overlap, Spacing};
use crate::layout::unlayered::boxes::{self, Boxes};
use crate::layout::unlayered::laplacian::{self, Spring};
use crate::layout::unlayered::network::{self, LinkId, Places};
use crate::support::index::IndexVec;
use crate::support::random::stream;

/// Up to here a network is crowded only by being dense, and stress keeps its symmetries better.
pub const FEW_BODIES: usize = 30;
/// At normal effort, and the fewest and most at any.
const ROUNDS: usize = 24;
const ROUND_RANGE: [usize; 2] = [12, 120];
const SOLVER_STEPS: usize = 25;
/// The share of the way to balance that the first and the last round go.
const STEPS: [f64; 2] = [0.5, 0.15];
/// A link changes by at most this share of its length in a round.
const MOST_CHANGE: f64 = 0.5;
/// A link pulls with this times a power of its length. In a branch that is the third, which keeps links even. In the
/// core it falls to the first as bodies get more links, which lets communities stand apart.
const STIFFNESS: f64 = 5.0;
/// A link counts as at least this long when its stiffness is worked out, or a slight force would throw its ends far apart.
const SHORTEST: f64 = 0.4;
/// The charges on all links together, for each body. More gives fewer crossings, and takes longer.
const LINK_CHARGES: f64 = 2.0;

/// The places have no unit.
pub fn unfold(distances: &Distances, spacing: &Spacing, options: &Options) -> Places {
    let network = distances.network;
    let mean = distances.mean_length();
    let model = Model {
        distances,
        branches: Branches::of(network),
        scales: distances.lengths.iter().map(|length| length / mean).collect(),
    };
    let mut places = network.per_body(Point::default());
    if model.branches.core.len() > 1 {
        let core = network.induced(&model.branches.core);
        let start = super::embed(&core.network, spacing, options);
        // Stress may leave twins on one spot, where they would not repel.
        let mut random = stream(options.seed, 1);
        let mut jitter = || Point::new(random.random(), random.random()) * 0.1;
        core.members.iter().zip(&start).for_each(|(&body, &at)| places[body] = at * (1.0 / mean) + jitter());
    }
    model.branches.fan_out(&mut places);
    let rounds = options.effort.scale(ROUNDS).clamp(ROUND_RANGE[0], ROUND_RANGE[1]);
    for round in (0..rounds).take_while(|_| !options.progress.is_cancelled()) {
        model.step(&mut places, STEPS[0] + (STEPS[1] - STEPS[0]) * round as f64 / rounds as f64);
    }
    places
}

struct Model<'a> {
    distances: &'a Distances<'a>,
    branches: Branches,
    /// The length that each link should have, against the mean.
    scales: IndexVec<LinkId, f64>,
}

impl Model<'_> {
    fn step(&self, places: &mut Places, share: f64) {
        let mut forces = self.repulsion(places);
        for branch in &self.branches.inwards {
            forces[branch.parent] = forces[branch.parent] + forces[branch.body];
        }
        let before = places.clone();
        self.move_core(places, &forces, share);
        for branch in self.branches.inwards.iter().rev() {
            let (offset, force) = (before[branch.body] - before[branch.parent], forces[branch.body]);
            let balanced = force.unit() * (self.scales[branch.link] * (force.length() / STIFFNESS).cbrt());
            let change = (balanced - offset) * share;
            let change = change.unit() * change.length().min(MOST_CHANGE * offset.length());
            places[branch.body] = places[branch.parent] + offset + change;
        }
    }

    /// The force on a link's charge is shared by its ends.
    fn repulsion(&self, places: &Places) -> Places {
        let links = &self.distances.network.links;
        let lengths = || links.iter().map(|link| places[link.ends[0]].distance(places[link.ends[1]]));
        let density = LINK_CHARGES * places.len() as f64 / (lengths().sum::<f64>() + 1e-9);
        let on_links = links.iter().zip(lengths()).flat_map(|(link, length)| {
            let count = (length * density) as usize;
            (1..=count).map(move |charge| (link.ends, charge as f64 / (count + 1) as f64))
        });
        let on_links: Vec<_> = on_links.collect();
        let at = on_links.iter().map(|&([a, b], share)| places[a].lerp(places[b], share));
        let mut found = repulsion::forces(&places.iter().copied().chain(at).collect::<Vec<_>>());
        let of_links = found.split_off(places.len());
        let mut forces = Places::from(found);
        for (([a, b], share), force) in on_links.into_iter().zip(of_links) {
            forces[a] = forces[a] + force * (1.0 - share);
            forces[b] = forces[b] + force * share;
        }
        forces
    }

    /// `loads` are the forces on each body with all that hangs from it.
    fn move_core(&self, places: &mut Places, loads: &Places, share: f64) {
        let (network, core) = (self.distances.network, &self.branches.core);
        if core.len() == 1 {
            return;
        }
        let mut is_core = network.per_body(false);
        core.iter().for_each(|&body| is_core[body] = true);
        // Groups act as one charge, so the forces do not quite cancel.
        let drift = network::middle(&core.iter().map(|&body| loads[body]).collect());
        let mut forces: Places = loads.iter().map(|&load| load - drift).collect();
        let mut springs = Vec::new();
        let links = network.links.entries().filter(|(_, link)| link.ends.iter().all(|&end| is_core[end]));
        let degree = 2.0 * (network.links.len() - self.branches.inwards.len()) as f64 / core.len() as f64;
        let power = (5.0 - degree).max(1.0);
        for (id, link) in links {
            let [a, b] = link.ends;
            let stretch = (places[a].distance(places[b]) / self.scales[id]).max(SHORTEST);
            let secant = STIFFNESS * stretch.powf(power - 1.0) / self.scales[id];
            let pull = (places[b] - places[a]) * secant;
            forces[a] = forces[a] + pull;
            forces[b] = forces[b] - pull;
            springs.push(Spring { ends: link.ends, stiffness: secant * power.sqrt() });
        }
        let moves = laplacian::solve(&springs, forces, |_| false, SOLVER_STEPS);
        let change = |spring: &Spring| moves[spring.ends[0]].distance(moves[spring.ends[1]]);
        let length = |spring: &Spring| places[spring.ends[0]].distance(places[spring.ends[1]]);
        let most = MOST_CHANGE * springs.iter().map(length).sum::<f64>() / springs.iter().map(change).sum::<f64>();
        core.iter().for_each(|&body| places[body] = places[body] + moves[body] * (share * most.min(1.0)));
    }
}

/// Gives the median link its length, and then enlarges until half of the bodies are clear of their neighbours.
pub fn scale_to_bodies(distances: &Distances, places: &mut Places, spacing: &Spacing) {
    let network = distances.network;
    let lengths = network.links.iter().map(|link| places[link.ends[0]].distance(places[link.ends[1]]));
    let mut factor = network::median(distances.lengths.iter().zip(lengths).map(|(wanted, length)| wanted / length));
    if spacing.overlap != Overlap::Keep {
        let boxes = Boxes::new(&network.bodies, spacing);
        let mut needs = network.per_body(0.0f64);
        for pair in boxes::neighbours(places) {
            pair.iter().for_each(|&body| needs[body] = needs[body].max(boxes.shortfall(places, pair)));
        }
        factor = factor.max(network::median(needs.iter().copied()));
    }
    network::enlarge(places, factor);
}
