//! From rules as they are written to a plain grammar, with a recipe for each production's value.
//!
//! After [`resolve`], names and parameterised rules are gone. After [`expand`], so are EBNF and
//! inlined rules.

mod boxes;
mod conditions;
mod defects;
mod endless;
mod expand;
mod facts;
mod positions;
mod resolve;
mod shapes;
mod terms;
mod trees;
mod values;

use std::rc::Rc;

use proc_macro2::TokenStream;
use rightmost_core::grammar::{Precedence, Preference};
use rightmost_core::id;

pub(crate) use defects::report_defects;
pub(crate) use expand::{Expansion, expand};
pub(crate) use facts::{ALTERNATIVE_ATTRIBUTES, RULE_ATTRIBUTES};
pub(crate) use resolve::{BUILT_IN, Resolved, resolve};
pub(crate) use shapes::{Written, binding, bindings};
pub(crate) use trees::{Field, Tree, Variant};

use crate::check::types::Ty;
use crate::diagnostic::Place;
use crate::prelude::*;
use crate::syntax::Edge;

id!(
    /// A `rule`, `enum` or `struct`, by its position in the source.
    pub RuleId
);
id!(pub ActionId);

/// A function to emit: the user's code, or ours in its place.
pub(crate) struct Action {
    /// Patterns and their types. The span, if it is bound, comes first.
    pub parameters: Vec<(TokenStream, Ty)>,
    pub body: TokenStream,
    pub result: Ty,
    /// Whether it returns a `Result`.
    pub fallible: bool,
    /// The `#[allow]`s of its rule and alternative.
    pub lints: TokenStream,
    /// The rule and the position of the alternative, if it is the user's action there.
    pub origin: Option<(RuleId, usize)>,
    /// Whether it is in a broken declaration, or a parameterised rule that nothing uses.
    pub only_for_editor: bool,
}

/// How to compute a value from the symbols of a production.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Recipe {
    /// The value of the next symbol.
    Symbol,
    /// A combination of parts, which cover the next symbols in order.
    Node(Combine, Vec<Rc<Recipe>>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Combine {
    /// An action on these parts, after the span if it is bound.
    Call { action: ActionId, span: bool, arguments: Rc<[usize]> },
    /// `()`, the one part, or a tuple of these parts.
    Select(Rc<[usize]>),
    /// `Some` of the one part, or `None` if there is none.
    Option,
    /// A `Vec` of the one part, or an empty one.
    List,
    /// The first part, a `Vec`, with the last pushed on it.
    Append,
    /// The one part and its span.
    Spanned,
    /// An offset on one side of this place. It has no parts.
    Position(Edge),
}

/// What an alternative says about its conflicts, and where it says so.
#[derive(Clone, Default)]
pub(crate) struct Hints {
    pub precedence: Option<(Precedence, Place)>,
    pub preferences: Vec<(Preference, Place)>,
    /// Whether it has a bare `#[fork]`.
    pub forks: bool,
    /// How many `#[prefer]`s it has.
    pub preferred: u32,
}
