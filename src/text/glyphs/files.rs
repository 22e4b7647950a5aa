//! Finds font files by their names, without opening any.

use std::env;
use std::path::{Path, PathBuf};

use super::Style;
use crate::support::sorting::Sorting;
use crate::text::{FontSources, Generic};

/// Where systems keep the Liberation fonts, which have the standard widths.
const LIBERATION_FOLDERS: [&str; 8] = [
    "/usr/share/fonts/truetype/liberation2",
    "/usr/share/fonts/truetype/liberation",
    "/usr/share/fonts/liberation",
    "/usr/share/fonts/liberation-serif-fonts",
    "/usr/share/fonts/liberation-sans-fonts",
    "/usr/share/fonts/liberation-mono-fonts",
    "/usr/share/fonts/truetype",
    "/usr/local/share/fonts/Liberation",
];

const SYSTEM_FOLDERS: [&str; 5] =
    ["/usr/share/fonts", "/usr/local/share/fonts", "/Library/Fonts", "/System/Library/Fonts", "C:/Windows/Fonts"];
const HOME_FOLDERS: [&str; 3] = [".local/share/fonts", ".fonts", "Library/Fonts"];
/// Ends a cycle of links, and a search of the whole disk.
const DEEPEST_FOLDER: usize = 5;
/// Words that many families share.
const COMMON_WORDS: [&str; 7] = ["sans", "serif", "mono", "new", "pro", "ms", "ui"];
/// File names are often cut short, as in `trebuc.ttf`.
const STEM_LETTERS: usize = 4;

/// Where a font with the standard widths may lie.
pub fn standard(generic: Generic, style: Style, sources: &FontSources) -> impl Iterator<Item = PathBuf> {
    let (liberation, apple, windows) = match generic {
        Generic::Serif => ("Serif", "Times New Roman", "times"),
        Generic::SansSerif => ("Sans", "Arial", "arial"),
        Generic::Monospace => ("Mono", "Courier New", "cour"),
    };
    let (liberation_style, apple_style, windows_style) = match (style.bold, style.italic) {
        (false, false) => ("Regular", "", ""),
        (true, false) => ("Bold", " Bold", "bd"),
        (false, true) => ("Italic", " Italic", "i"),
        (true, true) => ("BoldItalic", " Bold Italic", "bi"),
    };
    let file = format!("Liberation{liberation}-{liberation_style}.ttf");
    let given = sources.folders.iter().map(|folder| folder.join(&file)).collect::<Vec<_>>();
    let system = LIBERATION_FOLDERS.iter().map(move |folder| Path::new(folder).join(&file)).chain([
        format!("/System/Library/Fonts/Supplemental/{apple}{apple_style}.ttf").into(),
        format!("C:/Windows/Fonts/{windows}{windows_style}.ttf").into(),
    ]);
    given.into_iter().chain(system.filter(|_| sources.system))
}

/// Every font file in the given and the usual folders.
pub fn list(sources: &FontSources) -> Vec<PathBuf> {
    // Asking the user database instead would load shared libraries, which a static program cannot rely on.
    let in_home =
        env::var_os("HOME").into_iter().flat_map(|home| HOME_FOLDERS.map(|folder| Path::new(&home).join(folder)));
    let usual = in_home.chain(SYSTEM_FOLDERS.map(PathBuf::from)).filter(|_| sources.system);
    let mut files = Vec::new();
    sources.folders.iter().cloned().chain(usual).for_each(|folder| add_files(&folder, DEEPEST_FOLDER, &mut files));
    files
}

fn add_files(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<_> =
        entries.map(|entry| (entry.path(), entry.file_type().is_ok_and(|kind| kind.is_file()))).collect();
    paths.order();
    for (path, is_plain_file) in paths {
        let is_kind = |kind: &&str| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(kind));
        if ["ttf", "otf", "ttc", "otc"].iter().any(is_kind) {
            files.push(path);
        } else if depth > 0 && !is_plain_file {
            add_files(&path, depth - 1, files);
        }
    }
}

/// Those whose name holds the start of a telling word of the family's.
pub fn named_like<'a>(family: &str, files: &'a [PathBuf]) -> impl Iterator<Item = &'a PathBuf> + use<'a> {
    let telling =
        family.split([' ', '-']).filter(|word| !COMMON_WORDS.iter().any(|common| word.eq_ignore_ascii_case(common)));
    let stems: Vec<String> = telling
        .map(|word| letters(word).take(STEM_LETTERS).collect())
        .filter(|stem: &String| !stem.is_empty())
        .collect();
    files.iter().filter(move |path| {
        let name: String = letters(&path.file_stem().unwrap_or_default().to_string_lossy()).collect();
        stems.iter().any(|stem| name.contains(stem))
    })
}

/// Names are compared without case, spaces and hyphens.
pub fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|character| character.is_alphanumeric()).map(|character| character.to_ascii_lowercase())
}
