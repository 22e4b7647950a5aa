//! Seeded random graphs under every method. `ULAYOUT_SEEDS=100000` makes the run longer.

use std::fmt::Write;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::draw_with;
use crate::support::random::{Random, stream};

const LAYERINGS: [&str; 10] = [
    "auto",
    "network-simplex",
    "longest-path",
    "coffman-graham",
    "min-width",
    "stretch-width",
    "aco",
    "narrow",
    "exact",
    "exact-width",
];
const ORDERINGS: [&str; 6] = ["auto", "barycenter", "median", "stochastic", "evolutionary", "sifting"];
const QUICKLY: &str = "islands=2 population=6 generations=4 ants=2 tours=2 time-limit=0.2";

const GRAPH_SETTINGS: &str = "rankdir=LR rankdir=BT rankdir=RL splines=ortho splines=polyline splines=line splines=curved \
    splines=none concentrate=true ordering=out ordering=in nodesep=0.1 nodesep=0.8 ranksep=0.2 ranksep=\"0.6equally\" \
    pack=true packmode=array2 ratio=1.5 TBbalance=max";
const NODE_SETTINGS: &str = "shape=box shape=circle shape=diamond shape=point shape=triangle width=2 height=1.4 group=g \
    xlabel=aside style=invis ordering=out label=\"two\\nlines\"";
const EDGE_SETTINGS: &str = "label=word label=\"rather\\nlonger\" headlabel=h taillabel=t xlabel=x weight=0 weight=7 minlen=0 \
    minlen=3 constraint=false dir=both dir=none style=invis headport=n headport=w headport=se tailport=s tailport=e \
    tailport=nw tailport=n samehead=h sametail=t headclip=false lhead=cluster0 ltail=cluster1";
const OPTIONS: &str = "effort=min effort=low effort=high fit=3x4 fit=8x2 promote=true greedy-switch=true cycle-breaking=greedy \
    layering=longest-path layering=min-width ordering=median ordering=stochastic ordering=evolutionary seed=7";

pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("ULAYOUT_SEEDS").ok().and_then(|count| count.parse().ok()).unwrap_or(usual)
}

/// Goes on past a failure, so that one run shows them all.
pub fn for_each(seeds: impl Iterator<Item = u64>, check: impl Fn(u64) + std::panic::RefUnwindSafe) {
    let failed: Vec<u64> = seeds.filter(|&seed| std::panic::catch_unwind(|| check(seed)).is_err()).collect();
    assert!(failed.is_empty(), "failed on seeds {failed:?}");
}

/// Each further word is taken with the `chance` given.
pub fn some(words: &str, chance: f64, random: &mut Random) -> String {
    let words: Vec<&str> = words.split_whitespace().collect();
    let picked = std::iter::from_fn(|| random.random_bool(chance).then(|| *words.choose(random).unwrap()));
    picked.collect::<Vec<_>>().join(" ")
}

/// `richness` is about the share of objects that have attributes.
pub fn random_graph(random: &mut Random, most_nodes: usize, richness: f64) -> String {
    let count = random.random_range(1..=most_nodes);
    let mut text = format!("digraph {{ compound=true {}\n", some(GRAPH_SETTINGS, (2.0 * richness).min(0.6), random));
    let (mut depth, mut clusters) = (0, 0);
    let records: Vec<bool> = (0..count).map(|_| random.random_bool(richness / 2.0)).collect();
    for (node, &is_record) in records.iter().enumerate() {
        while random.random_bool(richness / 2.0) {
            let title = some(
                "label=title label=\"a-title-much-wider-than-a-node\" labelloc=b labeljust=l margin=20",
                0.6,
                random,
            );
            writeln!(text, "subgraph cluster{clusters} {{ {title}").unwrap();
            (depth, clusters) = (depth + 1, clusters + 1);
        }
        let record = if is_record { "shape=record label=\"<a>a|{<b>b|<c>c|<d>d}|<e>e\"" } else { "" };
        writeln!(text, "n{node} [{} {record}]", some(NODE_SETTINGS, richness, random)).unwrap();
        while depth > 0 && random.random_bool(0.3) {
            text.push_str("}\n");
            depth -= 1;
        }
    }
    text.push_str(&"}\n".repeat(depth));
    for _ in 0..random.random_range(0..=2 * count) {
        let [tail, head] = [(); 2].map(|()| {
            let node = random.random_range(0..count);
            format!(
                "n{node}{}",
                if records[node] { [":a", ":b", ":c", ":d", ":e:e", ""].choose(random).unwrap() } else { "" }
            )
        });
        for _ in 0..*[1, 1, 1, 1, 1, 1, 1, 2, 5].choose(random).unwrap() {
            writeln!(text, "{tail} -> {head} [{}]", some(EDGE_SETTINGS, richness, random)).unwrap();
        }
    }
    while random.random_bool((2.0 * richness).min(0.5)) {
        let kind = ["same", "same", "same", "min", "max", "source", "sink"].choose(random).unwrap();
        writeln!(text, "{{ rank={kind} n{} n{} }}", random.random_range(0..count), random.random_range(0..count))
            .unwrap();
    }
    text + "}"
}

#[test]
fn every_layering_with_every_ordering_keeps_the_invariants() {
    for_each(seeds(120).take(600), |seed| {
        let (layering, ordering) = (LAYERINGS[seed as usize % 10], ORDERINGS[seed as usize / 10 % 6]);
        let text = random_graph(&mut stream(seed, 1), 10, if seed / 60 % 2 == 0 { 0.0 } else { 0.3 });
        draw_with(&text, &format!("layering={layering} ordering={ordering} {QUICKLY}"));
    });
}

fn draw_rich_graph(seed: u64) {
    let random = &mut stream(seed, 2);
    let text = random_graph(random, 4 + seed as usize % 16, [0.1, 0.2, 0.4][seed as usize % 3]);
    draw_with(&text, &format!("{} {QUICKLY}", some(OPTIONS, 0.4, random)));
}

#[test]
fn clusters_ranks_ports_labels_and_options_keep_the_invariants() {
    for_each(seeds(150), draw_rich_graph);
}

/// An edge out of a cluster points up so as not to stretch ten parallel ones, as in `dot`.
#[test]
fn an_edge_at_a_cluster_yields_to_ten_others() {
    draw_rich_graph(1260);
}

/// Those that failed in runs of 30,000.
#[test]
fn rare_seeds_keep_the_invariants() {
    let seeds = [3542, 4526, 6539, 6686, 7774, 8420, 9173, 9332, 14060, 16346, 18286, 21159, 21722, 28709, 29701];
    let later = [1034, 2090, 5209, 7096, 8474, 11431, 12815, 16604, 18287, 20534, 23351];
    for_each(seeds.into_iter().chain(later), draw_rich_graph);
}

#[test]
#[ignore = "the arrowhead at a corner port reaches a point into a frame that stands 8 points from its node"]
fn an_arrowhead_at_a_corner_keeps_out_of_the_frame_beside_it() {
    draw_rich_graph(9374);
}

#[test]
fn threads_change_nothing() {
    let random = &mut stream(1, 5);
    let edges: String =
        (1..700).map(|head: u32| format!("{} -> {head} ", head.saturating_sub(random.random_range(1..40)))).collect();
    let text = format!("digraph {{ {edges} 3 -> 90 7 -> 120 30 -> 99 55 -> 180 a -> b }}");
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| crate::testing::render(&text, crate::Format::Plain))
    };
    assert_eq!(on(1), on(3));
}
