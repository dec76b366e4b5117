//! What the tests share.

use std::path::PathBuf;

use serde_json::Value as Tree;
use wasmp_seds::json::Json;
use wasmp_seds::{Codec, Diagnostics, Dialect, Loader, Sheets, TypeId};

/// Types that every test package has.
const COMMON: &str = r#"
<IntegerDataType name="U8"><IntegerDataEncoding encoding="unsigned" sizeInBits="8"/></IntegerDataType>
<IntegerDataType name="U16"><IntegerDataEncoding encoding="unsigned" sizeInBits="16"/></IntegerDataType>
<IntegerDataType name="U32"><IntegerDataEncoding encoding="unsigned" sizeInBits="32"/></IntegerDataType>
<StringDataType name="Text" length="9"/>
<EnumeratedDataType name="Mode"><IntegerDataEncoding encoding="unsigned" sizeInBits="8"/><EnumerationList>
<Enumeration label="Off" value="0"/><Enumeration label="On" value="1"/><Enumeration label="Safe" value="7"/>
</EnumerationList></EnumeratedDataType>
"#;

/// A file of the package `P`, with these types and then the rest.
pub fn package(types: &str, rest: &str) -> String {
    format!(
        "<PackageFile><Package name='P'><DataTypeSet>{COMMON}{types}</DataTypeSet>{rest}</Package></PackageFile>"
    )
}

pub fn load(xml: &str) -> Result<Sheets, Diagnostics> {
    Loader::new().text("sheet.xml", xml).load()
}

/// The errors and warnings.
pub fn problems(loaded: Result<Sheets, Diagnostics>) -> Diagnostics {
    loaded.map_or_else(|problems| problems, |sheets| sheets.warnings().clone())
}

/// The container `name`, with these attributes and entries.
pub fn container(name: &str, attributes: &str, entries: &str) -> String {
    format!(
        "<ContainerDataType name='{name}' {attributes}><EntryList>{entries}</EntryList></ContainerDataType>"
    )
}

/// The corpus's folder of data sheets.
pub fn corpus() -> Option<PathBuf> {
    Some(crate::skipping::corpus()?.join("seds"))
}

/// The type `T`, between JSON and hexadecimal.
pub struct Wire {
    pub sheets: Sheets,
    pub ty: TypeId,
    pub codec: Codec,
}

impl Wire {
    #[track_caller]
    pub fn new(types: &str) -> Self {
        Self::of(types, Dialect::Standard)
    }

    #[track_caller]
    pub fn of(types: &str, dialect: Dialect) -> Self {
        let sheets = load(&package(types, "")).unwrap();
        let ty = sheets.find_type("T").unwrap();
        Self { codec: Codec::new(&sheets, ty, dialect).unwrap(), sheets, ty }
    }

    pub fn encode(&self, json: Tree) -> Result<String, String> {
        let value = Json::new(&self.sheets).read(self.ty, &json).map_err(|it| it.to_string())?;
        self.codec.encode(&value).map(hex::encode).map_err(|it| it.to_string())
    }

    pub fn decode(&self, packet: &str) -> Result<Tree, String> {
        let value =
            self.codec.decode(&hex::decode(packet).unwrap()).map_err(|it| it.to_string())?;
        Ok(Json::new(&self.sheets).write(self.ty, &value))
    }

    /// Checks both directions.
    #[track_caller]
    pub fn is(&self, json: Tree, packet: &str) {
        assert_eq!(self.encode(json.clone()).as_deref(), Ok(packet), "{json}");
        assert_eq!(self.decode(packet), Ok(json));
    }
}

#[track_caller]
pub fn fails<T: std::fmt::Debug>(result: Result<T, impl ToString>, words: &str) {
    let message = result.map_err(|error| error.to_string()).unwrap_err();
    assert!(message.contains(words), "no `{words}` in: {message}");
}
