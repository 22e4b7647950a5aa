//! Finds the typeface for a font name or a character: among the installed fonts, and then the built-in DejaVu.
//!
//! Opening all installed fonts takes ten times as long as drawing a small graph. So families are looked for by their
//! file names, and all fonts are opened only to paint a family that is not found that way, or a rare character.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use fontdb::{Database, FaceInfo, ID, Query, Source, Stretch, Weight};
use rustc_hash::FxHashMap;
use skrifa::MetadataProvider;

use super::Typeface;
use super::files::{self, letters};
use crate::support::sorting::Sorting;
use crate::text::{Face, FontSources, Generic};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Style {
    pub bold: bool,
    pub italic: bool,
}

const WEIGHTS: [(&str, Weight); 7] = [
    ("thin", Weight::THIN),
    ("extralight", Weight::EXTRA_LIGHT),
    ("light", Weight::LIGHT),
    ("medium", Weight::MEDIUM),
    ("semibold", Weight::SEMIBOLD),
    ("extrabold", Weight::EXTRA_BOLD),
    ("black", Weight::BLACK),
];

/// Computes each value once.
struct Memo<Key, Value>(Mutex<FxHashMap<Key, Value>>);

impl<Key, Value> Default for Memo<Key, Value> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Key: Hash + Eq, Value: Clone> Memo<Key, Value> {
    fn get(&self, key: Key, compute: impl FnOnce() -> Value) -> Value {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert_with(compute).clone()
    }
}

type Found = Option<Arc<Typeface>>;

#[derive(Default)]
pub struct Library {
    sources: FontSources,
    paths: OnceLock<Vec<PathBuf>>,
    installed: OnceLock<Database>,
    headers: Memo<PathBuf, Vec<FaceInfo>>,
    /// For an installed face and a run of 128 characters, a bit for each that it maps.
    coverage: Memo<(ID, u32), u128>,
    files: Memo<(PathBuf, u32), Found>,
    /// By the address of the bytes, which `sources` keeps alive.
    in_memory: Memo<(usize, u32), Found>,
    standard: Memo<(Generic, Style), Found>,
    fallbacks: Memo<(char, Style), Found>,
}

impl Library {
    /// Libraries live as long as the process, so that no font is read twice.
    pub fn of(sources: &FontSources) -> Arc<Self> {
        static LIBRARIES: LazyLock<Memo<FontSources, Arc<Library>>> = LazyLock::new(Memo::default);
        LIBRARIES.get(sources.clone(), || Arc::new(Self { sources: sources.clone(), ..Self::default() }))
    }

    /// The first family of the face's list that is installed, or that has a standard one to stand in.
    pub fn find(&self, face: &Face, style: Style) -> Found {
        for family in face.families() {
            let member = Face::named(family);
            if let Some(typeface) = self.variant(face, &member, style) {
                return Some(typeface);
            } else if member.is_generic {
                // The widths are DejaVu's, of which the built-in serif is only the condensed face.
                return (member.generic == Generic::Serif).then(|| self.by_file_name("DejaVu Serif", style)).flatten();
            } else if member.is_standard {
                return self.standard(member.generic, style);
            } else if let Some(typeface) = self.by_file_name(family, style) {
                return Some(typeface);
            }
        }
        face.families().find_map(|family| self.pick(self.installed(), family, style))
    }

    /// The narrow or light face of one `member` of the list, for a name such as `Helvetica-Narrow`.
    fn variant(&self, face: &Face, member: &Face, style: Style) -> Found {
        let words = match (face.condensed, face.light) {
            (false, false) => return None,
            (true, false) => "Narrow",
            (false, true) => "Light",
            (true, true) => "Narrow Light",
        };
        let families: &[&str] = match member.generic {
            Generic::SansSerif if member.is_standard => &["Liberation Sans", "Arial"],
            _ => &[&member.name],
        };
        families.iter().find_map(|family| self.by_file_name(&format!("{family} {words}"), style))
    }

    /// Opens only the files that are named like the family, as nearly all are.
    fn by_file_name(&self, family: &str, style: Style) -> Found {
        let mut database = self.supplied();
        for path in files::named_like(family, self.paths.get_or_init(|| files::list(&self.sources))) {
            let faces = self.headers.get(path.clone(), || {
                let mut alone = Database::new();
                // A file that is no font has no faces.
                _ = alone.load_font_file(path);
                alone.faces().cloned().collect()
            });
            faces.into_iter().for_each(|face| _ = database.push_face_info(face));
        }
        self.pick(&database, family, style)
    }

    /// Fonts file "DejaVu Sans Condensed" under "DejaVu Sans", so such words are taken off until a family is left.
    fn pick(&self, installed: &Database, mut family: &str, style: Style) -> Found {
        let (mut weight, mut stretch) = (None, Stretch::Normal);
        let exact = loop {
            let names = installed.faces().flat_map(|info| &info.families).map(|(name, _)| name);
            if let Some(exact) = names.filter(|name| letters(name).eq(letters(family))).min() {
                break exact;
            }
            let (rest, word) = family.rsplit_once([' ', '-'])?;
            match word.to_ascii_lowercase().as_str() {
                "narrow" | "condensed" => stretch = Stretch::Condensed,
                "semicondensed" => stretch = Stretch::SemiCondensed,
                word => weight = Some(WEIGHTS.iter().find(|entry| entry.0 == word)?.1),
            }
            family = rest;
        };
        let query = Query {
            families: &[fontdb::Family::Name(exact)],
            weight: if style.bold {
                Weight(weight.unwrap_or_default().0.max(Weight::BOLD.0))
            } else {
                weight.unwrap_or_default()
            },
            stretch,
            style: if style.italic { fontdb::Style::Italic } else { fontdb::Style::Normal },
        };
        let found = installed.face(installed.query(&query)?)?;
        // The plain face is not the one that was named, and a viewer would not paint with its widths.
        let is_plain_weight = !style.bold && [Weight::NORMAL, Weight::BOLD].contains(&found.weight);
        let is_named =
            (stretch == Stretch::Normal || found.stretch < Stretch::Normal) && (weight.is_none() || !is_plain_weight);
        is_named.then(|| self.load(found)).flatten()
    }

    fn standard(&self, generic: Generic, style: Style) -> Found {
        self.standard.get((generic, style), || {
            files::standard(generic, style, &self.sources).find_map(|path| self.read(&path, 0))
        })
    }

    /// It is never italic, and wider than the standard fonts.
    pub fn built_in(generic: Generic, bold: bool) -> Found {
        static BUILT_IN: LazyLock<Memo<(Generic, bool), Found>> = LazyLock::new(Memo::default);
        BUILT_IN.get((generic, bold), || {
            let bytes = match (generic, bold) {
                (Generic::Serif, false) => dejavu::serif_condensed::regular(),
                (Generic::Serif, true) => dejavu::serif_condensed::bold(),
                (Generic::SansSerif, false) => dejavu::sans::regular(),
                (Generic::SansSerif, true) => dejavu::sans::bold(),
                (Generic::Monospace, false) => dejavu::sans_mono::regular(),
                (Generic::Monospace, true) => dejavu::sans_mono::bold(),
            };
            Typeface::new(Arc::new(bytes), 0).map(Arc::new)
        })
    }

    /// Any typeface that can draw the character, as near the style as can be.
    pub fn fallback(&self, character: char, style: Style) -> Found {
        self.fallbacks.get((character, style), || {
            let mut built_in =
                [style.bold, false].into_iter().filter_map(|bold| Self::built_in(Generic::SansSerif, bold));
            built_in.find(|typeface| typeface.can_draw(character)).or_else(|| {
                let mut candidates: Vec<&FaceInfo> = self.installed().faces().collect();
                let weight = if style.bold { Weight::BOLD } else { Weight::NORMAL };
                let slanted = |info: &FaceInfo| info.style != fontdb::Style::Normal;
                candidates.order_by_key(|&info| {
                    (
                        slanted(info) != style.italic,
                        info.weight.0.abs_diff(weight.0),
                        info.monospaced,
                        &info.post_script_name,
                    )
                });
                let mapping = candidates.into_iter().filter(|info| self.maps(info.id, character));
                mapping.filter_map(|info| self.load(info)).find(|typeface| typeface.can_draw(character))
            })
        })
    }

    /// The face is opened once for a run of characters, since those of one script lie together.
    fn maps(&self, face: ID, character: char) -> bool {
        let (run, bit) = (u32::from(character) / u128::BITS, u32::from(character) % u128::BITS);
        let read = |bytes: &[u8], index| {
            let map = skrifa::FontRef::from_index(bytes, index).ok()?.charmap();
            Some((0..u128::BITS).map(|bit| u128::from(map.map(run * u128::BITS + bit).is_some()) << bit).sum())
        };
        let bits =
            self.coverage.get((face, run), || self.installed().with_face_data(face, read).flatten().unwrap_or(0));
        bits >> bit & 1 == 1
    }

    fn installed(&self) -> &Database {
        self.installed.get_or_init(|| {
            let mut database = self.supplied();
            self.sources.folders.iter().for_each(|folder| database.load_fonts_dir(folder));
            if self.sources.system {
                database.load_system_fonts();
            }
            database
        })
    }

    fn supplied(&self) -> Database {
        let mut database = Database::new();
        for bytes in &self.sources.supplied {
            database.load_font_source(Source::Binary(Arc::new(bytes.clone())));
        }
        database
    }

    fn load(&self, info: &FaceInfo) -> Found {
        match &info.source {
            Source::Binary(bytes) => self.in_memory.get(((**bytes).as_ref().as_ptr().addr(), info.index), || {
                Typeface::new(bytes.clone(), info.index).map(Arc::new)
            }),
            Source::File(path) | Source::SharedFile(path, _) => self.read(path, info.index),
        }
    }

    fn read(&self, path: &Path, index: u32) -> Found {
        self.files.get((path.into(), index), || Typeface::new(Arc::new(std::fs::read(path).ok()?), index).map(Arc::new))
    }
}

/// An installed family. Each style is read when it is first asked for.
pub struct Family {
    name: String,
    library: Arc<Library>,
    styles: [OnceLock<Found>; 4],
}

impl Family {
    pub fn find(name: &str, library: Arc<Library>) -> Option<Self> {
        let family = Self { name: name.into(), library, styles: Default::default() };
        family.typeface(Style { bold: false, italic: false }).is_some().then_some(family)
    }

    pub fn typeface(&self, style: Style) -> Option<&Typeface> {
        let slot = &self.styles[usize::from(style.bold) + 2 * usize::from(style.italic)];
        slot.get_or_init(|| self.library.by_file_name(&self.name, style)).as_deref()
    }
}

impl std::fmt::Debug for Family {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn condensed_and_light_faces_are_found_by_name() {
        let folder = std::env::temp_dir().join(format!("ulayout-fonts-{}", std::process::id()));
        std::fs::create_dir_all(&folder).unwrap();
        let files = [dejavu::sans::regular(), dejavu::sans_condensed::regular(), dejavu::sans::extra_light()];
        for (number, bytes) in files.iter().enumerate() {
            std::fs::write(folder.join(format!("DejaVu{number}.ttf")), bytes).unwrap();
        }
        let library = Library::of(&FontSources { folders: vec![folder.clone()], ..FontSources::default() });
        let found = |name| {
            let typeface = library.find(&Face::named(name), Style { bold: false, italic: false })?;
            files.iter().position(|&bytes| bytes == (*typeface.bytes).as_ref())
        };
        let names =
            ["DejaVu Sans", "DejaVu Sans Condensed", "DejaVu Sans-Narrow", "DejaVu Sans Light", "DejaVu Sans Black"];
        assert_eq!(names.map(found), [Some(0), Some(1), Some(1), Some(2), None]);
        std::fs::remove_dir_all(folder).unwrap();
    }
}
