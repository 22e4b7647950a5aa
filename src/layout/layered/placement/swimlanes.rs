//! The steps of a swimlane stand in one line, whether or not edges join them.

use super::model::{AuxiliaryEdge, Model, Separation};
use super::pulls::ASKED;
use crate::layout::layered::dummies::{Grid, VertexId};
use crate::layout::layered::graph::Component;
use crate::layout::layered::graph::levels::Node;
use crate::layout::layered::job::Job;
use crate::layout::model::nesting::Scope;
use crate::support::sorting::Sorting;

/// Joins each node that has its level of a lane to itself with the next such node, under the middle of the title.
pub fn align(job: &Job, component: &Component, grid: &Grid, model: &mut Model) {
    let graph = &component.graph;
    if !graph.has_lanes {
        return;
    }
    let step = |(node, &vertex): (&Node, &VertexId)| Some((graph.nesting.outwards(node.cluster).last()?, vertex));
    let mut steps: Vec<(Scope, VertexId)> = graph.nodes.iter().zip(&grid.node_vertices).filter_map(step).collect();
    steps.order();
    let rows = steps.chunk_by(|a, b| a.0 == b.0 && grid.vertices[a.1].row == grid.vertices[b.1].row);
    let alone: Vec<(Scope, VertexId)> = rows.filter(|row| row.len() == 1).map(|row| row[0]).collect();
    for pair in alone.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        model.further_edges.push(AuxiliaryEdge {
            from: pair[0].1,
            to: pair[1].1,
            offset: 0.0,
            weight: ASKED,
            is_elastic: false,
        });
    }
    for (lane, vertex) in alone.into_iter().filter(|_| !job.direction().is_sideways()) {
        let Some(title) = component.cluster(job, lane).title else { continue };
        model.has_title_aside[lane] = true;
        let ([left, right], length) = (model.frames[lane], title.size.width / 2.0);
        model
            .separations
            .extend([Separation { left, right: vertex, length }, Separation { left: vertex, right, length }]);
    }
}
