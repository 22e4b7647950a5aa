//! The edge-length representation of Utech et al. (1998), section 2.1, with its crossover and mutations.
//!
//! A node has a drop, which says how far it lies below the highest level that its predecessors allow, and a position;
//! every dummy has a position too.
//!
//! Departure: in the paper a dummy's position is drawn at random and never mutated. Here a new dummy lies on the line
//! between the ends of its edge, and both mutations take dummies along.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::{Evolved, Input};
use crate::layout::layered::layering::{self, DagNode, Indexed, Levels, PerNode, close_gaps};
use crate::layout::layered::ordering::inversions::count_crossings;
use crate::support::random::Random;
use crate::support::sorting::Sorting;

/// The most nodes that one Shake moves.
const MOST_SHAKEN: usize = 3;
/// The most that it adds to or takes from a position, which lies between 0 and 1.
const SHAKE_REACH: f32 = 0.5;
/// Sweeps, down and up in turn, that order a founder.
const FOUNDING_SWEEPS: usize = 4;

/// Less is fitter.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fitness {
    pub crossings: u64,
    dummies: usize,
}

#[derive(Clone, Default)]
pub struct Genome {
    /// Of each node of the DAG: the paper's edge length, less one.
    drops: PerNode<usize>,
    /// What the drops come to.
    levels: Levels,
    /// Of each vertex: the real nodes, then the dummies of each link from the top.
    positions: Vec<f32>,
    /// The first dummy of each link, and the end of the last.
    starts: Vec<usize>,
    pub fitness: Fitness,
}

impl Genome {
    fn dummies(&self, link: usize) -> std::ops::Range<usize> {
        self.starts[link]..self.starts[link + 1]
    }

    /// Orders the vertices of a level; the vertex's number breaks ties.
    fn key(&self, vertex: usize) -> u64 {
        u64::from((self.positions[vertex] * (1 << 23) as f32) as u32) << 29 | vertex as u64
    }
}

/// The piece of a link between two adjacent levels.
struct Segment {
    /// Of the upper vertex.
    level: usize,
    upper: usize,
    lower: usize,
}

/// What all genomes of one graph share.
pub struct Species<'a> {
    input: &'a Input<'a>,
    dag: Indexed<'a>,
    levels_fixed: bool,
    /// Of each real node.
    links_at: Vec<Vec<usize>>,
}

impl<'a> Species<'a> {
    pub fn new(input: &'a Input<'a>, levels_fixed: bool) -> Self {
        let mut links_at = vec![Vec::new(); input.set_of.len()];
        for (link, &(first, second)) in input.links.iter().enumerate() {
            links_at[first].push(link);
            links_at[second].push(link);
        }
        Self { input, dag: Indexed::new(input.dag), levels_fixed, links_at }
    }

    /// The work that a child takes.
    pub fn cost(&self, genome: &Genome) -> u64 {
        (genome.positions.len() + self.input.links.len() + self.dag.len()) as u64
    }

    pub fn founder(&self, is_ordered: bool, random: &mut Random) -> Genome {
        let levels = self.input.levels;
        let drops = self.dag.nodes().map(|node| levels[node] - self.highest(node, levels)).collect();
        let positions = self.input.set_of.iter().map(|_| random.random()).collect();
        let mut genome = self.assemble(drops, positions, |_| []);
        if is_ordered {
            self.order_by_barycenters(&mut genome);
        }
        self.rate(&mut genome);
        genome
    }

    fn highest(&self, node: DagNode, levels: &Levels) -> usize {
        self.dag.incoming(node).map(|arc| levels[arc.tail] + arc.min_length).max().unwrap_or(0)
    }

    /// Derives levels and dummies. A dummy takes its position from the first of the link's `donors` that has it.
    fn assemble<'g, const N: usize>(
        &self,
        drops: PerNode<usize>,
        positions: Vec<f32>,
        donors: impl Fn(usize) -> [&'g Genome; N],
    ) -> Genome {
        let mut levels = self.input.levels.clone();
        if !self.levels_fixed {
            for &node in &self.dag.order {
                levels[node] = self.highest(node, &levels) + drops[node];
            }
            levels = close_gaps(&self.dag, &levels);
        }
        let mut starts = Vec::with_capacity(self.input.links.len() + 1);
        starts.push(positions.len());
        let mut genome = Genome { drops, levels, positions, starts, ..Genome::default() };
        for link in 0..self.input.links.len() {
            let (upper, lower) = self.ends(&genome, link);
            let count = (self.level(&genome, lower) - self.level(&genome, upper)).saturating_sub(1);
            for index in 0..count {
                let inherited =
                    donors(link).iter().find_map(|donor| donor.positions[donor.dummies(link)].get(index).copied());
                let position = inherited
                    .unwrap_or_else(|| between(genome.positions[upper], genome.positions[lower], index, count));
                genome.positions.push(position);
            }
            genome.starts.push(genome.positions.len());
        }
        genome
    }

    fn level(&self, genome: &Genome, node: usize) -> usize {
        genome.levels[self.input.set_of[node]]
    }

    /// The upper end first.
    fn ends(&self, genome: &Genome, link: usize) -> (usize, usize) {
        let (first, second) = self.input.links[link];
        if self.level(genome, first) <= self.level(genome, second) { (first, second) } else { (second, first) }
    }

    fn segments(&self, genome: &Genome) -> impl Iterator<Item = Segment> {
        (0..self.input.links.len()).flat_map(move |link| {
            let ((upper, lower), dummies) = (self.ends(genome, link), genome.dummies(link));
            let (top, bottom) = (self.level(genome, upper), self.level(genome, lower));
            (top..bottom).map(move |level| {
                let next = dummies.start + level - top;
                let upper = if level == top { upper } else { next - 1 };
                Segment { level, upper, lower: if level + 1 == bottom { lower } else { next } }
            })
        })
    }

    pub fn rate(&self, genome: &mut Genome) {
        let mut ends = vec![0; genome.levels.iter().max().map_or(1, |&last| last + 2)];
        self.segments(genome).for_each(|Segment { level, .. }| ends[level + 1] += 1);
        (1..ends.len()).for_each(|level| ends[level] += ends[level - 1]);
        let mut keys = vec![(0, 0); ends[ends.len() - 1]];
        self.segments(genome).for_each(|Segment { level, upper, lower }| {
            keys[ends[level]] = (genome.key(upper), genome.key(lower));
            ends[level] += 1;
        });
        let mut start = 0;
        let crossings =
            ends.iter().map(|&end| count_crossings(&mut keys[std::mem::replace(&mut start, end)..end])).sum();
        genome.fitness = Fitness { crossings, dummies: genome.positions.len() };
    }

    /// Two-point crossover: a stretch of the nodes comes from the father.
    pub fn crossover(&self, mother: &Genome, father: &Genome, random: &mut Random) -> Genome {
        let count = self.input.set_of.len();
        let cuts = [(); 2].map(|()| random.random_range(0..=count));
        let paternal = cuts[0].min(cuts[1])..cuts[0].max(cuts[1]);
        let (mut drops, mut positions) = (mother.drops.clone(), Vec::with_capacity(mother.positions.len()));
        positions.extend_from_slice(&mother.positions[..count]);
        for node in paternal.clone() {
            let set = self.input.set_of[node];
            (drops[set], positions[node]) = (father.drops[set], father.positions[node]);
        }
        let donors = |link: usize| {
            if paternal.contains(&(self.input.links[link].0)) { [father, mother] } else { [mother, father] }
        };
        self.assemble(drops, positions, donors)
    }

    /// Shake: changes the drops and positions of a few nodes a little.
    pub fn shake(&self, genome: &mut Genome, random: &mut Random) {
        let count = self.input.set_of.len();
        let shaken: Vec<usize> =
            (0..random.random_range(1..=MOST_SHAKEN)).map(|_| random.random_range(0..count)).collect();
        let (mut drops, mut positions) = (genome.drops.clone(), genome.positions[..count].to_vec());
        for &node in &shaken {
            let drop = &mut drops[self.input.set_of[node]];
            *drop = drop.saturating_add_signed(random.random_range(-1..=1) as isize);
            positions[node] = (positions[node] + random.random_range(-SHAKE_REACH..SHAKE_REACH)).rem_euclid(1.0);
        }
        *genome = self.assemble(drops, positions, |_| [&*genome]);
        for &link in shaken.iter().flat_map(|&node| &self.links_at[node]) {
            let ((upper, lower), dummies) = (self.ends(genome, link), genome.dummies(link));
            let (from, to) = match random.random_range(0..3) {
                0 => continue,
                1 => (genome.positions[upper], genome.positions[lower]),
                _ => [random.random(); 2].into(),
            };
            for (index, dummy) in dummies.clone().enumerate() {
                genome.positions[dummy] = between(from, to, index, dummies.len());
            }
        }
    }

    /// BC-Walk: follows a random path down or up, and puts each node at the barycenter of its neighbours behind it.
    pub fn barycenter_walk(&self, genome: &mut Genome, random: &mut Random) {
        let downwards: bool = random.random();
        let mut node = random.random_range(0..self.input.set_of.len());
        let mut ahead = Vec::new();
        loop {
            let (mut sum, mut behind) = (0.0, 0);
            for &link in &self.links_at[node] {
                let ((upper, lower), mut dummies) = (self.ends(genome, link), genome.dummies(link));
                let (other, nearest) =
                    if node == upper { (lower, dummies.next()) } else { (upper, dummies.next_back()) };
                if self.level(genome, upper) == self.level(genome, lower) {
                    continue;
                } else if (node == upper) == downwards {
                    ahead.push((link, other));
                } else {
                    (sum, behind) = (sum + genome.positions[nearest.unwrap_or(other)], behind + 1);
                }
            }
            if behind > 0 {
                genome.positions[node] = sum / behind as f32;
            }
            let Some(&(link, next)) = ahead.choose(random) else { return };
            let (position, dummies) = (genome.positions[node], genome.dummies(link));
            genome.positions[dummies].fill(position);
            ahead.clear();
            node = next;
        }
    }

    fn order_by_barycenters(&self, genome: &mut Genome) {
        let height = layering::height(&genome.levels);
        let (mut rows, mut gaps) = (vec![Vec::new(); height], vec![Vec::new(); height]);
        (0..self.input.set_of.len()).for_each(|node| rows[self.level(genome, node)].push(node));
        for Segment { level, upper, lower } in self.segments(genome) {
            gaps[level].push((upper, lower));
            rows[level].extend((upper >= self.input.set_of.len()).then_some(upper));
        }
        let mut pulls = vec![(0.0, 0.0); genome.positions.len()];
        for (sweep, step) in (0..FOUNDING_SWEEPS).flat_map(|sweep| (1..height).map(move |step| (sweep, step))) {
            let downwards = sweep % 2 == 0;
            let (level, gap) = if downwards { (step, step - 1) } else { (height - 1 - step, height - 1 - step) };
            for &(upper, lower) in &gaps[gap] {
                let (moved, fixed) = if downwards { (lower, upper) } else { (upper, lower) };
                pulls[moved] = (pulls[moved].0 + genome.positions[fixed], pulls[moved].1 + 1.0);
            }
            let row = &mut rows[level];
            for &vertex in row.iter() {
                if let (sum, count @ 1.0..) = std::mem::take(&mut pulls[vertex]) {
                    genome.positions[vertex] = sum / count;
                }
            }
            row.order_by(|&a, &b| genome.positions[a].total_cmp(&genome.positions[b]));
            row.iter()
                .enumerate()
                .for_each(|(index, &vertex)| genome.positions[vertex] = between(0.0, 1.0, index, row.len()));
        }
    }

    pub fn express(&self, genome: &Genome) -> Evolved {
        let keys = |vertices: std::ops::Range<usize>| {
            vertices.map(|vertex| genome.key(vertex) as f64 / (1u64 << 52) as f64).collect()
        };
        Evolved {
            levels: genome.levels.clone(),
            node_keys: keys(0..self.input.set_of.len()),
            passing_keys: (0..self.input.links.len()).map(|link| keys(genome.dummies(link))).collect(),
        }
    }
}

/// The place of one of `count` points spread evenly between two others.
fn between(from: f32, to: f32, index: usize, count: usize) -> f32 {
    from + (to - from) * (index + 1) as f32 / (count + 1) as f32
}
