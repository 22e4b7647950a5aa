use super::contrast::{Rgb, contrast};
use super::rules::{PAPER, WHITE};
use super::{Darkness, Shading};
use crate::ids::{ClusterId, EdgeId, NodeId};
use crate::scene::{Colours, Part, Scene};
use crate::testing::draw;

fn node(index: usize) -> Part {
    Part::Node(NodeId::new(index))
}

fn edge(index: usize) -> Part {
    Part::Edge(EdgeId::new(index))
}

/// The dark colours of each item of a part.
fn dark(body: &str, part: Part) -> Vec<Colours> {
    let drawing = draw(&format!("digraph {{ {body} }}"));
    let shading = Shading::new(&drawing, Darkness::Instead);
    let group = Scene::new(&drawing).shaded(Some(&shading)).group(part, drawing.bounds);
    group.items.iter().map(|item| item.colours()).collect()
}

fn fill(colours: &Colours) -> Rgb {
    colours.fill[0].rgb()
}

#[test]
fn black_and_white_change_places() {
    assert_eq!(fill(&dark("a", Part::Graph)[0]), PAPER);
    assert_eq!(fill(&dark("bgcolor=white; a", Part::Graph)[0]), PAPER);
    let [line, arrow] = dark("a -> b", edge(0))[..] else { panic!() };
    assert!(contrast(line.line.rgba, &[PAPER]) > 12.0);
    assert_eq!([arrow.line, arrow.fill[0]], [line.line; 2]);
    assert!(contrast(dark("a [shape=point]", node(0))[0].fill[0].rgba, &[PAPER]) > 12.0);
    assert_eq!(fill(&dark("a [style=filled, fillcolor=white]", node(0))[0]), PAPER);
    assert_eq!(fill(&dark("a -> b [fillcolor=white]", edge(0))[1]), PAPER);
}

#[test]
fn colours_that_show_stay() {
    let [shape, text] = dark("a [style=filled, fillcolor=gold, color=red]", node(0))[..] else { panic!() };
    assert_eq!([fill(&shape), shape.line.rgb(), fill(&text)], [[255, 215, 0], [255, 0, 0], [0; 3]]);
    assert_eq!(fill(&dark("bgcolor=ivory; a", Part::Graph)[0]), [255, 255, 240]);
    assert_eq!(dark("bgcolor=ivory; a", node(0))[0].line.rgb(), [0; 3]);
    assert_eq!(dark("a -> b [color=white]", edge(0))[0].line.rgb(), WHITE);
    let in_cluster = "subgraph cluster { bgcolor=pink; a [style=filled, fillcolor=white] }";
    assert_eq!(fill(&dark(in_cluster, node(0))[0]), WHITE);
    assert!(dark("a [fontcolor=transparent]", node(0))[1].fill[0].is_transparent());
}

#[test]
fn a_colour_that_would_vanish_keeps_its_hue() {
    let line = dark("a -> b [color=navy]", edge(0))[0].line;
    let [red, green, blue] = line.rgb();
    assert!(contrast(line.rgba, &[PAPER]) >= 3.0 && red == green && blue > red, "{line:?}");
    let area = dark("subgraph cluster { bgcolor=navy; a }", Part::Cluster(ClusterId::new(0)))[0].fill[0];
    assert!(contrast(area.rgba, &[PAPER]) >= 1.5 && area.rgba[2] > area.rgba[0], "{area:?}");
}

#[test]
fn text_can_be_read_on_every_fill() {
    let colours =
        ["black", "white", "navy", "gray50", "red", "gold", "darkgreen", "#00000040", "#ffffff80", "#ff000030"];
    for (area, ink) in colours.iter().flat_map(|area| colours.map(|ink| (area, ink))) {
        let body = format!(r#"a [style=filled, fillcolor="{area}", fontcolor="{ink}"]"#);
        let [shape, text] = dark(&body, node(0))[..] else { panic!("{body}") };
        assert!(contrast(text.fill[0].rgba, &[super::over(shape.fill[0].rgba, PAPER)]) >= 4.5, "{body}");
    }
}

#[test]
fn each_item_is_judged_on_what_lies_behind_it() {
    let [_, ring, text, outside] = dark("a [shape=doublecircle, style=filled, xlabel=beside]", node(0))[..] else {
        panic!()
    };
    assert_eq!(fill(&text), [0; 3]);
    assert!([ring.line, outside.fill[0]].iter().all(|colour| contrast(colour.rgba, &[PAPER]) > 12.0));

    let table = r#"a [shape=plain, label=<<table border="0"><tr><td bgcolor="gold">x</td><td>y</td></tr></table>>]"#;
    let [_, on_gold, on_paper] = dark(table, node(0))[..] else { panic!() };
    assert!(fill(&on_gold) == [0; 3] && contrast(on_paper.fill[0].rgba, &[PAPER]) > 12.0);

    let clustered = "subgraph cluster { bgcolor=ivory; a -> b } b -> c";
    assert_eq!(dark(clustered, edge(0))[0].line.rgb(), [0; 3]);
    assert!(contrast(dark(clustered, edge(1))[0].line.rgba, &[PAPER, [255, 255, 240]]) >= 3.0);
}

#[test]
fn text_on_both_light_and_dark_gets_a_plate() {
    let [_, plate, text] = dark(r#"a [style=filled, fillcolor="white:navy"]"#, node(0))[..] else { panic!() };
    assert!(plate.fill[0].rgba[3] == 255 && contrast(text.fill[0].rgba, &[fill(&plate)]) >= 4.5);
}
