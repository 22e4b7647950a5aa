//! The steps of a layered drawing. Fitting a frame runs the later ones several times.

use super::graph;
use super::job::Job;
use super::layering::{Levels, Searches};
use super::ordering::{self, Evolution};
use super::placement::lines::Lines;
use super::placement::{self, Placed};
use super::ranking::{self, Ranking};
use super::routing::{self, Tracks};
use super::{contracts, dummies, report};
use crate::geometry::Size;
use crate::layout::edges::{self, sketch::Sketch};
use crate::layout::model::report::Report;
use crate::layout::solution::{Error, Layout};
use crate::support::threads::map_all;

/// A graph whose nodes have their levels.
pub struct Layered {
    pub ranking: Ranking,
    /// For each node of the ranking's DAG.
    pub levels: Levels,
    report: Report,
}

/// A graph whose nodes have their places.
pub struct Arrangement {
    components: Vec<Placed>,
    pub lines: Lines,
    tracks: Vec<Tracks>,
    report: Report,
}

pub fn assign_levels(job: &Job, searches: &Searches) -> Result<Layered, Error> {
    let mut report = Report::new(job.options);
    job.options.progress.go_on()?;
    let (ranking, levels) = ranking::assign(job, searches, &mut report)?;
    debug_assert!(contracts::levels_keep_to_arcs(job, &ranking, &levels));
    Ok(Layered { ranking, levels, report })
}

/// `levels` are those of `layered`, or others that keep to its ranking.
pub fn arrange(job: &Job, layered: &Layered, levels: &Levels) -> Result<Arrangement, Error> {
    let (mut report, threads) = (layered.report.clone(), job.is_worth_threads());
    job.options.progress.go_on()?;
    let ordered = report.step("ordering", |report| {
        let evolution = Evolution::run(job, &layered.ranking, levels, report);
        let levels = layered.ranking.node_levels(evolution.as_ref().map_or(levels, Evolution::levels));
        let mut ordered = graph::split(job, &levels)?;
        map_all(ordered.iter_mut().collect(), threads, |one| ordering::arrange(job, one, evolution.as_ref()));
        debug_assert!(contracts::components_hold_everything(job, &ordered));
        debug_assert!(ordered.iter().all(|one| contracts::clusters_are_whole(&one.graph, &one.order)));
        report::measure(job, &ordered, &levels, &mut report.stats);
        Ok(ordered)
    })?;
    job.options.progress.go_on()?;
    let (components, tracks, lines) = report.step("placement", |report| {
        let mut components =
            map_all(ordered, threads, |component| placement::place(job, dummies::insert(job, &component), component));
        debug_assert!(components.iter().all(|placed| contracts::chains_pass_every_row(&placed.grid)));
        report.stats.crossings +=
            components.iter().map(|placed| report::flat_crossings(job, &placed.grid)).sum::<u64>();
        placement::put_side_by_side(job, &mut components);
        let tracks = Tracks::of_all(job, &components);
        let lines = stack(job, &components, &tracks);
        debug_assert!(contracts::levels_are_apart(&lines));
        (components, tracks, lines)
    });
    Ok(Arrangement { components, lines, tracks, report })
}

impl Arrangement {
    pub fn complete(&self, job: &Job) -> Layout {
        self.finish(job, || self.route(job))
    }

    pub fn route(&self, job: &Job) -> Sketch {
        routing::route(job, &self.components, &self.tracks, &self.lines)
    }

    /// The time to make the `sketch` counts as routing.
    pub fn finish(&self, job: &Job, sketch: impl FnOnce() -> Sketch) -> Layout {
        let mut report = self.report.clone();
        let layout = report.step("routing", |_| {
            let sketch = sketch();
            debug_assert!(contracts::every_edge_has_a_curve(job, &sketch));
            let mut layout = edges::finish(job.problem, sketch);
            layout.crop(job.problem);
            for component in self.components.iter().map(|placed| &placed.component) {
                for (node, level) in component.nodes.iter().zip(&component.order.levels) {
                    layout.nodes[node.index()].level = Some(component.top + level);
                }
                #[cfg(test)]
                super::passes::note(job, component, &mut layout.edges);
            }
            layout
        });
        report.attach_to(layout)
    }

    /// No placement of the same order is narrower.
    pub fn least_width(&self) -> f64 {
        self.components.iter().map(|placed| placed.least_width).fold(0.0, f64::max)
    }

    /// Sets the lines anew, for a job with other heights.
    pub fn restack(&mut self, job: &Job) {
        self.lines = stack(job, &self.components, &self.tracks);
    }

    pub fn stretch(&mut self, job: &Job, factors: Size) {
        self.components.iter_mut().for_each(|placed| placed.transform(|x| x * factors.width));
        self.lines.lines.iter_mut().for_each(|line| line.y *= factors.height);
        self.tracks = Tracks::of_all(job, &self.components);
    }
}

fn stack(job: &Job, components: &[Placed], tracks: &[Tracks]) -> Lines {
    Lines::new(job, components, tracks.iter().map(|tracks| &tracks.counts))
}
