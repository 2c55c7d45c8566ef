//! Finds where Rust code ends, without parsing it.
//!
//! A half-typed action must not derail the grammar around it, and `syn`'s `full` feature would
//! double its share of every user's build.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use syn::Token;
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};

use super::streams::{bare, bare_lifetimes};
use super::{Code, Type};
use crate::diagnostic::{Diagnostics, Place};
use crate::prelude::*;
use crate::template::quote_spanned;

/// The most tokens that a type or a list of generics may have. `syn` recurses on them.
const LONGEST_TYPE: usize = 256;

pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "abstract"
            | "as"
            | "async"
            | "await"
            | "become"
            | "box"
            | "break"
            | "const"
            | "continue"
            | "do"
            | "dyn"
            | "else"
            | "enum"
            | "extern"
            | "false"
            | "final"
            | "fn"
            | "for"
            | "gen"
            | "if"
            | "impl"
            | "in"
            | "let"
            | "loop"
            | "macro"
            | "match"
            | "mod"
            | "move"
            | "mut"
            | "override"
            | "priv"
            | "pub"
            | "ref"
            | "return"
            | "static"
            | "struct"
            | "trait"
            | "true"
            | "try"
            | "type"
            | "typeof"
            | "unsafe"
            | "unsized"
            | "use"
            | "virtual"
            | "where"
            | "while"
            | "yield"
    )
}

/// The cursor after `symbols`, if they come next as one operator.
pub fn operator<'a>(mut cursor: Cursor<'a>, symbols: &str) -> Option<Cursor<'a>> {
    let mut spacing = Spacing::Joint;
    for symbol in symbols.bytes() {
        let (punct, rest) = cursor.punct()?;
        if spacing == Spacing::Alone || punct.as_char() != symbol as char {
            return None;
        }
        (cursor, spacing) = (rest, punct.spacing());
    }
    Some(cursor)
}

/// Whether a `:` that is not part of `::` comes next.
pub fn at_colon(cursor: Cursor<'_>) -> bool {
    operator(cursor, ":").is_some() && operator(cursor, "::").is_none()
}

/// Takes tokens for as long as `wanted` says so. It sees each token with the cursors at it and
/// after it.
pub fn take_while(
    input: ParseStream<'_>,
    wanted: &mut dyn FnMut(&TokenTree, Cursor<'_>, Cursor<'_>) -> bool,
) -> Option<Code> {
    let taken = input.step(|start| {
        let (mut cursor, mut tokens) = (*start, Vec::new());
        while let Some((token, rest)) = cursor.token_tree()
            && wanted(&token, cursor, rest)
        {
            tokens.push(token);
            cursor = rest;
        }
        Ok((tokens, cursor))
    });
    code(taken.ok()?)
}

fn code(tokens: Vec<TokenTree>) -> Option<Code> {
    let place = Place { first: tokens.first()?.span(), last: tokens.last()?.span() };
    Some(Code { tokens: tokens.into_iter().streamed(), place })
}

/// Counts the `<` that are open, leaving out the `>` of `->`.
#[derive(Default)]
pub struct Angles {
    pub open: usize,
    after_minus: bool,
}

impl Angles {
    pub fn see(&mut self, token: &TokenTree) {
        let symbol = if let TokenTree::Punct(punct) = token { punct.as_char() } else { ' ' };
        match symbol {
            '<' => self.open += 1,
            '>' if !self.after_minus => self.open = self.open.saturating_sub(1),
            _ => {}
        }
        self.after_minus = symbol == '-';
    }
}

/// Takes a type, up to a `{`, `=`, `,` or `;` outside its angle brackets.
pub fn ty(input: ParseStream<'_>, diagnostics: &mut Diagnostics) -> syn::Result<Type> {
    let mut angles = Angles::default();
    let code = take_while(input, &mut |token, _, rest| {
        angles.see(token);
        match token {
            TokenTree::Punct(punct) if punct.as_char() == ';' => false,
            TokenTree::Punct(punct) => angles.open > 0 || !matches!(punct.as_char(), '=' | ','),
            // Inside angle brackets, braces hold a constant. Otherwise the `>` is missing.
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                angles.open > 0 && rest.punct().is_some_and(|p| matches!(p.0.as_char(), ',' | '>'))
            }
            _ => true,
        }
    });
    let code = code.ok_or_else(|| input.error("expected a type"))?;
    let valid = parsed::<syn::Type>(&code, diagnostics).is_some();
    Ok(Type { tokens: valid.then(|| bare_lifetimes(bare(code.tokens))), place: code.place })
}

/// Parses a type or generics with `syn`.
pub fn parsed<T: syn::parse::Parse>(code: &Code, diagnostics: &mut Diagnostics) -> Option<T> {
    if size(code.tokens.clone()) > LONGEST_TYPE {
        let message = format!("this has more than {LONGEST_TYPE} tokens; give its types aliases");
        diagnostics.error(code.place, message);
        return None;
    }
    // Without a token to stop at, `syn` would report a short type at the macro's call.
    let mut tokens = code.tokens.clone();
    tokens.extend(quote_spanned!(code.place.last=> ;));
    let parser = |input: ParseStream<'_>| {
        let value = input.parse()?;
        input.parse::<Token![;]>().map(|_| value).map_err(|_| input.error("unexpected token"))
    };
    let report = |error: syn::Error| {
        // `syn` lists every token that a type can start with.
        let is_list = error.to_string().starts_with("expected one of: `for`");
        diagnostics.syntax(&if is_list {
            syn::Error::new(error.span(), "expected a type")
        } else {
            error
        });
    };
    parser.parse2(tokens).map_err(report).ok()
}

fn size(tokens: TokenStream) -> usize {
    let inner = |token| if let TokenTree::Group(group) = token { size(group.stream()) } else { 0 };
    tokens.into_iter().map(|token| 1 + inner(token)).sum()
}

/// Takes an expression, which ends as that of a `match` arm does. Also says whether it ended in a
/// block, after which the comma is optional.
pub fn expression(input: ParseStream<'_>) -> Option<(Code, bool)> {
    let mut scanner = Scanner::default();
    let code = take_while(input, &mut |token, at, rest| scanner.takes(token, at, rest))?;
    Some((code, scanner.ended))
}

#[derive(Default)]
struct Scanner {
    taken: usize,
    /// Whether it starts with a block, `if`, `match` or the like.
    block_like: bool,
    ended: bool,
    /// Whether an operand has just ended, so that `<` and `|` are operators.
    after_operand: bool,
    /// Whether a brace here opens a body, and not a condition.
    before_body: bool,
    /// Whether the path of a type is being read, after `as` or `->`.
    in_type: bool,
    in_parameters: bool,
    angles: Angles,
    /// How many tokens to take unseen: the rest of an operator, or a lifetime's name.
    owed: usize,
    after_dot: bool,
}

impl Scanner {
    fn takes(&mut self, token: &TokenTree, at: Cursor<'_>, rest: Cursor<'_>) -> bool {
        if self.ended || operator(at, ";").is_some() || operator(at, "=>").is_some() {
            return false;
        }
        self.taken += 1;
        if self.owed > 0 {
            self.owed -= 1;
        } else if self.in_parameters {
            self.in_parameters = operator(at, "|").is_none();
        } else if self.angles.open > 0 {
            self.angles.see(token);
            self.after_operand = true;
        } else {
            let after_dot = std::mem::take(&mut self.after_dot);
            let before_body = std::mem::take(&mut self.before_body) || self.after_operand;
            // A binding, or an operand after an operand, starts the next alternative.
            match token {
                TokenTree::Punct(punct) => {
                    return self.takes_punct(punct.as_char(), token, at, rest);
                }
                _ if at_colon(rest) => return false,
                TokenTree::Ident(word) => return self.takes_word(&word.to_string(), after_dot),
                TokenTree::Literal(_) if self.after_operand => return false,
                // No member follows the dot, but the next alternative.
                TokenTree::Literal(text) if after_dot && text.to_string().ends_with('"') => {
                    return false;
                }
                TokenTree::Group(_) if after_dot && is_visible(token) => return false,
                TokenTree::Group(group) if is_block(group) => {
                    self.block_like |= self.taken == 1;
                    self.ended =
                        self.block_like && (before_body || self.taken == 1) && !goes_on(rest);
                }
                TokenTree::Literal(_) | TokenTree::Group(_) => {}
            }
            (self.after_operand, self.in_type) = (true, false);
        }
        true
    }

    fn takes_word(&mut self, word: &str, after_dot: bool) -> bool {
        // Before edition 2024, `gen` is a name.
        let keyword = !after_dot && is_keyword(word) && !matches!(word, "true" | "false" | "gen");
        if self.after_operand && !keyword {
            return false;
        }
        self.block_like |= self.taken == 1
            && matches!(word, "if" | "match" | "loop" | "while" | "for" | "unsafe" | "const");
        self.before_body = matches!(word, "else" | "loop" | "unsafe" | "const");
        self.in_type |= word == "as";
        self.after_operand = !keyword;
        true
    }

    fn takes_punct(&mut self, symbol: char, token: &TokenTree, at: Cursor, rest: Cursor) -> bool {
        let is = |symbols| operator(at, symbols).is_some();
        let after_operand = std::mem::take(&mut self.after_operand);
        let in_type = std::mem::take(&mut self.in_type);
        match symbol {
            ',' => return false,
            '#' if after_operand => return false,
            '?' => self.after_operand = self.taken > 1,
            '.' if is("..") => (self.owed, self.before_body) = (1, true),
            '.' => self.after_dot = true,
            '-' if is("->") => (self.owed, self.in_type) = (1, true),
            ':' | '&' | '*' => self.in_type = in_type && (symbol == ':' || !after_operand),
            '\'' => {
                let label = rest.ident().is_some_and(|(_, rest)| at_colon(rest));
                self.block_like |= label && self.taken == 1;
                (self.owed, self.in_type) = (1 + usize::from(label), in_type);
                self.before_body = true;
            }
            '<' if !after_operand || in_type && !is("<=") => self.angles.see(token),
            '<' => self.owed = usize::from(is("<<")),
            '|' if !after_operand => self.in_parameters = true,
            '|' => self.owed = usize::from(is("||")),
            _ => {}
        }
        true
    }
}

/// Whether `group` is a block, or a fragment of a `macro_rules` that ends an arm as a block does.
fn is_block(group: &Group) -> bool {
    let is_one_block = |input: ParseStream<'_>| {
        let ended = expression(input).is_some_and(|(_, ended)| ended);
        Ok(input.parse::<TokenStream>()?.is_empty() && ended)
    };
    match group.delimiter() {
        Delimiter::None => is_one_block.parse2(group.stream()).unwrap_or(false),
        delimiter => delimiter == Delimiter::Brace,
    }
}

fn is_visible(token: &TokenTree) -> bool {
    !matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None)
}

/// Takes the dot off an expression that ends in one, as it does while a member is being chosen.
/// Left there, it would be reported at a bracket of ours.
pub fn finished(code: &mut Code) -> syn::Result<()> {
    let is_dot = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == '.');
    match &code.tokens.clone().into_iter().gather()[..] {
        [rest @ .., dot] if is_dot(dot) && !rest.last().is_some_and(is_dot) => {
            code.tokens = rest.iter().cloned().streamed();
            Err(syn::Error::new(dot.span(), "expected a field or a method after `.`"))
        }
        _ => Ok(()),
    }
}

/// Whether what follows a block carries on its expression, as no alternative starts that way.
fn goes_on(rest: Cursor<'_>) -> bool {
    match rest.token_tree() {
        Some((TokenTree::Punct(punct), _)) => {
            !matches!(punct.as_char(), '#' | ',' | ';') && operator(rest, "=>").is_none()
        }
        Some((TokenTree::Ident(word), _)) => word == "else" || word == "in" || word == "as",
        Some((TokenTree::Group(group), _)) => is_block(&group),
        _ => false,
    }
}

/// The pattern and body of `|pattern| body`, if `code` has that form.
pub fn closure(code: &Code) -> Option<(TokenStream, TokenStream)> {
    let is =
        |token: &TokenTree, symbol| matches!(token, TokenTree::Punct(p) if p.as_char() == symbol);
    let tokens: Vec<TokenTree> = bare(code.tokens.clone()).into_iter().gather();
    let (_, rest) = tokens.split_first().filter(|(first, _)| is(first, '|'))?;
    let (parameter, body) = rest.split_at(rest.iter().position(|token| is(token, '|'))?);
    let pattern = parameter.split(|token| is(token, ':')).next().filter(|p| !p.is_empty())?;
    let body = match &body[1..] {
        [minus, greater, .., block] if is(minus, '-') && is(greater, '>') => {
            std::slice::from_ref(block)
        }
        body => body,
    };
    Some((pattern.iter().cloned().streamed(), body.iter().cloned().streamed()))
}

/// Whether `code` could leave its function with an error: by `?`, `return`, or inside a macro.
pub fn may_fail(code: TokenStream) -> bool {
    let mut after_name = false;
    code.into_iter().any(|token| {
        let after_name = std::mem::replace(&mut after_name, matches!(token, TokenTree::Ident(_)));
        match token {
            TokenTree::Punct(punct) => {
                punct.as_char() == '?' || punct.as_char() == '!' && after_name
            }
            TokenTree::Ident(word) => word == "return",
            TokenTree::Group(group) => may_fail(group.stream()),
            TokenTree::Literal(_) => false,
        }
    })
}
