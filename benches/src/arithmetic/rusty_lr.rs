//! With declared precedence, which spares it a reduction for each level.

use logos::Logos;

use super::{Token, mix};

pub fn parse(text: &str) -> Option<i64> {
    let mut context = AllContext::with_default_userdata();
    Token::lexer(text).try_for_each(|token| context.feed(token.ok()?).ok())?;
    Some(context.accept().ok()?.0)
}

rusty_lr::lr1! {
    %tokentype Token;
    %start All;

    %token or Token::Or;
    %token and Token::And;
    %token plus Token::Plus;
    %token minus Token::Minus;
    %token times Token::Times;
    %token open Token::Open;
    %token close Token::Close;
    %token semicolon Token::Semicolon;
    %token number Token::Number(_);

    %left or;
    %left and;
    %left plus minus;
    %left times;
    %precedence Negate;

    All(i64): sum=All value=Expr semicolon { mix(sum, value) } | { 0 };
    Expr(i64)
        : a=Expr or b=Expr { a | b }
        | a=Expr and b=Expr { a & b }
        | a=Expr plus b=Expr { a.wrapping_add(b) }
        | a=Expr minus b=Expr { a.wrapping_sub(b) }
        | a=Expr times b=Expr { a.wrapping_mul(b) }
        | minus a=Expr %prec Negate { a.wrapping_neg() }
        | open a=Expr close { a }
        | number {
            let Token::Number(value) = number else { unreachable!() };
            value
        };
}
