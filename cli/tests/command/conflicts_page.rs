//! Keeps `docs/conflicts.md` true. `TRYBUILD=overwrite` rewrites its messages.

use std::{env, fs};

use rightmost_codegen::{Diagnostic, Severity};
use rightmost_core::explain::{Audience, Dialect};
use rightmost_core::findings::findings;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/conflicts.md");

/// What the macro says of the inside of a `grammar!`, less the places.
fn messages(text: &str) -> String {
    let (model, mut diagnostics) = rightmost_codegen::read(text.parse().unwrap());
    let model = model.unwrap_or_else(|| panic!("{diagnostics:?}"));
    let (grammar, options) = (model.grammar(), model.options);
    let built = rightmost_core::build(grammar, options).unwrap();
    let found =
        findings(grammar, options, &built, model.accepted, Audience::Compiler, Dialect::Rightmost);
    diagnostics.0.extend(found.messages.into_iter().map(|finding| model.locate(finding)));
    let show = |Diagnostic { severity, message, .. }: &Diagnostic| {
        let label = if *severity == Severity::Error { "error" } else { "warning" };
        format!("{label}: {message}\n")
    };
    diagnostics.0.iter().map(show).collect()
}

/// A grammar is followed at once by all its messages, or else it is a mended one and has none.
#[test]
fn the_page_shows_real_messages_and_fixes_that_work() {
    let page = fs::read_to_string(PAGE).unwrap();
    let mut pieces = Vec::from_iter(page.split("```").map(str::to_owned));
    let (mut faulty, mut mended) = (0, 0);
    for index in (1..pieces.len()).step_by(2) {
        let Some(grammar) = pieces[index].strip_prefix("rust\n") else { continue };
        let messages = messages(grammar);
        if pieces[index + 1].trim().is_empty() && pieces[index + 2].starts_with("text\n") {
            assert_ne!(messages, "", "{grammar}");
            pieces[index + 2] = format!("text\n{messages}");
            faulty += 1;
        } else {
            assert_eq!(messages, "", "{grammar}");
            mended += 1;
        }
    }
    assert!(faulty > 0 && mended > 0);
    if env::var("TRYBUILD").is_ok_and(|mode| mode == "overwrite") {
        fs::write(PAGE, pieces.join("```")).unwrap();
    } else {
        page.split("```")
            .zip(&pieces)
            .for_each(|(shown, real)| assert_eq!(shown, real, "\n{real}"));
    }
}
