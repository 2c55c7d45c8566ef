//! Recursive descent that scans each token where it expects one.

use super::Value;

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut parser = Parser { text, at: 0 };
    let value = parser.value()?;
    parser.peek_token().is_none().then_some(value)
}

impl<'a> Parser<'a> {
    fn value(&mut self) -> Option<Value<'a>> {
        match self.peek_token()? {
            b'n' => self.word(b"null").then_some(Value::Null),
            b't' => self.word(b"true").then_some(Value::Bool(true)),
            b'f' => self.word(b"false").then_some(Value::Bool(false)),
            b'"' => self.string().map(Value::String),
            b'[' => self.list(b']', Self::value).map(Value::Array),
            b'{' => self.list(b'}', Self::member).map(Value::Object),
            _ => self.number().map(Value::Number),
        }
    }

    fn member(&mut self) -> Option<(&'a str, Value<'a>)> {
        (self.peek_token()? == b'"').then_some(())?;
        let key = self.string()?;
        self.punctuation(b':').then_some(())?;
        Some((key, self.value()?))
    }

    fn list<T>(&mut self, close: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.at += 1;
        let mut items = Vec::new();
        if self.punctuation(close) {
            return Some(items);
        }
        loop {
            items.push(item(self)?);
            if !self.punctuation(b',') {
                return self.punctuation(close).then_some(items);
            }
        }
    }

    fn string(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.at += 1;
        loop {
            self.skip(|byte| !matches!(byte, b'"' | b'\\' | ..0x20));
            self.at += match self.rest() {
                [b'"', ..] => break,
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [b'\\', b'u', rest @ ..] if rest.get(..4)?.iter().all(u8::is_ascii_hexdigit) => 6,
                _ => return None,
            };
        }
        self.at += 1;
        self.text.get(start..self.at)
    }

    fn number(&mut self) -> Option<f64> {
        let start = self.at;
        self.word(b"-");
        if !self.word(b"0") {
            self.digits()?;
        }
        if self.word(b".") {
            self.digits()?;
        }
        if self.word(b"e") || self.word(b"E") {
            let _ = self.word(b"+") || self.word(b"-");
            self.digits()?;
        }
        self.text[start..self.at].parse().ok()
    }

    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        self.skip(|byte| byte.is_ascii_digit());
        (self.at > start).then_some(())
    }

    fn punctuation(&mut self, byte: u8) -> bool {
        let found = self.peek_token() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn word<const N: usize>(&mut self, word: &[u8; N]) -> bool {
        let found = self.rest().first_chunk() == Some(word);
        self.at += if found { N } else { 0 };
        found
    }

    /// The first byte of the next token.
    fn peek_token(&mut self) -> Option<u8> {
        self.skip(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        self.text.as_bytes().get(self.at).copied()
    }

    fn skip(&mut self, belongs: impl Fn(u8) -> bool) {
        let mut at = self.at;
        while self.text.as_bytes().get(at).is_some_and(|&byte| belongs(byte)) {
            at += 1;
        }
        self.at = at;
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }
}
