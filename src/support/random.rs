//! Seeded random streams that are the same on every machine.

use rand::SeedableRng;

pub type Random = rand_pcg::Pcg64Mcg;

/// A stream of its own for each start, ant or island, so that threads change nothing.
pub fn stream(seed: u64, number: u64) -> Random {
    Random::seed_from_u64(seed ^ number.wrapping_mul(0x9E37_79B9_7F4A_7C15))
}
