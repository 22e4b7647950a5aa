//! The one cost of a placement: how far its edges slant and bend, how far its forks lean, and how wide it and its frames are.
//!
//! All weights are forces, in that of one plain edge. A distance costs its weight for each point, which makes things
//! exactly straight or central where they can be, and a little for its square, which shares out what cannot be avoided.

use super::fans;
use super::interior_point::{Distance, Objective, Variable};
use super::model::{AuxiliaryEdge, Model};
use super::placed::Positions;
use super::pulls::{FAINT, FIRM, HARDEST, STRAIGHT, TIGHT, WEAK};
use super::spines::Spines;
use crate::layout::layered::dummies::{Grid, Role, VertexId};
use crate::layout::layered::graph::Component;
use crate::layout::layered::job::Job;
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, UP};
use crate::layout::problem::EdgeStyle;
use crate::support::index::{Id, IndexVec};
use crate::support::sorting::Sorting;

/// In points: at this slant an edge pulls twice as hard. Less lets long edges bend short ones; more lets forks push
/// their children further apart. In a wide drawing it is half the width.
const DOUBLING: f64 = 300.0;
/// The share of that slant which the solver starts with as the slack of each separation. Others take it longer.
const FIRST_SLACK_SHARE: f64 = 0.25;
/// In points: a segment that slants by less was meant to be upright, and is made exactly so.
const ROUNDING: f64 = 0.05;

pub struct Terms<'a> {
    pub objective: Objective,
    grid: &'a Grid,
    /// All the vertices of one border share a variable.
    variables: IndexVec<VertexId, Variable>,
    /// For each cluster, the borders of what it holds, if its title may keep the frame further out.
    contents: IndexVec<Scope, Option<PerSide<Variable>>>,
    doubling: f64,
}

/// `None` if a step of the solver would take more than `budget`.
pub fn place(
    job: &Job,
    component: &Component,
    (grid, spines, model): (&Grid, &Spines, &Model),
    least_width: f64,
    max_width: Option<f64>,
    budget: usize,
) -> Option<Positions> {
    let mut terms = Terms::new(grid, model, least_width);
    terms.add_frames(job, component, model);
    terms.add_separations(model);
    terms.add_walls(max_width);
    terms.add_chains(job, model);
    model.further_edges.iter().for_each(|edge| terms.add_edge(edge));
    fans::add(job, grid, spines, model, &mut terms);
    let Terms { objective, variables, doubling, .. } = terms;
    let solution = objective.minimise(FIRST_SLACK_SHARE * doubling, budget)?;
    let mut x: Positions = variables.iter().map(|&variable| solution[variable]).collect();
    let mut upright: Vec<&AuxiliaryEdge> =
        model.segments.iter().filter(|segment| segment.slant(&x).abs() < ROUNDING).collect();
    upright.order_by_key(|segment| segment.to);
    upright.into_iter().for_each(|segment| x[segment.to] = x[segment.from] + segment.offset);
    Some(x)
}

impl<'a> Terms<'a> {
    fn new(grid: &'a Grid, model: &Model, least_width: f64) -> Self {
        let (mut variables, mut count) = (IndexVec::filled(Variable::default(), grid.vertices.len()), 0);
        for (vertex, &leader) in model.leaders(grid).entries() {
            variables[vertex] = if leader == vertex { Variable::new(count) } else { variables[leader] };
            count += usize::from(leader == vertex);
        }
        let objective = Objective::new(count);
        let contents = IndexVec::filled(None, model.frames.len());
        Self { objective, grid, variables, contents, doubling: DOUBLING.max(least_width / 2.0) }
    }

    /// Charges for a weighted sum of places, less `rest`.
    pub fn charge(&mut self, parts: &[(VertexId, f32)], rest: f64, weight: f64) {
        let mut own = [Default::default(); 4];
        own.iter_mut().zip(parts).for_each(|(own, &(vertex, factor))| *own = (self.variables[vertex], factor));
        self.objective.charge(Distance::new(&own[..parts.len()], rest), [weight.min(HARDEST); 2], 0.0);
    }

    fn add_edge(&mut self, edge: &AuxiliaryEdge) {
        let distance = Distance::between(self.variables[edge.from], self.variables[edge.to], edge.offset);
        let weight = edge.weight.min(HARDEST);
        self.objective.charge(distance, [weight; 2], if edge.is_elastic { weight / self.doubling } else { 0.0 });
    }

    fn add_chains(&mut self, job: &Job, model: &Model) {
        let (grid, mut segments) = (self.grid, &model.segments[..]);
        for (id, _) in grid.threaded() {
            match *segments.split_off(..grid.stops[id].len() - 1).unwrap_or_default() {
                [upper, lower] if grid.span(id) == 1 && job.style() != EdgeStyle::Orthogonal => {
                    self.add_labelled(upper, lower)
                }
                [first, .., last] if job.style() == EdgeStyle::Line => self.add_line(&grid.stops[id], [first, last]),
                ref own => own.iter().for_each(|segment| self.add_edge(segment)),
            }
        }
    }

    /// An edge between two levels pulls at its nodes directly, and its label keeps to the middle. Halfway down a fan
    /// there is only half the room that there is at its far ends, so that spreads the fan.
    fn add_labelled(&mut self, upper: AuxiliaryEdge, lower: AuxiliaryEdge) {
        let (grid, ends) = (self.grid, [upper.from, lower.to]);
        self.add_edge(&AuxiliaryEdge { to: lower.to, offset: upper.offset + lower.offset, ..upper });
        // Parallel edges bow, and only the middle between the outermost is straight.
        let is_parallel =
            |vertex: &VertexId| grid.stubs[UP][*vertex].first().is_some_and(|stub| grid.ends(stub.chain) == ends);
        let beyond = |vertex: &VertexId, side| grid.neighbour(*vertex, side).filter(is_parallel);
        if beyond(&upper.to, LEFT).is_none() {
            let last = std::iter::successors(Some(upper.to), |vertex| beyond(vertex, RIGHT)).last().unwrap_or(upper.to);
            let edges = (last.index() + 1 - upper.to.index()) as f64;
            let parts = [(upper.to, 0.5), (last, 0.5), (ends[UP], -0.5), (ends[DOWN], -0.5)];
            self.charge(&parts, (upper.offset - lower.offset) / 2.0, FIRM * edges * upper.weight.min(1.0));
        } else {
            self.objective
                .shorten(Distance::between(self.variables[upper.to.previous()], self.variables[upper.to], 0.0), FIRM);
        }
    }

    /// A straight line goes round nothing, so its dummies keep to it and the nodes beside them make way, even
    /// against a spine at either end.
    fn add_line(&mut self, stops: &[VertexId], [first, last]: PerSide<AuxiliaryEdge>) {
        self.add_edge(&AuxiliaryEdge { to: last.to, offset: first.offset + last.offset, ..first });
        let [top, bottom] = [first.from, last.to].map(|end| self.grid.line_of(end));
        for &stop in &stops[1..stops.len() - 1] {
            let share = (self.grid.line_of(stop) - top) as f32 / (bottom - top) as f32;
            let rest = f64::from(1.0 - share) * first.offset - f64::from(share) * last.offset;
            self.charge(&[(stop, 1.0), (first.from, share - 1.0), (last.to, -share)], rest, 2.0 * STRAIGHT);
        }
    }

    fn add_separations(&mut self, model: &Model) {
        let inner = |vertex: VertexId, side| match self.grid.vertices[vertex].role {
            Role::Border(cluster, own) if own == side => self.contents[cluster].map(|borders| borders[side]),
            _ => None,
        };
        for right in self.grid.rows.iter().flat_map(|row| row.ids().skip(1)) {
            let ends = [(right.previous(), LEFT), (right, RIGHT)];
            let [from, to] = ends.map(|(vertex, side)| inner(vertex, side).unwrap_or(self.variables[vertex]));
            self.objective.require(Distance::between(from, to, model.spacing[right.previous()]));
        }
        for apart in &model.separations {
            self.objective.require(Distance::between(
                self.variables[apart.left],
                self.variables[apart.right],
                apart.length,
            ));
        }
    }

    fn add_frames(&mut self, job: &Job, component: &Component, model: &Model) {
        for (cluster, borders) in model.frames.entries().skip(1) {
            let frame = borders.map(|border| self.variables[border]);
            self.objective.shorten(Distance::between(frame[LEFT], frame[RIGHT], 0.0), TIGHT / 2.0);
            let is_centred = component.cluster(job, cluster).title.is_some()
                && !job.direction().is_sideways()
                && !model.has_title_aside[cluster];
            let content = if is_centred { BOTH.map(|_| self.objective.add_variable()) } else { frame };
            self.objective.shorten(Distance::between(content[LEFT], content[RIGHT], 0.0), TIGHT / 2.0);
            if is_centred {
                self.objective.require(Distance::between(frame[LEFT], content[LEFT], 0.0));
                self.objective.require(Distance::between(content[RIGHT], frame[RIGHT], 0.0));
                let parts = [(frame[LEFT], 0.5), (frame[RIGHT], 0.5), (content[LEFT], -0.5), (content[RIGHT], -0.5)];
                self.objective.charge(Distance::new(&parts, 0.0), [FIRM; 2], 0.0);
                self.contents[cluster] = Some(content);
            }
        }
        for [upper, lower] in stacked_clusters(component) {
            let ([a, b], [c, d]) = (model.frames[upper], model.frames[lower]);
            self.charge(&[(a, 0.5), (b, 0.5), (c, -0.5), (d, -0.5)], 0.0, WEAK);
        }
    }

    fn add_walls(&mut self, max_width: Option<f64>) {
        let (grid, [left, right]) = (self.grid, BOTH.map(|_| self.objective.add_variable()));
        for [first, last] in grid.rows.iter().filter_map(|row| row.ends()) {
            self.objective.require(Distance::between(left, self.variables[first], grid.vertices[first].span(LEFT)));
            self.objective.require(Distance::between(self.variables[last], right, grid.vertices[last].span(RIGHT)));
        }
        self.objective.shorten(Distance::between(left, right, 0.0), FAINT);
        if let Some(width) = max_width {
            self.objective.charge(Distance::between(left, right, width), [HARDEST, 0.0], 0.0);
        }
        // The drawing as a whole could lie anywhere.
        self.objective.charge(Distance::new(&[(left, 1.0), (right, 1.0)], 0.0), [1.0; 2], 0.0);
    }
}

/// The pairs of sibling clusters that an edge leads down between, and that share no level.
fn stacked_clusters(component: &Component) -> Vec<PerSide<Scope>> {
    let graph = &component.graph;
    if graph.nesting.is_flat() {
        return Vec::new();
    }
    let spans = graph.cluster_spans(&component.order.levels);
    let pairs = graph.links.iter().filter_map(|link| {
        let homes = link.ends.map(|end| graph.nodes[end].cluster);
        let common = graph.nesting.common(homes[UP], homes[DOWN]);
        let [upper, lower] =
            homes.map(|home| graph.nesting.outwards(home).take_while(|&cluster| cluster != common).last());
        Some([upper?, lower?]).filter(|&[upper, lower]| spans[upper][DOWN] < spans[lower][UP])
    });
    let mut pairs: Vec<PerSide<Scope>> = pairs.collect();
    pairs.order();
    pairs.dedup();
    pairs
}
