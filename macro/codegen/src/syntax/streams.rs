//! Copies and prints streams of tokens.

use crate::prelude::*;
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

/// `tokens`, without the invisible brackets that a `macro_rules` puts round a fragment.
pub fn bare(mut tokens: TokenStream) -> TokenStream {
    loop {
        let mut all = tokens.clone().into_iter();
        match (all.next(), all.next()) {
            (Some(TokenTree::Group(only)), None) if only.delimiter() == Delimiter::None => {
                tokens = only.stream()
            }
            _ => return tokens,
        }
    }
}

/// `tokens`, without those brackets round any lifetime, so that a `&` is seen to have one.
pub fn bare_lifetimes(tokens: TokenStream) -> TokenStream {
    rewrite(tokens, &mut |_, rest| {
        let TokenTree::Group(group) = &rest[0] else { return None };
        let inside = (group.delimiter() == Delimiter::None).then(|| bare(group.stream()))?;
        is_punct(inside.clone().into_iter().next().as_ref(), '\'').then_some((1, inside))
    })
}

/// Sees the tokens before and from a position, and may say how many to drop and what to put in their place.
type Edit<'a> = dyn FnMut(&[TokenTree], &[TokenTree]) -> Option<(usize, TokenStream)> + 'a;

/// Copies `tokens`, at every depth, and lets `edit` see each position.
pub fn rewrite(tokens: TokenStream, edit: &mut Edit<'_>) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().gather();
    let (mut output, mut index) = (TokenStream::new(), 0);
    while let Some(token) = tokens.get(index) {
        let (count, replacement) = edit(&tokens[..index], &tokens[index..]).unwrap_or_else(|| {
            let TokenTree::Group(group) = token else { return (1, token.clone().into()) };
            let mut copy = Group::new(group.delimiter(), rewrite(group.stream(), edit));
            copy.set_span(group.span());
            (1, TokenTree::Group(copy).into())
        });
        output.extend(replacement);
        index += count;
    }
    output
}

/// `tokens` on one line, spaced as a pattern is usually written, whatever prints them.
pub fn written(tokens: &TokenStream) -> String {
    let (mut text, mut spaced) = (String::new(), false);
    for token in tokens.clone() {
        let (piece, before, after) = match &token {
            TokenTree::Group(group) => {
                let (inside, ends_word) =
                    (written(&group.stream()), text.ends_with(|c: char| c.is_alphanumeric()));
                match group.delimiter() {
                    Delimiter::Parenthesis => (format!("({inside})"), !ends_word, true),
                    Delimiter::Bracket => (format!("[{inside}]"), !ends_word, true),
                    Delimiter::Brace => (format!("{{ {inside} }}"), true, true),
                    Delimiter::None => (inside, true, true),
                }
            }
            TokenTree::Punct(punct) => {
                let (symbol, alone) = (punct.as_char(), punct.spacing() == Spacing::Alone);
                let is_tight = match symbol {
                    ':' | '&' => {
                        symbol == '&' && !text.ends_with('&')
                            || symbol == ':' && text.ends_with(':')
                    }
                    _ => matches!(symbol, '.' | '!'),
                };
                (
                    symbol.to_string(),
                    !matches!(symbol, ',' | ':' | '.'),
                    symbol == ',' || alone && !is_tight,
                )
            }
            _ => (token.to_string(), true, true),
        };
        text.push_str(if spaced && before { " " } else { "" });
        text.push_str(&piece);
        spaced = after;
    }
    text
}

/// Copies `tokens` through `edit`, at every depth. It sees a group after what that holds.
pub fn respan(tokens: TokenStream, edit: &dyn Fn(TokenTree) -> TokenTree) -> TokenStream {
    let copy = |token| {
        let TokenTree::Group(group) = token else { return edit(token) };
        let mut copy = Group::new(group.delimiter(), respan(group.stream(), edit));
        copy.set_span(group.span());
        edit(copy.into())
    };
    tokens.into_iter().map(copy).streamed()
}

/// Whether `token` is the mark `symbol`.
pub fn is_punct(token: Option<&TokenTree>, symbol: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == symbol)
}

/// Whether `word` occurs in `tokens` as an identifier.
pub fn mentions(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == word,
        TokenTree::Group(group) => mentions(group.stream(), word),
        _ => false,
    })
}
