use base64::prelude::{BASE64_STANDARD, Engine};
use hither_geometry::glam::vec2;
use hither_geometry::{Magnify, Texture, srgb};
use hither_import::ErrorKind::{Malformed, TooLarge, Truncated, Unsupported};
use hither_import::{Error, Importer, Limits};

use crate::check::*;

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const WHITE: [u8; 4] = [255; 4];

/// What most of the files show, by rows from the top.
const QUARTERS: [[u8; 4]; 4] = [RED, WHITE, GREEN, BLUE];

fn texels(file: &[u8]) -> Result<Vec<[u8; 4]>, Error> {
    load_both_ways(&Importer::new(), file)
}

/// From a file, after checking that it is the same from memory.
fn load_both_ways(importer: &Importer, file: &[u8]) -> Result<Vec<[u8; 4]>, Error> {
    let from_file = importer.load_texture(folder(&[("a", file)]).path().join("a")).map(texels_of);
    match (&from_file, importer.load_texture_bytes(file).map(texels_of)) {
        (Ok(texels), Ok(from_memory)) => assert_eq!(*texels, from_memory),
        (Err(error), Err(from_memory)) => assert_same_but_for_the_path(error, &from_memory),
        (_, from_memory) => assert_eq!(from_file.is_ok(), from_memory.is_ok()),
    }
    from_file
}

fn texels_of(texture: Texture) -> Vec<[u8; 4]> {
    let texture = texture.with_magnify(Magnify::Nearest);
    let (width, height) = texture.size();
    let texel = |index: u32| {
        let middle = vec2((index % width) as f32, (index / width) as f32) + 0.5;
        let colour = texture.at(middle / vec2(width as f32, height as f32));
        let [red, green, blue] = colour.truncate().to_array().map(srgb::to_byte);
        [red, green, blue, (colour.w * 255.0).round() as u8]
    };
    (0..width * height).map(texel).collect()
}

/// 2×2 texels. The palette has three bytes to an entry, and begins at index 1.
fn tga(kind: u8, bits: u8, descriptor: u8, palette: &[u8], data: &[u8]) -> Vec<u8> {
    let (has_palette, entries) = (u8::from(!palette.is_empty()), (palette.len() / 3) as u8);
    let header =
        [2, has_palette, kind, 1, 0, entries, 0, 24, 0, 0, 0, 0, 2, 0, 2, 0, bits, descriptor];
    [&header, b"id".as_slice(), palette, data].concat()
}

pub(crate) fn tga_samples() -> [Vec<u8>; 5] {
    let palette = [0, 0, 255, 255, 255, 255, 0, 255, 0, 255, 0, 0];
    [
        tga(2, 24, 0, &[], &[0, 255, 0, 255, 0, 0, 0, 0, 255, 255, 255, 255]),
        tga(2, 32, 0x28, &[], &[0, 0, 255, 0, 255, 255, 255, 0, 0, 255, 0, 0, 255, 0, 0, 0]),
        tga(2, 16, 0x30, &[], &[0xff, 0x7f, 0, 0x7c, 0x1f, 0, 0xe0, 3]),
        tga(1, 8, 0x20, &palette, &[1, 2, 3, 4]),
        tga(9, 8, 0x20, &palette, &[0x80, 1, 2, 2, 3, 4]),
    ]
}

#[test]
fn tga_is_read_from_any_corner_in_every_depth() {
    for (index, file) in tga_samples().iter().enumerate() {
        assert_eq!(texels(file).unwrap(), QUARTERS, "{index}");
    }
    let run_over_rows = tga(11, 16, 0x28, &[], &[0x82, 7, 51, 0, 9, 255]);
    assert_eq!(
        texels(&run_over_rows).unwrap(),
        [[7, 7, 7, 51], [7, 7, 7, 51], [7, 7, 7, 51], [9, 9, 9, 255]]
    );
}

/// `extra` has the masks or the palette.
fn bmp(
    [width, height]: [i32; 2],
    bits: i32,
    compression: i32,
    extra: &[u8],
    data: &[u8],
) -> Vec<u8> {
    let fields = [
        0,
        0,
        54 + extra.len() as i32,
        40,
        width,
        height,
        bits << 16 | 1,
        compression,
        0,
        0,
        0,
        0,
        0,
    ];
    [b"BM".as_slice(), fields.map(i32::to_le_bytes).as_flattened(), extra, data].concat()
}

const PALETTE: [u8; 16] = [0, 0, 255, 0, 255, 255, 255, 0, 0, 255, 0, 0, 255, 0, 0, 0];

pub(crate) fn bmp_samples() -> [Vec<u8>; 7] {
    let masks = [0xf800_u32, 0x07e0, 0x001f].map(u32::to_le_bytes);
    let oldest = b"BM\0\0\0\0\0\0\0\0\x26\0\0\0\x0c\0\0\0\x02\0\x02\0\x01\0\x08\0\
        \0\0\xff\xff\xff\xff\0\xff\0\xff\0\0\x02\x03\0\0\0\x01\0\0";
    [
        bmp([2, 2], 24, 0, &[], &[0, 255, 0, 255, 0, 0, 9, 9, 0, 0, 255, 255, 255, 255]),
        bmp([2, -2], 32, 0, &[], &[0, 0, 255, 0, 255, 255, 255, 7, 0, 255, 0, 0, 255, 0, 0, 0]),
        bmp([2, -2], 16, 3, masks.as_flattened(), &[0, 0xf8, 0xff, 0xff, 0xe0, 7, 0x1f, 0]),
        bmp([2, 2], 4, 0, &PALETTE, &[0x23, 9, 9, 9, 0x01, 9, 9, 9]),
        bmp([2, 2], 4, 2, &PALETTE, &[2, 0x23, 0, 0, 0, 2, 1, 0, 1, 0x10, 0, 1]),
        bmp([2, 2], 8, 1, &PALETTE, &[0, 3, 2, 3, 3, 0, 0, 0, 1, 0, 1, 1, 0, 1]),
        oldest.to_vec(),
    ]
}

#[test]
fn bmp_is_read_with_its_padding_masks_and_runs() {
    for (index, file) in bmp_samples().iter().enumerate() {
        assert_eq!(texels(file).unwrap(), QUARTERS, "{index}");
    }
    let one_bit = bmp([2, 2], 1, 0, &PALETTE[..8], &[0x80, 0, 0, 0, 0x40, 0, 0, 0]);
    assert_eq!(texels(&one_bit).unwrap(), [RED, WHITE, WHITE, RED]);
}

pub(crate) fn lossless_webp() -> Vec<u8> {
    let mut file = Vec::new();
    let samples = QUARTERS.map(|[red, green, blue, _]| [red, green, blue]);
    let encoder = image_webp::WebPEncoder::new(&mut file);
    encoder.encode(samples.as_flattened(), 2, 2, image_webp::ColorType::Rgb8).unwrap();
    file
}

/// 2×2 texels of 200, 40, 40 and 51.
pub(crate) fn lossy_webp() -> Vec<u8> {
    let lines = [
        "UklGRl4AAABXRUJQVlA4WAoAAAAQAAAAAQAAAQAAQUxQSAUAAAAAMzMzMwBWUDggMgAAANABAJ0BKgIAAgAA",
        "wBIloAJ0ugH4AAOwAP73xF//Rh/DD+GH+MH/9qWftSz9qWf9piAA",
    ];
    BASE64_STANDARD.decode(lines.concat()).unwrap()
}

#[test]
fn webp_is_read_with_loss_or_without() {
    assert_eq!(texels(&lossless_webp()).unwrap(), QUARTERS);
    for texel in texels(&lossy_webp()).unwrap() {
        assert!(texel.iter().zip([200, 40, 40, 51]).all(|(a, b)| a.abs_diff(b) <= 3), "{texel:?}");
    }
}

#[test]
fn a_picture_that_lies_or_ends_early_is_refused() {
    let kind = |file: &[u8]| texels(file).unwrap_err().kind();
    assert_eq!(kind(&bmp([i32::MAX, i32::MIN], 24, 0, &[], &[])), TooLarge);
    assert_eq!(kind(&bmp([9000, 9000], 24, 0, &[], &[])), Truncated);
    assert_eq!(kind(&bmp([2, 2], 24, 0, &[], &[0; 13])), Malformed);
    assert_eq!(kind(&bmp([2, 2], 24, 4, &[], &[])), Unsupported);
    let mut outgrown = lossy_webp();
    let frame = outgrown.windows(4).position(|it| it == b"VP8 ").unwrap();
    outgrown[frame + 14..frame + 18].copy_from_slice(&[0xff, 0x3f, 0xff, 0x3f]);
    assert!(texels(&outgrown).unwrap_err().to_string().contains("larger than the picture"));
    let mut wide = tga(2, 24, 0, &[], &[0; 12]);
    wide[13] = 100;
    assert_eq!(kind(&wide), Truncated);
    assert_eq!(kind(&tga(1, 8, 0, &[0; 3], &[1, 1, 1, 0])), Malformed);
}

#[test]
fn the_file_and_its_texels_count_towards_the_limit() {
    let file = lossless_webp();
    let needed = (file.len() + 6 * texels(&file).unwrap().len()) as u64;
    let with_room =
        |bytes| Importer::new().with_limits(Limits::default().with_unpacked_bytes(bytes));
    load_both_ways(&with_room(needed), &file).unwrap();
    assert_eq!(load_both_ways(&with_room(needed - 1), &file).unwrap_err().kind(), TooLarge);
}
