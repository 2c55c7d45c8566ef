//! Adds to a syntax error what the scans have shown.

use super::matcher::Unfinished;
use super::scanner::Scanner;
use crate::Span;
use crate::driver::Kind;
use crate::error::{Found, Syntax, excerpt, first_character};

impl Scanner {
    /// Amends the error at `span` of `text`.
    #[cold]
    #[inline(never)]
    pub fn annotate(&mut self, text: &[u8], span: &mut Span, syntax: &mut Syntax) {
        let lexicon = self.lexicon;
        let fits = |kind: Option<Kind>| kind.is_none_or(|kind| syntax.expected.contains(kind));
        let unextended = self.unextended.filter(|unextended| unextended.0 == span.start);
        let mut unfinished = unextended.is_some();
        let mut comment = self.unclosed.filter(|&start| start == span.start);
        syntax.incomplete |=
            unextended.is_some_and(|(_, pattern)| fits(lexicon.kinds.optional(pattern)));
        // The refused token could grow into one that fits, or an earlier one into a comment.
        for Unfinished { state, start, may_become } in &mut self.matcher.unfinished {
            if *start > span.start {
                continue;
            }
            let (skip, token) = *may_become.get_or_insert_with(|| {
                let reaches = |is_token| lexicon.can_reach(*state, &|it| it.is_some() == is_token);
                (reaches(false), reaches(true))
            });
            unfinished |= *start == span.start;
            syntax.incomplete |= skip || *start == span.start && lexicon.can_reach(*state, &fits);
            // The lexer has backed up, and made tokens of the opener of a comment.
            let is_valid = *start < span.start
                || !matches!(syntax.found, Found::Token(it) if it == self.invalid);
            if skip && !token && is_valid && lexicon.matches.optional(*state).is_none() {
                comment = comment.or(self.blamed.replace(*start).is_none().then_some(*start));
            }
        }
        if let Some(start) = comment {
            (syntax.found, syntax.incomplete) = (Found::UnclosedComment, true);
            *span = Span { start, end: text.len() };
        } else if matches!(syntax.found, Found::Token(kind) if kind == self.invalid) {
            let (bytes, quoted) = (&text[*span], lexicon.quoted(text, span.start, self.mode()));
            let quoted = quoted.filter(|_| unextended.is_none());
            let kind = match unextended {
                Some((_, pattern)) => lexicon.kinds.optional(pattern),
                None => quoted.and_then(|quoted| lexicon.kind_of(&quoted)),
            };
            syntax.found = match (first_character(bytes), bytes) {
                // No other invalid token is without text.
                (_, []) => Found::Misaligned,
                _ if quoted.is_some_and(|quoted| quoted.flaw.is_some()) => Found::Flaw(kind),
                _ if syntax.noun(kind).is_some() => Found::Unfinished(kind),
                (Some(character), _) if character.len_utf8() == bytes.len() => {
                    Found::Character(character)
                }
                (None, &[byte]) => Found::Byte(byte),
                _ if unfinished || quoted.is_some() => Found::Unfinished(kind),
                _ => syntax.found,
            };
            *span = quoted.and_then(|quoted| quoted.flaw).unwrap_or(*span);
        }
        let is_literal = syntax.found_name().is_some_and(|name| name.is_literal());
        if !is_literal && !text[*span].iter().all(u8::is_ascii_whitespace) {
            syntax.text = Some(excerpt(&text[*span]));
        }
    }
}
