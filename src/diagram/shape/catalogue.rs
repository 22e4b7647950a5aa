//! The node shapes by name.

use super::{Emblem, Form, Polygon, Shape};

const fn of(form: Form) -> Shape {
    Shape { form, peripheries: 1, regular: false, diagonals: false, rounded: false, quarter_turns: 0 }
}

const fn polygon(sides: usize, orientation: f64, distortion: f64, skew: f64) -> Shape {
    of(Form::Polygon(Polygon { sides, orientation, distortion, skew }))
}

const fn regular(sides: usize, orientation: f64) -> Shape {
    polygon(sides, orientation, 0.0, 0.0)
}

const fn emblem(emblem: Emblem) -> Shape {
    of(Form::Emblem(emblem))
}

pub const BOX: Shape = regular(4, 0.0);
pub const ELLIPSE: Shape = regular(1, 0.0);
const CIRCLE: Shape = Shape { regular: true, ..ELLIPSE };
const SQUARE: Shape = Shape { regular: true, ..BOX };

pub static SHAPES: &[(&str, Shape)] = &[
    ("box", BOX),
    ("ellipse", ELLIPSE),
    ("record", of(Form::Record)),
    ("Mrecord", Shape { rounded: true, ..of(Form::Record) }),
    ("rect", BOX),
    ("rectangle", BOX),
    ("polygon", BOX),
    ("custom", BOX),
    ("epsf", BOX),
    ("oval", ELLIPSE),
    ("circle", CIRCLE),
    ("square", SQUARE),
    ("plaintext", Shape { peripheries: 0, ..BOX }),
    ("none", Shape { peripheries: 0, ..BOX }),
    ("plain", Shape { peripheries: 0, ..of(Form::Plain) }),
    ("point", of(Form::Point)),
    ("egg", polygon(1, 0.0, -0.3, 0.0)),
    ("triangle", regular(3, 0.0)),
    ("invtriangle", regular(3, 180.0)),
    ("diamond", regular(4, 45.0)),
    ("trapezium", polygon(4, 0.0, -0.4, 0.0)),
    ("invtrapezium", polygon(4, 180.0, -0.4, 0.0)),
    ("parallelogram", polygon(4, 0.0, 0.0, 0.6)),
    ("house", polygon(5, 0.0, -0.64, 0.0)),
    ("invhouse", polygon(5, 180.0, -0.64, 0.0)),
    ("pentagon", regular(5, 0.0)),
    ("hexagon", regular(6, 0.0)),
    ("septagon", regular(7, 0.0)),
    ("octagon", regular(8, 0.0)),
    ("doublecircle", Shape { peripheries: 2, ..CIRCLE }),
    ("doubleoctagon", Shape { peripheries: 2, ..regular(8, 0.0) }),
    ("tripleoctagon", Shape { peripheries: 3, ..regular(8, 0.0) }),
    ("Mdiamond", Shape { diagonals: true, ..regular(4, 45.0) }),
    ("Msquare", Shape { diagonals: true, ..SQUARE }),
    ("Mcircle", Shape { diagonals: true, ..CIRCLE }),
    ("star", of(Form::Star)),
    ("underline", emblem(Emblem::Underline)),
    ("cylinder", emblem(Emblem::Cylinder)),
    ("note", emblem(Emblem::Note)),
    ("tab", emblem(Emblem::Tab)),
    ("folder", emblem(Emblem::Folder)),
    ("box3d", emblem(Emblem::Box3d)),
    ("component", emblem(Emblem::Component)),
    ("promoter", emblem(Emblem::Promoter)),
    ("cds", emblem(Emblem::CodingSequence)),
    ("terminator", emblem(Emblem::Terminator)),
    ("utr", emblem(Emblem::UntranslatedRegion)),
    ("primersite", emblem(Emblem::PrimerSite)),
    ("restrictionsite", emblem(Emblem::RestrictionSite)),
    ("fivepoverhang", emblem(Emblem::FivePrimeOverhang)),
    ("threepoverhang", emblem(Emblem::ThreePrimeOverhang)),
    ("noverhang", emblem(Emblem::NoOverhang)),
    ("assembly", emblem(Emblem::Assembly)),
    ("signature", emblem(Emblem::Signature)),
    ("insulator", emblem(Emblem::Insulator)),
    ("ribosite", emblem(Emblem::RibonucleaseSite)),
    ("rnastab", emblem(Emblem::RnaStability)),
    ("proteasesite", emblem(Emblem::ProteaseSite)),
    ("proteinstab", emblem(Emblem::ProteinStability)),
    ("rpromoter", emblem(Emblem::RightPromoter)),
    ("lpromoter", emblem(Emblem::LeftPromoter)),
    ("rarrow", emblem(Emblem::RightArrow)),
    ("larrow", emblem(Emblem::LeftArrow)),
];
