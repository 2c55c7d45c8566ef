//! An LR parser generator in a macro.
#![no_std]

extern crate alloc;

mod cautious;
mod driver;
mod error;
mod expectation;
mod glue;
mod machine;
mod parser;
mod probe;
mod push;
mod recovery;
mod render;
mod span;
mod stack;
mod tables;
mod text;
mod tokens;
mod width;

pub use error::Error;
pub use parser::Parser;
pub use push::PushParser;
pub use recovery::{Edit, EditKind, Recovered};
pub use span::Span;
pub use tokens::{IntoToken, Tokens};

/// Declares a grammar and generates its parser.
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

    pub use rightmost_macro::grammar;

    pub use crate::driver::parse;
    pub use crate::error::{AnyError, failed};
    pub use crate::glue::*;
    pub use crate::machine::{Entry, Machine, Outcome, Source, Token};
    pub use crate::parser::{DEFAULT_MAX_DEPTH, parser};
    pub use crate::recovery::{Lists, Recover, Recovery, Strategy, recover};
    pub use crate::stack::Stack;
    pub use crate::tables::{Cells, END, Matrix, Phrase, Tables};
    pub use crate::text::{Lexer, Lexicon, RESCAN, Scan, Tabled};
    pub use crate::tokens::{Classify, Pull};
    pub use crate::{Error, Span};
}
