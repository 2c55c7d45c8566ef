//! What a user does in the editor, with what must come of it.
//!
//! A place is a piece of a file's text that occurs once, with `^` where the cursor is. Failures are
//! collected, so that one run of the server shows them all.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::project::{self, FILES};
use crate::server::{Server, uri};

pub struct Session {
    server: Server,
    sources: PathBuf,
    texts: BTreeMap<&'static str, String>,
    version: u32,
    /// The edit in force, for the failures to name.
    state: String,
    failures: Vec<String>,
}

impl Session {
    pub fn start() -> Self {
        let root = project::create("demo");
        let (mut server, sources) = (Server::start(&root), root.join("src"));
        for (file, text) in FILES {
            let uri = uri(&sources.join(file));
            let document = json!({ "uri": uri, "languageId": "rust", "version": 0, "text": text });
            server.notify("textDocument/didOpen", &json!({ "textDocument": document }));
        }
        let texts = FILES.iter().map(|&(file, text)| (file, text.to_owned())).collect();
        Self { server, sources, texts, version: 0, state: String::new(), failures: Vec::new() }
    }

    pub fn finish(self) {
        let count = self.failures.len();
        assert!(count == 0, "{count} failures:\n\n{}", self.failures.join("\n\n"));
    }

    /// Runs `checks` while `new` stands in the place of `old`.
    pub fn edited(&mut self, old: &str, new: &str, checks: impl FnOnce(&mut Self)) {
        let (file, offset) = self.find(old);
        let (before, mut after) = (self.texts[file].clone(), self.texts[file].clone());
        after.replace_range(offset..offset + old.len(), new);
        let state = format!("{}with `{new}`: ", self.state);
        let state = std::mem::replace(&mut self.state, state);
        self.set(file, after);
        checks(self);
        self.set(file, before);
        self.state = state;
    }

    /// The hover shows one thing, each of `parts` once, and none of our scaffolding.
    pub fn hover(&mut self, place: &str, parts: &[&str]) {
        let reply = self.ask("hover", place, json!({}));
        let text = reply["contents"]["value"].as_str().unwrap_or_default();
        // The server writes this line, with unknown types in it, for any generic function.
        let text: String = text
            .split_inclusive('\n')
            .filter(|line| !line.starts_with("Implements notable"))
            .collect();
        let once = parts.iter().all(|part| text.matches(part).count() == 1);
        let ours = ["__", "{unknown}", "Unknown"].iter().any(|word| text.contains(word));
        if !once || ours {
            self.fail(format!("the hover at `{place}` must show {parts:?} once, but is:\n{text}"));
        }
    }

    pub fn definition(&mut self, place: &str, expected: &str) {
        let reply = self.ask("definition", place, json!({}));
        let links = reply.as_array().into_iter().flatten();
        let found =
            links.map(|link| self.located(&link["targetUri"], &link["targetSelectionRange"]));
        let found = found.collect();
        self.same_places("definition", place, found, &[expected]);
    }

    /// `place` is among the references, as are `others` and no more.
    pub fn references(&mut self, place: &str, others: &[&str]) {
        let reply =
            self.ask("references", place, json!({ "context": { "includeDeclaration": true } }));
        let locations = reply.as_array().into_iter().flatten();
        let found = locations.map(|found| self.located(&found["uri"], &found["range"])).collect();
        self.same_places("references", place, found, &[others, &[place]].concat());
    }

    /// From each of `places`, the references are all of them, and renaming changes just them.
    pub fn one_name(&mut self, name: &str, places: &[&str]) {
        let new = if name.starts_with(char::is_uppercase) { "Renamed" } else { "renamed" };
        let mut expected = self.texts.clone();
        let mut offsets: Vec<_> = places.iter().map(|place| self.find(place)).collect();
        offsets.sort_unstable();
        for (file, offset) in offsets.into_iter().rev() {
            assert!(self.texts[file][offset..].starts_with(name), "{places:?} are at `{name}`");
            expected.get_mut(file).unwrap().replace_range(offset..offset + name.len(), new);
        }
        for place in places {
            self.definition(place, places[0]);
            self.references(place, places);
            let renamed = self.renamed(place, new);
            let wrong =
                renamed.values().zip(expected.values()).flat_map(|(a, b)| a.lines().zip(b.lines()));
            let wrong: Vec<_> = wrong.filter(|(found, expected)| found != expected).collect();
            if renamed != expected {
                self.fail(format!("renaming at `{place}` gives, and must give: {wrong:#?}"));
            }
        }
    }

    /// Completion offers each of `wanted`, none of `unwanted`, and none of our scaffolding.
    pub fn completion(&mut self, place: &str, wanted: &[&str], unwanted: &[&str]) {
        let reply = self.ask("completion", place, json!({}));
        let items = reply["items"].as_array().into_iter().flatten();
        let names: Vec<&str> = items.filter_map(|item| item["filterText"].as_str()).collect();
        let is_unwanted = |name: &&str| unwanted.contains(name) || name.starts_with("__");
        if !wanted.iter().all(|name| names.contains(name)) || names.iter().any(is_unwanted) {
            self.fail(format!("`{place}` must offer {wanted:?} and not {unwanted:?}: {names:?}"));
        }
    }

    /// The whole package has just these errors and warnings: each a place and a part of its message.
    pub fn errors(&mut self, expected: &[(&str, &str)]) {
        let mut found = Vec::new();
        for (file, _) in FILES {
            let uri = json!(uri(&self.sources.join(file)));
            let parameters = json!({ "textDocument": { "uri": uri } });
            let reply = self.server.request("textDocument/diagnostic", &parameters).unwrap();
            for item in reply["items"].as_array().unwrap() {
                if item["severity"].as_u64() <= Some(2) {
                    found.push((self.located(&uri, &item["range"]), item["message"].to_string()));
                }
            }
        }
        let agree = found.iter().zip(expected).all(|((at, message), (place, part))| {
            *at == Some(self.find(place)) && message.contains(part)
        });
        if found.len() != expected.len() || !agree {
            let found: Vec<_> =
                found.iter().map(|(at, message)| (self.shown(*at), message)).collect();
            self.fail(format!("the errors must be {expected:?}, but are {found:#?}"));
        }
    }

    fn renamed(&mut self, place: &str, name: &str) -> BTreeMap<&'static str, String> {
        let reply = self.ask("rename", place, json!({ "newName": name }));
        let mut texts = self.texts.clone();
        for change in reply["documentChanges"].as_array().into_iter().flatten() {
            let file = self.file(&change["textDocument"]["uri"]).unwrap();
            let edits = change["edits"].as_array().unwrap().iter().map(|edit| {
                let [start, end] =
                    ["start", "end"].map(|end| self.offset(file, &edit["range"][end]));
                (start, end, edit["newText"].as_str().unwrap())
            });
            let mut edits: Vec<_> = edits.collect();
            edits.sort_unstable();
            for (start, end, text) in edits.into_iter().rev() {
                texts.get_mut(file).unwrap().replace_range(start..end, text);
            }
        }
        texts
    }

    fn same_places(&mut self, what: &str, place: &str, found: Vec<Option<At>>, expected: &[&str]) {
        let sorted = |places: Vec<Option<At>>| {
            let mut places: Vec<String> = places.into_iter().map(|at| self.shown(at)).collect();
            places.sort();
            places
        };
        let mut expected = sorted(expected.iter().map(|place| Some(self.find(place))).collect());
        expected.dedup();
        let found = sorted(found);
        self.same(&format!("the {what} of `{place}`"), found, expected);
    }

    fn same<T: PartialEq + Debug>(&mut self, what: &str, found: T, expected: T) {
        if found != expected {
            self.fail(format!("{what} must be {expected:#?}, not {found:#?}"));
        }
    }

    fn fail(&mut self, message: String) {
        self.failures.push(format!("{}{message}", self.state));
    }

    fn set(&mut self, file: &'static str, text: String) {
        self.version += 1;
        let document = json!({ "uri": uri(&self.sources.join(file)), "version": self.version });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.server.notify("textDocument/didChange", &change);
        self.texts.insert(file, text);
    }

    fn ask(&mut self, method: &str, place: &str, mut parameters: Value) -> Value {
        let (file, offset) = self.find(place);
        let before = &self.texts[file][..offset];
        let column = offset - before.rfind('\n').map_or(0, |newline| newline + 1);
        parameters["textDocument"] = json!({ "uri": uri(&self.sources.join(file)) });
        parameters["position"] =
            json!({ "line": before.matches('\n').count(), "character": column });
        let reply = self.server.request(&format!("textDocument/{method}"), &parameters);
        reply
            .map_err(|error| self.fail(format!("{method} at `{place}`: {error}")))
            .unwrap_or_default()
    }

    fn find(&self, place: &str) -> At {
        let (text, cursor) = (place.replace('^', ""), place.find('^').unwrap_or(0));
        let all = self.texts.iter().flat_map(|(&file, source)| {
            source.match_indices(&text).map(move |(offset, _)| (file, offset + cursor))
        });
        match all.collect::<Vec<_>>()[..] {
            [only] => only,
            ref others => panic!("`{place}` must occur once: {others:?}"),
        }
    }

    fn file(&self, found: &Value) -> Option<&'static str> {
        self.texts.keys().copied().find(|file| *found == uri(&self.sources.join(file)))
    }

    fn offset(&self, file: &str, position: &Value) -> usize {
        let [line, column] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        self.texts[file].split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
    }

    fn located(&self, uri: &Value, range: &Value) -> Option<At> {
        self.file(uri).map(|file| (file, self.offset(file, &range["start"])))
    }

    fn shown(&self, at: Option<At>) -> String {
        let Some((file, offset)) = at else { return "outside the package".to_owned() };
        format!(
            "{file}:{offset}: {}",
            self.texts[file][offset..].lines().next().unwrap_or_default()
        )
    }
}

/// A file, and an offset in it.
type At = (&'static str, usize);
