//! Making record types and records at run time.

use hoist_abi::{Kind, Value};

use crate::error::Error;
use crate::object::{Compound, Record, cars};

entries! {
    "%make-record" fn make_record(record_type: Compound, fill: Value) -> Record {
        Record::new(record_type, fill)
            .ok_or_else(|| Error::expected("a record type", record_type.into()))
    }

    "%make-record-type"
    fn make_record_type(name: Value, field_names: Value, is_opaque: Value) -> Compound {
        let count = cars(field_names).count().into();
        Ok(Compound::new(Kind::RecordType, &[count, name, field_names, is_opaque]))
    }
}
