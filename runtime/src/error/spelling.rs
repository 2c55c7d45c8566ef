//! Whether a word is nearly a keyword.

/// The length from which a keyword may be two slips away, and not just one.
const LONG: usize = 6;

/// Whether `byte` can be part of a word.
pub(crate) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// How many letters must be dropped, added, changed or swapped to make `keyword` of `word`, if it
/// is a keyword and that is few. The case of letters costs nothing.
pub(crate) fn distance(word: &[u8], keyword: &[u8]) -> Option<usize> {
    let most = if keyword.len() < LONG { 1 } else { 2 };
    let is_word = |text: &[u8]| {
        text.first().is_some_and(|first| !first.is_ascii_digit())
            && text.iter().all(|&byte| is_in_word(byte))
    };
    if keyword.len() < 2 || word.len().abs_diff(keyword.len()) > most || word == keyword {
        return None;
    }
    (0..=most)
        .find(|&slips| is_within(word, keyword, slips))
        .filter(|_| is_word(word) && is_word(keyword))
}

/// [`distance`], where nothing but the spelling speaks for it. Most short words are near a short
/// keyword, so those must have its very letters.
pub(crate) fn plain_distance(word: &[u8], keyword: &[u8]) -> Option<usize> {
    let has = |letter: &u8| word.iter().any(|own| own.eq_ignore_ascii_case(letter));
    let is_plain = keyword.len() > 2 || word.len() == 2 && keyword.iter().all(has);
    distance(word, keyword).filter(|_| is_plain)
}

fn is_within(mut word: &[u8], mut keyword: &[u8], slips: usize) -> bool {
    while let ([a, word_rest @ ..], [b, keyword_rest @ ..]) = (word, keyword)
        && a.eq_ignore_ascii_case(b)
    {
        (word, keyword) = (word_rest, keyword_rest);
    }
    let Some(left) = slips.checked_sub(1) else { return word.is_empty() && keyword.is_empty() };
    let is_swap = matches!((word, keyword), ([a, b, ..], [c, d, ..])
        if a.eq_ignore_ascii_case(d) && b.eq_ignore_ascii_case(c));
    let without = |own: usize, other: usize| {
        own <= word.len()
            && other <= keyword.len()
            && is_within(&word[own..], &keyword[other..], left)
    };
    without(1, 0) || without(0, 1) || without(1, 1) || is_swap && without(2, 2)
}
