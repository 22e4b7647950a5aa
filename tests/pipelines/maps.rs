use crate::bitmaps::png;
use crate::draw;

const LINKED: &str = r#"digraph G {
    URL=top; node [label="", style=filled, color=red, URL="$\N.html"]
    subgraph cluster { URL=around; color=none; a [shape=box] } b; c [shape=circle]
    a -> b [URL="\ref A", color=white]
}"#;

fn areas(map: &str) -> Vec<(String, String, Vec<u32>)> {
    let document = roxmltree::Document::parse(map).unwrap();
    let area = |node: roxmltree::Node| {
        let numbers = node.attribute("coords").unwrap().split(',').map(|number| number.parse().unwrap());
        (node.attribute("href").unwrap().into(), node.attribute("shape").unwrap().into(), numbers.collect())
    };
    document.descendants().filter(|node| node.has_tag_name("area")).map(area).collect()
}

#[test]
fn areas_in_front_come_first_each_on_a_line() {
    let map = draw("-Tcmapx", LINKED).text();
    let kinds: Vec<String> = areas(&map).into_iter().map(|(url, shape, _)| format!("{shape} {url}")).collect();
    assert_eq!(kinds, ["rect $a.html", "poly $b.html", "poly \\ref A", "circle $c.html", "rect around", "rect top"]);
    assert_eq!(map.matches("\n<area ").count(), kinds.len());
    assert!(areas(&draw("-Tcmapx_np", LINKED).text()).iter().all(|area| area.1 == "rect"));
}

#[test]
fn the_map_lies_on_the_bitmap() {
    for flags in ["", "-Gdpi=200", "-Grotate=90 -Gmargin=0.3", "-Gsize=1,1"] {
        let (picture, areas) = (png(flags, LINKED), areas(&draw(&format!("-Tcmapx {flags}"), LINKED).text()));
        let [left, top, right, bottom] = areas[0].2[..] else { panic!() };
        let is_red = |x, y| picture.pixel(x, y).unwrap().green() < 100;
        assert!(is_red(left + 1, top + 1) && is_red(right - 2, bottom - 2), "{flags}");
        assert!(!is_red(left - 3, top - 3) && !is_red(right + 2, bottom + 2), "{flags}");
    }
}

#[test]
fn text_stays_text_in_maps() {
    let graph = "digraph \"<x>\" { a [URL=\"\\\"><b>\nrect evil\", tooltip=\"<\\\"\", target=\"&\", id=\"\\\"\"] }";
    assert_eq!(areas(&draw("-Tcmapx", graph).text())[0].0, "\"><b>\nrect evil");
    let server = draw("-Timap", graph).text();
    assert!(server.lines().count() == 2 && server.contains("%0Arect%20evil "), "{server}");
}
