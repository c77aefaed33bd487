//! Keeps a run's input, so that the run can be repeated.

use std::io::{self, Read};

/// A longer input is not kept, so that an endless one takes bounded memory.
const MAX_LEN: usize = 64 << 20;

/// A reader that remembers what went through it.
pub struct Recorder<R> {
    reader: R,
    recorded: Option<Vec<u8>>,
}

impl<R: Read> Recorder<R> {
    pub fn new(reader: R) -> Recorder<R> {
        Recorder { reader, recorded: Some(Vec::new()) }
    }

    /// All that was read, unless it was too much.
    pub fn recorded(&self) -> Option<&[u8]> {
        self.recorded.as_deref()
    }
}

impl<R: Read> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.reader.read(buffer)?;
        self.recorded.take_if(|it| it.len() + len > MAX_LEN || it.try_reserve(len).is_err());
        if let Some(recorded) = &mut self.recorded {
            recorded.extend_from_slice(&buffer[..len]);
        }
        Ok(len)
    }
}
