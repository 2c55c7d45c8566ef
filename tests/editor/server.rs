//! A client of rust-analyzer, with just enough of the Language Server Protocol.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a server that hangs takes this long to say anything.
const PATIENCE: Duration = Duration::from_secs(400);

/// The errors by which the server says that its state changed under a request.
const ASK_AGAIN: [i64; 2] = [-32801, -32802];

pub struct Server {
    process: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    requests: u64,
    quiescent: bool,
}

impl Server {
    /// Starts a server on the package at `root`, and waits until it has loaded that.
    pub fn start(root: &Path) -> Self {
        let mut command = Command::new(program());
        command.current_dir(root).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.stderr(Stdio::null()).spawn().expect("rust-analyzer starts");
        let (input, output) = (process.stdin.take().unwrap(), process.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut output = BufReader::new(output);
            while read(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        let mut server = Self { process, input, messages, requests: 0, quiescent: false };
        let capabilities = json!({
            "general": { "positionEncodings": ["utf-8"] },
            "textDocument": {
                "hover": { "contentFormat": ["markdown"] },
                "definition": { "linkSupport": true },
                "diagnostic": {},
            },
            "workspace": { "workspaceEdit": { "documentChanges": true } },
            "experimental": { "serverStatusNotification": true },
        });
        let options = json!({
            "checkOnSave": false,
            "cachePriming": { "enable": false },
            "cargo": { "sysrootSrc": sources() },
            "completion": { "autoimport": { "enable": false } },
            "diagnostics": { "experimental": { "enable": true } },
        });
        let parameters = json!({ "rootUri": uri(root), "capabilities": capabilities, "initializationOptions": options });
        server.request("initialize", &parameters).unwrap();
        server.notify("initialized", &json!({}));
        while !server.quiescent {
            server.receive();
        }
        server
    }

    pub fn notify(&mut self, method: &str, parameters: &Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": parameters }));
    }

    /// The result, or the message of the error.
    pub fn request(&mut self, method: &str, parameters: &Value) -> Result<Value, String> {
        loop {
            self.requests += 1;
            let id = self.requests;
            self.send(
                &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": parameters }),
            );
            let mut reply = self.receive();
            while reply["id"] != id || !reply["method"].is_null() {
                reply = self.receive();
            }
            match reply["error"]["code"].as_i64() {
                None if self.quiescent || method == "initialize" => {
                    return Ok(reply["result"].take());
                }
                Some(code) if !ASK_AGAIN.contains(&code) => {
                    return Err(reply["error"]["message"].to_string());
                }
                _ => {}
            }
            while !self.quiescent {
                self.receive();
            }
        }
    }

    fn send(&mut self, message: &Value) {
        let text = message.to_string();
        write!(self.input, "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).expect("rust-analyzer answers");
        if message["method"] == "experimental/serverStatus" {
            assert_ne!(message["params"]["health"], "error", "{message}");
            self.quiescent = message["params"]["quiescent"] == true;
        } else if !message["method"].is_null() && !message["id"].is_null() {
            self.send(&json!({ "jsonrpc": "2.0", "id": message["id"], "result": null }));
        }
        message
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub fn uri(path: &Path) -> String {
    format!("file://{}", path.display()).replace(' ', "%20")
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let length = header.lines().find_map(|line| line.strip_prefix("Content-Length: "))?;
    let mut body = vec![0; length.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// The one on the `PATH` may be a shim of rustup's with nothing behind it.
fn program() -> &'static str {
    let works = |program: &&str| {
        Command::new(program).arg("--version").output().is_ok_and(|output| output.status.success())
    };
    let programs = ["rust-analyzer", "/usr/bin/rust-analyzer"];
    programs.into_iter().find(works).expect("rust-analyzer is installed")
}

/// The standard library's sources: as the environment says, the toolchain's, or Debian's.
fn sources() -> PathBuf {
    let sysroot = Command::new("rustc").args(["--print", "sysroot"]).output().unwrap().stdout;
    let roots = [String::from_utf8(sysroot).unwrap(), "/usr".to_owned()];
    let known = roots.map(|root| Path::new(root.trim()).join("lib/rustlib/src/rust/library"));
    let mut all = std::env::var_os("RUST_SRC_PATH").map(PathBuf::from).into_iter().chain(known);
    all.find(|path| path.join("core").exists())
        .expect("the standard library's sources are installed")
}
