//! The program's streams: buffered, limited output, and input that flushes it before blocking.

use std::io::{self, BufRead};

use ifj23_ifjcode::HexFloat;

use crate::{
    Outcome, Streams,
    machine::Stop,
    memory::Budget,
    strings::Strings,
    value::{Tag, Value},
};

const BUFFER_LEN: usize = 32 * 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Channel {
    Output,
    Debug,
}

pub(crate) struct Console<'a> {
    streams: Streams<'a>,
    /// One buffer serves both channels, so that they stay in order on a terminal.
    pending: Vec<u8>,
    pending_channel: Channel,
    /// How many more bytes may be written.
    allowance: u64,
    /// Whether the input has bytes that can be taken without blocking.
    has_buffered_input: bool,
}

/// What one read added to a line.
pub(crate) enum Chunk {
    Part,
    EndOfLine,
    EndOfInput,
}

impl<'a> Console<'a> {
    pub(crate) fn new(streams: Streams<'a>, output_limit: Option<u64>) -> Self {
        Console {
            streams,
            pending: Vec::new(),
            pending_channel: Channel::Output,
            allowance: output_limit.unwrap_or(u64::MAX),
            has_buffered_input: false,
        }
    }

    pub(crate) fn has_debug(&self) -> bool {
        self.streams.debug.is_some()
    }

    pub(crate) fn write_value(
        &mut self,
        channel: Channel,
        value: Value,
        strings: &Strings,
    ) -> Result<(), Stop> {
        match value.tag {
            Tag::INT => self.write(channel, itoa::Buffer::new().format(value.as_int()).as_bytes()),
            Tag::FLOAT => self.write(channel, HexFloat::new(value.as_float()).as_str().as_bytes()),
            Tag::BOOL => self.write(channel, if value.as_bool() { b"true" } else { b"false" }),
            Tag::SHORT | Tag::LONG => self.write(channel, &strings.bytes(value)),
            _ => Ok(()),
        }
    }

    pub(crate) fn write(&mut self, channel: Channel, bytes: &[u8]) -> Result<(), Stop> {
        if channel == Channel::Debug && !self.has_debug() {
            return Ok(());
        }
        let allowed = &bytes[..self.allowance.min(bytes.len() as u64) as usize];
        self.allowance -= allowed.len() as u64;
        if channel != self.pending_channel || self.pending.len() + allowed.len() > BUFFER_LEN {
            self.flush()?;
            self.pending_channel = channel;
        }
        if allowed.len() > BUFFER_LEN {
            send(&mut self.streams, channel, allowed)?;
        } else {
            self.pending.extend_from_slice(allowed);
        }
        if allowed.len() < bytes.len() { Err(Outcome::OutputLimit.into()) } else { Ok(()) }
    }

    pub(crate) fn flush(&mut self) -> Result<(), Stop> {
        if self.pending.is_empty() {
            return Ok(());
        }
        let result = send(&mut self.streams, self.pending_channel, &self.pending);
        self.pending.clear();
        result
    }

    /// Appends to `line` what the input has of the current line, without the line end.
    pub(crate) fn read_chunk(
        &mut self,
        line: &mut Vec<u8>,
        budget: &mut Budget,
    ) -> Result<Chunk, Stop> {
        if !self.has_buffered_input {
            self.flush()?;
        }
        let input: &mut dyn BufRead = self.streams.input;
        let available = match input.fill_buf() {
            Ok([]) => return Ok(Chunk::EndOfInput),
            Ok(available) => available,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(Chunk::Part),
            Err(error) => return Err(Stop::ReadError(error)),
        };
        let (len, consumed, chunk) = match memchr::memchr(b'\n', available) {
            Some(len) => (len, len + 1, Chunk::EndOfLine),
            None => (available.len(), available.len(), Chunk::Part),
        };
        budget.reserve(line, len)?;
        line.extend_from_slice(&available[..len]);
        self.has_buffered_input = consumed < available.len();
        input.consume(consumed);
        Ok(chunk)
    }
}

fn send(streams: &mut Streams<'_>, channel: Channel, bytes: &[u8]) -> Result<(), Stop> {
    let stream = match (channel, &mut streams.debug) {
        (Channel::Debug, Some(debug)) => debug,
        _ => &mut streams.output,
    };
    let result = stream.write_all(bytes).and_then(|()| stream.flush());
    result.map_err(|error| Outcome::WriteError(error).into())
}
