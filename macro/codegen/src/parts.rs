//! Grammars that are kept in several files.
//!
//! A macro that read files would get no spans, and the compiler would not know when to run it again.
//! So a `rules` call defines a `macro_rules` that holds its tokens, and the grammar's `use path;`
//! calls that to have them put in its place, as `use path { tokens }`, until no `use` is left.
//!
//! The editor does not follow a token through the body of a `macro_rules`. For its sake the grammar
//! in turn defines one that holds everything, which each part calls with its own tokens.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};

use crate::Host;
use crate::check::attributes::Attributes;
use crate::check::types::is_punct;
use crate::prelude::*;
use crate::syntax::{self, PartHeader, respan, rewrite};
use crate::template::quote;

/// A `use` among the tokens of a grammar.
struct Use {
    /// The position of its keyword.
    start: usize,
    /// The position of its `;`, or of the part that has replaced that.
    end: usize,
}

fn braced(token: &TokenTree) -> Option<&Group> {
    let TokenTree::Group(group) = token else { return None };
    (group.delimiter() == Delimiter::Brace).then_some(group)
}

/// Those that are well formed. The parser reports the others.
fn uses(tokens: &[TokenTree]) -> Vec<Use> {
    let is_end = |token: &TokenTree| is_punct(Some(token), ';') || braced(token).is_some();
    let is_attribute = |token: &TokenTree| matches!(token, TokenTree::Group(g) if g.delimiter() == Delimiter::Bracket);
    let starts = (1..tokens.len()).filter(|&start| {
        matches!(&tokens[start], TokenTree::Ident(word) if word == "use")
            && (is_end(&tokens[start - 1]) || is_attribute(&tokens[start - 1]))
    });
    let found = starts.filter_map(|start| {
        let end = start + tokens[start..].iter().position(is_end)?;
        let path = tokens[start + 1..end].iter().cloned().streamed();
        syn::parse::Parser::parse2(syn::Path::parse_mod_style, path).ok()?;
        Some(Use { start, end })
    });
    found.gather()
}

/// If the inside of a `grammar!` is a part of a grammar: its name, and that of the grammar.
pub fn part_names(call: TokenStream) -> Option<(Ident, Option<Ident>)> {
    let PartHeader { name, grammar, .. } = syntax::part(call)?;
    Some((name, grammar.and_then(|path| Some(path.segments.last()?.ident.clone()))))
}

/// Puts in the place of each `use` of a grammar the inside of the `rules` call that `find` gives
/// for its path. A `use` for which it gives nothing stays, and is an error to [`read`](crate::read).
pub fn splice(
    grammar: TokenStream,
    mut find: impl FnMut(&[Ident]) -> Option<TokenStream>,
) -> TokenStream {
    let mut tokens: Vec<TokenTree> = grammar.into_iter().gather();
    for Use { start, end } in uses(&tokens) {
        let words = tokens[start + 1..end].iter().filter_map(|token| match token {
            TokenTree::Ident(word) => Some(word.clone()),
            _ => None,
        });
        if let Some(part) = find(&words.gather()) {
            tokens[end] = Group::new(Delimiter::Brace, part).into();
        }
    }
    tokens.into_iter().streamed()
}

/// What a call of the macro has in hand.
pub(crate) enum Call {
    /// A grammar with all of its parts.
    Grammar(TokenStream),
    /// The expansion of a part, or the call that fetches one that a grammar lacks.
    Done(TokenStream),
    /// The editor's call for one part: the whole grammar, the part's name, and its `for` module.
    Part { grammar: TokenStream, name: Ident, module: TokenStream },
}

pub(crate) fn call(rightmost: &TokenStream, input: TokenStream, host: Host) -> Call {
    // The passes below recurse on brackets. The parser reports them.
    if syntax::too_deep(input.clone()).is_some() {
        return Call::Grammar(input);
    }
    if let Some(header) = syntax::part(input.clone()) {
        return Call::Done(part(&header, &input, host));
    }
    let mut tokens: Vec<TokenTree> = input.into_iter().gather();
    if let [at, TokenTree::Ident(name), TokenTree::Group(module), own, grammar @ ..] = &tokens[..]
        && host == Host::Editor
        && is_punct(Some(at), '@')
        && let Some(own) = braced(own)
    {
        let grammar = resolved_at(grammar.iter().cloned().streamed(), name.span());
        let grammar = splice(grammar, |path| (path.last() == Some(name)).then(|| own.stream()));
        return Call::Part { grammar, name: name.clone(), module: module.stream() };
    }
    let uses = uses(&tokens);
    if let Some(Use { start, end }) = uses.iter().find(|found| braced(&tokens[found.end]).is_none())
    {
        let (path, before, after) = (&tokens[start + 1..*end], &tokens[..*end], &tokens[end + 1..]);
        let dollar = dollar();
        return Call::Done(quote!(#(#path)*! { #dollar [#rightmost] [#(#before)*] [#(#after)*] }));
    }
    for Use { start, end } in uses {
        let part = resolved_at(tokens[end].to_token_stream(), tokens[start].span());
        tokens.splice(end..=end, part);
    }
    Call::Grammar(tokens.into_iter().streamed())
}

/// Undoes the hygiene of a `macro_rules`. A part's actions then see the grammar's parameters, and
/// are reported and linted as code that the user wrote.
fn resolved_at(tokens: TokenStream, place: Span) -> TokenStream {
    respan(tokens, &|mut token| {
        if !matches!(&token, TokenTree::Ident(word) if word == "$crate") {
            token.set_span(token.span().resolved_at(place));
        }
        token
    })
}

fn dollar() -> Punct {
    Punct::new('$', Spacing::Alone)
}

/// `tokens`, for the body of a `macro_rules` that is given a `$` as `$__dollar`.
fn escaped(tokens: TokenStream) -> TokenStream {
    let dollar = dollar();
    rewrite(tokens, &mut |_, rest| {
        is_punct(rest.first(), '$').then(|| (1, quote!(#dollar __dollar)))
    })
}

/// The expansion of a `rules` call.
fn part(header: &PartHeader, tokens: &TokenStream, host: Host) -> TokenStream {
    let PartHeader { attributes, visibility, name, grammar } = header;
    let (docs, body, d) = (Attributes(attributes).docs(), escaped(tokens.clone()), dollar());
    // A `macro_rules` cannot be imported from another crate.
    let is_public = visibility.to_string().trim() == "pub";
    let visibility = if is_public { &quote!(pub(crate)) } else { visibility };
    // Under its own name, it would be exported together with any function or module of that name.
    // The editor allows that, and shows the name in hovers.
    let hidden = format_ident!("__{}", name, span = Span::call_site());
    let (inner, export, expand) = match host {
        Host::Editor => (name, quote!(#name), quote!(grammar_for_editor)),
        Host::Compiler => (&hidden, quote!(#hidden as #name), quote!(grammar_for_compiler)),
    };
    let check = grammar.as_ref().map(|grammar| match host {
        Host::Compiler => quote!(#[allow(unused_imports)] use #grammar as _;),
        Host::Editor => {
            let module = grammar.segments.iter().take(grammar.segments.len() - 1);
            let module = if module.len() == 0 { quote!(self) } else { quote!(#(#module)::*) };
            quote!(#grammar! { #d @ #name [#module] { #tokens } })
        }
    });
    quote! {
        #check
        #docs
        macro_rules! #inner {
            (#d __dollar:tt [#d (#d __crate:tt)*] [#d (#d __before:tt)*] [#d (#d __after:tt)*]) => {
                #d (#d __crate)*::__private::#expand! {
                    #d (#d __crate)*; #d (#d __before)* { #body } #d (#d __after)*
                }
            };
        }
        #visibility use #export;
    }
}

/// The macro, named as the grammar, by which the editor's expansion of a part learns the rest.
pub(crate) fn callback(rightmost: &TokenStream, name: &Ident, grammar: TokenStream) -> TokenStream {
    let (inner, body, d) =
        (format_ident!("__{}", name, span = Span::call_site()), escaped(grammar), dollar());
    let mut name = name.clone();
    name.set_span(Span::call_site());
    let unlisted = crate::emit::unlisted();
    quote! {
        #unlisted
        macro_rules! #inner {
            (#d __dollar:tt #d (#d __part:tt)*) => {
                #rightmost::__private::grammar_for_editor! { #rightmost; #d (#d __part)* #body }
            };
        }
        pub(crate) use #inner as #name;
    }
}
