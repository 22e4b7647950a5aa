//! `osage` and `patchwork`.

use super::{by, case, case_text, checked, run};
use crate::drawing::Settings;
use crate::geometry::Size;
use crate::layout::tests::{Drawn, assert_near};
use crate::output::Format;
use crate::positioned::Kept;
use crate::testing;

/// How many different values the centres of the nodes with this prefix have, across and down.
fn columns_and_rows(drawn: &Drawn, prefix: &str) -> [usize; 2] {
    [Drawn::x, Drawn::y].map(|along| {
        let members = drawn.names.iter().filter(|name| name.starts_with(prefix));
        members.map(|name| along(drawn, name).round() as i64).collect::<std::collections::BTreeSet<_>>().len()
    })
}

#[test]
fn osage_packs_each_cluster_in_rows_and_columns() {
    let drawn = case("osage", "osage-inventory");
    for (prefix, count) in [("web", 18), ("db", 6), ("batch", 12)] {
        let [columns, rows] = columns_and_rows(&drawn, prefix);
        assert!(columns > 1 && rows > 1 && columns * (rows - 1) < count, "{prefix}");
    }
    assert!(drawn.x("web0") < drawn.x("web1") && drawn.layout.size.width < 3.0 * drawn.layout.size.height);
}

#[test]
fn osage_heeds_pack_packmode_and_sortv_of_each_cluster() {
    let drawn =
        by("osage", "subgraph cluster { pack=20 packmode=array_u1 a1 [sortv=2] a2 [sortv=1] a3 [sortv=3] } b1 b2");
    assert_eq!(columns_and_rows(&drawn, "a"), [1, 3]);
    assert_near(drawn.offset("a2", "a1").y, 56.0);
}

fn area(size: Size) -> f64 {
    size.width * size.height
}

#[test]
fn the_tiles_of_a_treemap_fill_it_in_proportion_to_their_areas() {
    let drawn = case("patchwork", "patchwork-disk");
    let areas = [("films", 40), ("music", 15), ("photos", 20), ("mail", 6), ("code", 3), ("notes", 1), ("system", 12)];
    for (name, share) in areas {
        assert!(
            (area(drawn.node(name).size()) / area(drawn.layout.size) - f64::from(share) / 97.0).abs() < 1e-6,
            "{name}"
        );
    }
    assert_near(area(drawn.frame(1).size()) / area(drawn.node("notes").size()), 10.0);
}

#[test]
fn a_title_gets_a_strip_of_its_own_and_areas_keep_their_proportions() {
    let text =
        "graph { subgraph cluster { label=Crops a [area=30] b [area=10] } c [area=20] subgraph cluster_empty {} }";
    let drawn = checked(&run("patchwork", text));
    assert_eq!(crate::layout::tests::invariants::faults(&drawn), Vec::<String>::new());
    assert!((area(drawn.node("a").size()) / area(drawn.node("c").size()) - 1.5).abs() < 0.02);
}

#[test]
fn a_treemap_says_that_it_draws_no_edges() {
    let drawing = run("patchwork", "digraph { splines=true a -> b [label=lost] }");
    assert!(drawing.warnings[0].to_string().contains("edges are not drawn"));
    assert!(!testing::written(&drawing, Format::Svg).contains("lost"));
}

#[test]
fn a_treemap_is_painted_again_from_its_positions() {
    let first = run("patchwork", &case_text("patchwork-disk"));
    let settings = Settings { kept: Kept::Everything, ..Settings::default() };
    let again = testing::draw_with(&testing::written(&first, Format::Dot), &settings);
    for (before, after) in first.diagram.nodes.iter().zip(&again.diagram.nodes) {
        assert_near(before.size.width + before.size.height, after.size.width + after.size.height);
    }
}
