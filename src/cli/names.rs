//! What the program does under each name that it may be linked as.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Under any name that is not one of Graphviz.
    Ulayout,
    /// It draws, and speaks as Graphviz does.
    Engine,
    Filter(Filter),
    /// Programs run `gvpr -V` to see whether Graphviz is installed.
    Gvpr,
    Unsupported(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    Tred,
    Unflatten,
    Acyclic,
}

/// The links that `--link` makes, and that the Python wheel stands in for.
pub const LINKS: [(&str, Role); 12] = [
    ("dot", Role::Engine),
    ("neato", Role::Engine),
    ("fdp", Role::Engine),
    ("sfdp", Role::Engine),
    ("twopi", Role::Engine),
    ("circo", Role::Engine),
    ("osage", Role::Engine),
    ("patchwork", Role::Engine),
    ("tred", Role::Filter(Filter::Tred)),
    ("unflatten", Role::Filter(Filter::Unflatten)),
    ("acyclic", Role::Filter(Filter::Acyclic)),
    ("gvpr", Role::Gvpr),
];

/// The other programs of Graphviz. A drawing in the place of their output would pass for success.
const UNSUPPORTED: &str = "bcomps ccomps cluster diffimg dijkstra dot2gxl dotty edgepaint gc gml2gv graphml2gv gv2gml \
    gv2gxl gvcolor gvedit gvgen gvmap gvpack gxl2dot gxl2gv lefty lneato mingle mm2gv nop prune sccmap smyrna vimdot";

impl Role {
    pub fn of(program: &Path) -> Self {
        let stem = program.file_stem().unwrap_or_default();
        let linked = LINKS.iter().find(|link| stem.eq_ignore_ascii_case(link.0)).map(|link| link.1);
        let unsupported = || UNSUPPORTED.split(' ').find(|name| stem.eq_ignore_ascii_case(name)).map(Self::Unsupported);
        linked.or_else(unsupported).unwrap_or(Self::Ulayout)
    }
}

#[cfg(test)]
mod tests {
    use super::LINKS;

    #[test]
    fn the_wheel_has_a_script_for_every_link() {
        let scripts = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/wheel/data/scripts")).unwrap();
        let mut found: Vec<_> = scripts.map(|entry| entry.unwrap().file_name()).collect();
        let mut wanted = LINKS.map(|link| link.0);
        found.sort();
        wanted.sort_unstable();
        assert_eq!(found, wanted);
    }
}
