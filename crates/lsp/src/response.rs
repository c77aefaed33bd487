//! The errors with which a request is answered.

use lsp_server::{ErrorCode, ResponseError};
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(crate) type Result<T> = std::result::Result<T, ResponseError>;

pub(crate) fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

pub(crate) fn parse<T: DeserializeOwned>(params: Value) -> Result<T> {
    serde_json::from_value(params).map_err(|it| error(ErrorCode::InvalidParams, it))
}
