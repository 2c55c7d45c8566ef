rightmost::grammar! {
    pub rules words for super::Language;

    skip r"\s+";
    token NAME = r"[a-z]+";
    token INT: i64 = r"[0-9]+" => |text| text.parse()?;
    left "*";
}
