//! Any text loads without a panic, and so do the codecs and documents of what loads.

#![no_main]

use wasmp_seds::{Codec, Dialect, Loader, docs};

libfuzzer_sys::fuzz_target!(|xml: &str| {
    // An include could lead to this machine's own files.
    if xml.contains("href") {
        return;
    }
    let Ok(sheets) = Loader::new().text("input.xml", xml).load() else { return };
    for dialect in [Dialect::Standard, Dialect::EdsLib] {
        for (ty, _) in sheets.types() {
            let Ok(codec) = Codec::new(&sheets, ty, dialect) else { continue };
            let _ = codec.decode_prefix(xml.as_bytes());
            let _ = codec.encode(&sheets.initial(ty)).map(|packet| codec.decode(&packet));
        }
    }
    docs::page(&sheets, Dialect::Standard, None);
});
