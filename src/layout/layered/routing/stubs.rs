//! The edges that leave each vertex upwards and downwards, from left to right.

use crate::layout::edges::ports::{self, DOWNWARDS, UPWARDS};
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::grid::Grid;
use crate::layout::layered::job::Job;
use crate::layout::layered::placement::Placed;
use crate::support::lists::Lists;

/// The edges of a node that are looked at to pick a side; all of them would be quadratic on a hub.
const MOST_COMPARED: usize = 64;

#[derive(Clone, Copy)]
pub struct Stub {
    pub chain: u32,
    /// The vertex that it leads to.
    pub next: u32,
    port: u32,
}

pub struct Stubs {
    pub around: [Lists<Stub>; 2],
    /// For each chain, the place of its first stub among those of the upper end, and of its last at the lower end.
    pub places: Vec<[u32; 2]>,
}

impl Stubs {
    pub fn new(job: &Job, grid: &Grid) -> Self {
        let mut places = vec![[0; 2]; grid.chains.len()];
        let around = [UP, DOWN].map(|side| {
            let end = 1 - side;
            let stubs = grid.chains.iter().enumerate().flat_map(|(number, chain)| {
                let port = ports::rank(job.problem, chain.ends(job)[end], [UPWARDS, DOWNWARDS][side]);
                let stub =
                    move |pair: &[u32]| (pair[end] as usize, Stub { chain: number as u32, next: pair[side], port });
                grid.stops(chain).windows(2).map(stub)
            });
            let mut lists = Lists::new(grid.vertices.len(), stubs);
            for &vertex in &grid.node_vertices {
                let stubs = lists.list_mut(vertex as usize);
                stubs.sort_unstable_by_key(|stub| (stub.port, stub.next, stub.chain));
                stubs.iter().enumerate().for_each(|(place, stub)| places[stub.chain as usize][end] = place as u32);
            }
            lists
        });
        Self { around, places }
    }

    /// The side, -1 or 1, by which one end of a chain goes round its node if it has the choice.
    pub fn lean(&self, job: &Job, placed: &Placed, number: usize, end: usize, lane: Option<f64>) -> f64 {
        let chain = &placed.grid.chains[number];
        let (stops, ends) = (placed.grid.stops(chain), chain.ends(job));
        let pairs = placed.grid.end_pairs(chain);
        let [own, next] = pairs[end].map(|vertex| placed.x[vertex]);
        let turns = |end: usize| {
            ends[end].port.compass.is_some()
                && ports::detour_side(job.problem, ends[end], [DOWNWARDS, UPWARDS][end]) == Some(0.0)
        };
        let leftwards = if stops.len() <= 3 && lane.is_none() && turns(UP) && turns(DOWN) {
            // One side for both ends: the one with fewer other edges to cross.
            let balance = |end: usize| {
                let [node, next] = pairs[end];
                let stubs = self.around[1 - end][node].iter().take(MOST_COMPARED);
                stubs.map(|stub| (stub.next as usize).cmp(&next) as i32).sum::<i32>()
            };
            balance(UP) + balance(DOWN) > 0
        } else {
            lane.unwrap_or(next) < own
        };
        if leftwards { -1.0 } else { 1.0 }
    }
}
