use super::label::Piece;
use super::{Policy, Resolved};
use crate::diagnostics::ErrorKind;
use crate::geometry::{Point, Rect, Size};
use crate::ids::ClusterId;
use crate::layout::options::Layering;
use crate::layout::problem::{Compass, Direction, RankKind};
use crate::testing::{SAMPLES, graph, resolve, resolve_with, try_resolve};

fn node(attributes: &str) -> Resolved {
    resolve(&format!("digraph g {{ imagepath=testdata; a [{attributes}] }}"))
}

fn words(pieces: &[Piece]) -> Vec<String> {
    let of_piece = |piece: &Piece| match piece {
        Piece::Text(run) => vec![run.text.to_string()],
        Piece::Link(region) => words(&region.pieces),
        Piece::Shape(_) | Piece::Image(..) => Vec::new(),
    };
    pieces.iter().flat_map(of_piece).collect()
}

fn messages(resolved: Resolved) -> Vec<String> {
    resolved.warnings.into_vec().iter().map(ToString::to_string).collect()
}

#[track_caller]
fn assert_size(attributes: &str, width: f64, height: f64) {
    let size = node(attributes).problem.nodes[0].size;
    assert!((size.width - width).abs() < 0.1 && (size.height - height).abs() < 0.1, "{attributes}: {size:?}");
}

/// The figures are those of Graphviz 16.1.
#[test]
fn shapes_are_sized_around_their_label() {
    for (shape, width, height) in [
        ("box", 86.75, 41.6),
        ("plain", 70.75, 33.6),
        ("ellipse", 122.67, 58.83),
        ("Circle", 122.67, 122.67),
        ("doubleoctagon", 140.78, 71.68),
        ("triangle", 245.35, 117.66),
        ("parallelogram", 179.86, 83.2),
        ("house", 151.64, 72.72),
        ("egg", 130.64, 58.85),
        ("star", 227.1, 215.99),
        ("cylinder", 86.75, 57.2),
        ("point", 3.6, 3.6),
    ] {
        assert_size(&format!(r#"shape={shape} label="a rather long\nline""#), width, height);
    }
    assert_size("label=abcdefghij height=1", 79.98, 72.0);
    assert_size("shape=polygon sides=5 skew=.5 distortion=.4 orientation=20 peripheries=2", 86.21, 46.18);
    assert_size("shape=box fixedsize=shape label=aaaaaaaaaaaaaaaaaaaaaaa", 158.92, 36.0);
    assert_size("shape=box fixedsize=true label=aaaaaaaaaaaaaaaaaaaaaaa", 54.0, 36.0);
    assert_size(r#"shape=box width=0 height=0 label="" image="badge.svg""#, 26.0, 26.0);
}

#[test]
fn tables_are_sized_around_their_cells() {
    assert_size("shape=plain label=<<table><tr><td>a</td></tr></table>>", 18.21, 28.8);
    assert_size("shape=point width=0", 0.0, 0.0);
    assert_size(r#"shape=plain label=<<font point-size="30">a</font>b<br/>c>"#, 20.32, 44.0);
    let spanned = r#"<table cellspacing="0" border="4" cellborder="1"><tr><td>a</td><td> bb </td></tr>
        <tr><td colspan="2">a long long line</td></tr></table>"#;
    assert_size(&format!("shape=plain label=<{spanned}>"), 101.48, 53.6);
}

#[test]
fn a_cell_moves_past_those_that_reach_down_into_its_row() {
    let label = r#"<table border="0" cellspacing="0"><tr><td rowspan="2" width="10" height="40"></td>
        <td width="30"></td></tr><tr><td port="p"></td></tr></table>"#;
    let problem = resolve(&format!("digraph {{ a [shape=plain label=<{label}>]; a:P:se -> b }}")).problem;
    let port = problem.edges[0].tail.port;
    assert_eq!(port.area, Some(Rect::at(Point::new(-10.0, 0.0), Size::new(30.0, 20.0))));
    assert_eq!(port.compass, Some(Compass::SouthEast));
}

#[test]
fn record_fields_turn_with_the_graph() {
    let area = |rankdir| {
        let text =
            format!(r#"digraph {{ rankdir={rankdir}; a [shape=record width=2 height=2 label="x|<n> x"]; b -> a:n }}"#);
        resolve(&text).problem.edges[0].head.port.area.unwrap().centre()
    };
    assert!(area("TB").distance(Point::new(36.0, 0.0)) < 1e-9 && area("lr").distance(Point::new(0.0, 36.0)) < 1e-9);
}

#[test]
fn escapes_and_entities_are_resolved() {
    for (attributes, expected) in [
        (r#"label="\N of \G\l\\N\r&eacute;&#x3b1;&nope; \x""#, &["a of g", r"\N", "éα&nope; x"][..]),
        (r#"shape=record label="  <p> x   y |{\|\ |\N}|""#, &["x y", "| ", "a", " "]),
        ("label=<\n<!-- no -->&lt;\\N<b>&amp;lt;</b>>", &["<a", "&lt;"]),
    ] {
        assert_eq!(words(&node(attributes).diagram.nodes[0].content), expected);
    }
}

#[test]
fn links_keep_their_backslashes() {
    let diagram = node(r#"URL="\ref \N?x&amp;y" label="two\nlines""#).diagram;
    let link = diagram.nodes[0].identity.as_ref().unwrap().link.as_ref().unwrap();
    assert_eq!((link.url.as_deref(), link.tooltip.as_deref()), (Some(r"\ref a?x&y"), Some("two\nlines")));
}

#[test]
fn a_malformed_label_keeps_its_words() {
    for (attributes, word) in [
        (r#"shape=record label="{open|brace""#, "{open|brace"),
        ("label=<<p>paragraph</p>>", "paragraph"),
        ("label=<<table><td>rowless</td></table>>", "rowless"),
    ] {
        let resolved = node(attributes);
        assert_eq!(words(&resolved.diagram.nodes[0].content)[0], word);
        assert!(messages(resolved)[0].contains("shown as plain text"));
    }
}

#[test]
fn each_cause_is_reported_once_with_a_suggestion() {
    let text = "digraph {\n a [shape=elipse] b [shape=elipse, color=yelow, mine=1]\n a:x -> b [arrowhead=vea] }";
    assert_eq!(
        messages(resolve(text)),
        [
            r#"line 2: node "a": unknown shape "elipse" is drawn as a box; did you mean "ellipse"?"#,
            r#"line 2: node "b": unknown colour "yelow" is drawn black; did you mean "yellow"?"#,
            r#"line 3: edge "a" -> "b": unknown arrowhead "vea" is drawn as normal; did you mean "vee"?"#,
            r#"line 3: edge "a" -> "b": node "a" has no port "x""#,
        ]
    );
}

#[test]
fn the_samples_draw_no_warning() {
    SAMPLES.iter().for_each(|sample| assert_eq!(messages(resolve(sample)), [""; 0]));
}

#[test]
fn clusters_and_rank_sets_reach_the_problem() {
    let problem = resolve(
        "digraph { compound=true; rankdir=Rl
           subgraph cluster_a { a; subgraph b { cluster=true; b } subgraph r { cluster=false; rank=Max; c } }
           subgraph Cluster_c { d; a }
           d -> b [lhead=cluster_a, ltail=b] }",
    )
    .problem;
    let cluster = |index| Some(ClusterId::new(index));
    assert_eq!(problem.nodes.iter().map(|node| node.cluster).collect::<Vec<_>>(), [0, 1, 0, 2].map(cluster));
    assert_eq!(problem.clusters.iter().map(|inner| inner.parent).collect::<Vec<_>>(), [None, cluster(0), None]);
    assert_eq!((problem.rank_sets[0].kind, problem.rank_sets[0].within), (RankKind::Max, cluster(0)));
    assert_eq!((problem.edges[0].tail.cluster, problem.edges[0].head.cluster), (None, cluster(0)));
    assert_eq!(problem.settings.direction, Direction::Left);
}

#[test]
fn wild_numbers_never_reach_a_size() {
    let names = ["width", "height", "margin", "fontsize", "penwidth", "skew", "distortion", "orientation", "arrowsize"];
    for value in ["nan", "inf", "-inf", "1e308", "-1e308", "1e-308", "0", "-1"] {
        let list = names.map(|name| format!("{name}=\"{value}\" ")).concat();
        let text =
            format!("digraph {{ nodesep=\"{value}\" quantum=\"{value}\" a [shape=polygon {list}] a -> b [{list}] }}");
        let problem = resolve(&text).problem;
        let (size, arrow) = (problem.nodes[0].size, problem.edges[0].head.arrow_length);
        let lengths = [size.width, size.height, arrow, problem.settings.node_gap];
        assert!(lengths.iter().all(|length| (0.0..1e10).contains(length)), "{value}: {lengths:?}");
    }
}

#[test]
fn limits_name_their_object() {
    let nested = |open: &str, close: &str| open.repeat(10_000) + &close.repeat(10_000);
    for (attributes, what) in [
        ("shape=polygon sides=1001".to_owned(), "sides"),
        ("peripheries=2000000000".to_owned(), "peripheries"),
        (format!("color=\"{}\"", "red:".repeat(300)), "colours"),
        (format!("shape=record label=\"{}\"", nested("{", "}")), "nested"),
        (format!("label=<{}>", nested("<table><tr><td>", "</td></tr></table>")), "nested"),
        (format!("label=<{}>", nested("<b>", "</b>")), "nested"),
        (r#"label=<<table><tr><td colspan="65535"/></tr></table>>"#.to_owned(), "spanned"),
        (format!("label=<{}>", "<b/>".repeat(500_001)), "elements"),
    ] {
        let error = try_resolve(&format!("digraph {{\n a [{attributes}] }}")).err().unwrap();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Limit, Some(2)));
        assert!(error.to_string().contains("node \"a\"") && error.to_string().contains(what), "{error}");
    }
}

#[test]
fn untrusted_input_gets_no_files_no_scripts_and_no_extra_work() {
    let text = r#"digraph { stylesheet="a.css"; ulayout_layering=exact; ulayout_seed=7
        a [image="testdata/badge.svg", label="", URL=" java&#10;Script:alert(1)"]
        b [label=<<table href="data:text/html,x"><tr><td><img src="testdata/badge.svg"/></td></tr></table>>]
        a -> b [URL="https://example.org/", minlen=1000] }"#;
    let is_foreign = |piece: &Piece| matches!(piece, Piece::Image(..) | Piece::Link(_));
    for untrusted in [false, true] {
        let Resolved { diagram, problem, options, .. } =
            resolve_with(&graph(text), Policy { untrusted, ..Policy::default() }).unwrap();
        let allowed = [
            diagram.canvas.stylesheet.is_some(),
            diagram.nodes[0].identity.is_some(),
            diagram.nodes[0].content.iter().any(is_foreign),
            diagram.nodes[1].content.iter().any(is_foreign),
            options.layering == Layering::Exact,
            problem.edges[0].min_length == 1000,
        ];
        assert_eq!(allowed, [!untrusted; 6]);
        assert!(diagram.edges[0].identity.is_some() && options.seed == 7);
    }
}
