//! The one picture that a bitmap shows, and that its image map must match.

use crate::diagnostics::Error;
use crate::scene::{Medium, Page, Part, Scene};

const MEDIUM: Medium = Medium { dpi: Some(96.0), margin: 0.0, paged: false };

pub struct Screen {
    pub page: Page,
    pub width: u32,
    pub height: u32,
    /// Of all selected layers, from the back to the front.
    pub parts: Vec<Part>,
}

impl Screen {
    pub fn of(scene: Scene<'_>) -> Result<Self, Error> {
        let pages = scene.pages(MEDIUM)?;
        let parts = scene.parts_of_all(&pages);
        let page = pages[0];
        let [width, height] = [page.size.width, page.size.height].map(|side| side.round().max(1.0) as u32);
        Ok(Self { page, width, height, parts })
    }
}
