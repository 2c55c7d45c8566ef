//! An LR parser generator in a macro. Write the grammar beside your code, meet its conflicts as
//! compile errors, and get a typed parser.
//!
//! ```
//! rightmost::grammar! {
//!     grammar Calc;
//!
//!     skip r"\s+";
//!     token INT: i64 = r"[0-9]+" => |text| text.parse()?;
//!
//!     left "+";
//!     left "*";
//!
//!     pub rule expr -> i64 {
//!         a:expr "+" b:expr => a + b,
//!         a:expr "*" b:expr => a * b,
//!         "(" expr ")",
//!         INT,
//!     }
//! }
//!
//! assert_eq!(Calc::expr().parse("2 * (3 + 4)")?, 14);
//! # Ok::<(), rightmost::Error>(())
//! ```
//!
//! [`grammar!`] sums up the syntax. Each `pub rule` gives a [`Parser`], which gives a value or an
//! [`Error`]. The [`manual`] has a tutorial and the reference.
//!
//! | Feature | Adds |
//! |---|---|
//! | `lexer` (default) | The built-in lexer. Without it, a grammar needs `type Token` |
//! | `miette` | `miette::Diagnostic` for [`Error`]. Without it, this crate is `no_std` + `alloc` |
#![no_std]

extern crate alloc;

mod driver;
mod error;
mod input;
mod machine;
mod parse;
mod parser;
mod partial;
mod push;
mod recovery;
mod span;
mod syntax;

#[cfg(feature = "miette")]
pub use error::Brief;
pub use error::{Edit, EditKind, Error, ErrorKind, TokenName};
pub use input::{Dropped, IntoToken, KeepError, LexerItem, TokenQueue, Tokens};
pub use machine::{Dismantle, Parts};
pub use parser::Parser;
pub use push::PushParser;
pub use recovery::Recovered;
pub use span::Span;
pub use syntax::{AstNode, Encoding, LineIndex, Position, WalkEvent};
pub use syntax::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, SyntaxTree};

/// The manual, a page to a module. Start with the [tutorial](manual::tutorial), and look things up in
/// the [reference](manual::reference).
// Its samples are tested with the repository's, and some are only the insides of a grammar.
#[cfg(all(doc, not(doctest)))]
pub mod manual {
    rightmost_macro::manual!();
}

/// Declares a grammar and generates its parser.
///
/// | Form | Meaning |
/// |---|---|
/// | `pub grammar G<T>(env: &mut Env);` | Declares the type `G`. Every action sees the generics and parameters |
/// | `type Error = E;` | What `?` in an action converts to |
/// | `"text"` | A token matched verbatim, without a value |
/// | `token NAME = r"regex";` | A token whose value is its text, `&'src str` |
/// | `token NAME: T = r"regex" => \|text\| value;` | A token with a computed value |
/// | `skip r"regex";` | Ignored between tokens |
/// | `type Token = Tok;` `token "+" = Tok::Plus;` | Your own lexer's tokens, by pattern |
/// | `left` `right` `nonassoc` `precedence` | One precedence level a line, loosest first |
/// | `pub rule name -> T { a:x "+" b:y => action, ... }` | A rule. `pub` makes it an entry point, `G::name()` |
/// | `at @ ...` | Binds the alternative's [`Span`] |
/// | `x?` `x*` `x+` `(x y)` `(x \| y)` | `Option`, `Vec`, `Vec`, a tuple, a choice |
/// | `list<X, Sep>` `list1<X, Sep>` `trailing<X, Sep>` `spanned<X>` | Built-in rules |
/// | `rule pair<K, V> -> (K, V) { ... }` | A parameterised rule |
/// | `pub enum Stmt { Let = "let" name:NAME, ... }` | A rule that declares its own tree type; also `struct` |
/// | `soft "async" as NAME;` | A keyword that is a name wherever it cannot be the keyword |
/// | `#[fork]` `#[prefer]` | Follows every reading where one token cannot decide, and ranks them |
/// | `#[lossless] grammar G;` | Adds [`Parser::syntax`], and the module `g_syntax` |
/// | `error` | Where [`Parser::recover`] may skip input |
///
/// The [reference](manual::reference) has the rest, and every attribute.
#[macro_export]
macro_rules! grammar {
    // `$crate` lets the expansion find this crate under whatever name the user gave it.
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { $crate; $($grammar)* }
    };
}

/// The types that generated types are made of, under a path that reads well in an editor.
#[doc(hidden)]
pub mod types {
    pub use alloc::boxed::Box;
    pub use alloc::vec::Vec;
    pub use core::option::Option;

    pub use crate::Span;
    pub use crate::error::AnyError;
}

/// For generated code and the `rightmost` command only. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use alloc::boxed::Box;
    pub use alloc::vec::Vec;
    pub use core::marker::PhantomData;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{str, u8, usize};
    pub use core::result::Result::{self, Err, Ok};

    pub use rightmost_macro::{grammar, grammar_for_compiler, grammar_for_editor};

    pub use crate::driver::format::{Lexicon, Recovery, Shapes};
    pub use crate::driver::{Driver, END, Machine, Sink, Spans, States, Tables, Token, Window};
    pub use crate::error::{AnyError, Snapshot, Subject, TakeSnapshot, failed, valueless};
    pub use crate::input::{Classify, Fits, Lexer, Pile, Place, Pull, Scan, Scanned, Seek, Source};
    pub use crate::input::{Takes, Writing, pass_bytes, pass_wide, pass_words};
    pub use crate::machine::*;
    pub use crate::parse::parse;
    pub use crate::parser::{DEFAULT_MAX_DEPTH, parser};
    pub use crate::recovery::{Recover, recover};
    pub use crate::syntax::{Lossless, syntax};
    pub use crate::{Error, Span};
}
