use std::io::Cursor;

use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg;

use crate::{Sandbox, draw, run};

/// Large enough for several runs of bands, and without text, which `resvg` would set differently.
const SHAPES: &str = r##"digraph {
    node [label="", style=filled, width=2, height=1.5]
    a [fillcolor="red:blue"]; b [shape=star, fillcolor="#00ff0080", penwidth=4]; c [shape=box, style="rounded,radial", fillcolor="white:navy"]
    a -> b [style=dashed]; b -> c -> d; a -> d [color=orange, penwidth=3]; a -> e
}"##;

pub fn png(flags: &str, graph: &str) -> Pixmap {
    Pixmap::decode_png(&draw(&format!("-Tpng {flags}"), graph).bytes).unwrap()
}

/// The share of the pixels that are far apart.
fn difference(ours: &Pixmap, other: &[u8]) -> f64 {
    assert_eq!(ours.data().len(), other.len());
    let pairs = ours.data().chunks(4).zip(other.chunks(4));
    pairs.filter(|(a, b)| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > 90)).count() as f64
        / ours.pixels().len() as f64
}

/// The first and the last column that hold a pixel of which `is_ink` is true.
fn columns_of(picture: &Pixmap, is_ink: impl Fn(&[u8]) -> bool) -> (usize, usize) {
    let inked = picture.data().chunks(4).enumerate().filter(|(_, pixel)| is_ink(pixel));
    inked
        .map(|(index, _)| index % picture.width() as usize)
        .fold((usize::MAX, 0), |(first, last), x| (first.min(x), last.max(x)))
}

#[test]
fn the_png_shows_what_the_svg_shows() {
    for flags in ["-Gdpi=144", "-Gdpi=144 -Grotate=90", "-Gdpi=144 -Gbgcolor=transparent"] {
        let ours = png(flags, SHAPES);
        let tree = usvg::Tree::from_data(
            &draw(&format!("-Tsvg {flags}"), SHAPES).bytes,
            &Default::default(),
            &Default::default(),
        )
        .unwrap();
        let mut expected = Pixmap::new(ours.width(), ours.height()).unwrap();
        let scale = ours.width() as f32 / tree.size().width();
        resvg::render(&tree, Transform::from_scale(scale, scale), &mut expected.as_mut());
        assert!(difference(&ours, expected.data()) < 0.003, "{flags}: {}", difference(&ours, expected.data()));
    }
}

#[test]
fn jpeg_and_gif_show_what_the_png_shows() {
    use zune_jpeg::zune_core::{colorspace::ColorSpace, options::DecoderOptions};

    let expected = png("-Gdpi=144", SHAPES);
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGBA);
    let jpeg = zune_jpeg::JpegDecoder::new_with_options(Cursor::new(draw("-Tjpg -Gdpi=144", SHAPES).bytes), options)
        .decode()
        .unwrap();
    assert_eq!(difference(&expected, &jpeg), 0.0);

    let gif = |flags: &str| {
        let mut options = gif::DecodeOptions::new();
        options.set_color_output(gif::ColorOutput::RGBA);
        options
            .read_info(Cursor::new(draw(flags, SHAPES).bytes))
            .unwrap()
            .read_next_frame()
            .unwrap()
            .unwrap()
            .buffer
            .to_vec()
    };
    assert_eq!(difference(&expected, &gif("-Tgif -Gdpi=144")), 0.0);
    assert_eq!(gif("-Tgif -Gbgcolor=transparent")[3], 0);
}

#[test]
fn a_very_wide_picture_keeps_its_resolution() {
    let graph = include_str!("../../testdata/cases/png-too-wide.gv");
    let plain = draw("-Tplain", graph).text();
    let inches: f64 = plain.split_whitespace().nth(2).unwrap().parse().unwrap();
    // Only the width matters here, and each row of pixels takes time.
    let picture = png("-Nfontcolor=red -Nheight=0.2 -Gsplines=none -Granksep=0.02", graph);
    assert!(inches > 400.0 && (f64::from(picture.width()) / inches - 200.0).abs() < 1.0);
    let last_text = columns_of(&picture, |pixel| pixel[0] > 200 && pixel[1] < 128).1;
    assert!(picture.width() as usize - last_text < 60);
}

#[test]
fn too_many_pixels_are_refused_with_the_size() {
    for (flags, inches) in [("-Tpng", 2000), ("-Tpng --untrusted", 200)] {
        let ran = run(flags, &format!("digraph {{ a [width={inches}, height={inches}] }}"));
        assert!(
            ran.status == Some(1)
                && ran.messages.contains("limit")
                && ran.messages.contains("lower dpi")
                && ran.bytes.is_empty()
        );
    }
}

#[test]
fn text_stays_in_its_box_in_any_font() {
    for font in ["Times-Bold", "Helvetica-Oblique", "Courier", "DejaVu Sans", "House Style Grotesk"] {
        let graph = format!(
            r#"digraph {{ a [shape=box, margin=0.03, color=blue, fontcolor=red, fontname="{font}", label="WAREHOUSE fill_list Проверка"] }}"#
        );
        for ran in [draw("-Tpng", &graph), run("-Tpng", &graph)] {
            let picture = Pixmap::decode_png(&ran.bytes).unwrap();
            let (text, frame) =
                (columns_of(&picture, |pixel| pixel[2] < 128), columns_of(&picture, |pixel| pixel[0] < 128));
            assert!(
                frame.0 < text.0 && text.1 < frame.1 && 4 * (text.1 - text.0) > 3 * (frame.1 - frame.0),
                "{font}: {text:?} in {frame:?}"
            );
        }
    }
}

#[test]
fn no_word_leaves_its_box_whatever_its_font_or_script() {
    let cases =
        [include_str!("../../testdata/cases/font-overflow.gv"), include_str!("../../testdata/cases/non-latin-text.gv")];
    for graph in cases {
        // The boxes are blue and all else is white, so a word outside its box would show as red on white.
        let picture = png("-Nstyle=filled -Ncolor=blue -Nfontcolor=red -Estyle=invis", graph);
        let mut lines_of_text = 0;
        for row in picture.data().chunks(4 * picture.width() as usize) {
            let inked: Vec<&[u8]> = row.chunks(4).filter(|pixel| pixel[1] < 128).collect();
            lines_of_text += usize::from(inked.iter().any(|pixel| pixel[2] < 128));
            assert!(inked.first().into_iter().chain(inked.last()).all(|pixel| pixel[2] > 200));
        }
        assert!(lines_of_text > 30, "{lines_of_text}");
    }
}

#[test]
fn characters_that_no_font_has_are_named() {
    for format in ["png", "pdf", "ps"] {
        let messages = draw(&format!("-T{format}"), include_str!("../../testdata/cases/non-latin-text.gv")).messages;
        assert!(
            messages.contains("no font has") && messages.contains("U+5009") && !messages.contains("U+041F"),
            "{messages}"
        );
    }
}

#[test]
fn a_font_is_found_in_the_font_path_and_measured() {
    let sandbox = Sandbox::with(&[]);
    std::fs::write(sandbox.path("Unrelated.ttf"), dejavu::serif::italic()).unwrap();
    let graph = r#"digraph { fontpath="."; node [shape=plain, fontname="DejaVu Serif Italic"]; word }"#;
    assert!(sandbox.run("-Tpdf", graph).text().contains("+DejaVuSerif"));
    std::fs::write(sandbox.path("DejaVuSerif.ttf"), dejavu::serif::regular()).unwrap();
    assert_ne!(sandbox.run("-Tplain", graph).text(), sandbox.run("-Tplain --builtin-fonts", graph).text());
}

#[test]
fn images_of_every_kind_are_painted_and_a_damaged_one_is_named() {
    let sandbox = Sandbox::with(&[(
        "red.svg",
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><path d="M0 0h40v40h-40z" fill="red"/></svg>"#,
    )]);
    sandbox.run("-Tpng -ored.png -Tjpg -ored.jpg -Tgif -ored.gif", "digraph { bgcolor=red; pad=2 }");
    for image in ["red.svg", "red.png", "red.jpg", "red.gif"] {
        let graph = format!(r#"digraph {{ a [label="", image="{image}", fixedsize=true, imagescale=true] }}"#);
        let picture = Pixmap::decode_png(&sandbox.run("-Tpng", &graph).bytes).unwrap();
        let middle = picture.pixel(picture.width() / 2, picture.height() / 2).unwrap();
        assert!(middle.red() > 250 && middle.green() < 5, "{image}");
        assert!(sandbox.run("-Tpdf", &graph).text().contains("/Subtype /Image"), "{image}");
    }
    let mut whole = Pixmap::new(9, 9).unwrap();
    whole.fill(Color::BLACK);
    std::fs::write(sandbox.path("cut.png"), &whole.encode_png().unwrap()[..45]).unwrap();
    let ran = sandbox.run("-Tpng", r#"digraph { a [image="cut.png"] }"#);
    assert!(ran.status == Some(0) && ran.messages.contains("\"cut.png\" is left out"), "{}", ran.messages);
}
