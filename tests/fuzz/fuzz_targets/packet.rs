//! Any bytes decode without a panic, and what decodes encodes to a packet that decodes the same.

#![no_main]

use std::sync::LazyLock;

use wasmp_seds::{Codec, Dialect, Loader};

/// Every type of a sheet that uses each construct, in both dialects.
static CODECS: LazyLock<Vec<Codec>> = LazyLock::new(|| {
    let sheets =
        Loader::new().text("all.xml", include_str!("../seeds/sheet/all.xml")).load().unwrap();
    let pairs = sheets.types().flat_map(|(ty, _)| [(ty, Dialect::Standard), (ty, Dialect::EdsLib)]);
    pairs.filter_map(|(ty, dialect)| Codec::new(&sheets, ty, dialect).ok()).collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let codec = &CODECS[usize::from(choice) % CODECS.len()];
    match codec.decode_prefix(bytes) {
        Ok((value, length)) => {
            let bits: usize = codec.locate(&value).iter().map(|part| part.bits).sum();
            assert_eq!(bits.div_ceil(8), length);
            // The first trip may change padding, a negative zero, or the precision of a quad.
            let packet = codec.encode(&value).unwrap();
            assert_eq!(packet.len(), length);
            assert_eq!(codec.encode(&codec.decode(&packet).unwrap()).unwrap(), packet);
        }
        Err(error) => {
            assert!(error.offset <= bytes.len() * 8);
            assert!(!error.to_string().contains(char::is_control));
        }
    }
});
