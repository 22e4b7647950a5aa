use std::io::Read;

use crate::{SMALL, case, draw};

/// The content of every stream that holds text.
fn streams(pdf: &[u8]) -> String {
    let starts = (0..pdf.len()).filter(|&at| pdf[at..].starts_with(b">>\nstream\n"));
    let inflate = |at: usize| {
        let mut text = String::new();
        flate2::read::ZlibDecoder::new(&pdf[at + 10..]).read_to_string(&mut text).map(|_| text).ok()
    };
    starts.filter_map(inflate).collect()
}

#[test]
fn doxygen_finds_the_page_size() {
    let graph = "digraph { a [shape=box, width=1, height=2] }";
    assert!(draw("-Tpdf", graph).text().contains("/MediaBox [0 0 152 224]"));
    let eps = draw("-Teps", graph).text();
    assert!(eps.starts_with("%!PS-Adobe-3.0 EPSF-3.0\n") && eps.contains("\n%%PageBoundingBox: 36 36 116 188\n"));
}

#[test]
fn pdf_text_maps_back_to_characters_in_a_subset_font() {
    let pdf = draw("-Tpdf", r#"digraph { "üא" [URL="http://example.org/a b"] }"#);
    let text = streams(&pdf.bytes);
    assert!(text.contains("<00FC>") && text.contains("<05D0>") && text.contains(" TJ"), "{text}");
    assert!(pdf.text().contains("/FontFile2") && pdf.bytes.len() < 20_000);
    assert!(pdf.text().contains("/URI (http://example.org/a%20b)"));
}

#[test]
fn graphs_and_tiles_become_pages() {
    let tiled = r#"digraph { page="3,3"; margin=0; pad=0; a [width=5, height=1] }"#;
    for (graphs, pages) in [(SMALL.repeat(3), 3), (tiled.into(), 2)] {
        assert_eq!(draw("-Tpdf", &graphs).text().matches("/MediaBox").count(), pages);
        let postscript = draw("-Tps", &graphs).text();
        assert!(postscript.contains(&format!("%%Pages: {pages}\n")));
        assert_eq!((postscript.matches("showpage").count(), postscript.matches("%%EOF").count()), (pages, 1));
    }
}

#[test]
fn text_stays_text_in_postscript() {
    let postscript =
        draw("-Tps2", "digraph \"x\n%%EOF\" { a [label=\") quit (\\\\ é\", URL=\")quit(\n%%EOF\"] }").text();
    assert!(
        postscript.contains(r"(\051 quit \050\134 \351)") && postscript.contains(r"(\051quit\050\0450A\045\045EOF)"),
        "{postscript}"
    );
    assert!(postscript.is_ascii() && postscript.matches("\n%%EOF").count() == 1);
}

#[test]
fn svgz_is_the_svg() {
    let mut svg = Vec::new();
    flate2::read::GzDecoder::new(&draw("-Tsvgz", SMALL).bytes[..]).read_to_end(&mut svg).unwrap();
    assert_eq!(svg, draw("-Tsvg", SMALL).bytes);
}

#[test]
fn paper_has_no_background_unless_one_is_set() {
    for (flags, fills) in [("", 0), ("-Gbgcolor=white", 1)] {
        assert_eq!(streams(&draw(&format!("-Tpdf {flags}"), "graph { a }").bytes).matches("\nf\n").count(), fills);
        for format in ["ps", "ps2", "eps"] {
            assert_eq!(draw(&format!("-T{format} {flags}"), "graph { a }").text().matches("q f Q").count(), fills);
        }
    }
}

#[test]
fn the_url_of_the_graph_is_the_base_of_links_in_ps2() {
    let postscript = draw("-Tps2", &case("ps2-base")).text();
    assert!(postscript.contains("/URI << /Base (https://example.org/docs/) >>") && postscript.contains("(a.html)"));
    assert_eq!(postscript.matches("/ANN").count(), 1);
}

#[test]
fn postscript_names_the_standard_fonts() {
    let postscript = draw("-Tps", &case("symbol-font")).text();
    assert!(postscript.contains("(abc) /Symbol findfont") && postscript.contains("(b) /Palatino-Roman latin1"));
    for name in [
        "Helvetica-Narrow-BoldOblique",
        "AvantGarde-Book",
        "Bookman-DemiItalic",
        "ZapfChancery-MediumItalic",
        "ZapfDingbats",
    ] {
        assert!(draw(&format!("-Tps -Nfontname={name}"), SMALL).text().contains(&format!("(a) /{name} ")), "{name}");
    }
}
