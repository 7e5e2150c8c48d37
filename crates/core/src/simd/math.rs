//! Elementary functions on lanes, the same bits on every back end.
