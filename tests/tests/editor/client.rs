//! Just enough of the Language Server Protocol to ask rust-analyzer what an editor would.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::{Value, json};
use stability_tests::{cache, file_url};

/// The first answer waits for a build of the macros.
const PATIENCE: Duration = Duration::from_secs(900);
/// The errors by which the server asks to be asked again.
const TRY_AGAIN: [i64; 2] = [-32801, -32802];

pub(crate) struct Editor {
    server: Child,
    messages: Receiver<Value>,
    requests: u64,
}

/// A file that is open in the editor.
pub(crate) struct Document {
    uri: String,
    text: String,
}

impl Document {
    /// The place just after the first `marker`, which is on a line of ASCII text.
    fn after(&self, marker: &str) -> Value {
        let end = self.text.find(marker).unwrap_or_else(|| panic!("no {marker:?}")) + marker.len();
        let before = &self.text[..end];
        let (line, column) =
            (before.matches('\n').count(), before.rsplit('\n').next().unwrap().len());
        json!({ "textDocument": { "uri": self.uri }, "position": { "line": line, "character": column } })
    }
}

impl Editor {
    /// Starts rust-analyzer, and waits until it has loaded the workspace.
    pub(crate) fn start(root: &Path, features: &[&str]) -> Self {
        let mut server = server_command()
            .current_dir(root)
            .env("CARGO_TARGET_DIR", cache().join("editor"))
            .env("RA_LOG", "error")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("this test needs `rustup component add rust-analyzer rust-src`");
        let (sender, messages) = mpsc::channel();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        thread::spawn(move || {
            while let Some(message) = read_message(&mut output)
                && sender.send(message).is_ok()
            {}
        });
        let mut editor = Self { server, messages, requests: 0 };
        let options = json!({
            "checkOnSave": false,
            "cachePriming": { "enable": false },
            "cargo": { "features": features },
            "diagnostics": { "experimental": { "enable": true } },
        });
        // A client that can fetch edits later is also offered the names that it has yet to import.
        let item = json!({ "resolveSupport": { "properties": ["additionalTextEdits"] }, "labelDetailsSupport": true });
        let capabilities = json!({
            "experimental": { "serverStatusNotification": true },
            "textDocument": { "completion": { "completionItem": item } },
        });
        editor.ask(
            "initialize",
            json!({ "rootUri": file_url(root), "capabilities": capabilities, "initializationOptions": options }),
        );
        editor.send(json!({ "method": "initialized", "params": {} }));
        let status = editor.wait_for(|message| message["params"]["quiescent"] == true);
        assert_eq!(status["params"]["health"], "ok", "{status}");
        editor
    }

    pub(crate) fn open(&mut self, path: &Path) -> Document {
        let (uri, text) = (file_url(path), fs::read_to_string(path).unwrap());
        let document = json!({ "uri": uri, "languageId": "rust", "version": 0, "text": text });
        self.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        Document { uri, text }
    }

    /// The names that are offered after typing `typed` in place of `marker`. It is then undone.
    pub(crate) fn complete(
        &mut self,
        document: &Document,
        marker: &str,
        typed: &str,
    ) -> Vec<String> {
        let mut place = document.after(marker);
        let column = place["position"]["character"].as_u64().unwrap() as usize;
        place["position"]["character"] = (column - marker.len() + typed.len()).into();
        self.replace_text(document, &document.text.replacen(marker, typed, 1));
        let answer = self.ask("textDocument/completion", place);
        self.replace_text(document, &document.text);
        let name = |item: &Value| {
            let label = item["label"].as_str().unwrap();
            label.split(['(', '!', ' ', ':']).next().unwrap().to_owned()
        };
        answer["items"].as_array().into_iter().flatten().map(name).collect()
    }

    /// The editor's own errors and warnings, each after the number of its line.
    pub(crate) fn problems(&mut self, document: &Document) -> Vec<String> {
        let answer =
            self.ask("textDocument/diagnostic", json!({ "textDocument": { "uri": document.uri } }));
        let all = answer["items"].as_array().unwrap().iter();
        all.filter(|item| item["severity"].as_u64() <= Some(2))
            .map(|item| {
                format!(
                    "{}: {}",
                    item["range"]["start"]["line"].as_u64().unwrap() + 1,
                    item["message"]
                )
            })
            .collect()
    }

    pub(crate) fn hover(&mut self, document: &Document, marker: &str) -> String {
        self.ask("textDocument/hover", document.after(marker))["contents"].to_string()
    }

    /// How many places a rename of the name at `marker` would edit.
    pub(crate) fn count_renamed(&mut self, document: &Document, marker: &str) -> usize {
        let mut request = document.after(marker);
        request["newName"] = "other".into();
        let answer = self.ask("textDocument/rename", request);
        let files = answer["documentChanges"].as_array().into_iter().flatten();
        files.map(|file| file["edits"].as_array().unwrap().len()).sum()
    }

    fn replace_text(&mut self, document: &Document, text: &str) {
        self.requests += 1;
        let document = json!({ "uri": document.uri, "version": self.requests });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": change }));
    }

    /// The result, or the error.
    fn ask(&mut self, method: &str, params: Value) -> Value {
        loop {
            self.requests += 1;
            let id = self.requests;
            self.send(json!({ "id": id, "method": method, "params": params }));
            let answer =
                self.wait_for(|message| message["id"] == id && message["method"].is_null());
            match answer["error"]["code"].as_i64() {
                None => return answer["result"].clone(),
                Some(code) if TRY_AGAIN.contains(&code) => {}
                Some(_) => return answer["error"].clone(),
            }
        }
    }

    fn wait_for(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(PATIENCE).expect(
                "rust-analyzer gave no answer; run `rustup component add rust-analyzer rust-src`",
            );
            if is_wanted(&message) {
                return message;
            }
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let (text, input) = (message.to_string(), self.server.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// The server of the toolchain in the directory `EDITOR_TOOLCHAIN`, or else the one on `PATH`.
fn server_command() -> Command {
    let Some(toolchain) = env::var_os("EDITOR_TOOLCHAIN") else {
        return Command::new("rust-analyzer");
    };
    let (programs, path) = (Path::new(&toolchain).join("bin"), env::var_os("PATH").unwrap());
    let mut command = Command::new(programs.join("rust-analyzer"));
    let path = [programs].into_iter().chain(env::split_paths(&path));
    command.env("PATH", env::join_paths(path).unwrap());
    // The Cargo that runs this test has set these for its own toolchain.
    command.env_remove("CARGO").env_remove("LD_LIBRARY_PATH");
    command
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut length = 0;
    for line in output.lines() {
        match line.ok()?.split_once(": ") {
            Some(("Content-Length", value)) => length = value.parse().ok()?,
            Some(_) => {}
            None => break,
        }
    }
    let mut body = vec![0; length];
    std::io::Read::read_exact(output, &mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
