//! PNG and NPY files hold what they were given.

use std::io::{Cursor, ErrorKind};

use ::png::{BitDepth, ColorType, Decoder, Info};
use hither_export::{Error, npy, png};
use hither_stage::{Image, Pixels};

const TRIANGLES: [u32; 6] = [Pixels::NOTHING, 0, 1, 2, 3, i32::MAX as u32 - 1];

fn pixels(depths: &[f32; 6]) -> Pixels<'_> {
    Pixels::new((3, 2), depths, &TRIANGLES).unwrap()
}

pub(crate) fn decode(file: Vec<u8>) -> (Info<'static>, Vec<u8>) {
    let mut reader = Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut samples).unwrap();
    (reader.info().clone(), samples)
}

/// The shape and the values of an NPY file.
pub(crate) fn array<T: npyz::Deserialize>(file: &[u8]) -> (Vec<u64>, Vec<T>) {
    let array = npyz::NpyFile::new(file).unwrap();
    assert_eq!(array.order(), npyz::Order::C);
    (array.shape().to_vec(), array.into_vec().unwrap())
}

/// The error for these depths, which must come before the first byte.
fn refusal(depths: &[f32; 6], scale: f64) -> Error {
    let mut file = Vec::new();
    let error = png::write_depths(&mut file, &pixels(depths), scale).unwrap_err();
    assert!(file.is_empty());
    error
}

#[test]
fn a_picture_keeps_its_colours_and_is_marked_as_srgb() {
    let colours: [[u8; 4]; 6] = std::array::from_fn(|i| [1, 20, 40, 51].map(|it| it * i as u8));
    let mut file = Vec::new();
    png::write_image(&mut file, &Image::new(&colours, pixels(&[0.0; 6])).unwrap()).unwrap();
    let (info, samples) = decode(file);
    assert_eq!((info.size(), info.color_type), ((3, 2), ColorType::Rgba));
    assert!(info.srgb.is_some());
    assert_eq!(samples, colours.as_flattened());
}

#[test]
fn depths_are_rounded_to_nearest_and_not_marked_as_colours() {
    let mut file = Vec::new();
    let depths = [0.0, 0.0004, 0.0006, 1.2344, 1.2346, 65.5354];
    png::write_depths(&mut file, &pixels(&depths), 1000.0).unwrap();
    let (info, samples) = decode(file);
    assert_eq!((info.color_type, info.bit_depth), (ColorType::Grayscale, BitDepth::Sixteen));
    assert!(info.srgb.is_none() && info.gama_chunk.is_none());
    assert_eq!(samples, [0, 0, 1, 1234, 1235, 65535].map(u16::to_be_bytes).as_flattened());
}

#[test]
fn overflow_tells_a_scale_that_fits() {
    for greatest in [65.5356, 77.7, 3e9, 1e24] {
        let depths = [0.0, 1.0, 65.0, greatest, 2.0, 3.0];
        let error = refusal(&depths, 1000.0);
        let Error::DepthOverflow { depth, largest_scale: Some(largest), .. } = error else {
            panic!("{error}");
        };
        assert_eq!(depth, greatest);
        let printed = error.to_string().rsplit(' ').next().unwrap().parse().unwrap();
        for scale in [largest, printed] {
            png::write_depths(Vec::new(), &pixels(&depths), scale).unwrap();
            assert!(matches!(refusal(&depths, scale * 1.0001), Error::DepthOverflow { .. }));
        }
    }
}

#[test]
fn no_scale_fits_a_negative_or_endless_depth() {
    for depth in [-1e-9, f32::NAN, f32::INFINITY] {
        let error = refusal(&[0.0, 1e9, depth, 1.0, 1.0, 1.0], 1.0);
        assert!(matches!(error, Error::DepthOverflow { largest_scale: None, .. }), "{error}");
    }
}

#[test]
fn impossible_scales_and_sizes_are_refused() {
    for scale in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(refusal(&[1.0; 6], scale), Error::DepthScale(_)));
    }
    let empty = Image::new(&[], Pixels::new((0, 2), &[], &[]).unwrap()).unwrap();
    assert!(matches!(png::write_image(Vec::new(), &empty), Err(Error::EmptyImage { .. })));
}

#[test]
fn an_array_has_an_aligned_header_and_minus_one_for_nothing() {
    let mut file = Vec::new();
    npy::write_triangles(&mut file, &pixels(&[0.0; 6])).unwrap();
    let text = file[..128].strip_prefix(b"\x93NUMPY\x01\x00\x76\x00").unwrap();
    assert_eq!(
        text.strip_suffix(b"\n").unwrap().trim_ascii_end(),
        b"{'descr': '<i4', 'fortran_order': False, 'shape': (2, 3), }"
    );
    assert_eq!(array(&file), (vec![2, 3], vec![-1, 0, 1, 2, 3, i32::MAX - 1]));
    assert_eq!(file.len(), 128 + 6 * 4);
}

#[test]
fn a_long_array_keeps_every_value() {
    let depths: Vec<f32> = (0..100_000).map(|i| i as f32 / 7.0).collect();
    let mut file = Vec::new();
    let triangles = vec![0; depths.len()];
    npy::write_depths(&mut file, &Pixels::new((400, 250), &depths, &triangles).unwrap()).unwrap();
    assert_eq!(file.len(), 128 + depths.len() * 4);
    assert!(array(&file) == (vec![250, 400], depths));
}

#[test]
fn a_writer_that_lacks_room_for_the_last_byte_is_noticed() {
    let pixels = pixels(&[1.0; 6]);
    let image = Image::new(&[[9; 4]; 6], pixels).unwrap();
    let check = |write: &dyn Fn(&mut dyn std::io::Write) -> Result<(), Error>| {
        let mut file = Vec::new();
        write(&mut file).unwrap();
        let error = write(&mut &mut file[1..]).unwrap_err();
        assert!(matches!(error, Error::Io(cause) if cause.kind() == ErrorKind::WriteZero));
    };
    check(&|out| png::write_image(out, &image));
    check(&|out| png::write_depths(out, &pixels, 1.0));
    check(&|out| npy::write_depths(out, &pixels));
}
