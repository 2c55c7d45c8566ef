//! Measures Rightmost beside its peers. Run it with `cargo run --release` from this folder.

mod arithmetic;
mod json;
mod race;
mod random;

/// The size of each workload.
const BYTES: usize = 4 << 20;

fn main() {
    race::run("JSON", &json::workload(BYTES), &json::contestants());
    race::run("Arithmetic", &arithmetic::workload(BYTES), &arithmetic::contestants());
}
