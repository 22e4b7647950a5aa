use resvg::tiny_skia::Pixmap;
use ulayout::{Engine, Format, Theme};

use crate::{SMALL, Sandbox, draw, run};

const ICON: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/cases/web/icon.png");
const PAPER: [u8; 3] = [0x16, 0x18, 0x1d];

fn colours(png: &[u8]) -> Vec<[u8; 3]> {
    Pixmap::decode_png(png).unwrap().pixels().iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect()
}

#[test]
fn each_option_is_a_flag_an_attribute_and_a_method() {
    let graph = |attribute: &str| format!(r#"digraph {{ {attribute} a [label=A, image="{ICON}"] }}"#);
    let engine = || Engine::new().builtin_fonts(true);
    for (flag, attribute, denial, engine) in [
        ("--theme dark", "ulayout_theme=dark", "ulayout_theme=auto", engine().theme(Theme::Dark)),
        ("--theme auto", "ulayout_theme=Auto", "ulayout_theme=light", engine().option("theme", "auto").unwrap()),
        ("--embed-images", "ulayout_embed_images=true", "ulayout_embed_images=no", engine().embed_images(true)),
        ("--accessible", "ulayout_accessible=yes", "ulayout_accessible=false", engine().accessible(true)),
    ] {
        let by_flag = draw(&format!("-Tsvg {flag}"), &graph(denial)).text();
        let by_attribute = draw("-Tsvg", &graph(attribute));
        assert_ne!(by_flag, draw("-Tsvg", &graph("")).text());
        assert_eq!((&by_attribute.text(), &*by_attribute.messages), (&by_flag, ""));
        assert_eq!(engine.render(&graph(denial), Format::Svg).unwrap(), by_flag.as_bytes());
    }
}

#[test]
fn a_wrong_theme_is_named() {
    let ran = run("-Tsvg --theme drak", SMALL);
    assert!(ran.status == Some(2) && ran.messages.contains(r#"did you mean "dark""#), "{}", ran.messages);
    assert!(draw("-Tsvg", "digraph { ulayout_theme=blue }").messages.contains(r#""blue" is no value for theme"#));
    assert!(Engine::new().option("accessible", "perhaps").is_err());
}

#[test]
fn dark_holds_for_every_picture_format_and_auto_for_none_but_svg() {
    let pixels = colours(&draw("-Tpng --theme dark", SMALL).bytes);
    assert!(pixels[0] == PAPER && pixels.iter().any(|pixel| pixel[0] > 200));
    for format in ["png", "jpg", "gif", "pdf", "ps", "ps2", "eps"] {
        let bytes = |theme: &str| draw(&format!("-T{format} --theme {theme}"), SMALL).bytes;
        assert!(bytes("dark") != bytes("light") && bytes("auto") == bytes("light"), "{format}");
    }
    // Light text must not end up on the white that JPEG has in the place of transparency.
    let jpeg = draw("-Tjpg --theme dark -Gbgcolor=transparent", SMALL).bytes;
    assert!(zune_jpeg::JpegDecoder::new(std::io::Cursor::new(jpeg)).decode().unwrap()[0] < 40);
}

#[test]
fn a_page_holds_one_graph() {
    let sandbox = Sandbox::with(&[("two.gv", &SMALL.repeat(2))]);
    let ran = sandbox.run("-Thtml", &SMALL.repeat(2));
    assert!(ran.status == Some(1) && ran.bytes.is_empty() && ran.messages.contains("-O writes"), "{}", ran.messages);
    assert_eq!(sandbox.run("-Thtml -O two.gv", "").status, Some(0));
    assert_eq!(sandbox.names(), ["two.gv", "two.gv.2.html", "two.gv.html"]);
}

#[test]
fn a_data_uri_is_painted_like_its_file() {
    let case = std::fs::read_to_string(ICON.replace("icon.png", "svg-icons.gv")).unwrap();
    let uri = case.split('"').find(|text| text.starts_with("data:")).unwrap();
    let paint =
        |flags: &str, image: &str| draw(&format!("-Tpng {flags}"), &format!(r#"graph {{ a [image="{image}"] }}"#));
    assert!(paint("--untrusted", uri).bytes == paint("", ICON).bytes);
    for (broken, cause) in
        [("data:image/png", "needs a comma"), ("data:;base64,%%", "not base64"), ("data:,x", "not PNG")]
    {
        assert!(paint("", broken).messages.contains(cause), "{broken}");
    }
    // The head of a GIF of 65,535 by 65,535 pixels.
    let ran = run("-Tsvg", r#"graph { a [image="data:;base64,R0lGODlh/////wAAAAAAAAAA"] }"#);
    assert!(ran.status == Some(1) && ran.messages.contains("pixels in an image"), "{}", ran.messages);
}

#[test]
fn a_data_uri_opens_no_file() {
    let svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='48' height='48'><rect width='48' height='48' fill='red'/>\
         <image href='{ICON}' width='48' height='48'/></svg>"
    );
    let graph = format!(r#"graph {{ pad=0; a [shape=plain, label="", image="data:image/svg+xml,{svg}"] }}"#);
    let ran = draw("-Tpng", &graph);
    let pixels = colours(&ran.bytes);
    assert!(ran.messages.contains("may not refer to files"), "{}", ran.messages);
    assert!(pixels.iter().filter(|&&pixel| pixel == [255, 0, 0]).count() >= 47 * 47);
    assert!(draw("-Tpng --untrusted", &graph).messages.contains("only PNG, JPEG and GIF"));
    let from_file = draw("-Thtml --untrusted", &format!(r#"graph {{ a [image="{ICON}"] }}"#));
    assert!(from_file.messages.contains("no files are read") && !from_file.text().contains("base64"));
}
