//! A program's standard streams, adapted to the Windows console.
//!
//! There, a write that is not UTF-8 fails, and a typed line ends in CRLF. Every other stream passes
//! through byte for byte.

use std::io::{self, BufRead, IsTerminal, Read, Write};

const REPLACEMENT: &[u8] = "\u{FFFD}".as_bytes();

/// What is at the other end of a stream.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Device {
    WindowsConsole,
    Other,
}

impl Device {
    fn of(stream: &impl IsTerminal) -> Device {
        if cfg!(windows) && stream.is_terminal() { Device::WindowsConsole } else { Device::Other }
    }

    fn input<'a>(self, stream: impl BufRead + 'a) -> Box<dyn BufRead + 'a> {
        match self {
            Device::WindowsConsole => Box::new(TypedLines { stream, line: Vec::new(), taken: 0 }),
            Device::Other => Box::new(stream),
        }
    }

    fn output<'a>(self, stream: impl Write + 'a) -> Box<dyn Write + 'a> {
        match self {
            Device::WindowsConsole => Box::new(valid_utf8(stream)),
            Device::Other => Box::new(stream),
        }
    }
}

pub fn input<'a>(stream: impl BufRead + IsTerminal + 'a) -> Box<dyn BufRead + 'a> {
    Device::of(&stream).input(stream)
}

pub fn output<'a>(stream: impl Write + IsTerminal + 'a) -> Box<dyn Write + 'a> {
    Device::of(&stream).output(stream)
}

/// For a `stream` that takes only text. Dropping the result ends the last character.
pub fn valid_utf8(stream: impl Write) -> impl Write {
    ValidUtf8 { stream, unfinished: Vec::new() }
}

/// Reads a line at a time, and ends it in LF.
struct TypedLines<R> {
    stream: R,
    line: Vec<u8>,
    taken: usize,
}

impl<R: BufRead> BufRead for TypedLines<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.taken == self.line.len() {
            self.line.clear();
            self.taken = 0;
            self.stream.read_until(b'\n', &mut self.line)?;
            if self.line.ends_with(b"\r\n") {
                self.line.swap_remove(self.line.len() - 2);
            }
        }
        Ok(&self.line[self.taken..])
    }

    fn consume(&mut self, len: usize) {
        self.taken += len;
    }
}

impl<R: BufRead> Read for TypedLines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

/// Writes U+FFFD for bytes that are not UTF-8.
struct ValidUtf8<W: Write> {
    stream: W,
    /// The start of a character. It outlasts a flush, since a program may write one byte at a time.
    unfinished: Vec<u8>,
}

impl<W: Write> Write for ValidUtf8<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut all = std::mem::take(&mut self.unfinished);
        all.extend_from_slice(bytes);
        let tail = all.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        if str::from_utf8(tail).is_err_and(|error| error.error_len().is_none()) {
            self.unfinished = all.split_off(all.len() - tail.len());
        }
        self.stream.write_all(String::from_utf8_lossy(&all).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

impl<W: Write> Drop for ValidUtf8<W> {
    fn drop(&mut self) {
        if !self.unfinished.is_empty() {
            _ = self.stream.write_all(REPLACEMENT).and_then(|()| self.stream.flush());
        }
    }
}

#[cfg(test)]
mod tests {
    use ifj23_vm::{Options, Program, Streams};

    use super::*;

    /// Like the Windows console, it refuses a write that is not UTF-8.
    #[derive(Default)]
    struct Screen(String);

    impl Write for Screen {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0 += str::from_utf8(bytes).map_err(io::Error::other)?;
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    /// Reads a number, and writes it and the byte 200.
    fn run(device: Device, typed: &[u8], output: impl Write) -> u8 {
        let code = b".IFJcode23\nDEFVAR GF@n\nREAD GF@n int\nWRITE GF@n\nWRITE string@\\200";
        let (input, output) = (&mut device.input(typed), &mut device.output(output));
        let streams = Streams { input, output, debug: None };
        Program::load(code).unwrap().run(streams, &Options::default()).outcome.status()
    }

    #[test]
    fn a_console_takes_a_typed_number_and_any_byte() {
        let mut screen = Screen::default();
        assert_eq!(run(Device::WindowsConsole, b"42\r\n", &mut screen), 0);
        assert_eq!(screen.0, "42\u{FFFD}");
    }

    #[test]
    fn a_pipe_is_passed_byte_for_byte() {
        let mut pipe = Vec::new();
        assert_eq!(run(Device::Other, b"42\r\n", &mut pipe), 0);
        assert_eq!(pipe, [200], "`42\\r` is no number");
    }

    #[test]
    fn writes_can_split_a_character_anywhere() {
        let bytes = ["ž😀".as_bytes(), b"\xC8a\xFF\xF0\x9F", "€".as_bytes(), b"\xE2\x82"].concat();
        for len in 1..=bytes.len() {
            let mut screen = Screen::default();
            let mut output = Device::WindowsConsole.output(&mut screen);
            for piece in bytes.chunks(len) {
                output.write_all(piece).and_then(|()| output.flush()).unwrap();
            }
            drop(output);
            assert_eq!(screen.0, String::from_utf8_lossy(&bytes));
        }
    }

    #[test]
    fn only_the_return_that_ends_a_line_is_dropped() {
        let typed = io::BufReader::with_capacity(1, &b"a\rb\r\n\r\nc\nd\r"[..]);
        let read = io::read_to_string(Device::WindowsConsole.input(typed)).unwrap();
        assert_eq!(read, "a\rb\n\nc\nd\r");
    }
}
