//! How the time and memory of a parse grow with its input.

use crate::{MB, Result, arithmetic, json, memory, race, report};

const ROUNDS: usize = 7;

/// The most that time may grow by on ten times the input, and be called linear.
pub const LINEAR: f64 = 12.5;

pub fn run() -> Result {
    println!("Least CPU time of {ROUNDS} interleaved rounds.");
    report::table(&["Time", "4 MB", "40 MB", "Growth", "At most", "Holds"]);
    let texts = [4 * MB, 40 * MB].map(json::workload);
    growth("JSON from text", &texts, json::ours::from_text);
    growth("JSON on logos", &texts, json::ours::on_logos);
    let texts = [4 * MB, 40 * MB].map(arithmetic::workload);
    growth("Arithmetic from text", &texts, arithmetic::ours::from_text);
    growth("Arithmetic on logos", &texts, arithmetic::ours::on_logos);
    memory::spawn("scaling")
}

fn growth<'a, T>(label: &str, texts: &'a [String; 2], parse: fn(&'a str) -> T) {
    // Ten short results are kept at once, so that both sizes need as much fresh memory.
    let times = race::least(ROUNDS, 2, |index| match index {
        0 => race::seconds(|| [&texts[0]; 10].map(|text| parse(text))) / 10.0,
        _ => race::seconds(|| parse(&texts[1])),
    });
    let cells = times.iter().copied().map(report::time);
    report::row(label, cells.chain(report::at_most(times[1] / times[0], LINEAR)));
}

/// Arithmetic builds no tree, so all that is allocated is the parser's own.
pub fn memory(measure: memory::Measure) {
    let text = arithmetic::workload(4 * MB);
    let nested = |depth| format!("{}1{};", "1 + (".repeat(depth), ")".repeat(depth));
    // The long text repeats the short one, so that both nest as deep.
    let texts = [text.clone(), text.repeat(10), nested(300), nested(3000)];
    let columns = ["4 MB", "40 MB", "300 deep", "3,000 deep", "Same at 4 and 40 MB"];
    report::table(&[&["Allocations, and peak heap"], &columns[..]].concat());
    for (label, parse) in [
        ("Arithmetic from text", arithmetic::ours::from_text as fn(&str) -> i64),
        ("Arithmetic on logos", arithmetic::ours::on_logos),
    ] {
        let heaps = texts.each_ref().map(|text| measure(&|| _ = std::hint::black_box(parse(text))));
        let cells = heaps.map(|heap| format!("{}, {}", heap.allocations, report::size(heap.peak)));
        report::row(label, cells.into_iter().chain([report::verdict(heaps[0] == heaps[1])]));
    }
}
