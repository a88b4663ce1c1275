//! Files that are not read, told from their first bytes so that the message can say what they are.

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\xff\xfe\0\0", "is UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "is UTF-32; save it as UTF-8"),
    (b"\x1f\x8b", "is compressed with gzip; unpack it first"),
    (b"BZh91AY", "is compressed with bzip2; unpack it first"),
    (b"\xfd7zXZ\0", "is compressed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "is compressed with zstd; unpack it first"),
    (b"7z\xbc\xaf\x27\x1c", "is a 7z archive; unpack it first"),
    (b"Rar!\x1a\x07", "is a RAR archive; unpack it first"),
    (b"%PDF", "is a PDF document"),
    (b"{\\rtf", "is an RTF document"),
    (b"PAR1\x15", "is a Parquet file; export it as CSV"),
    (b"SQLite format 3", "is an SQLite database; export the table as CSV"),
    (b"ID;PWXL", "is a SYLK sheet; save it as xlsx or CSV"),
    (b"\x09\x00\x04\x00", "is a sheet of Excel 2; save it as xlsx or CSV"),
    (b"\x09\x02\x06\x00", "is a sheet of Excel 3; save it as xlsx or CSV"),
    (b"\x09\x04\x06\x00", "is a sheet of Excel 4; save it as xlsx or CSV"),
    (b"MIME-Version:", "is a web page (MHTML), whatever its name; open it in a spreadsheet and save it as xlsx"),
];

/// Why a file that starts like this cannot be read.
pub fn foreign_format(head: &[u8]) -> Option<&'static str> {
    let signed = SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature));
    signed.map(|(_, cause)| *cause).or_else(|| tar(head)).or_else(|| markup(head))
}

fn tar(head: &[u8]) -> Option<&'static str> {
    const MAGIC_START: usize = 257;
    let is_tar = head.contains(&0) && head.get(MAGIC_START..)?.starts_with(b"ustar");
    is_tar.then_some("is a tar archive; unpack it first")
}

/// Reporting systems give such files the extension `.xls`.
fn markup(head: &[u8]) -> Option<&'static str> {
    // The ASCII letters alone read the same in every encoding.
    let letters = head.iter().filter(|byte| byte.is_ascii_graphic());
    let text: String = letters.map(|byte| char::from(byte.to_ascii_lowercase())).collect();
    if !text.starts_with('<') {
        return None;
    }
    if text.starts_with("<?xml") && (text.contains("<workbook") || !text.contains("<html")) {
        return Some("is an XML document, whatever its name; open it in a spreadsheet and save it as xlsx");
    }
    let is_page = ["<!doctypehtml", "<html", "<table", "<meta", "<style"].iter().any(|tag| text.contains(tag));
    is_page.then_some("is a web page (HTML), whatever its name; open it in a spreadsheet and save it as xlsx")
}
