//! The engine through its public interface. One target holds these tests, so that it is linked
//! once.

mod corrections;
mod stages;
mod support;
mod warnings;
