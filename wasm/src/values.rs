//! Trees and exceptions, as JavaScript describes them.

use crate::failure::Answer;
use slimwire_core::Dialect;
use slimwire_core::slim::{Control, Exception, Writer};

/// A writer that holds the tree of this shape and these texts.
pub fn shaped(shape: &[u32], units: &[u16], dialect: Dialect) -> Answer<Writer<Vec<u8>>> {
    let mut writer = Writer::new(Vec::new()).with_dialect(dialect);
    writer.shaped(shape, units)?;
    Ok(writer)
}

/// `class` is the name of a control, or of an exception class that may hold one.
pub fn exception<'a>(class: &str, message: &'a str, detail: &'a str) -> Exception<'a> {
    Exception::new(message).with_control(Control::from_class_name(class)).with_detail(detail)
}
