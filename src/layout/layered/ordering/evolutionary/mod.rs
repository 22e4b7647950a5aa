//! The evolutionary method: levels and order are bred together, for the fewest crossings.
//!
//! Utech, Branke, Schmeck and Eades, "An evolutionary algorithm for drawing directed graphs" (1998): islands, linear
//! ranking, generational replacement, and the chromosome and operators of `genome`. Each child costs a count of
//! crossings.
//!
//! Departures:
//! - The best of an island always survives, and among equal crossings the shorter edges win.
//! - The first generation has the given levels, and half of it is ordered by barycenters rather than at random.
//! - Breeding ends when no crossing is left, when none has gone for long, or at a budget, for which a large graph also
//!   gets fewer islands and individuals.

mod genome;

use rand::Rng;

use self::genome::{Genome, Species};
use crate::layout::layered::layering::{Dag, DagNode, Levels};
use crate::layout::options::Options;
use crate::support::random::{Random, stream};
use crate::support::sorting::Sorting;
use crate::support::threads::map_all;

/// Generations between two migrations, in which each island sends its best to the next.
const EPOCH: u32 = 10;
/// Epochs without a gain after which breeding ends.
const PATIENCE: u32 = 8;
/// Of each of the two mutations.
const MUTATION_RATE: f64 = 0.2;
/// Vertices and segments of all children together.
const BUDGET: u64 = 100_000_000;
/// A population is cut down until the budget allows this many generations.
const FEWEST_GENERATIONS: u64 = 50;

pub struct Input<'a> {
    pub dag: &'a Dag,
    /// The node of `dag` that each real node belongs to.
    pub set_of: &'a [DagNode],
    /// Between real nodes. Either end may come to lie higher, or both level.
    pub links: &'a [(usize, usize)],
    /// Of each node of `dag`.
    pub levels: &'a Levels,
    pub levels_fixed: bool,
}

/// Each level is to be sorted by key. No two keys are equal.
pub struct Evolved {
    /// Of each node of the `Dag`.
    pub levels: Levels,
    pub node_keys: Vec<f64>,
    /// Of each link, one for each level that it passes, from the top.
    pub passing_keys: Vec<Vec<f64>>,
}

pub fn evolve(input: &Input, options: &Options) -> Evolved {
    let is_bounded = options.max_width.is_some() || options.max_height.is_some();
    let species = Species::new(input, input.levels_fixed || is_bounded);
    let founder = species.founder(true, &mut stream(options.seed, 0));
    if founder.fitness.crossings == 0 {
        return species.express(&founder);
    }
    let children = BUDGET / species.cost(&founder);
    let affordable = (children / FEWEST_GENERATIONS).max(2);
    let population = u64::from(options.evolution.population).min(affordable);
    let island_count = u64::from(options.evolution.islands).min(affordable / population);
    let generations = u64::from(options.evolution.generations).min(children / (population * island_count)) as u32;

    let settle = |number| Island::new(&species, population, stream(options.seed, 1 + number));
    let mut islands: Vec<Island> = map_all((0..island_count).collect(), true, settle);
    let mut best = founder;
    let mut idle_epochs = 0;
    for bred in (0..generations.max(1)).step_by(EPOCH as usize) {
        map_all(islands.iter_mut().collect(), true, |island| {
            (bred..generations.min(bred + EPOCH)).for_each(|_| island.breed(&species))
        });
        let migrants: Vec<Genome> = islands.iter().map(|island| island.best().clone()).collect();
        idle_epochs += 1;
        for (number, migrant) in migrants.into_iter().enumerate() {
            if migrant.fitness < best.fitness {
                (best, idle_epochs) = (migrant.clone(), 0);
            }
            islands[(number + 1) % island_count as usize].admit(migrant);
        }
        options.progress.report(format_args!("evolution: generation {bred}, {} crossings", best.fitness.crossings));
        // With no crossing left, go on only while edges get shorter.
        if options.progress.is_cancelled() || idle_epochs >= if best.fitness.crossings == 0 { 1 } else { PATIENCE } {
            break;
        }
    }
    species.express(&best)
}

struct Island {
    /// The fittest first.
    genomes: Vec<Genome>,
    random: Random,
}

impl Island {
    fn new(species: &Species, population: u64, mut random: Random) -> Self {
        let mut genomes: Vec<Genome> =
            (0..population).map(|number| species.founder(number % 2 == 0, &mut random)).collect();
        genomes.order_by_key(|genome| genome.fitness);
        Self { genomes, random }
    }

    fn best(&self) -> &Genome {
        &self.genomes[0]
    }

    fn breed(&mut self, species: &Species) {
        let (parents, random) = (&self.genomes, &mut self.random);
        let child = |_| {
            // The better of two drawn at random is linear ranking.
            let [mother, father] = [(); 2]
                .map(|()| &parents[random.random_range(0..parents.len()).min(random.random_range(0..parents.len()))]);
            let mut child = species.crossover(mother, father, random);
            if random.random_bool(MUTATION_RATE) {
                species.shake(&mut child, random);
            }
            if random.random_bool(MUTATION_RATE) {
                species.barycenter_walk(&mut child, random);
            }
            species.rate(&mut child);
            child
        };
        let mut children: Vec<Genome> = (1..parents.len()).map(child).collect();
        // Last among equals, so that the island can drift across a plateau.
        children.push(self.genomes.swap_remove(0));
        children.order_by_key(|genome| genome.fitness);
        self.genomes = children;
    }

    fn admit(&mut self, migrant: Genome) {
        self.genomes.pop();
        self.genomes.insert(self.genomes.partition_point(|genome| genome.fitness <= migrant.fitness), migrant);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::layered::layering::tests::{is_valid, network_simplex, options, random_dag, unit_dag};
    use crate::support::index::Id;

    /// Also counts the crossings of the result, pair by pair.
    fn evolved(dag: &Dag, levels_fixed: bool) -> (Evolved, usize) {
        let set_of: Vec<DagNode> = dag.widths.ids().collect();
        let links: Vec<_> =
            dag.arcs.iter().filter(|arc| arc.is_edge).map(|arc| (arc.tail.index(), arc.head.index())).collect();
        let input = Input { dag, set_of: &set_of, links: &links, levels: &network_simplex(dag), levels_fixed };
        let result = evolve(&input, &options(&[("islands", "4"), ("generations", "40")]));
        let mut segments = Vec::new();
        for (&(tail, head), passing) in links.iter().zip(&result.passing_keys) {
            let (top, bottom) = (result.levels[set_of[tail]], result.levels[set_of[head]]);
            assert_eq!(passing.len(), (bottom - top).saturating_sub(1));
            let keys = [&[result.node_keys[tail]], &passing[..], &[result.node_keys[head]]].concat();
            segments.extend((top..bottom).zip(keys.windows(2)).map(|(level, ends)| (level, ends[0], ends[1])));
        }
        let crossings =
            segments.iter().map(|a| segments.iter().filter(|b| a.0 == b.0 && a.1 < b.1 && a.2 > b.2).count()).sum();
        (result, crossings)
    }

    #[test]
    fn a_level_more_removes_a_crossing_that_no_order_can() {
        // Two levels force a crossing on a spider with three legs of two edges; three levels do not.
        let spider = unit_dag(7, [(0, 4), (0, 5), (0, 6), (1, 4), (2, 5), (3, 6)]);
        assert_eq!(evolved(&spider, true).1, 1);
        assert_eq!(evolved(&spider, false).1, 0);
    }

    #[test]
    fn constraints_hold_and_fixed_levels_stay() {
        for seed in 0..4 {
            let dag = random_dag(seed, 14, 24);
            assert!(is_valid(&dag, &evolved(&dag, false).0.levels, false));
            assert_eq!(evolved(&dag, true).0.levels, network_simplex(&dag));
        }
    }
}
