//! What a reduction tries out.

use ifj23_workspace::encoding::Encoding;

/// A program and its input, as the outside commands get them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Trial {
    pub(super) text: String,
    pub(super) encoding: Encoding,
    pub(super) input: Vec<u8>,
}

impl Trial {
    pub(super) fn source(&self) -> Vec<u8> {
        self.encoding.encode(&self.text)
    }

    pub(super) fn hash(&self) -> blake3::Hash {
        let mut hasher = blake3::Hasher::new();
        hasher.update(&self.input.len().to_le_bytes()).update(&self.input).update(&self.source());
        hasher.finalize()
    }
}
