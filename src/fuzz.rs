//! A seeded fuzzer that mutates the samples. Any bytes must give an error, or a sound drawing in every text format.
//!
//! A few hundred inputs are part of the ordinary tests. `docs/input.md` shows how to run it for longer.

use std::panic::catch_unwind;
use std::time::{Duration, Instant};
use std::{env, fs};

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::diagram::Policy;
use crate::dot;
use crate::drawing::{DrawnGraph, Settings};
use crate::graph::{Defaults, Graph};
use crate::layout::Problem;
use crate::layout::tests::{Drawn, invariants};
use crate::output::{self, Format};
use crate::positioned::Kept;
use crate::testing::{SAMPLES, canon, meaning, render, resolve_with, xml};

const FRAGMENTS: &str = r#"{ } [ ] " \ < > | : ; , = -> -- + & # /* // \N \L \G \E \l \" &#0; &#x110000; é 日 <br/> <hr/> <vr/>
    <td> </td> <tr> </tr> <table> </table> <b> </b> <td/> <img/> <!-- colspan="3" rowspan="9" fixedsize="true" subgraph node"#;

const ATTRIBUTES: &str = "label xlabel headlabel taillabel shape style color fillcolor bgcolor width height margin pad size
    page dpi rotate viewport ratio fontsize fontname penwidth peripheries sides skew distortion orientation regular fixedsize
    arrowhead arrowtail arrowsize dir headport tailport headclip minlen weight constraint rank rankdir nodesep ranksep splines
    concentrate compound lhead ltail samehead group ordering pack packmode layers layer layerselect quantum pos bb lp URL
    charset labelloc labelangle labeldistance decorate gradientangle image imagescale _background radius cluster TBbalance
    ulayout_theme ulayout_accessible ulayout_embed_images";

const VALUES: &str = r#"0 -1 1 2 3 7 90 0.001 1e-308 1e308 nan 99999 true false 0,0 1,1 9,0.1! 1,1,1,1 n se c out same min sink LR BT
    ortho curved polyline line none fill expand compress auto array_c2 record Mrecord plain point polygon star egg cylinder note
    rounded,filled wedged striped radial tapered diagonals invis both red:blue red;1:blue ;0:; a:b {a|<n>b} \L\L cluster_inner
    crowodot lvee shape latin1 testdata/badge.svg dark currentColor var(--a) var(--a,var(--b,red)) data:;base64,R0lGODlhAQABAAAAACw="#;

const ENGINES: [&str; 7] = ["neato", "fdp", "sfdp", "twopi", "circo", "osage", "patchwork"];

/// What the engines without levels read, each after the objects that it is for.
const ENGINE_SETTINGS: &str = r#"graph[overlap=false] graph[overlap=scale] graph[overlap=scalexy] graph[overlap=compress]
    graph[overlap=true] graph[overlap=vpsc] graph[overlap_scaling=-2] graph[overlap_scaling=1e3] graph[overlap_shrink=true]
    graph[splines=true] graph[splines=ortho] graph[splines=polyline] graph[splines=curved] graph[splines=compound]
    graph[mode=hier] graph[levelsgap=1e9] graph[sep=3] graph[sep="+0"] graph[esep="+40"] graph[scale=0.01] graph[normalize=30]
    graph[notranslate=true] graph[root=""] graph[K=0] graph[mindist=0] graph[oneblock=true] graph[ranksep=0] graph[pack=0]
    graph[packmode=array_u2] node[pos="0,0!"] node[pos="1,1"] node[root=true] node[area=0.001] node[area=1e300]
    edge[len=0.01] edge[len=1e9] edge[weight=0] a[pos="0,0!"] b[pos="1e6,2!"] c[pos="0.1,0!"] cluster_inner[area=9]"#;

/// How far an input is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// The DOT, record and HTML parsers, and the DOT writer.
    Parsers,
    Pipeline,
}

fn word<'a>(words: &'a str, random: &mut Pcg64) -> &'a str {
    words.split_whitespace().collect::<Vec<_>>().choose(random).unwrap()
}

fn mutate(bytes: &mut Vec<u8>, corpus: &[String], random: &mut Pcg64) {
    let at = random.random_range(0..=bytes.len());
    let end = bytes.len().min(at + random.random_range(1..12));
    let after = |wanted: u8| bytes[at..].iter().position(|&byte| byte == wanted).map_or(at, |found| at + found + 1);
    let setting = format!(" {}=\"{}\" ", word(ATTRIBUTES, random), word(VALUES, random));
    let (range, new) = match random.random_range(0..12) {
        0 => (at..end, Vec::new()),
        1 => (at..end.min(at + 1), vec![random.random()]),
        2 => {
            let donor = corpus.choose(random).unwrap().as_bytes();
            (at..at, donor[random.random_range(0..donor.len())..].iter().take(40).copied().collect())
        }
        3 => (at..at, word(FRAGMENTS, random).into()),
        4 | 5 => (after(b'>')..after(b'>'), word(FRAGMENTS, random).into()),
        6 => (after(b'"')..after(b'"'), word([FRAGMENTS, VALUES].choose(random).unwrap(), random).into()),
        7 | 8 => (after(b'[')..after(b'['), setting.into()),
        _ => (after(b'\n')..after(b'\n'), format!("{} [{setting}]\n", word("graph node edge", random)).into()),
    };
    bytes.splice(range, new);
}

fn input(seed: u64, corpus: &[String]) -> Vec<u8> {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut bytes = corpus.choose(&mut random).unwrap().clone().into_bytes();
    for _ in 0..random.random_range(1..10) {
        let before = bytes.clone();
        mutate(&mut bytes, corpus, &mut random);
        // Most broken syntax is taken back, so that most inputs get past the first parser.
        if random.random_ratio(9, 10) && dot::read(&bytes, &Defaults::default()).error.is_some() {
            bytes = before;
        }
    }
    bytes
}

/// An input for one of the engines without levels, with a few of their settings.
fn unlayered_input(seed: u64, corpus: &[String]) -> Vec<u8> {
    let mut bytes = input(seed, corpus);
    let mut random = Pcg64::seed_from_u64(!seed);
    let mut settings = format!(" graph[layout={}] ", ENGINES.choose(&mut random).unwrap());
    (0..random.random_range(0..5)).for_each(|_| settings.extend([word(ENGINE_SETTINGS, &mut random), " "]));
    let start = bytes.iter().position(|&byte| byte == b'{').map_or(0, |brace| brace + 1);
    bytes.splice(start..start, settings.bytes());
    bytes
}

fn corpus() -> Vec<String> {
    let positioned = [SAMPLES[1], SAMPLES[3]].map(|sample| render(sample, Format::Dot));
    SAMPLES.map(str::to_owned).into_iter().chain(positioned).collect()
}

fn check(bytes: &[u8], reach: Reach) {
    let document = dot::read(bytes, &Defaults::default());
    assert!(document.error.is_none_or(|error| error.line().is_some() && !error.to_string().is_empty()));
    for graph in document.graphs {
        let again = dot::read(canon(&graph).as_bytes(), &Defaults::default());
        assert_eq!((again.error, again.graphs.first().map(meaning)), (None, Some(meaning(&graph))));
        if let Ok(resolved) = resolve_with(&graph, Policy::default()) {
            check_sizes(&resolved.problem);
            if reach == Reach::Pipeline {
                check_drawing(graph);
            }
        }
    }
}

fn check_sizes(problem: &Problem) {
    let labels =
        problem.edges.iter().flat_map(|edge| [edge.label, edge.outside_label, edge.head.label, edge.tail.label]);
    for size in problem.nodes.iter().map(|node| node.size).chain(labels.flatten()) {
        assert!([size.width, size.height].iter().all(|length| length.is_finite() && *length >= 0.0), "{size:?}");
    }
}

fn check_drawing(graph: Graph) {
    let is_positioned = graph.root().attributes.text("bb").is_some();
    let kept = [Kept::Everything, Kept::Nodes].get(graph.edges.len() % 2).filter(|_| is_positioned);
    let settings = Settings { kept: kept.copied().unwrap_or_default(), builtin_fonts: true, ..Settings::default() };
    let Ok(drawing) = DrawnGraph::new(graph, &settings) else { return };
    let curves = drawing.layout.edges.iter().flat_map(|route| route.curve.iter().copied());
    let mut points = drawing.layout.nodes.iter().map(|place| place.centre).chain(curves).chain([drawing.bounds.max]);
    assert!(points.all(|point| point.x.is_finite() && point.y.is_finite()), "a coordinate is not finite");
    if settings.kept == Kept::Nothing {
        let faults = invariants::unexcused_faults(&Drawn::of(&drawing));
        assert_eq!(faults, Vec::<String>::new(), "in {}", canon(&drawing.graph));
    }
    for format in [Format::Svg, Format::Html, Format::Json, Format::Xdot, Format::Plain] {
        let mut bytes = Vec::new();
        output::write(&[&drawing], format, false, &mut bytes).unwrap();
        let text = str::from_utf8(&bytes).unwrap();
        match format {
            Format::Svg => drop(xml(text)),
            Format::Html => drop(xml(&text[text.find("<svg").unwrap()..text.find("</svg>").unwrap() + "</svg>".len()])),
            Format::Json => drop(serde_json::from_str::<serde_json::Value>(text).unwrap()),
            Format::Xdot => assert_eq!(dot::read_str(text, &Defaults::default()).error, None),
            _ => assert!(text.ends_with("stop\n")),
        }
    }
}

#[test]
fn mutated_samples_give_a_drawing_or_an_error() {
    let corpus = corpus();
    (0..300)
        .for_each(|seed| check(&input(seed, &corpus), if seed % 5 == 0 { Reach::Pipeline } else { Reach::Parsers }));
}

#[test]
fn mutated_samples_give_a_drawing_or_an_error_under_every_engine() {
    let corpus = corpus();
    // The last has a label without any size.
    (0..70).chain([1710]).for_each(|seed| check(&unlayered_input(seed, &corpus), Reach::Pipeline));
}

#[test]
fn any_bytes_give_a_drawing_or_an_error() {
    let mut random = Pcg64::seed_from_u64(1);
    for start in
        [&b""[..], b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"d\0i\0", b"graph{charset=big5 \"", b"graph{a[label=<"]
    {
        for length in 0..100 {
            let noise = (0..length).map(|_| random.random::<u8>());
            check(&start.iter().copied().chain(noise).chain(*b">]}").collect::<Vec<_>>(), Reach::Pipeline);
        }
    }
}

/// No input of a few kilobytes has a reason to take longer.
const PATIENCE: Duration = Duration::from_secs(5);

#[test]
#[ignore = "runs for FUZZ_SECONDS"]
fn long_run() {
    let setting = |name, default| env::var(name).map_or(default, |value| value.parse().expect(name));
    let reach = if env::var_os("FUZZ_PARSERS_ONLY").is_some() { Reach::Parsers } else { Reach::Pipeline };
    let (first_seed, deadline) =
        (setting("FUZZ_SEED", 0), Instant::now() + Duration::from_secs(setting("FUZZ_SECONDS", 60)));
    let (corpus, mut tried, mut failures) = (corpus(), 0, Vec::new());
    while Instant::now() < deadline && failures.len() < 20 {
        let (seed, started) = (first_seed + tried, Instant::now());
        let is_unlayered = seed % 2 == 1 || env::var_os("FUZZ_UNLAYERED_ONLY").is_some();
        let bytes = if is_unlayered { unlayered_input(seed, &corpus) } else { input(seed, &corpus) };
        if catch_unwind(|| check(&bytes, reach)).is_err() || started.elapsed() > PATIENCE {
            let path = env::temp_dir().join(format!("ulayout-fuzz-{seed}.gv"));
            fs::write(&path, bytes).unwrap();
            println!("{} failed after {:?}", path.display(), started.elapsed());
            failures.push(path);
        }
        tried += 1;
    }
    println!("tried {tried} inputs from seed {first_seed}");
    assert!(failures.is_empty(), "{failures:#?}");
}
