use crate::earlier::Earlier;
use crate::output::Format;
use crate::testing::{SAMPLES, case, draw, render, xml};

const ICON: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/cases/web/icon.png");

fn svg(body: &str) -> String {
    render(&format!("digraph {{ {body} }}"), Format::Svg)
}

fn titles(svg: &str) -> Vec<String> {
    let document = xml(svg);
    let titles = document.descendants().filter(|element| element.has_tag_name("title"));
    titles.map(|title| title.text().unwrap_or_default().to_owned()).collect()
}

#[test]
fn the_root_is_named_by_the_label_or_the_tooltip() {
    let root = |text: &str| {
        let document = xml(text);
        ["role", "aria-label", "aria-description"]
            .map(|name| document.root_element().attribute(name).unwrap_or("").to_owned())
    };
    let parcel = render(&case("web/svg-accessible"), Format::Svg);
    assert_eq!(root(&parcel), ["graphics-document", "How a parcel travels", "From sender to door in three steps"]);
    assert_eq!(root(&svg("tooltip=Hint; a")), ["graphics-document", "Hint", ""]);
    assert_eq!(root(&svg("label=<Bo<b>ld</b><br/>move>; a"))[1], "Bold move");
    assert_eq!(root(&svg("a")), ["", "", ""]);
    assert_eq!(root(&svg("ulayout_accessible=true; a"))[1], "Graph");
    assert!(titles(&parcel).contains(&"n1->n2".to_owned()));
}

#[test]
fn an_accessible_picture_reads_along_the_flow() {
    for engine in ["dot", "neato"] {
        let body =
            r#"ulayout_accessible=true; c [label="Last\nstop"]; lone; b -> c [label=bus]; a -> b; a [label=Start]"#;
        let expected = ["Start", "b", "Start to b", "Last stop", "b to Last stop: bus", "lone"];
        assert_eq!(titles(&svg(&format!("layout={engine}; {body}"))), expected);
    }
    assert_eq!(titles(&svg("ulayout_accessible=true; a -> b [dir=back]"))[2], "b to a");
    assert_eq!(titles(&svg("ulayout_accessible=true; outputorder=edgesfirst; a -> b")), ["a to b", "a", "b"]);
    assert_eq!(titles(&render("graph { ulayout_accessible=true; a -- b }", Format::Svg))[2], "a and b");
}

#[test]
fn like_finds_the_nodes_of_an_accessible_picture_with_embedded_images() {
    let body = format!(r#"node [label=same]; "a&b" -> {{ c d }}; d [shape=none, image="{ICON}"]"#);
    let read = |options: &str| format!("{:?}", Earlier::read(svg(&format!("{options} {body}")).as_bytes()).unwrap());
    assert!(read("").contains("a&b"));
    assert_eq!(read("ulayout_accessible=true; ulayout_embed_images=true"), read(""));
}

#[test]
fn css_colours_reach_svg_and_fall_back_elsewhere() {
    let text = render(&case("web/dark-theme"), Format::Svg);
    assert!(text.contains(r#"stroke="currentColor""#) && text.contains(r#"style="fill:var(--accent)""#));
    assert_eq!(text.matches(r#"fill="white""#).count() + text.matches(r#""black""#).count(), 0);

    let graph = r##"digraph { a [color=" VAR( --a ,var(--b-2, #f008))", fontcolor="var(--c, currentcolor)"] }"##;
    let text = render(graph, Format::Svg);
    assert!(text.contains(r##"stroke="#ff0000""##) && text.contains("stroke:var(--a, var(--b-2, #ff000088))"));
    assert!(text.contains("fill:var(--c, currentColor)"));
    assert!(render(graph, Format::Xdot).contains("c 9 -#ff000088"));
    assert!(!render(graph, Format::Html).contains("--b-2"));

    assert!(svg(r#"a [style=filled, fillcolor="var(--a, red):blue"]"#).contains("stop-color:var(--a, red)"));
    assert!(svg(r#"bgcolor="var(--page, transparent)"; a"#).contains("fill:var(--page, transparent)"));
    assert!(svg(r#"ulayout_theme=auto; a [color="var(--a, black)"]"#).contains("var(--a, light-dark(black,#dddddd))"));
}

#[test]
fn no_other_css_gets_in() {
    for colour in [
        "var(--a, url(evil))",
        "var(--a);evil:1",
        r#"var(--a\" onload=\"evil)"#,
        "var(--a)evil)",
        "var(evil)",
        "var(--a, #123456 evil)",
        "url(#evil)",
        "var(--é",
    ] {
        let text = svg(&format!(r#"a [color="{colour}", label=<<font color="{}">x</font>>]"#, colour.replace('"', "")));
        assert!(!text.contains("evil") && !text.contains('é'), "{text}");
    }
    assert!(draw(r#"graph { a [color="var(a)"] }"#).warnings[0].to_string().contains("write var(--name)"));
}

#[test]
fn an_image_is_embedded_once() {
    let folder = ICON.trim_end_matches("icon.png");
    let graph = case("web/svg-icons").replace("rankdir=LR", &format!(r#"imagepath="{folder}"; c [image="{ICON}"]"#));
    let counts =
        |text: String| ["<image", "<use", "data:image/png;base64,", "icon.png"].map(|what| text.matches(what).count());
    assert_eq!(counts(render(&graph, Format::Svg)), [3, 1, 1, 2]);
    assert_eq!(counts(render(&graph, Format::Html)), [1, 3, 1, 0]);
    assert_eq!(
        counts(render(&graph.replace("imagepath", "ulayout_embed_images=true imagepath"), Format::Svg)),
        [1, 3, 1, 0]
    );
}

#[test]
fn every_sample_is_well_formed_under_every_option() {
    for sample in SAMPLES {
        let mut drawing = draw(sample);
        for theme in [crate::Theme::Dark, crate::Theme::Auto] {
            let presentation = &mut drawing.diagram.presentation;
            (presentation.theme, presentation.accessible, presentation.embed_images) =
                (Some(theme), Some(true), Some(true));
            assert!(xml(&crate::testing::written(&drawing, Format::Svg)).root_element().has_attribute("style"));
        }
    }
}
