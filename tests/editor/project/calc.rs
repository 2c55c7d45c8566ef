pub struct Env {
    pub depth: usize,
}

pub struct Point {
    pub across: i64,
    pub down: i64,
}

impl Point {
    pub fn distance(&self) -> i64 {
        self.across + self.down
    }
}

/// Not the rule of the same name.
fn atom(value: i64) -> i64 {
    value
}

rightmost::grammar! {
    /// Integer arithmetic.
    #[construction(lalr)]
    pub grammar Calc(env: &mut Env, scale: i64);

    skip r"\s+";
    /// A whole number.
    token INT: i64 = r"[0-9]+" => |digits| digits.parse()?;
    token WORD = r"[a-z]+";
    token PLUS = r"\+";
    token ELSE = r"!";
    soft "at" as WORD;

    left PLUS "-";
    /// Binds tightest.
    right NEGATE;

    /// Any expression.
    pub rule expr -> i64 {
        lhs:expr PLUS rhs:expr => lhs + rhs,
        #[prec(NEGATE)] "-" negated:expr => -negated * scale,
        atom,
    }

    /// An operand.
    rule atom -> i64 {
        "(" inner:expr ")" => { env.depth += 1; atom(inner) }
        "at" spot:point => spot.distance(),
        whole @ word:WORD => (word.len() + whole.end + env.depth) as i64,
        "[" items:list<INT, ","> "]" => items.iter().sum(),
        "{" branch "}",
    }

    rule branch -> i64 {
        #[shift(ELSE)] "?" branch,
        "?" yes:branch ELSE no:branch => yes.max(no),
        INT,
        "~" gen:INT => if gen < 3 { 0 } else { gen },
    }

    rule point -> Point { (across, down):pair<INT, INT> => Point { across, down } }

    /// Two things.
    rule pair<First, Second> -> (First, Second) {
        "<" one:First "," two:Second ">" => (First::from(one), two),
    }
}
