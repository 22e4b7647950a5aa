//! What holds under every engine, on seeded random graphs.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rand::Rng;
use rand::seq::IndexedRandom;

use super::{ENGINES, by, checked, mesh, random_body, run};
use crate::layout::options::Progress;
use crate::layout::tests::{draw, draw_with};
use crate::layout::{Error, lay_out};
use crate::support::random::stream;
use crate::testing;

#[test]
fn nodes_and_clusters_keep_apart_under_any_setting() {
    let settings =
        ["", "overlap=scale", "scale=0.3", "ratio=2", "pack=true", "normalize=30", "ulayout_fit=\"3x5\"", "rankdir=LR"];
    for (seed, setting) in (0..32).zip(settings.iter().cycle()) {
        for engine in ENGINES {
            by(engine, &format!("{setting} {}", random_body(seed, 3 + seed as usize, seed % 3 > 0)));
        }
    }
}

#[test]
fn a_large_star_and_a_heap_of_starts_come_apart() {
    let star: String = (0..600).map(|leaf| format!("hub -- {leaf} ")).collect();
    for engine in ENGINES {
        by(engine, &format!("splines=none {star}"));
    }
    by("neato", &format!("splines=none node [pos=\"1,1\"] a [pin=true] a -- 0 {}", mesh(8)));
}

#[test]
fn fitting_turns_a_drawing_to_its_frame() {
    let path = "graph { layout=neato a -- b -- c -- d -- e -- f -- g }";
    let (plain, fitted) = (draw(path).layout.size, draw_with(path, "fit=2x9").layout.size);
    assert!(plain.width > plain.height && fitted.width < 144.0);
}

/// `ULAYOUT_SEEDS` asks for more.
#[test]
fn any_engine_draws_clusters_pins_labels_and_any_style_of_edge() {
    const STYLES: [&str; 7] = ["line", "true", "polyline", "ortho", "curved", "compound", "none"];
    const SETTINGS: &str = "overlap=false overlap=scale overlap=scalexy overlap=compress overlap=vpsc mode=hier rankdir=LR \
        pack=true sep=0.3 ratio=1 start=1 start=2";
    let engines: Vec<&str> = ENGINES.into_iter().chain(["patchwork"]).collect();
    let settings: Vec<&str> = SETTINGS.split_whitespace().collect();
    for seed in 0..std::env::var("ULAYOUT_SEEDS").map_or(126, |seeds| seeds.parse().unwrap()) {
        let mut random = stream(seed, 1);
        let nodes = random.random_range(2..20);
        let mut body = random_body(seed, nodes, random.random());
        for _ in 0..random.random_range(0..4) {
            let [a, b, x, y] = [nodes, nodes, 9, 9].map(|limit| random.random_range(0..limit));
            let extra = [
                format!("n{a} [pos=\"{x},{y}!\"]"),
                format!("n{a} -- n{b} [label=\"road {x}\"]"),
                format!("n{a}:e -- n{b} [headlabel={y}]"),
                format!("n{a} -- cluster{b}"),
                format!("cluster{a} -- cluster{b}"),
            ];
            write!(body, "; {}", extra.choose(&mut random).unwrap()).unwrap();
        }
        let (engine, style) = (engines[seed as usize % engines.len()], STYLES[seed as usize % STYLES.len()]);
        checked(&run(engine, &format!("graph {{ splines={style} {} {body} }}", settings.choose(&mut random).unwrap())));
    }
}

#[test]
fn every_engine_can_be_cancelled_at_each_step() {
    for engine in ENGINES.into_iter().chain(["patchwork"]) {
        for step in ["placement", "routing"].into_iter().take(if engine == "patchwork" { 1 } else { 2 }) {
            let mut resolved = testing::resolve(&format!("graph {{ layout={engine} splines=true {} }}", mesh(7)));
            let flag = Arc::new(AtomicBool::new(false));
            let cancelled = Some(flag.clone());
            let listener = Progress::new(move |now| _ = flag.fetch_or(now.to_string() == step, Ordering::Relaxed));
            resolved.options.progress = Progress { cancelled, ..listener };
            assert_eq!(lay_out(&resolved.problem, &resolved.options).err(), Some(Error::Cancelled), "{engine} {step}");
        }
    }
}
