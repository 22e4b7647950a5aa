//! The samples, held against the pictures in `testdata/reference`, so that no drawing changes unnoticed.
//!
//! After a change that is meant, renew the pictures with `ULAYOUT_RENEW=1 cargo test --lib reference` and look at them.

use std::path::Path;
use std::{env, fs};

use crate::Format;
use crate::drawing::Settings;
use crate::testing;

const SAMPLES: [&str; 5] = ["bakery", "bookshop", "ferries", "styles", "tables"];
/// In points. Mathematical functions round differently from one system to the next.
const TOLERANCE: f64 = 0.05;

fn is_alike(line: &str, other: &str) -> bool {
    let is_numeric = |c: char| c.is_ascii_digit() || c == '.' || c == '-';
    let words = |line: &str| line.replace(is_numeric, "");
    let numbers =
        |line: &str| line.split(|c| !is_numeric(c)).filter_map(|word| word.parse().ok()).collect::<Vec<f64>>();
    let [ours, theirs] = [line, other].map(numbers);
    words(line) == words(other)
        && ours.len() == theirs.len()
        && ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() < TOLERANCE)
}

#[test]
fn the_samples_look_like_their_reference_pictures() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata");
    let settings = Settings { builtin_fonts: true, ..Settings::default() };
    for name in SAMPLES {
        let text = fs::read_to_string(folder.join(format!("{name}.gv"))).unwrap();
        let picture = testing::written(&testing::draw_with(&text, &settings), Format::Svg);
        let path = folder.join(format!("reference/{name}.svg"));
        if env::var_os("ULAYOUT_RENEW").is_some() {
            fs::write(&path, &picture).unwrap();
        }
        // Comments name the version.
        let lines =
            |svg: &str| svg.lines().filter(|line| !line.starts_with("<!--")).map(str::to_owned).collect::<Vec<_>>();
        let [drawn, kept] = [lines(&picture), lines(&fs::read_to_string(&path).unwrap())];
        let difference = drawn.iter().zip(&kept).find(|(drawn, kept)| !is_alike(drawn, kept));
        assert!(
            difference.is_none() && drawn.len() == kept.len(),
            "{name} has changed: {difference:#?}\nIf that is meant, run ULAYOUT_RENEW=1 cargo test --lib reference"
        );
    }
}
