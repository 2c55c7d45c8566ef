//! Any bytes give messages that can be shown, or a grammar whose import the macro reads.

#![no_main]

use rightmost_cli::source::Source;
use rightmost_cli::{import, yacc};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut messages = Vec::new();
    let yacc = yacc::read(&Source::new("input.y", bytes), &mut messages);
    let yacc = yacc.filter(|_| !messages.iter().any(|message| message.is_error));
    let rust = yacc.and_then(|yacc| import::import(yacc, &mut messages));
    assert_eq!(rust.is_none(), messages.iter().any(|message| message.is_error));
    for message in messages {
        let shown = message.render();
        assert!(message.location.is_none_or(|place| place.source.path == "input.y"), "{shown}");
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
