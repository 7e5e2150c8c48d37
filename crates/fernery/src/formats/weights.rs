//! From the maps that a file states, some perhaps without a weight, to a system.

use fernery_core::scene::{Affine, Map, System};

use super::ParseError;

/// A map as a file states it.
pub(super) struct StatedMap {
    pub line: usize,
    pub map: Map,
    /// Whether the file gives the map's weight.
    pub weighted: bool,
}

impl StatedMap {
    /// A plain affine map.
    pub fn new(line: usize, affine: Affine, weight: Option<f64>) -> Self {
        Self { line, map: Map::new(affine, weight.unwrap_or(1.0)), weighted: weight.is_some() }
    }
}

/// The system of the `stated` maps. Missing weights follow the maps' areas; beside given weights,
/// they get as much weight for their area as the others have for theirs.
pub(super) fn system(stated: &[StatedMap]) -> Result<System, ParseError> {
    let fault = |error| match faulty_map(stated) {
        Some(stated) => ParseError::at(stated.line, error),
        None => ParseError::new(error),
    };
    let system = System::new(stated.iter().map(|s| s.map.clone()).collect()).map_err(fault)?;
    if stated.iter().all(|stated| stated.weighted) {
        return Ok(system);
    }
    let by_area = system.with_area_weights().map_err(fault)?;
    let pairs = || stated.iter().zip(by_area.maps());
    let (given, area) = pairs()
        .filter(|(stated, _)| stated.weighted)
        .fold((0.0, 0.0), |sum, (stated, auto)| (sum.0 + stated.map.weight, sum.1 + auto.weight));
    let rate = if given > 0.0 { given / area } else { 1.0 };
    let weights: Vec<f64> = pairs()
        .map(|(stated, auto)| if stated.weighted { stated.map.weight } else { auto.weight * rate })
        .collect();
    by_area.with_weights(&weights).map_err(fault)
}

/// The map whose line explains why a system was refused, if one does.
fn faulty_map(stated: &[StatedMap]) -> Option<&StatedMap> {
    // The companion keeps a weight of zero from counting as a fault.
    let is_faulty =
        |map: &Map| System::new(vec![map.clone(), Map::new(Affine::IDENTITY, 1.0)]).is_err();
    stated.get(System::MAX_MAPS).or_else(|| stated.iter().find(|stated| is_faulty(&stated.map)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weights(maps: &[(f64, Option<f64>)]) -> Result<Vec<f64>, ParseError> {
        let stated: Vec<_> = (1..)
            .zip(maps)
            .map(|(line, &(area, weight))| StatedMap::new(line, Affine::scaling(area, 1.0), weight))
            .collect();
        Ok(system(&stated)?.maps().iter().map(|map| map.weight).collect())
    }

    #[test]
    fn missing_weights_follow_area() {
        assert_eq!(weights(&[(0.25, None), (0.75, None)]), Ok(vec![0.25, 0.75]));
        assert_eq!(weights(&[(0.25, Some(10.0)), (0.75, None)]), Ok(vec![10.0, 30.0]));
        assert_eq!(weights(&[(0.25, Some(0.0)), (0.75, None)]), Ok(vec![0.0, 0.75]));
    }

    #[test]
    fn a_faulty_map_is_found_by_its_line() {
        let error = weights(&[(0.5, Some(0.0)), (0.5, Some(-1.0))]).unwrap_err();
        assert!(error.to_string().starts_with("line 2: the weight of map 2 is -1"), "{error}");
    }
}
