//! Whole numbers in as many bytes as they need.

/// A first byte below this is the number itself. From here on, it counts the bytes that follow.
const LONG: u8 = u8::MAX - WIDEST as u8;
const WIDEST: usize = size_of::<u128>();

#[inline]
pub fn write(number: u128, out: &mut Vec<u8>) {
    if number < LONG.into() {
        out.push(number as u8);
        return;
    }
    let unused = number.leading_zeros() as usize / 8;
    out.push(LONG + (WIDEST - unused) as u8);
    // Copying a fixed number of bytes needs no call.
    out.extend_from_slice(&number.to_le_bytes());
    out.truncate(out.len() - unused);
}

/// Absent if the bytes end too early.
#[inline]
pub fn read(bytes: &mut &[u8]) -> Option<u128> {
    let (&first, rest) = bytes.split_first()?;
    if first < LONG {
        *bytes = rest;
        return Some(first.into());
    }
    let length = usize::from(first - LONG);
    let (own, after) = rest.split_at_checked(length)?;
    *bytes = after;
    Some(match rest.first_chunk() {
        Some(widest) => u128::from_le_bytes(*widest) & MASKS[length],
        None => from_few(own),
    })
}

/// For each length, the bits of so many bytes.
const MASKS: [u128; WIDEST + 1] = {
    let mut masks = [0; WIDEST + 1];
    let mut length = 1;
    while length <= WIDEST {
        masks[length] = masks[length - 1] << 8 | 0xff;
        length += 1;
    }
    masks
};

fn from_few(bytes: &[u8]) -> u128 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u128::from(byte))
}

/// The sign moves to the lowest bit, so that a small negative number stays small.
#[inline]
pub fn fold_sign(number: i128) -> u128 {
    (number << 1 ^ number >> (i128::BITS - 1)).cast_unsigned()
}

#[inline]
pub fn unfold_sign(folded: u128) -> i128 {
    (folded >> 1).cast_signed() ^ -(folded & 1).cast_signed()
}
