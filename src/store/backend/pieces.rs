//! A value in sled is cut into pieces, each under a key of its own. The first piece ends in the number of pieces.

use crate::store::key::Key;

/// With larger pieces sled's pages become files of their own, which it never syncs, and its cache outgrows its limit.
const PIECE_BYTES: usize = 6000;

type PieceKey = [u8; 19];

pub struct Piece {
    pub key: PieceKey,
    pub bytes: Vec<u8>,
}

pub fn piece_key(key: Key, piece: u16) -> PieceKey {
    let mut bytes = [0; 19];
    bytes[0] = key.kind as u8;
    bytes[1..9].copy_from_slice(&key.group.to_be_bytes());
    bytes[9..17].copy_from_slice(&key.number.to_be_bytes());
    bytes[17..].copy_from_slice(&piece.to_be_bytes());
    bytes
}

pub fn count(value: &[u8]) -> u16 {
    value.len().div_ceil(PIECE_BYTES) as u16
}

pub fn cut(key: Key, value: &[u8]) -> impl DoubleEndedIterator<Item = Piece> {
    let count = count(value);
    (0..count).zip(value.chunks(PIECE_BYTES)).map(move |(piece, content)| {
        let bytes = if piece == 0 { [content, &count.to_be_bytes()].concat() } else { content.to_vec() };
        Piece { key: piece_key(key, piece), bytes }
    })
}

struct FirstPiece<'a> {
    content: &'a [u8],
    count: u16,
}

impl<'a> FirstPiece<'a> {
    fn read(bytes: &'a [u8]) -> Self {
        match bytes.split_last_chunk() {
            Some((content, count)) => Self { content, count: u16::from_be_bytes(*count) },
            None => Self { content: bytes, count: 1 },
        }
    }
}

/// The number of pieces that sled has under the key.
pub fn stored_count(sled: &sled::Db, key: Key) -> sled::Result<u16> {
    let first = sled.get(piece_key(key, 0))?;
    Ok(first.map_or(0, |bytes| FirstPiece::read(&bytes).count))
}

/// The whole value; absent if any piece is.
pub fn join(sled: &sled::Db, key: Key) -> sled::Result<Option<Vec<u8>>> {
    let Some(bytes) = sled.get(piece_key(key, 0))? else { return Ok(None) };
    let first = FirstPiece::read(&bytes);
    let mut value = Vec::with_capacity(usize::from(first.count) * PIECE_BYTES);
    value.extend_from_slice(first.content);
    for piece in 1..first.count {
        let Some(content) = sled.get(piece_key(key, piece))? else { return Ok(None) };
        value.extend_from_slice(&content);
    }
    Ok(Some(value))
}
