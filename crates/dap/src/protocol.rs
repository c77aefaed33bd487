//! Requests, and those of their arguments that matter here.

use std::{io::BufRead, path::PathBuf};

use ifj23_workspace::framing;
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;

/// The error is a message for the user.
pub(crate) type Result<T> = std::result::Result<T, String>;

/// A program has one thread.
pub(crate) const THREAD: i64 = 1;

pub(crate) struct Request {
    /// 0 if it had none.
    pub(crate) seq: u64,
    pub(crate) command: String,
    /// An error if the message is no request.
    pub(crate) arguments: Result<Value>,
}

impl Request {
    /// `None` at the end of the input.
    pub(crate) fn read(input: &mut impl BufRead) -> Option<Request> {
        let mut message = match framing::read(input)?.body {
            Ok(message) => message,
            Err(why) => {
                return Some(Request { seq: 0, command: String::new(), arguments: Err(why) });
            }
        };
        let (seq, command) =
            (message["seq"].as_u64(), message["command"].as_str().map(str::to_owned));
        let arguments = match (seq, &command) {
            _ if message["type"] != "request" => Err(r#"`type` must be "request""#.to_owned()),
            (None, _) => Err("`seq` must be a number".to_owned()),
            (_, None) => Err("the request names no `command`".to_owned()),
            _ => Ok(message["arguments"].take()),
        };
        Some(Request { seq: seq.unwrap_or(0), command: command.unwrap_or_default(), arguments })
    }

    pub(crate) fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        let parsed = match self.arguments.as_ref()? {
            Value::Null => T::deserialize(Value::Object(Default::default())),
            arguments @ Value::Object(_) => T::deserialize(arguments),
            _ => return Err("`arguments` must be an object".to_owned()),
        };
        parsed.map_err(|why| format!("wrong arguments for `{}`: {why}", self.command))
    }

    /// For a request that is about a thread.
    pub(crate) fn check_thread(&self) -> Result<()> {
        match self.parse::<AboutThread>()?.thread_id {
            THREAD => Ok(()),
            other => Err(format!("there is no thread {other}")),
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct AboutThread {
    thread_id: i64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Initialize {
    pub(crate) lines_start_at1: Option<bool>,
    pub(crate) columns_start_at1: Option<bool>,
    pub(crate) path_format: Option<String>,
    pub(crate) supports_variable_type: Option<bool>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Launch {
    pub(crate) program: PathBuf,
    pub(crate) stdin: Option<PathBuf>,
    pub(crate) stop_on_entry: Option<bool>,
    pub(crate) no_debug: Option<bool>,
    pub(crate) extensions: Option<ExtensionList>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "`extensions` must be a string or a list of strings")]
pub(crate) enum ExtensionList {
    Joined(String),
    Names(Vec<String>),
}

#[derive(Deserialize)]
pub(crate) struct SetBreakpoints {
    pub(crate) source: Source,
    pub(crate) breakpoints: Option<Vec<SourceBreakpoint>>,
    /// The older way to give them.
    pub(crate) lines: Option<Vec<u32>>,
}

#[derive(Deserialize)]
pub(crate) struct Source {
    pub(crate) path: PathBuf,
}

#[derive(Deserialize, Default)]
pub(crate) struct SourceBreakpoint {
    pub(crate) line: u32,
    pub(crate) column: Option<u32>,
    pub(crate) condition: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct StackTrace {
    pub(crate) start_frame: Option<usize>,
    pub(crate) levels: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Scopes {
    pub(crate) frame_id: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Variables {
    pub(crate) variables_reference: usize,
    pub(crate) filter: Option<Filter>,
    pub(crate) start: Option<usize>,
    pub(crate) count: Option<usize>,
}

#[derive(Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Filter {
    Indexed,
    Named,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Evaluate {
    pub(crate) expression: String,
    pub(crate) frame_id: Option<usize>,
}
