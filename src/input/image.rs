//! PNG and JPEG pictures.

use std::io::Cursor;

use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

const MOST_PIXELS: usize = 100_000_000;

pub struct Bitmap {
    /// Columns and rows.
    pub size: [usize; 2],
    /// Red, green, blue and opacity out of 65 535, row by row from the top.
    pub pixels: Vec<[u16; 4]>,
}

pub fn is_image(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x89PNG") || bytes.starts_with(b"\xff\xd8\xff")
}

/// The error is worded to follow the file's name.
pub fn read(bytes: &[u8]) -> Result<Bitmap, String> {
    let read = match bytes {
        _ if !is_image(bytes) => return Err("is no PNG or JPEG picture; save it as one".into()),
        [0x89, ..] => png(bytes),
        _ => jpeg(bytes),
    };
    read.map_err(|cause| format!("cannot be read as a picture ({})", cause.to_string().trim()))
}

type Failure = Box<dyn std::error::Error>;

fn checked(size: [usize; 2]) -> Result<[usize; 2], Failure> {
    let is_usable = (1..=MOST_PIXELS).contains(&size[0].saturating_mul(size[1]));
    if is_usable { Ok(size) } else { Err(format!("it has {} by {} pixels; make it smaller", size[0], size[1]).into()) }
}

fn png(bytes: &[u8]) -> Result<Bitmap, Failure> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info()?;
    let size = checked([reader.info().width as usize, reader.info().height as usize])?;
    let mut data = vec![0; reader.output_buffer_size().ok_or("it is too large")?];
    let frame = reader.next_frame(&mut data)?;
    let depth = if frame.bit_depth == png::BitDepth::Sixteen { 2 } else { 1 };
    let pixel = |bytes: &[u8]| {
        let channel = |index: usize| u16::from_be_bytes([bytes[index * depth], bytes[(index + 1) * depth - 1]]);
        let count = bytes.len() / depth;
        let [r, g, b] = [0, 1, 2].map(|index| channel(if count < 3 { 0 } else { index }));
        [r, g, b, if count.is_multiple_of(2) { channel(count - 1) } else { u16::MAX }]
    };
    Ok(Bitmap { size, pixels: data.chunks_exact(depth * frame.color_type.samples()).map(pixel).collect() })
}

fn jpeg(bytes: &[u8]) -> Result<Bitmap, Failure> {
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = zune_jpeg::JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers()?;
    let size = checked(decoder.dimensions().ok_or("it has no size")?.into())?;
    let data = decoder.decode()?;
    let pixel = |bytes: &[u8]| {
        let [r, g, b] = [0, 1, 2].map(|index| 257 * u16::from(bytes[index.min(bytes.len() - 1)]));
        [r, g, b, u16::MAX]
    };
    Ok(Bitmap { size, pixels: data.chunks_exact((data.len() / (size[0] * size[1])).max(1)).map(pixel).collect() })
}
