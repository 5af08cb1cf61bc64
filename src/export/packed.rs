//! JSON as the field `v1` of a link holds it: compressed as zlib, in URL-safe base64. The checksum of zlib is what
//! tells a damaged link from another.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use crate::syntax::limits::TEXT_BYTES;

pub const DAMAGED: &str = "This link is damaged: it may have been cut short when it was copied.";
pub const TOO_LARGE: &str = "This link holds more than the limit of 4 MB.";
/// The strongest of zlib's usual levels. A link is packed once, and should be short.
const COMPRESSION_LEVEL: u8 = 9;

pub fn pack(json: &[u8]) -> String {
    URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json, COMPRESSION_LEVEL))
}

pub fn unpack(packed: &str) -> Result<Vec<u8>, &'static str> {
    let compressed = URL_SAFE_NO_PAD.decode(packed).map_err(|_| DAMAGED)?;
    decompress_to_vec_zlib_with_limit(&compressed, TEXT_BYTES)
        .map_err(|error| if error.status == TINFLStatus::HasMoreOutput { TOO_LARGE } else { DAMAGED })
}
