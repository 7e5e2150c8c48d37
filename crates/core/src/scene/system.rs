//! An iterated function system.

use super::formulas::check_formulas;
use super::map::{MAX_COORDINATE, Map};
use crate::error::{Error, Result, check_range};
use crate::geometry::{Affine, Point};

/// Maps and the odds of choosing each. A `System` is always valid.
#[derive(Clone, Debug, PartialEq)]
pub struct System {
    maps: Vec<Map>,
    xaos: Option<Vec<Vec<f64>>>,
    final_maps: Vec<Map>,
    vertices: Vec<Point>,
    pub(super) viewer: Viewer,
}

/// What looks at a system's points. See [`System::viewed_through`].
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Viewer {
    pub map: Option<Box<Map>>,
    pub shows_depth: bool,
    pub ignores_depth: bool,
}

impl System {
    /// The most maps that a system may have.
    pub const MAX_MAPS: usize = 4096;
    /// The most maps that a system with xaos may have; the matrix grows with the square.
    pub const MAX_XAOS_MAPS: usize = 512;
    /// The most final maps that a system may have.
    pub const MAX_FINAL_MAPS: usize = 64;

    /// The system that chooses among `maps` by their weights.
    pub fn new(maps: Vec<Map>) -> Result<Self> {
        let viewer = Viewer::default();
        let system =
            Self { maps, xaos: None, final_maps: Vec::new(), vertices: Vec::new(), viewer };
        system.validated()
    }

    /// Makes each choice depend on the one before: after map `i`, the weight of map `j` is
    /// multiplied by `xaos[i][j]`.
    pub fn with_xaos(mut self, xaos: Vec<Vec<f64>>) -> Result<Self> {
        self.xaos = Some(xaos);
        self.validated()
    }

    /// Adds a map through which every point is seen. Walkers go on from where they were before it,
    /// and its weight is not used.
    pub fn with_final_map(self, map: Map) -> Result<Self> {
        self.with_final_maps(vec![map])
    }

    /// As [`Self::with_final_map`], with any number of `maps` that apply one after another. Only a
    /// lone final map can be applied by chance, so with several each opacity must be 1.
    pub fn with_final_maps(mut self, maps: Vec<Map>) -> Result<Self> {
        check_range(
            "the number of final maps",
            maps.len() as f64,
            0.0..=Self::MAX_FINAL_MAPS as f64,
        )?;
        for map in &maps {
            map.validate("the final map")?;
            if maps.len() > 1 && map.opacity != 1.0 {
                return Err(Error::invalid(
                    "the opacity of one of several final maps",
                    map.opacity,
                    1,
                ));
            }
        }
        self.final_maps = maps;
        check_formulas(&self.all_maps())?;
        Ok(self)
    }

    /// Records that this is a vertex game on `vertices`, which an animation marks.
    pub fn with_vertices(mut self, vertices: Vec<Point>) -> Result<Self> {
        for coordinate in vertices.iter().flat_map(|vertex| [vertex.x, vertex.y]) {
            check_range("a vertex's coordinate", coordinate, -MAX_COORDINATE..=MAX_COORDINATE)?;
        }
        self.vertices = vertices;
        Ok(self)
    }

    /// Replaces the weights, one for each map.
    pub fn with_weights(mut self, weights: &[f64]) -> Result<Self> {
        if weights.len() != self.maps.len() {
            let allowed = format_args!("{}, one for each map", self.maps.len());
            return Err(Error::invalid("the number of weights", weights.len(), allowed));
        }
        for (map, &weight) in self.maps.iter_mut().zip(weights) {
            map.weight = weight;
        }
        self.validated()
    }

    /// The system in which every map gives a walker this `color` outright, and the final map leaves
    /// it alone.
    pub(crate) fn with_one_color(mut self, color: f64) -> Self {
        for map in &mut self.maps {
            map.color = Some(color);
            map.color_speed = 1.0;
        }
        for map in &mut self.final_maps {
            map.color_speed = 0.0;
        }
        self
    }

    /// Weighs each map by the area of its image, which spreads the points evenly. A flat map has no
    /// area, so none gets less than 1/25 of an equal share: 1% among four.
    pub fn with_area_weights(self) -> Result<Self> {
        let area = Map::area_scale;
        let total: f64 = self.maps.iter().map(area).sum();
        let floor = 0.04 / self.maps.len() as f64;
        let share = |map| if total > 0.0 { (area(map) / total).max(floor) } else { 1.0 };
        let total_share: f64 = self.maps.iter().map(share).sum();
        let weights: Vec<f64> = self.maps.iter().map(|map| share(map) / total_share).collect();
        self.with_weights(&weights)
    }

    /// The system of only the maps at `indices`, counted from 0. They keep their colours.
    pub fn subset(&self, indices: &[usize]) -> Result<Self> {
        let count = self.maps.len();
        if let Some(index) = indices.iter().find(|&&index| index >= count) {
            return Err(Error::invalid(
                "a map's number",
                index.saturating_add(1),
                format_args!("from 1 to {count}"),
            ));
        }
        fn pick<T>(indices: &[usize], item: impl Fn(usize) -> T) -> Vec<T> {
            indices.iter().map(|&index| item(index)).collect()
        }
        let system = Self {
            maps: pick(indices, |i| Map { color: Some(self.color(i)), ..self.maps[i].clone() }),
            xaos: self.xaos.as_ref().map(|rows| pick(indices, |i| pick(indices, |j| rows[i][j]))),
            final_maps: self.final_maps.clone(),
            vertices: indices.iter().filter_map(|&i| self.vertices.get(i).copied()).collect(),
            viewer: self.viewer.clone(),
        };
        system.validated()
    }

    /// The maps, in the order that numbers them.
    pub fn maps(&self) -> &[Map] {
        &self.maps
    }

    /// The matrix of [`Self::with_xaos`], unless it changes nothing.
    pub fn xaos(&self) -> Option<&[Vec<f64>]> {
        self.xaos.as_deref()
    }

    /// The maps of [`Self::with_final_maps`].
    pub fn final_maps(&self) -> &[Map] {
        &self.final_maps
    }

    /// The map of [`Self::with_final_map`], or the first of several.
    pub fn final_map(&self) -> Option<&Map> {
        self.final_maps.first()
    }

    /// The vertices, if this is a vertex game.
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// The place in the palette of the map at `index`.
    pub fn color(&self, index: usize) -> f64 {
        self.maps[index].color.unwrap_or(index as f64 / (self.maps.len() - 1).max(1) as f64)
    }

    /// The probability of each map after the map at `previous`, or on a first step. Were `previous`
    /// a map that is switched off and has no successor, the plain odds stand in.
    pub fn probabilities(&self, previous: Option<usize>) -> Vec<f64> {
        let weights = self.weights_after(previous);
        let total: f64 = weights.iter().sum();
        if total == 0.0 {
            return self.probabilities(None);
        }
        weights.iter().map(|weight| weight / total).collect()
    }

    /// Every map as one affine map, unless one that is in use is nonlinear.
    pub(crate) fn affine_maps(&self) -> Option<Vec<Affine>> {
        let unused = |map: &Map| (map.weight == 0.0).then_some(Affine::scaling(0.0, 0.0));
        self.maps().iter().map(|map| map.as_affine().or_else(|| unused(map))).collect()
    }

    /// What the final map and the camera's do to every point, if that is affine. With neither, it
    /// is the identity. Several final maps are never joined.
    pub(crate) fn affine_final_map(&self) -> Option<Affine> {
        let last = match self.final_map() {
            Some(_) if self.final_maps.len() > 1 => return None,
            Some(map) => map.as_affine().filter(|_| map.opacity >= 1.0)?,
            None => Affine::IDENTITY,
        };
        self.viewer.map.as_ref().map_or(Some(last), |map| Some(map.as_affine()?.after(&last)))
    }

    /// The indices of the maps that can be chosen.
    pub(crate) fn maps_in_use(&self) -> impl Iterator<Item = usize> {
        (0..self.maps().len()).filter(|&index| self.maps()[index].weight > 0.0)
    }

    /// The furthest that any map shifts a point along an axis. A walker's sums are at least this
    /// large on their way, wherever they end, and are rounded accordingly.
    pub(crate) fn largest_shift(&self) -> f64 {
        let affines = self.maps.iter().flat_map(|map| [map.affine, map.post]);
        affines.flat_map(|affine| [affine.e.abs(), affine.f.abs()]).fold(0.0, f64::max)
    }

    /// The index of the one map that can be chosen, if there is only one.
    pub(crate) fn lone_map(&self) -> Option<usize> {
        let mut in_use = self.maps_in_use();
        in_use.next().filter(|_| in_use.next().is_none())
    }

    /// The lone map, if it is nonlinear and uses formulas. It is drawn as a strange attractor.
    pub(crate) fn lone_formula(&self) -> Option<&Map> {
        let map = &self.maps[self.lone_map()?];
        (map.uses_formulas() && map.as_affine().is_none()).then_some(map)
    }

    /// Whether a map or the final map has a formula, or lists a user's variation.
    pub fn uses_formulas(&self) -> bool {
        self.all_maps().into_iter().any(Map::uses_formulas)
    }

    /// Whether any formula sets the walker's colour.
    pub(crate) fn has_direct_color(&self) -> bool {
        self.all_maps().into_iter().flat_map(Map::formulas).any(|formula| formula.sets_color())
    }

    /// The maps, and the final map.
    pub(super) fn all_maps(&self) -> Vec<&Map> {
        self.maps.iter().chain(&self.final_maps).collect()
    }

    /// The system with `change` applied to the maps and the final map.
    pub(super) fn with_each_map(mut self, change: impl Fn(&Map) -> Result<Map>) -> Result<Self> {
        for map in self.maps.iter_mut().chain(&mut self.final_maps) {
            *map = change(map)?;
        }
        self.final_maps.iter().try_for_each(|map| map.validate("the final map"))?;
        self.validated()
    }

    fn weights_after(&self, previous: Option<usize>) -> Vec<f64> {
        let row = self.xaos.as_ref().zip(previous).map(|(rows, previous)| &rows[previous]);
        self.maps
            .iter()
            .enumerate()
            .map(|(j, map)| map.weight * row.map_or(1.0, |row| row[j]))
            .collect()
    }

    fn validated(mut self) -> Result<Self> {
        let count = self.maps.len();
        let (most, with) = if self.xaos.is_some() {
            (Self::MAX_XAOS_MAPS, " with xaos")
        } else {
            (Self::MAX_MAPS, "")
        };
        if !(1..=most).contains(&count) {
            return Err(Error::invalid(
                "the number of maps",
                count,
                format_args!("from 1 to {most}{with}"),
            ));
        }
        for (map, number) in self.maps.iter().zip(1..) {
            map.validate(format_args!("map {number}"))?;
        }
        if self.maps.iter().all(|map| map.weight == 0.0) {
            return Err(Error::invalid("every weight", 0, "above 0 for at least one map"));
        }
        check_formulas(&self.all_maps())?;
        if let Some(rows) = &self.xaos {
            self.validate_xaos(rows)?;
        }
        self.xaos.take_if(|rows| rows.iter().flatten().all(|&factor| factor == 1.0));
        Ok(self)
    }

    fn validate_xaos(&self, rows: &[Vec<f64>]) -> Result<()> {
        let count = self.maps.len();
        let one_each = format!("{count}, one for each map");
        if rows.len() != count {
            return Err(Error::invalid("the number of xaos rows", rows.len(), one_each));
        }
        for (index, row) in rows.iter().enumerate() {
            let number = index + 1;
            if row.len() != count {
                return Err(Error::invalid(
                    format_args!("the length of xaos row {number}"),
                    row.len(),
                    one_each,
                ));
            }
            for &factor in row {
                check_range(
                    format_args!("an entry of xaos row {number}"),
                    factor,
                    0.0..=MAX_COORDINATE,
                )?;
            }
            if self.maps[index].weight > 0.0
                && self.weights_after(Some(index)).iter().all(|&w| w == 0.0)
            {
                let name = format_args!("the weight of every map that could follow map {number}");
                return Err(Error::invalid(name, 0, "above 0 for at least one"));
            }
        }
        Ok(())
    }
}
