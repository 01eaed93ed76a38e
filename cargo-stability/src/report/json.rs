//! The envelope that every JSON document shares.

use anyhow::Result;
use serde::Serialize;

use super::terminal::print_raw;

pub(crate) fn print(fields: impl Serialize) -> Result<()> {
    #[derive(Serialize)]
    struct Document<T> {
        schema: u32,
        #[serde(flatten)]
        fields: T,
    }
    print_raw(&(serde_json::to_string_pretty(&Document { schema: 1, fields })? + "\n"))
}
