//! The program's streams: buffered, limited output, and input that flushes it before blocking.

use std::io::{self, BufRead};

use crate::{Outcome, Streams, memory::Budget, stop::Stop};

const BUFFER_LEN: usize = 32 * 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Channel {
    Output,
    Debug,
}

pub(crate) struct Console<'a> {
    streams: Streams<'a>,
    pub(crate) buffer: Buffer,
    /// Whether the input has bytes that can be taken without blocking.
    has_buffered_input: bool,
}

/// What is written but not yet sent. One serves both channels, so they stay in order on a terminal.
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    channel: Channel,
    /// How many more bytes may be written.
    allowance: u64,
}

impl Buffer {
    /// Takes `bytes`, unless that needs a flush or passes the limit.
    #[inline(always)]
    pub(crate) fn try_write(&mut self, channel: Channel, bytes: &[u8]) -> Option<()> {
        if channel != self.channel || self.bytes.len() + bytes.len() > BUFFER_LEN {
            return None;
        }
        self.allowance = self.allowance.checked_sub(bytes.len() as u64)?;
        match bytes {
            &[byte] => self.bytes.push(byte),
            _ => self.bytes.extend_from_slice(bytes),
        }
        Some(())
    }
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
            buffer: Buffer {
                bytes: Vec::new(),
                channel: Channel::Output,
                allowance: output_limit.unwrap_or(u64::MAX),
            },
            has_buffered_input: false,
        }
    }

    pub(crate) fn has_debug(&self) -> bool {
        self.streams.debug.is_some()
    }

    pub(crate) fn write(&mut self, channel: Channel, bytes: &[u8]) -> Result<(), Stop> {
        let is_silenced = channel == Channel::Debug && !self.has_debug();
        if is_silenced || self.buffer.try_write(channel, bytes).is_some() {
            return Ok(());
        }
        self.flush()?;
        self.buffer.channel = channel;
        if self.buffer.try_write(channel, bytes).is_some() {
            return Ok(());
        }
        let allowed = &bytes[..self.buffer.allowance.min(bytes.len() as u64) as usize];
        self.buffer.allowance -= allowed.len() as u64;
        send(&mut self.streams, channel, allowed)?;
        if allowed.len() < bytes.len() { Err(Outcome::OutputLimit.into()) } else { Ok(()) }
    }

    pub(crate) fn flush(&mut self) -> Result<(), Stop> {
        if self.buffer.bytes.is_empty() {
            return Ok(());
        }
        let result = send(&mut self.streams, self.buffer.channel, &self.buffer.bytes);
        self.buffer.bytes.clear();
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
