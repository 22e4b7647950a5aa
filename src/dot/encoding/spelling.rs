//! How unlikely a word is in each language of the Latin script, in bits: one more bit makes it half as likely.
//!
//! The code pages of these languages put different letters on the same bytes. A reading in the wrong one shows by
//! letters that no one language has together, by letters in places where they never stand, and by symbols in words.

use encoding_rs::{Encoding, ISO_8859_2, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257};

pub type Bits = u32;

pub struct Language {
    /// What it costs to suppose this language at all. More asks for more evidence of it.
    pub rarity: Bits,
    /// From frequent to rare. After each bar, they are half as frequent.
    letters: &'static str,
    places: &'static [Place],
}

/// Letters, what may precede them, and what may follow them. `V` is any vowel, `C` any consonant, and `.` the edge of
/// the word. An empty list allows anything.
type Place = (&'static str, &'static str, &'static str);

const fn language(rarity: Bits, letters: &'static str, places: &'static [Place]) -> Language {
    Language { rarity, letters, places }
}

/// Each encoding with the languages that are saved in it. Of readings that are equally likely, the first counts.
pub const CODE_PAGES: [(&Encoding, &[Language]); 5] = [
    (WINDOWS_1252, WESTERN),
    (WINDOWS_1250, CENTRAL),
    (ISO_8859_2, CENTRAL),
    (WINDOWS_1254, TURKISH),
    (WINDOWS_1257, BALTIC),
];

#[rustfmt::skip]
pub const WESTERN: &[Language] = &[
    // English, with its loan words.
    language(0, "et|oianrsl|dchpumf|gbwy|vk|x|zjq||é", &[]),
    // French
    language(0, "e|irsntaolud|cpmé|fvgh|bq|xyàè|êjz|kwôîçâû|ùœïë||ü", &[
        ("à", ".ljçt", "."), ("ù", "o", "."), ("è", "Ciuo.", "C"), ("ê", "", "tmnclvpq"), ("ç", "Vnr.", "aouàâû"),
        ("ëï", "aoué", ""), ("î", "", "tlnm"), ("û", "", "tlrnmc."), ("â", "", "C"), ("œ", "", "uid"),
    ]),
    // German
    language(0, "en|itrsa|dluhgocm|bfkpzw|vüä|ö|yxjß|q", &[("ß", "V", "")]),
    // Spanish
    language(0, "ea|ornisdclt|upm|bfvg|óh|áqyjzí|úxñé|k|wü", &[("ñ", "V", "V")]),
    // Portuguese
    language(0, "eao|risdnt|cmlpu|fvhãg|bç|xáíqzé|ójõúê|kywâàô", &[
        ("ã", "Ci", "oes."), ("õ", "Ci", "e"), ("ç", "Vnrlcp", "aouãõáúô"), ("ê", "Ciu.", "nsmcxv."), ("â", "", "nm"),
        ("à", ".", "sq."),
    ]),
    // Italian
    language(0, "eio|antrls|cdpum|gfvz|bhà|è|qòù|ìéykwx|j", &[
        ("àìò", "Ciu", "."), ("ù", "itns", "."), ("è", ".ofht", "."),
    ]),
    // Dutch
    language(1, "en|tairosd|lgvmpku|bchwf|jz||yx|ëé|qï|öè", &[("ëï", "V", ""), ("è", "C", "C")]),
    // Danish and Norwegian
    language(0, "e|rntilsadk|ogfmuv|pb|hyæøåj|c|x|wé|z|q", &[("æ", "C.", ""), ("ø", "C.", "")]),
    // Swedish
    language(0, "eatn|risl|dokgmfp|vuäcöb|håy|xj||wé|zq", &[]),
    // Finnish
    language(1, "tiea|snolku|ärmv|ypdhj||cbgöf|x|w|z|q", &[]),
    // Catalan
    language(2, "ea|ristnlodc|upm|fgbx|vhóq|àé|íèyzjòç|úkw|ï|ü", &[
        ("ç", "Vnrl", "aouàó."), ("ï", "V", ""), ("àò", "Ciu.", "C."), ("è", "Ciuü.", "Ci."),
    ]),
    // Icelandic
    language(2, "ia|nrtelsu|kgmðfd|áyvphbjoí|æóöþ|úý|éx||c|wzq", &[
        ("ð", "Vrgf", "aiursvfgljnkmbthóí."), ("þ", "", "Vrvj"), ("ý", "", "C."), ("æ", "C.", "C"),
    ]),
    // Faroese
    language(5, "a|sirntlke|odmugvpf|jðyb|óhíøá|æ|ýú|cx|wzq", &[("ð", "Vrg", "aiursvfgl."), ("ý", "", "C.")]),
    // Irish
    language(4, "ai|hnretocs|ldmgá|íubfpé|úó||xkw|vy|jz|q", &[]),
    // Albanian
    language(5, "e|itrëasn|umoplhkdjg|fbv|zcyq|xç||w", &[("ë", "C.", "C.")]),
    // Estonian, which Windows-1257 writes with the same bytes but for š and ž.
    language(3, ESTONIAN, &[("õ", "C.", "")]),
];

const ESTONIAN: &str = "aie|tslun|ordkmv|gpäjb|õhfü|c|x|öyw|zšž|q";

#[rustfmt::skip]
const CENTRAL: &[Language] = &[
    // Polish
    language(2, "a|ieonzw|rtsypckdulm|jgbł|żąhęśóć|f|ńź|xv|q", &[
        ("ąę", "Ci", "cćdgkłlpbstśzżź."), ("ćń", "Vśźr.", "cmwsdbk."), ("ś", "", "cćlmnńprwb."), ("ź", "", "C."),
        ("ó", "Ci.", "C"),
    ]),
    // Czech
    language(2, "|oenats|prvulikídzmá|cbyhjřěč|éýžgfšů|x|úň|wóťď|q", &[
        ("ě", "bdmnptv", "C."), ("ů", "C", "C."), ("ý", "C", "C."), ("ř", "aeoáíěuýptdkbhvzs.", "eiíáaoukntš."),
        ("ň", "Vrl", "ouákst."), ("č", "", "Vntklsrb."), ("ď", "V", "taáko."),
    ]),
    // Slovak
    language(3, "o|aenrits|pvkdlumz|bácyhjíč|ýúťéžfľš|gx|óôäň|wď|ĺŕ|q", &[
        ("ý", "C", "C."), ("ň", "Vrlĺ", "aouás."), ("č", "", "Vntklsr."), ("ĺŕ", "C", "C"), ("ď", "V.", "taáo."),
    ]),
    // Hungarian
    language(2, "ea|tlsnr|koziámég|vhbydpcfjuö|óőíü|úű|x|w||q", &[("őű", "C.", "")]),
    // Romanian
    language(2, "eia|trnucl|sodpmă|fţş|gvbzî|hxâ|kj|wy||q", &[
        ("ă", "Cu", "Ciu."), ("î", ".e", "nmltşi"), ("ţ", "", "iaăuâ."), ("â", "C", "Ci"),
    ]),
    // Croatian and Slovene
    language(3, "aeio|nrts|jkpudlmvz|cgbč|šhž|fć|đ|xyw||q", &[
        ("ć", "Všp.", "Vnk."), ("đ", "Vr.", "V"), ("č", "", "Vnkljr."),
    ]),
];

#[rustfmt::skip]
const TURKISH: &[Language] = &[
    language(2, "aei|lrnı|stdmkyoubü|şgçzcp|ğvhfö||xjâ|w||q", &[("ğ", "V", "Vlrdmnzs.")]),
];

#[rustfmt::skip]
const BALTIC: &[Language] = &[
    // Lithuanian
    language(3, "ia|steonrk|ulmpd|vgyjšbė|ųįąž|fcčū|hzę|xw|q", &[
        ("ąę", "Ci", "stž."), ("ų", "Ci", "sj."), ("š", "Vkrnlp.", "Vtkvlmnrsbdgpjč."),
        ("ž", "Vdrlny.", "Vtkvdlmsrbnpgy."), ("ė", "C.", "C."), ("č", "", "ie"), ("ū", "Ci.", "C"),
    ]),
    // Latvian
    language(3, "a|istern|uoklmpdāv|ēzjīgb|cš|fļūņ|ķž|hxģč|wy", &[
        ("āīū", "C.", "C."), ("ē", "C", "C."),
        ("ļņķģ", "", "Vš."),
    ]),
    language(4, ESTONIAN, &[("õ", "C.", "")]),
];

/// The most frequent letters are one in eight.
const FREQUENT_LETTER: Bits = 3;
const FOREIGN_LETTER: Bits = 17;
/// A letter that has few places is the more likely in one of them.
const IN_PLACE: Bits = 1;
const OUT_OF_PLACE: Bits = 7;
/// Vowels and consonants mostly take turns.
const VOWEL_BY_VOWEL: Bits = 2;
const CONSONANT_WITHOUT_VOWEL: Bits = 4;
const AGAINST_HARMONY: Bits = 5;
const CAPITAL_AFTER_SMALL: Bits = 8;
const SYMBOL: Bits = 8;
const COMMON_SYMBOL: Bits = 4;
const REPEATED_SYMBOL: Bits = 1;
const MISPLACED_SYMBOL: Bits = 20;

/// Stands for what lies beyond a word.
const EDGE: char = '.';

/// A word, with the symbols that touch it.
pub struct Word {
    /// In small letters, with an `EDGE` for each symbol and at each end.
    letters: Vec<char>,
    /// The part of its cost that is the same in every language.
    form: Bits,
}

impl Word {
    pub fn new(text: &str) -> Self {
        let characters: Vec<char> = [EDGE].into_iter().chain(text.chars()).chain([EDGE]).collect();
        let small = |&c: &char| if is_letter(c) { c.to_lowercase().next().unwrap_or(c) } else { EDGE };
        let letters: Vec<char> = characters.iter().map(small).collect();
        let cost_at = |at: usize| match letters[at] {
            EDGE => symbol_cost(&characters[1..at], characters[at], &characters[at + 1..]),
            _ => case_cost(&characters[..=at]) + sound_cost(&letters[..at], letters[at], letters[at + 1]),
        };
        Self { form: (1..letters.len() - 1).map(cost_at).sum(), letters }
    }
}

impl Language {
    pub fn cost(&self, word: &Word) -> Bits {
        let letters = word.letters.array_windows().filter(|[_, letter, _]| *letter != EDGE);
        word.form + letters.map(|&[previous, letter, next]| self.letter_cost(previous, letter, next)).sum::<Bits>()
    }

    fn letter_cost(&self, previous: char, letter: char, next: char) -> Bits {
        let Some((more_frequent, _)) = self.letters.split_once(letter) else { return FOREIGN_LETTER };
        let cost = FREQUENT_LETTER + more_frequent.bytes().filter(|&byte| byte == b'|').count() as Bits;
        let Some(&(_, before, after)) = self.places.iter().find(|place| place.0.contains(letter)) else { return cost };
        let limits = [(before, previous), (after, next)].into_iter().filter(|(allowed, _)| !allowed.is_empty());
        limits.fold(cost, |cost, (allowed, neighbour)| match allowed.contains([neighbour, class(neighbour)]) {
            true => cost - IN_PLACE,
            false => cost + OUT_OF_PLACE,
        })
    }
}

fn is_letter(character: char) -> bool {
    character.is_alphabetic() && (character.is_ascii() || ('À'..='ț').contains(&character)) && character != 'ƒ'
}

fn class(letter: char) -> char {
    match letter {
        EDGE => EDGE,
        _ if "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýÿœāăąēėęěīįıőūůűų".contains(letter) => {
            'V'
        }
        _ => 'C',
    }
}

/// For the last of `characters`. German keeps ß among capitals.
fn case_cost(characters: &[char]) -> Bits {
    match *characters {
        [.., 'ß', _] | [.., 'ß'] => 0,
        [.., small, capital] if is_letter(small) && small.is_lowercase() && capital.is_uppercase() => {
            CAPITAL_AFTER_SMALL
        }
        _ => 0,
    }
}

/// Letters of ASCII are the same in every reading, and so tell nothing.
fn sound_cost(before: &[char], letter: char, next: char) -> Bits {
    let previous = before.last().copied().unwrap_or(EDGE);
    let vowels = [previous, next].into_iter().filter(|&neighbour| class(neighbour) == 'V').count() as Bits;
    let last_vowel = || before.iter().rfind(|&&earlier| class(earlier) == 'V');
    match class(letter) {
        _ if letter.is_ascii() => 0,
        // Turkish vowels agree within a word.
        _ if letter == 'ı' && last_vowel().is_some_and(|&vowel| !"aıâ".contains(vowel)) => AGAINST_HARMONY,
        'V' => vowels * VOWEL_BY_VOWEL,
        _ if vowels == 0 => CONSONANT_WITHOUT_VOWEL,
        _ => 0,
    }
}

/// `before` and `after` are the rest of the word, the latter with its `EDGE`.
fn symbol_cost(before: &[char], symbol: char, after: &[char]) -> Bits {
    let previous = before.last().copied().unwrap_or(EDGE);
    let next = after.first().copied().unwrap_or(EDGE);
    // A symbol and one letter are also one character of Big5, and mostly that, unless they are a unit such as °C.
    let lone_letter = (before.is_empty() && after.len() == 2).then_some(next).filter(char::is_ascii_alphabetic);
    let is_free = |neighbour: char| neighbour == symbol || ".\u{a0}«»‹›“”„‘’…†‡".contains(neighbour);
    let is_unit =
        matches!(before, [_] | [_, 'm'] | ['f', 't'] | ['i', 'n']) && (previous.is_ascii() || previous == 'µ');
    let is_in_place = match symbol {
        '°' if let Some(letter) = lone_letter => "CFKNSEWO".contains(letter),
        'µ' if let Some(letter) = lone_letter => "smglLAFVWHMSC".contains(letter),
        'º' if let Some(letter) = lone_letter => "CF".contains(letter),
        '£' | '¬' | '±' if let Some(letter) = lone_letter => "abkmpqxy".contains(letter),
        '¡'..='ÿ' | '‚' if lone_letter.is_some() => false,
        '×' => next.is_ascii() || is_free(next),
        '¼' | '½' | '¾' if previous == symbol => false,
        '¤' | '¦' | '¨' | '¯' | '¸' => false,
        '\u{a0}' | '\u{ad}' | '’' | '´' | '–' | '—' | '…' | '·' | '“' | '”' | '‘' => true,
        '«' | '»' | '‹' | '›' | '®' | '™' | '€' => is_free(previous) || is_free(next),
        '°' => {
            (is_free(previous) || previous.is_ascii() || "·½".contains(previous)) && (is_free(next) || next.is_ascii())
        }
        // Marks of footnotes.
        '¹' | '²' | '†' | '‡' if previous.is_ascii_alphabetic() && is_free(next) => true,
        '¿' | '¡' | '„' | '‚' => is_free(previous) && (is_letter(next) || next == symbol),
        '£' | '¥' | '©' | '§' | '¬' | '•' => is_free(previous) && (is_free(next) || next.is_ascii()),
        '±' => (is_free(previous) || is_unit) && (is_free(next) || next.is_ascii() || "¼½¾µ".contains(next)),
        '¼' | '½' | '¾' => (is_free(previous) || previous == '±') && (is_free(next) || next == '°'),
        'µ' => (is_free(previous) || previous == '±') && (next.is_ascii() || next == '²'),
        '¹' | '²' | '³' | 'ª' => (is_free(previous) || is_unit) && (is_free(next) || next == '·'),
        'º' => (is_free(previous) || is_unit) && (is_free(next) || "CFs".contains(next)),
        _ => ('¡'..='›').contains(&symbol) && !symbol.is_alphabetic() && is_free(previous) && is_free(next),
    };
    match is_in_place {
        true if symbol == previous => REPEATED_SYMBOL,
        true if "\u{a0}§°µ²½€’".contains(symbol) => COMMON_SYMBOL,
        true => SYMBOL,
        false => MISPLACED_SYMBOL,
    }
}
