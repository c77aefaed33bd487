//! Turns the bytes that editors and shells save into text, and back.

use std::io;

use encoding_rs::WINDOWS_1250;

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    has_mark: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1250,
}

impl Encoding {
    /// What the first bytes say. No program has a NUL there, so one means UTF-16 without a mark.
    pub fn sniff(bytes: &[u8]) -> Encoding {
        let (charset, has_mark) = match bytes {
            [0xEF, 0xBB, 0xBF, ..] => (Charset::Utf8, true),
            [0xFF, 0xFE, ..] => (Charset::Utf16Le, true),
            [0xFE, 0xFF, ..] => (Charset::Utf16Be, true),
            [1..0x80, 0, _, 0, ..] => (Charset::Utf16Le, false),
            [0, 1..0x80, 0, _, ..] => (Charset::Utf16Be, false),
            _ => (Charset::Utf8, false),
        };
        Encoding { charset, has_mark }
    }

    pub fn is_utf16(self) -> bool {
        matches!(self.charset, Charset::Utf16Le | Charset::Utf16Be)
    }

    pub fn is_legacy(self) -> bool {
        self.charset == Charset::Windows1250
    }

    /// The inverse of [`decode`]. In Windows-1250, `text` must have no character new to the file.
    pub fn encode(self, text: &str) -> Vec<u8> {
        self.encode_part(&[self.mark(), text].concat())
    }

    /// The byte-order mark that the file starts with, or nothing.
    pub fn mark(self) -> &'static str {
        if self.has_mark { BYTE_ORDER_MARK } else { "" }
    }

    /// Encodes `text` without adding a mark.
    pub fn encode_part(self, text: &str) -> Vec<u8> {
        match self.charset {
            Charset::Utf8 => text.into(),
            Charset::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            // It has no mark of its own, but a file may start with that of UTF-8.
            Charset::Windows1250 => {
                let parts = text.split(BYTE_ORDER_MARK).map(|it| WINDOWS_1250.encode(it).0);
                parts.collect::<Vec<_>>().join(BYTE_ORDER_MARK.as_bytes())
            }
        }
    }

    /// Drops the mark and turns UTF-16 into UTF-8.
    fn to_utf8(self, mut bytes: Vec<u8>) -> io::Result<Vec<u8>> {
        let decoder = match self.charset {
            Charset::Utf16Le => encoding_rs::UTF_16LE,
            Charset::Utf16Be => encoding_rs::UTF_16BE,
            Charset::Utf8 | Charset::Windows1250 => {
                bytes.drain(..if self.has_mark { BYTE_ORDER_MARK.len() } else { 0 });
                return Ok(bytes);
            }
        };
        match decoder.decode_with_bom_removal(&bytes) {
            (text, false) => Ok(text.into_owned().into_bytes()),
            (_, true) => Err(io::Error::other("it starts as UTF-16 but is not valid UTF-16")),
        }
    }
}

/// Decodes a source. Nothing is lost: only damaged UTF-16 is refused.
pub fn decode(bytes: Vec<u8>) -> io::Result<(String, Encoding)> {
    let encoding = Encoding::sniff(&bytes);
    Ok(match String::from_utf8(encoding.to_utf8(bytes)?) {
        Ok(text) => (text, encoding),
        Err(invalid) => {
            let (text, _) = WINDOWS_1250.decode_without_bom_handling(invalid.as_bytes());
            (text.into_owned(), Encoding { charset: Charset::Windows1250, ..encoding })
        }
    })
}

/// For IFJcode23 and `.rc` files: undoes a byte-order mark and UTF-16, and keeps any other bytes.
pub fn decode_marked(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    match Encoding::sniff(&bytes) {
        encoding if encoding.has_mark => encoding.to_utf8(bytes),
        _ => Ok(bytes),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_round_trips() {
        let text = "write(\"žluťoučký\")\r\n";
        for charset in [Charset::Utf8, Charset::Utf16Le, Charset::Utf16Be, Charset::Windows1250] {
            for has_mark in [false, true] {
                let encoding = Encoding { charset, has_mark };
                assert_eq!(decode(encoding.encode(text)).unwrap(), (text.to_owned(), encoding));
            }
        }
    }

    #[test]
    fn every_byte_survives_windows_1250() {
        let bytes: Vec<u8> = (1..=255).collect();
        let (text, encoding) = decode(bytes.clone()).unwrap();
        assert_eq!(encoding.encode(&text), bytes);
    }

    #[test]
    fn damaged_utf16_is_refused() {
        assert!(decode(b"\xFF\xFEa\0\x00\xD8".to_vec()).is_err());
        assert!(decode(b"\xFF\xFEa\0b".to_vec()).is_err());
    }

    #[test]
    fn unmarked_code_keeps_its_bytes() {
        assert_eq!(decode_marked(b"a\0b\0\x9E".to_vec()).unwrap(), b"a\0b\0\x9E");
        assert_eq!(decode_marked(b"\xFF\xFE7\0".to_vec()).unwrap(), b"7");
    }
}
