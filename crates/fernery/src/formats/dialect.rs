//! The programs that give a flame file different meanings.

use std::fmt;

use serde::{Serialize, Serializer};

/// The program whose meaning a flame is given. It is settled while reading, into plain properties
/// of the scene, so a scene file or a recipe has no dialect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// flam3 and Electric Sheep, and any program that is not known.
    #[default]
    Flam3,
    /// Apophysis, from 2.0 to 7X.
    Apophysis,
    /// Ember, the renderer of Fractorium.
    Ember,
    /// JWildfire.
    JWildfire,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[Self::Flam3, Self::Apophysis, Self::Ember, Self::JWildfire];

    /// Its name in lower case, such as `jwildfire`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flam3 => "flam3",
            Self::Apophysis => "apophysis",
            Self::Ember => "ember",
            Self::JWildfire => "jwildfire",
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl Serialize for Dialect {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
