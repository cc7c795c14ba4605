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
    let upright = read.map(|picture| picture.turned(orientation(bytes).unwrap_or(1)));
    upright.map_err(|cause| format!("cannot be read as a picture ({})", cause.to_string().trim()))
}

/// The EXIF tag that says how a camera was held, from 1 to 8.
fn orientation(bytes: &[u8]) -> Option<u32> {
    let tags = exif::Reader::new().continue_on_error(true).read_from_container(&mut Cursor::new(bytes));
    let tags = tags.or_else(|error| error.distill_partial_result(drop)).ok()?;
    tags.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0)
}

impl Bitmap {
    fn turned(self, orientation: u32) -> Self {
        if !(2..=8).contains(&orientation) {
            return self;
        }
        let [width, height] = self.size;
        let is_transposed = orientation >= 5;
        let size = if is_transposed { [height, width] } else { self.size };
        let pixel = |index: usize| {
            let shown = [index % size[0], index / size[0]];
            let [column, row] = if is_transposed { [shown[1], shown[0]] } else { shown };
            let column = if [2, 3, 7, 8].contains(&orientation) { width - 1 - column } else { column };
            let row = if [3, 4, 6, 7].contains(&orientation) { height - 1 - row } else { row };
            self.pixels[row * width + column]
        };
        Self { size, pixels: (0..self.pixels.len()).map(pixel).collect() }
    }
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

/// Whether the mark for the end follows the start of the pixels. A thumbnail before them has such a mark too.
fn is_whole_jpeg(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    let mut rest = &bytes[2..];
    loop {
        let skipped = match *rest {
            [0xff, START_OF_SCAN, ..] => return rest.array_windows().any(|mark| *mark == [0xff, 0xd9]),
            [0xff, 0xc0..=0xfe, high, low, ..] => 2 + usize::from(u16::from_be_bytes([high, low])),
            _ => 1,
        };
        let Some(after) = rest.get(skipped..) else { return false };
        rest = after;
    }
}

fn jpeg(bytes: &[u8]) -> Result<Bitmap, Failure> {
    // The decoder would fill the rest with grey.
    if !is_whole_jpeg(bytes) {
        return Err("it is cut short; copy or save it again".into());
    }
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
