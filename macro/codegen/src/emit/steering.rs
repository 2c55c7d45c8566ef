//! Finds the user's code whose timing can be seen from outside.

use proc_macro2::TokenStream;
use rightmost_core::grammar::ProductionId;

use super::Context;
use crate::check::signature::{Access, Parameter};
use crate::check::types::mentions;
use crate::lower::{Combine, Expansion, Recipe};
use crate::prelude::*;

fn uses(parameter: &Parameter, code: &TokenStream) -> bool {
    mentions(code.clone(), &parameter.name.to_string())
}

fn uses_parameter(context: &Context<'_>, code: &TokenStream) -> bool {
    context.signature.parameters.iter().any(|parameter| uses(parameter, code))
}

/// Whether an action could change how the built-in lexer reads what follows.
pub(super) fn is_lexer_steered(context: &Context<'_>) -> bool {
    let patterns = context.resolved.tokens.patterns.iter();
    let mut functions = patterns.flat_map(|it| it.extensions.iter().chain(&it.tests));
    // Behind any other type there may be a `Cell`.
    let is_flag = |it: &Parameter| matches!(it.access, Access::Lend) && it.ty.key() == Some("bool");
    let parameters = || context.signature.parameters.iter().filter(|it| !is_flag(it));
    functions.any(|(_, code)| parameters().any(|parameter| uses(parameter, &code.tokens)))
}

/// The productions with an action that can fail, or that uses a parameter.
pub(super) fn with_effects(context: &Context<'_>, expansion: &Expansion) -> Vec<ProductionId> {
    let actions = context.resolved.actions.iter();
    let has_effects = actions.map(|it| it.fallible || uses_parameter(context, &it.body)).gather();
    fn any(recipe: &Recipe, has_effects: &[bool]) -> bool {
        let Recipe::Node(combine, parts) = recipe else { return false };
        matches!(combine, Combine::Call { action, .. } if has_effects[action.index()])
            || parts.iter().any(|part| any(part, has_effects))
    }
    let recipes = expansion.recipes.entries();
    recipes
        .filter(|(_, it)| it.as_ref().is_some_and(|it| any(it, &has_effects)))
        .map(|it| it.0)
        .gather()
}
