//! What a shard may be written as, and over.

use std::path::Path;

use fernery_core::{Error as EngineError, Shard};

use crate::error::{Error, Result};
use crate::files::hist::Header;
use crate::files::kind::OutputKind;

/// Refuses to make a picture of a shard, which would be darker than its recipe.
pub(super) fn check_shard_kind(shard: Shard, kind: OutputKind) -> Result<()> {
    if kind == OutputKind::Png && shard != Shard::WHOLE {
        let allowed = "a .hist file, to be merged with the others";
        return Err(EngineError::invalid("a shard's output", "a picture", allowed).into());
    }
    Ok(())
}

/// Refuses to put `shard` at `path` if another part of a render is there. That happens when shards
/// share a name, or when part of a job array is submitted again and so is numbered anew.
pub(super) fn check_shard_name(shard: Shard, path: &Path) -> Result<()> {
    let Some(existing) = Header::of_existing(path).filter(|header| header.shard != shard) else {
        return Ok(());
    };
    let describe = |shard| match shard {
        Shard::WHOLE => "a whole histogram".into(),
        part => format!("shard {part}"),
    };
    let (there, here) = (describe(existing.shard), describe(shard));
    let reason = format_args!("it is {there}, and this is {here}; name another file, or delete it");
    Err(Error::protected(path, reason))
}
