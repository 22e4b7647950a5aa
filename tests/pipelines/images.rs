use jpeg_encoder::{ColorType, Encoder};
use resvg::tiny_skia::Pixmap;

use crate::{CASES, Sandbox};

const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];

/// A picture of nothing but the image, and the warnings.
fn paint(sandbox: &Sandbox, name: &str, flags: &str) -> (Pixmap, String) {
    let graph = format!(r#"graph {{ pad=0; imagepath="{CASES}"; a [shape=plain, label=<<img src="{name}"/>>] }}"#);
    let ran = sandbox.run(&format!("-Tpng {flags}"), &graph);
    (Pixmap::decode_png(&ran.bytes).unwrap(), ran.messages)
}

/// Looks at runs of pixels near the left and the right side, in three rows of the upper half.
#[track_caller]
fn assert_sides(picture: &Pixmap, colours: [[u8; 3]; 2]) {
    for y in [1, 2, 3].map(|eighths| picture.height() * eighths / 8) {
        for (first, colour) in [2, picture.width() - 6].into_iter().zip(colours) {
            for pixel in (first..first + 4).map(|x| picture.pixel(x, y).unwrap()) {
                let found = [pixel.red(), pixel.green(), pixel.blue()];
                assert!(found.iter().zip(colour).all(|(a, b)| a.abs_diff(b) < 12), "{found:?} is not {colour:?}");
            }
        }
    }
}

fn write_jpeg(sandbox: &Sandbox, name: &str, width: u16, kind: ColorType, halves: [&[u8]; 2]) {
    let row = halves.map(|pixel| pixel.repeat(usize::from(width / 2))).concat();
    Encoder::new_file(sandbox.path(name), 95).unwrap().encode(&row.repeat(16), width, 16, kind).unwrap();
}

fn svg_around(inner: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="96" height="48"><image href="{inner}" width="96" height="48"/></svg>"#
    )
}

#[test]
fn every_kind_of_jpeg_has_its_true_colours() {
    let sandbox = Sandbox::with(&[("around.svg", &svg_around(&format!("{CASES}/cmyk.jpg")))]);
    write_jpeg(&sandbox, "ycck.jpg", 64, ColorType::CmykAsYcck, [&[255, 255, 0, 0], &[0, 255, 255, 0]]);
    write_jpeg(&sandbox, "wide.jpg", 17_000, ColorType::Rgb, [&BLUE, &RED]);
    write_jpeg(&sandbox, "grey.jpg", 64, ColorType::Luma, [&[0], &[128]]);
    for name in ["cmyk.jpg", "rgb.jpg", "ycck.jpg", "wide.jpg", "around.svg"] {
        assert_sides(&paint(&sandbox, name, "").0, [BLUE, RED]);
    }
    assert_sides(&paint(&sandbox, "grey.jpg", "").0, [[0; 3], [128; 3]]);
}

#[test]
fn an_svg_with_one_side_or_a_comment_fills_its_size() {
    for (name, size) in [("one-side.svg", (24, 24)), ("comment.svg", (96, 48))] {
        let (picture, messages) = paint(&Sandbox::with(&[]), name, "");
        assert_eq!(((picture.width(), picture.height()), &*messages), (size, ""));
        assert_sides(&picture, [RED; 2]);
    }
}

#[cfg(unix)]
#[test]
fn the_files_of_an_svg_obey_the_rules_for_images() {
    let sandbox = Sandbox::with(&[("pipe.svg", &svg_around("pipe")), ("large.svg", &svg_around("large.png"))]);
    assert!(std::process::Command::new("mkfifo").arg(sandbox.path("pipe")).status().unwrap().success());
    std::fs::File::create(sandbox.path("large.png")).unwrap().set_len(65 << 20).unwrap();
    assert!(paint(&sandbox, "pipe.svg", "").1.contains(r#"image "pipe" is left out"#));
    assert!(paint(&sandbox, "large.svg", "").1.contains("bytes in an image file"));
}
