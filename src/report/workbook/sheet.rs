//! What all sheets share. Widths are in letters, and heights in points.

use anyhow::Result;
use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Worksheet};

pub const WIDEST_COLUMN: usize = 80;
pub const LINE_HEIGHT: f64 = 15.0;

pub const TITLE_ROW: u32 = 0;
pub const HEADER_ROW: u32 = 1;
pub const FIRST_DATA_ROW: u32 = 2;

/// Excel's number for that paper size.
const A4: u8 = 9;

pub fn begin(sheet: &mut Worksheet, name: &str, title: &str) -> Result<()> {
    sheet.set_name(name)?;
    // One page wide, and as many long as it takes.
    sheet.set_landscape().set_paper_size(A4).set_print_fit_to_pages(1, 0);
    sheet.write_string_with_format(TITLE_ROW, 0, title, &Format::new().set_bold().set_font_size(13))?;
    Ok(())
}

pub fn header_format() -> Format {
    Format::new().set_bold().set_text_wrap().set_background_color("#DCE4EC").set_border_bottom(FormatBorder::Thin)
}

/// The indent keeps a number and the text in the next column apart.
pub fn aligned(format: Format, is_number: bool) -> Format {
    if is_number { format.set_align(FormatAlign::Right) } else { format.set_align(FormatAlign::Left).set_indent(1) }
}

pub fn letters(text: &str) -> usize {
    text.chars().count()
}

pub fn wrapped_lines(text: &str, width: usize) -> usize {
    text.lines().map(|line| letters(line).div_ceil(width)).sum()
}
