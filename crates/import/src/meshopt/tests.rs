use super::{decode, filters};

fn words(stream: &[u8], mode: &str, count: usize) -> Vec<u32> {
    let bytes = decode(stream, mode, "NONE", count, 4).unwrap();
    bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
}

/// Elements of one channel in version 1.
fn channel(blocks: &[u8], baseline: u32, mode: u8, count: usize) -> Vec<u32> {
    let stream = [&[0xa1], blocks, &[0; 19], &baseline.to_le_bytes(), &[mode]].concat();
    words(&stream, "ATTRIBUTES", count)
}

fn unfiltered(filter: &str, element: [i16; 4]) -> [i16; 4] {
    let mut bytes = element.map(i16::to_le_bytes);
    filters::undo(filter, 8, bytes.as_flattened_mut()).unwrap();
    bytes.map(i16::from_le_bytes)
}

#[test]
fn each_width_has_its_order_of_bits_and_its_escapes() {
    // Only the lowest plane has data, and the channel takes its bytes as changed bits.
    let low =
        |control: u8, data: &[u8]| channel(&[&[0b10_10_10_00 | control], data].concat(), 0, 2, 3);
    assert_eq!(low(0, &[0]), [0, 0, 0]);
    assert_eq!(low(0, &[1, 0b110, 0, 8, 1]), [0, 8, 9]);
    assert_eq!(low(0, &[2, 0b01_11_10_00, 0, 0, 0, 64]), [1, 65, 67]);
    assert_eq!(low(1, &[2, 0x4f, 0x10, 0, 0, 0, 0, 0, 0, 32]), [4, 36, 37]);
    assert_eq!(low(1, &[&[3, 1, 2, 4][..], &[9; 13]].concat()), [1, 3, 7]);
    assert_eq!(low(3, &[1, 2, 4]), [1, 3, 7]);
}

#[test]
fn a_channels_mode_says_how_far_a_difference_carries() {
    let literal = [0xff, 2, 0, 1, 0];
    assert_eq!(channel(&literal, 0x0100_00ff, 0, 1), [0x01ff_0000]);
    assert_eq!(channel(&literal, 0x0100_00ff, 1, 1), [0x00ff_0100]);
    assert_eq!(channel(&literal, 0x0100_00ff, 0x42, 1), [0x2100_10ff]);
}

#[test]
fn a_block_goes_on_from_the_one_before() {
    let block = |count| [vec![0b10_10_11_11], vec![2; count], vec![0; count]].concat();
    let counted: Vec<u32> = (1..=300).collect();
    assert_eq!(channel(&[block(256), block(44)].concat(), 0, 1, 300), counted);
}

#[test]
fn triangles_take_their_vertices_from_every_source() {
    let cases: [(u8, &[u8], [u32; 3]); 9] = [
        (0xf0, &[], [0, 1, 2]),
        (0x10, &[], [2, 1, 3]),
        (0x03, &[], [2, 3, 0]),
        (0x0f, &[0xd8, 0x04], [2, 0, 300]),
        (0x0e, &[], [2, 300, 301]),
        (0x1d, &[], [301, 300, 300]),
        (0xf1, &[], [4, 301, 5]),
        (0xff, &[0xf1, 3, 20], [298, 308, 5]),
        (0xfe, &[0], [0, 1, 2]),
    ];
    let mut stream = vec![0xe1];
    stream.extend(cases.map(|case| case.0));
    stream.extend(cases.map(|case| case.1).concat());
    stream.extend([&[0, 0x20][..], &[0; 14]].concat());
    assert_eq!(words(&stream, "TRIANGLES", 27), cases.map(|case| case.2).as_flattened());
}

#[test]
fn a_sequence_follows_two_series() {
    let stream = [0xd1, 5 << 2, 0x81, 0x04, 2, 5, 0, 0, 0, 0];
    assert_eq!(words(&stream, "INDICES", 4), [5, 128, 4, 129]);
}

#[test]
fn filters_give_directions_rotations_colours_and_floats() {
    assert_eq!(unfiltered("OCTAHEDRAL", [3, 0, 7, -9]), [19_660, 0, 26_214, -9]);
    assert_eq!(unfiltered("OCTAHEDRAL", [-7, 3, 7, 0]), [-26_214, 0, -19_660, 0]);
    assert_eq!(unfiltered("QUATERNION", [0, -127, 0, 0x7c | 2]), [-23_170, 0, 23_170, 0]);
    assert_eq!(unfiltered("COLOR", [7, 2, -3, 0b1001]), [12, 4, 8, 3].map(|it| (it * 4369) as i16));
    let mut bytes = [0xfd, 0xff, 0xff, 0xfe];
    filters::undo("EXPONENTIAL", 4, &mut bytes).unwrap();
    assert_eq!(f32::from_le_bytes(bytes), -0.75);
}

#[test]
fn what_the_specification_forbids_is_refused() {
    let zeros = [&[0xa0][..], &[0; 36]].concat();
    assert!(decode(&zeros, "ATTRIBUTES", "NONE", 1, 4).is_ok());
    for (mode, filter, count, stride, fault) in [
        ("ATTRIBUTES", "NONE", 1, 0, "layout"),
        ("ATTRIBUTES", "NONE", 1, 260, "layout"),
        ("ATTRIBUTES", "QUATERNION", 1, 4, "layout"),
        ("ATTRIBUTES", "OCTAHEDRAL", 1, 4, "non-finite"),
        ("ATTRIBUTES", "COLOR", 1, 4, "non-finite"),
        ("ATTRIBUTES", "SEPIA", 1, 4, "parameter"),
        ("TRIANGLES", "NONE", 4, 2, "topology"),
        ("TRIANGLES", "NONE", 3, 2, "stream"),
        ("INDICES", "NONE", 1, 3, "layout"),
    ] {
        assert!(decode(&zeros, mode, filter, count, stride).unwrap_err().0.contains(fault));
    }
}
