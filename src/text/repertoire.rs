//! The fonts Symbol and ZapfDingbats, which show other characters in the places of ASCII.

/// What a font shows for the printable ASCII characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repertoire {
    Text,
    Symbol,
    Dingbats,
}

/// From the space to the tilde.
const SYMBOL: &str = " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼";
const DINGBATS: &str =
    " ✁✂✃✄☎✆✇✈✉☛☞✌✍✎✏✐✑✒✓✔✕✖✗✘✙✚✛✜✝✞✟✠✡✢✣✤✥✦✧★✩✪✫✬✭✮✯✰✱✲✳✴✵✶✷✸✹✺✻✼✽✾✿❀❁❂❃❄❅❆❇❈❉❊❋●❍■❏❐❑❒▲▼◆❖◗❘❙❚❛❜❝❞";

impl Repertoire {
    fn table(self) -> Option<&'static str> {
        match self {
            Self::Text => None,
            Self::Symbol => Some(SYMBOL),
            Self::Dingbats => Some(DINGBATS),
        }
    }

    /// The characters that the font shows for `text`; `None` if they are those of `text`.
    pub fn to_unicode(self, text: &str) -> Option<String> {
        let table = self.table()?;
        let shown =
            |written: char| table.chars().zip(' '..='~').find(|pair| pair.1 == written).map_or(written, |pair| pair.0);
        Some(text.chars().map(shown).collect())
    }

    /// The byte that shows a character in the PostScript font. Text fonts are set up for Latin-1.
    #[cfg(feature = "pdf")]
    pub fn code(self, character: char) -> Option<u8> {
        match self.table() {
            Some(table) => table.chars().zip(b' '..).find(|pair| pair.0 == character).map(|pair| pair.1),
            None => u8::try_from(character).ok().filter(|_| !character.is_control()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Repertoire;

    #[test]
    fn letters_become_greek_or_dingbats() {
        assert_eq!(Repertoire::Symbol.to_unicode("abc WDz 1~é").unwrap(), "αβχ ΩΔζ 1∼é");
        assert_eq!(Repertoire::Dingbats.to_unicode("4Hlu~").unwrap(), "✔★●◆❞");
    }
}
