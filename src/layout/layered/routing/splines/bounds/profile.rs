//! The outline of what bounds an edge in half a row.

/// How firmly the room for other edges and labels is kept beside an obstacle.
const SOLID_FIRMNESS: f64 = 8.0;

/// A bound at one distance from the centre line. Its x counts towards the edge, so that more is tighter.
#[derive(Clone, Copy, Default)]
pub struct Station {
    pub depth: f64,
    pub rigid: f64,
    pub elastic: f64,
}

/// One thing that bounds an edge in the upper or lower half of a row.
#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub stations: [Station; 4],
    pub count: usize,
    /// Of a straight line, if the gaps are whole; and the most that it may be above or below an obstacle.
    pub slack: f64,
    pub most_slack: f64,
    /// The width of the labels between; `None` for an edge, which may be crossed if there is no room.
    pub labels: Option<f64>,
    pub firmness: f64,
}

impl Profile {
    pub fn new(stations: &[Station], slack: f64, most_slack: f64, labels: Option<f64>) -> Self {
        let mut profile =
            Self { count: stations.len(), slack, most_slack, labels, firmness: SOLID_FIRMNESS, ..Self::default() };
        profile.stations[..stations.len()].copy_from_slice(stations);
        profile
    }

    #[inline]
    pub fn at(&self, depth: f64) -> Option<Station> {
        let pair = self.stations[..self.count].windows(2).find(|pair| depth <= pair[1].depth)?;
        let share = (depth - pair[0].depth) / (pair[1].depth - pair[0].depth).max(1e-9);
        let mix = |near: f64, far: f64| near + share * (far - near);
        Some(Station {
            depth,
            rigid: mix(pair[0].rigid, pair[1].rigid),
            elastic: mix(pair[0].elastic, pair[1].elastic),
        })
    }
}
