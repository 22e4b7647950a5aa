//! The default ordering: sweeps from several starts, and sifting of the best of them.

use super::graph::{DOWN, LevelGraph, Order};
use super::sifting::{self, Annealing, Prices};
use super::start;
use super::sweep::{Rule, Sweeper, Sweeps};
use crate::layout::job::{Job, map_all};
use crate::layout::random;

pub fn tune(name: &str, default: f64) -> f64 {
    static VARS: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let vars = VARS.get_or_init(|| {
        std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("T_")?.to_owned(), v.parse().ok()?))).collect()
    });
    vars.iter().find(|(k, _)| k == name).map_or(default, |(_, v)| *v)
}

pub fn search(job: &Job, graph: &LevelGraph, levels: &[u32], elastic: bool) -> Order {
    let sweeps = Sweeps {
        rule: if tune("MED", 0.0) > 0.0 { Rule::Median } else { Rule::Barycenter },
        most: tune("SW", 6.0) as usize,
        patience: tune("PAT", 1.0) as usize,
        switching: tune("SWI", 0.0) > 0.0,
    };
    let mut sweeper = Sweeper::new(graph);
    let written = sweeper.run(start::depth_first(graph, levels, None), sweeps, DOWN);
    if written.1 == 0 {
        return written.0;
    }
    let size = written.0.size();
    let mut starts = vec![written];
    for number in 1..tune("ST", 4.0) as u64 {
        let mut random = random::stream(job.options.seed, number);
        starts.push(sweeper.run(if tune("SPEC", 0.0) > 0.0 { start::spectral(graph, levels, tune("SPEC", 0.0) as usize, &mut random) } else { start::depth_first(graph, levels, Some(&mut random)) }, sweeps, number as usize % 2));
    }
    starts.sort_by_key(|start| start.1);
    if starts[0].1 == 0 {
        return starts.swap_remove(0).0;
    }
    starts.truncate(tune("KEEP", 1.0) as usize);
    let roomy = starts[0].0.rows.iter().map(|row| row.iter().map(|&item| graph.width(item)).sum()).max().unwrap_or(0);
    let prices = Prices { span: tune("SPAN", 24.0) as i64, stray: tune("STRAY", 8.0) as i64, level: tune("LEVEL", 256.0) as i64, width: tune("WIDTH", 64.0) as i64, roomy, reach: tune("REACH", 2.0) as u32 };
    let work = tune("WORK", 2000.0) * (size as f64).min(tune("CAP", 300.0)) / starts.len() as f64;
    let results = map_all(starts.into_iter().enumerate().collect(), false, |(number, (order, _))| {
        let random = &mut random::stream(job.options.seed, 1000 + number as u64);
        let share = tune("FIXED", 0.25);
        let annealing = Annealing { work: (work * share) as usize, blur: tune("BLUR", 512.0) as u32, prices: Prices { reach: 0, ..prices } };
        let fixed = sifting::anneal(graph, order, levels, annealing, random);
        if fixed.tangle == 0 {
            return fixed;
        }
        let mut order = fixed.order.clone();
        if elastic {
            add_spare_levels(graph, &mut order, tune("PAD", 1.0) as u32, tune("SPARE", 0.0));
        }
        let natural = order.levels.clone();
        let annealing = Annealing { work: (work * (1.0 - share)) as usize, prices, ..annealing };
        let free = sifting::anneal(graph, order, &natural, annealing, random);
        if free.tangle < fixed.tangle { free } else { fixed }
    });
    let mut order = results.into_iter().min_by_key(|sifted| sifted.tangle).map(|sifted| sifted.order).unwrap_or_default();
    if elastic {
        drop_spare_levels(&mut order);
    }
    order
}

/// Adds `padding` empty levels above and below, and `share` of a level after each one.
fn add_spare_levels(graph: &LevelGraph, order: &mut Order, padding: u32, share: f64) {
    let moved = |level: usize| {
        padding as usize + level + (level as f64 * share + 0.5).min(level as f64 * share.ceil()) as usize
    };
    let mut rows = vec![Vec::new(); moved(order.rows.len() - 1) + 1 + padding as usize];
    for (level, row) in order.rows.iter().enumerate() {
        if level + 1 < order.rows.len() && moved(level + 1) > moved(level) + 1 {
            let (mut reader, mut segments) = (super::strip::StripReader::new(graph), Vec::new());
            reader.read(graph, row, &order.rows[level + 1], DOWN, &mut segments);
            segments.sort_by_key(|segment| segment.near + segment.far);
            rows[moved(level) + 1..moved(level + 1)].fill(segments.iter().map(|segment| segment.wire).collect());
        }
        rows[moved(level)].clone_from(row);
    }
    order.rows = rows;
    order.levels.iter_mut().for_each(|level| *level = moved(*level as usize) as u32);
}

/// Removes the levels that hold no node, which adds no crossing.
fn drop_spare_levels(order: &mut Order) {
    let mut used = vec![false; order.rows.len()];
    order.levels.iter().for_each(|&level| used[level as usize] = true);
    let renumbered: Vec<u32> =
        used.iter().scan(0, |next, &used| Some(std::mem::replace(next, *next + u32::from(used)))).collect();
    order.levels.iter_mut().for_each(|level| *level = renumbered[*level as usize]);
    let mut used = used.into_iter();
    order.rows.retain(|_| used.next() == Some(true));
}
