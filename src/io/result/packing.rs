//! Zstandard. A browser gets it from a crate in Rust, so that its build needs no C compiler.

use std::io::{self, Read};

#[cfg(not(target_family = "wasm"))]
pub fn pack(bytes: &[u8]) -> io::Result<Vec<u8>> {
    zstd::bulk::compress(bytes, 1)
}

#[cfg(not(target_family = "wasm"))]
pub fn unpacker(packed: &[u8]) -> io::Result<impl Read> {
    zstd::Decoder::with_buffer(packed)
}

#[cfg(target_family = "wasm")]
pub fn pack(bytes: &[u8]) -> io::Result<Vec<u8>> {
    Ok(ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest))
}

#[cfg(target_family = "wasm")]
pub fn unpacker(packed: &[u8]) -> io::Result<impl Read> {
    ruzstd::decoding::StreamingDecoder::new(packed).map_err(io::Error::other)
}
