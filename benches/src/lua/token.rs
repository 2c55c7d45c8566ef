//! The tokens of the Lua example, for logos.

use logos::{Lexer, Logos};

use super::lexical;

#[rustfmt::skip]
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false, skip br"(?-u)\s+", skip("--", comment))]
pub enum Token<'a> {
    #[token("and")] And, #[token("break")] Break, #[token("do")] Do, #[token("else")] Else,
    #[token("elseif")] Elseif, #[token("end")] End, #[token("false")] False, #[token("for")] For,
    #[token("function")] Function, #[token("goto")] Goto, #[token("if")] If, #[token("in")] In,
    #[token("local")] Local, #[token("nil")] Nil, #[token("not")] Not, #[token("or")] Or,
    #[token("repeat")] Repeat, #[token("return")] Return, #[token("then")] Then,
    #[token("true")] True, #[token("until")] Until, #[token("while")] While, #[token("+")] Plus,
    #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash, #[token("//")] Slashes,
    #[token("%")] Percent, #[token("^")] Caret, #[token("#")] Hash, #[token("&")] Ampersand,
    #[token("~")] Tilde, #[token("|")] Bar, #[token("<<")] ShiftLeft, #[token(">>")] ShiftRight,
    #[token("==")] Equal, #[token("~=")] Unequal, #[token("<=")] AtMost, #[token(">=")] AtLeast,
    #[token("<")] Less, #[token(">")] Greater, #[token("=")] Assign, #[token("(")] OpenParen,
    #[token(")")] CloseParen, #[token("{")] OpenBrace, #[token("}")] CloseBrace,
    #[token("[")] OpenBracket, #[token("]")] CloseBracket, #[token("::")] Colons,
    #[token(";")] Semicolon, #[token(":")] Colon, #[token(",")] Comma, #[token(".")] Dot,
    #[token("..")] Dots, #[token("...")] Ellipsis,

    #[regex(br"(?-u)[a-zA-Z_]\w*")]
    Name(&'a [u8]),
    #[regex(br"(?xi-u) (\d+\.?\d* | \.\d+) (e[+-]?\d+)?
               | 0x ([\da-f]+\.?[\da-f]* | \.[\da-f]+) (p[+-]?\d+)?")]
    Number(&'a [u8]),
    #[regex(br"(?xi-u) \.?\d[\w.]* | ([\d.]+e | 0x[\da-f.]+p) [+-]\d+[a-z_.]", priority = 0)]
    Malformed,
    #[regex(br#"(?xs-u) " ([^"\\\r\n] | \\(. | \r\n | \n\r | z\s*))* "
                      | ' ([^'\\\r\n] | \\(. | \r\n | \n\r | z\s*))* '"#,
        |lexer| lexical::check_escapes(lexer.slice()).ok())]
    String(&'a [u8]),
    #[regex(r"\[=*\[", long_string)]
    LongString(&'a [u8]),
}

fn comment<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Result<(), ()> {
    lexer.bump(lexical::comment(lexer.slice(), lexer.remainder()).ok_or(())?);
    Ok(())
}

fn long_string<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Option<&'a [u8]> {
    lexer.bump(lexical::long_bracket(lexer.slice(), lexer.remainder())?);
    Some(lexer.slice())
}
