//! Decides what the parser gets for a token that has been scanned: the token itself, another
//! reading of it, or one without text that comes first.

use alloc::vec::Vec;

use super::context::{IMPLIED, JOINED};
use super::matcher::Functions;
use super::scanner::{Matched, Scanner};
use crate::Span;
use crate::driver::containers::PushAll;
use crate::driver::{END, HERE, Kind, Question, Tables, Trail};
use crate::input::{Fits, Place};

/// The most tokens that are read ahead to tell a soft keyword from a name.
const MOST_AHEAD: usize = 250;

/// The most ways to read them that are followed at once.
const MOST_GUESSES: usize = 8;

/// A token, and the place after it.
#[derive(Clone, Copy)]
pub(super) struct Lexed {
    pub kind: Kind,
    pub span: Span,
    pub after_line_break: bool,
    pub next: Place,
}

/// Puts questions to the parser.
pub(super) struct Asker<'a> {
    pub tables: &'static Tables,
    fits: Fits<'a>,
    trails: usize,
}

pub(super) struct Reader<'a> {
    pub scanner: &'a mut Scanner,
    pub bytes: &'a [u8],
    pub functions: &'a mut dyn Functions,
    pub asker: Asker<'a>,
}

/// One way to read the input after a soft keyword.
#[derive(Clone, Copy)]
struct Guess {
    trail: Trail,
    /// There is none once the input has been accepted.
    place: Option<Place>,
    takes_keyword: bool,
}

impl<'a> Asker<'a> {
    #[inline]
    pub fn new(tables: &'static Tables, fits: Fits<'a>) -> Self {
        Self { tables, fits, trails: 0 }
    }

    pub fn fits(&mut self, after: Trail, kind: Kind, after_line_break: bool) -> bool {
        (self.fits)(Question { after, kind, after_line_break, keep_as: None }).is_some()
    }

    /// Whether a token fits in any of its readings.
    pub fn admits(&mut self, after: Trail, kind: Kind, after_line_break: bool) -> bool {
        self.fits(after, kind, after_line_break)
            || self.fits_otherwise(after, kind, after_line_break)
    }

    fn fits_otherwise(&mut self, after: Trail, kind: Kind, after_line_break: bool) -> bool {
        let other = self.tables.other_reading(kind);
        other.is_some_and(|other| self.fits(after, other.first, after_line_break))
    }

    fn feed(&mut self, after: Trail, kind: Kind, after_line_break: bool) -> Option<Trail> {
        let keep_as = Some(self.trails + 1);
        let trail = (self.fits)(Question { after, kind, after_line_break, keep_as })?;
        self.trails += 1;
        Some(trail)
    }

    /// [`Asker::feed`] for a token that splits where it does not fit whole.
    fn feed_parts(&mut self, after: Trail, kind: Kind, after_line_break: bool) -> Option<Trail> {
        self.feed(after, kind, after_line_break).or_else(|| {
            let other = self.tables.other_reading(kind)?;
            let (_, rest) = other.rest?;
            let after = self.feed(after, other.first, after_line_break)?;
            self.feed_parts(after, rest, false)
        })
    }

    /// The name that a soft keyword can be read as.
    #[inline(always)]
    pub fn name_for(&self, kind: Kind) -> Option<Kind> {
        self.tables
            .other_reading(kind)
            .filter(|other| other.rest.is_none())
            .map(|other| other.first)
    }
}

impl Reader<'_> {
    /// What comes at `from`, where `token` is the next with text.
    #[inline(never)]
    pub fn review(&mut self, from: Place, mut token: Lexed) -> Lexed {
        if let Some(first) = self.layout_token(from, token, HERE) {
            return first;
        }
        let Lexed { kind, after_line_break, .. } = token;
        let fits = self.asker.fits(HERE, kind, after_line_break);
        let name =
            self.asker.name_for(kind).filter(|&it| self.asker.fits(HERE, it, after_line_break));
        match name {
            Some(name) if !(fits && self.is_keyword(token, name)) => token.kind = name,
            None if !fits && !self.asker.fits_otherwise(HERE, kind, after_line_break) => {
                if let Some((implied, _)) = self.implied_token(from, HERE) {
                    return implied;
                }
                // The token is not at fault, so the parser is given the line break to refuse.
                if let Some(line_break) = self.scanner.lexicon.layout.line_break
                    && after_line_break
                    && self.asker.admits(HERE, kind, false)
                {
                    return Lexed::without_text(line_break, from, from.context | JOINED);
                }
            }
            _ => {}
        }
        Lexed { next: self.place_after(token, token.kind), ..token }
    }

    fn place_after(&mut self, token: Lexed, kind: Kind) -> Place {
        match self.scanner.lexicon.watches_gaps && kind != END {
            true => {
                Place { context: self.scanner.after_token(token.next.context, kind), ..token.next }
            }
            false => token.next,
        }
    }

    /// The next token with text from `from`, for the parser after `trail`.
    fn lex(&mut self, from: Place, trail: Trail) -> Lexed {
        let Self { scanner, bytes, functions, asker } = self;
        scanner.place = from;
        scanner.begin_gap();
        loop {
            let fits = &mut |kind, after_line_break| asker.admits(trail, kind, after_line_break);
            if let Matched::Token(kind, span) = scanner.scan(bytes, *functions, fits) {
                let after_line_break = scanner.breaks_before(bytes, span.start);
                return Lexed { kind, span, after_line_break, next: scanner.place };
            }
        }
    }

    /// A token that may be implied at `from`, and after which the next one fits. With it comes the
    /// parser after it.
    fn implied_token(&mut self, from: Place, trail: Trail) -> Option<(Lexed, Trail)> {
        let layout = &self.scanner.lexicon.layout;
        (0..layout.implied.len()).filter(|_| from.context & IMPLIED == 0).find_map(|index| {
            let token =
                Lexed::without_text(layout.implied.get(index), from, from.context | IMPLIED);
            let trail = self.asker.feed(trail, token.kind, false)?;
            let Lexed { kind, after_line_break, .. } = self.lex(token.next, trail);
            (layout.allows(index, kind, after_line_break)
                && self.asker.admits(trail, kind, after_line_break))
            .then_some((token, trail))
        })
    }

    /// Whether to take a soft keyword as itself, where it fits as a `name` too. Both readings are
    /// followed until one fails. The keyword wins if they fail together, meet, or both go on.
    fn is_keyword(&mut self, token: Lexed, name: Kind) -> bool {
        let mut guesses = Vec::new();
        for (kind, takes_keyword) in [(token.kind, true), (name, false)] {
            let place = Some(self.place_after(token, kind));
            let trail = self.asker.feed(HERE, kind, token.after_line_break);
            guesses.push_all(trail.map(|trail| Guess { trail, place, takes_keyword }));
        }
        for _ in 0..MOST_AHEAD {
            let (Some(first), Some(last)) = (guesses.first(), guesses.last()) else { break };
            if first.takes_keyword == last.takes_keyword || first.place.is_none() {
                return first.takes_keyword;
            }
            // A token is implied only where the input could not go on without it.
            let mut next = self.advance(&guesses, false);
            if next.is_empty() {
                next = self.advance(&guesses, true);
            }
            guesses = next;
        }
        guesses.first().is_none_or(|first| first.takes_keyword)
    }

    /// The guesses that follow from `guesses` by one token with text, in their order.
    fn advance(&mut self, guesses: &[Guess], may_imply: bool) -> Vec<Guess> {
        let mut all = Vec::<Guess>::new();
        for &guess in guesses {
            let Some(place) = guess.place else {
                all.push(guess);
                continue;
            };
            let Some((token, trail)) = self.up_to_text(place, guess.trail, may_imply) else {
                continue;
            };
            for kind in [Some(token.kind), self.asker.name_for(token.kind)].into_iter().flatten() {
                let place = (kind != END).then(|| self.place_after(token, kind));
                if all.len() < MOST_GUESSES
                    && let Some(trail) = self.asker.feed_parts(trail, kind, token.after_line_break)
                    && !all.iter().any(|known| (known.trail, known.place) == (trail, place))
                {
                    all.push(Guess { trail, place, ..guess });
                }
            }
        }
        all
    }

    /// The next token with text, and the parser after those without that come before it.
    fn up_to_text(
        &mut self,
        mut place: Place,
        mut trail: Trail,
        may_imply: bool,
    ) -> Option<(Lexed, Trail)> {
        loop {
            let token = self.lex(place, trail);
            if let Some(first) = self.layout_token(place, token, trail) {
                (place, trail) = (first.next, self.asker.feed(trail, first.kind, false)?);
            } else if may_imply && let Some((first, after)) = self.implied_token(place, trail) {
                (place, trail) = (first.next, after);
            } else {
                return Some((token, trail));
            }
        }
    }
}

impl Lexed {
    /// It lies at the end of the token before it, and leaves the lexer there in `context`.
    pub fn without_text(kind: Kind, from: Place, context: usize) -> Self {
        let (span, next) = (Span::at(from.offset), Place { context, ..from });
        Self { kind, span, after_line_break: false, next }
    }
}
