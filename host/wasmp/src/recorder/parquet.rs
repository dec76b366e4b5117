//! Rows as Parquet.

use std::fs::File;
use std::io;
use std::sync::Arc;

use parquet::basic::{Compression, LogicalType, Repetition, TimeUnit, Type as Physical};
use parquet::column::writer::{ColumnWriter, ColumnWriterImpl};
use parquet::data_type::DataType;
use parquet::errors::Result;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::Type;
use serde_json::json;

use super::{Column, Sink};
use crate::smp::{DateTime, Primitive, Simple};
use crate::{Duration, Value};

/// About how much memory the rows of a row group take before they are written.
const GROUP_BYTES: usize = 16 << 20;

/// The first column is `time_ns`. It and every duration are 64-bit nanoseconds.
pub(super) struct Parquet {
    out: SerializedFileWriter<File>,
    columns: Vec<(Column, Vec<Simple>)>,
    bytes: usize,
}

fn schema(column: &Column) -> Result<Arc<Type>> {
    let integer = |bits, is_signed| {
        let physical = if bits == 64 { Physical::INT64 } else { Physical::INT32 };
        (physical, Some(LogicalType::integer(bits, is_signed)))
    };
    let (physical, logical) = match column.kind {
        _ if !column.literals.is_empty() => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        Primitive::Bool => (Physical::BOOLEAN, None),
        Primitive::Int8 => integer(8, true),
        Primitive::Uint8 => integer(8, false),
        Primitive::Int16 => integer(16, true),
        Primitive::Uint16 => integer(16, false),
        Primitive::Int32 => integer(32, true),
        Primitive::Uint32 => integer(32, false),
        Primitive::Int64 | Primitive::Duration => integer(64, true),
        Primitive::Uint64 => integer(64, false),
        Primitive::Float32 => (Physical::FLOAT, None),
        Primitive::Float64 => (Physical::DOUBLE, None),
        Primitive::DateTime => {
            (Physical::INT64, Some(LogicalType::timestamp(true, TimeUnit::NANOS)))
        }
        Primitive::Bytes => (Physical::BYTE_ARRAY, None),
        _ => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
    };
    let ty = Type::primitive_type_builder(&column.name, physical).with_logical_type(logical);
    ty.with_repetition(Repetition::OPTIONAL).build().map(Arc::new)
}

impl Parquet {
    pub fn new(columns: &[Column], file: File) -> io::Result<Self> {
        let time = Column {
            name: "time_ns".into(),
            unit: String::new(),
            kind: Primitive::Duration,
            literals: Vec::new(),
        };
        let columns: Vec<_> = [time].into_iter().chain(columns.iter().cloned()).collect();
        let unit = |column: &Column| match column.kind {
            Primitive::Duration => Some((column.name.clone(), json!("ns"))),
            _ => (!column.unit.is_empty()).then(|| (column.name.clone(), json!(column.unit))),
        };
        // pandas gives what lies under this key as the frame's `attrs`.
        let attributes =
            json!({ "units": columns.iter().filter_map(unit).collect::<serde_json::Map<_, _>>() });
        let properties = WriterProperties::builder()
            .set_compression(Compression::SNAPPY)
            .set_key_value_metadata(Some(vec![KeyValue::new(
                "PANDAS_ATTRS".into(),
                attributes.to_string(),
            )]));
        let fields = columns.iter().map(schema).collect::<Result<_>>()?;
        let root = Type::group_type_builder("recording").with_fields(fields).build()?;
        let out = SerializedFileWriter::new(file, root.into(), properties.build().into())?;
        Ok(Self {
            out,
            columns: columns.into_iter().map(|it| (it, Vec::new())).collect(),
            bytes: 0,
        })
    }

    fn write_group(&mut self) -> Result<()> {
        if std::mem::take(&mut self.bytes) == 0 {
            return Ok(());
        }
        let mut group = self.out.next_row_group()?;
        for (column, cells) in &mut self.columns {
            let mut writer = group.next_column()?.expect("the schema has each column");
            // Parquet keeps an unsigned integer as the signed one with the same bits.
            match writer.untyped() {
                ColumnWriter::BoolColumnWriter(out) => {
                    put(out, cells, |cell| cell.clone().try_into().ok())
                }
                ColumnWriter::Int32ColumnWriter(out) => {
                    put(out, cells, |cell| Some(cell.as_integer()? as i32))
                }
                ColumnWriter::Int64ColumnWriter(out) => put(out, cells, |cell| match *cell {
                    Simple::Duration(nanos) => Some(nanos),
                    Simple::DateTime(nanos) => {
                        DateTime::from_nanos(nanos).as_unix_nanos().try_into().ok()
                    }
                    _ => Some(cell.as_integer()? as i64),
                }),
                ColumnWriter::FloatColumnWriter(out) => {
                    put(out, cells, |cell| Some(cell.as_float()? as f32))
                }
                ColumnWriter::DoubleColumnWriter(out) => put(out, cells, Simple::as_float),
                ColumnWriter::ByteArrayColumnWriter(out) => {
                    put(out, cells, |cell| match column.value(cell) {
                        Value::Simple(Simple::None) => None,
                        Value::Simple(Simple::Bytes(bytes)) => Some(bytes.into()),
                        Value::Simple(text) => Some(text.to_string().into_bytes().into()),
                        literal => Some(literal.to_string().into_bytes().into()),
                    })
                }
                _ => unreachable!("the schema has no other types"),
            }?;
            writer.close()?;
            cells.clear();
        }
        group.close().map(drop)
    }
}

/// Writes a null for each cell that does not convert.
fn put<T: DataType>(
    out: &mut ColumnWriterImpl<'_, T>,
    cells: &[Simple],
    convert: impl Fn(&Simple) -> Option<T::T>,
) -> Result<usize> {
    let values: Vec<_> = cells.iter().map(convert).collect();
    let levels: Vec<_> = values.iter().map(|value| i16::from(value.is_some())).collect();
    out.write_batch(&values.into_iter().flatten().collect::<Vec<_>>(), Some(&levels), None)
}

impl Sink for Parquet {
    fn write(&mut self, time: Duration, row: &[Simple]) -> io::Result<()> {
        for ((_, cells), cell) in self.columns.iter_mut().zip([time.into()].iter().chain(row)) {
            self.bytes += super::background::weight(cell);
            cells.push(cell.clone());
        }
        if self.bytes >= GROUP_BYTES {
            self.write_group()?;
        }
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        self.write_group()?;
        Ok(self.out.finish().map(drop)?)
    }
}
