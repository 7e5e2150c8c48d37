//! What the logical cores are made of: physical cores, fast or efficient, and their further
//! hardware threads.
//!
//! Logical cores are not worth the same. An efficient core does perhaps half the work of a fast
//! one, and a core's second hardware thread adds a fraction of the first. Schedulers fill them in
//! that order, and so does a benchmark that pins its threads.

use std::io;
use std::path::Path;

use super::affinity::allowed_cpus;
use super::processor::cores;

const CPU_FOLDER: &str = "/sys/devices/system/cpu";

/// The list of the fast cores, which exists only on Intel's hybrid processors.
const INTEL_FAST_CORES: &str = "/sys/devices/cpu_core/cpus";

/// The files in a core's folder that rate it, most telling first. ARM gives a capacity. AMD's dense
/// cores differ only in their top frequency.
const RATINGS: [&str; 2] = ["cpu_capacity", "cpufreq/cpuinfo_max_freq"];

/// A core is efficient if it is rated below this share of the best. The favoured cores of a uniform
/// processor are only a few percent above the others, and must not make it a hybrid.
const EFFICIENT_BELOW: f64 = 0.75;

/// The logical cores that the process may use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Topology {
    /// The physical cores among them, where the system tells.
    pub physical_cores: Option<usize>,
    /// The physical cores that are not efficient ones, where the system tells.
    pub fast_cores: Option<usize>,
    /// Their numbers: one on each fast core, one on each efficient core, and then the further
    /// hardware threads. It is empty where the system does not tell.
    order: Vec<usize>,
}

impl Topology {
    pub fn detect() -> Self {
        let read = |path: &Path| std::fs::read_to_string(path).ok();
        let from_files = allowed_cpus().ok().and_then(|cpus| Self::read(&cpus, cores(), read));
        from_files.unwrap_or_else(|| {
            let physical = sysinfo::System::physical_core_count().ok().filter(|&count| count > 0);
            let physical_cores = physical.map(|count| count.min(cores()));
            Self { physical_cores, fast_cores: None, order: Vec::new() }
        })
    }

    /// The logical cores to pin threads to, best first.
    pub fn pinning_order(&self) -> io::Result<Vec<usize>> {
        if self.order.is_empty() { allowed_cpus() } else { Ok(self.order.clone()) }
    }

    /// Reads Linux's account of the `allowed` logical cores. A quota may let the process use only
    /// so many of them, which are counted from the best. `read` gives a file's text.
    fn read(
        allowed: &[usize],
        usable: usize,
        read: impl Fn(&Path) -> Option<String>,
    ) -> Option<Self> {
        let file =
            |cpu: usize, name: &str| read(Path::new(&format!("{CPU_FOLDER}/cpu{cpu}/{name}")));
        let rate_by = |name: &str| -> Option<Vec<f64>> {
            allowed.iter().map(|&cpu| file(cpu, name)?.trim().parse().ok()).collect()
        };
        let intel = read(Path::new(INTEL_FAST_CORES)).and_then(|list| {
            allowed.iter().map(|&cpu| Some(f64::from(lists(&list, cpu)?))).collect()
        });
        let ratings = intel.or_else(|| {
            let mut known = RATINGS.into_iter().filter_map(rate_by);
            known.find(|ratings| ratings.iter().any(|&rating| rating != ratings[0]))
        });
        let ratings: Vec<f64> = ratings.unwrap_or_else(|| vec![1.0; allowed.len()]);
        let best = ratings.iter().copied().fold(0.0, f64::max);

        let mut cpus = Vec::new();
        for (index, (&id, rating)) in allowed.iter().zip(ratings).enumerate() {
            let siblings = file(id, "topology/thread_siblings_list")?;
            lists(&siblings, id).filter(|&is_listed| is_listed)?;
            let is_sibling = |other: &&usize| lists(&siblings, **other) == Some(true);
            let package = file(id, "topology/physical_package_id");
            cpus.push(Cpu {
                earlier_siblings: allowed[..index].iter().filter(is_sibling).count(),
                is_efficient: rating < EFFICIENT_BELOW * best,
                package: package.and_then(|text| text.trim().parse().ok()),
                id,
            });
        }
        cpus.sort_unstable();
        let physical = || cpus.iter().take(usable).filter(|cpu| cpu.earlier_siblings == 0);
        Some(Self {
            physical_cores: Some(physical().count()),
            fast_cores: Some(physical().filter(|cpu| !cpu.is_efficient).count()),
            order: cpus.iter().map(|cpu| cpu.id).collect(),
        })
    }
}

/// A logical core. The order of the fields sorts the best first, and fills one socket at a time.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cpu {
    /// The allowed hardware threads of the same core that have lower numbers.
    earlier_siblings: usize,
    is_efficient: bool,
    package: Option<u32>,
    id: usize,
}

/// Whether a list such as `0-3,8` has `cpu`, unless it is no such list.
fn lists(list: &str, cpu: usize) -> Option<bool> {
    list.trim().split(',').try_fold(false, |found, range| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        Some(found | (first.parse().ok()?..=last.parse().ok()?).contains(&cpu))
    })
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;
    use std::path::PathBuf;

    use super::*;

    /// A made-up `/sys`.
    #[derive(Default)]
    struct Tree(HashMap<PathBuf, String>);

    impl Tree {
        /// One whose logical cores have these lists of siblings.
        fn of(siblings: &[&str]) -> Self {
            Self::default().with("topology/thread_siblings_list", siblings)
        }

        fn with(mut self, name: &str, values: &[impl std::fmt::Display]) -> Self {
            for (cpu, value) in values.iter().enumerate() {
                self.0.insert(format!("{CPU_FOLDER}/cpu{cpu}/{name}").into(), format!("{value}\n"));
            }
            self
        }

        /// The fast cores, the physical cores and the order.
        fn read(&self, allowed: &[usize], usable: usize) -> Option<(usize, usize, Vec<usize>)> {
            let found = Topology::read(allowed, usable, |path| self.0.get(path).cloned())?;
            Some((found.fast_cores?, found.physical_cores?, found.order))
        }

        fn read_all(&self, count: usize) -> Option<(usize, usize, Vec<usize>)> {
            self.read(&Vec::from_iter(0..count), count)
        }
    }

    #[test]
    fn every_core_of_every_socket_comes_before_any_second_thread() {
        let server = Tree::of(&["0,4", "1,5", "2,6", "3,7", "0,4", "1,5", "2,6", "3,7"])
            .with("topology/physical_package_id", &[0, 1, 0, 1, 0, 1, 0, 1]);
        assert_eq!(server.read_all(8), Some((4, 4, vec![0, 2, 1, 3, 4, 6, 5, 7])));
        let four_way = Tree::of(&["0-3", "0-3", "0-3", "0-3", "4-7", "4-7", "4-7", "4-7"]);
        assert_eq!(four_way.read_all(8), Some((2, 2, vec![0, 4, 1, 5, 2, 6, 3, 7])));
    }

    #[test]
    fn intels_efficient_cores_come_between_the_fast_ones_and_their_second_threads() {
        let mut laptop = Tree::of(&["0-1", "0-1", "2-3", "2-3", "4", "5", "6"])
            .with(RATINGS[1], &[4700, 4700, 4700, 4700, 3900, 3900, 3900]);
        laptop.0.insert(INTEL_FAST_CORES.into(), "0-3\n".into());
        assert_eq!(laptop.read_all(7), Some((2, 5, vec![0, 2, 4, 5, 6, 1, 3])));
        // Alone, the efficient cores are all alike.
        assert_eq!(laptop.read(&[4, 5], 2), Some((2, 2, vec![4, 5])));
    }

    #[test]
    fn a_capacity_or_a_frequency_tells_efficient_cores_from_merely_less_favoured_ones() {
        let four = || Tree::of(&["0", "1", "2", "3"]);
        let phone = four().with(RATINGS[0], &[380, 380, 870, 1024]);
        assert_eq!(phone.read_all(4), Some((2, 4, vec![2, 3, 0, 1])));
        let alike = || four().with(RATINGS[0], &[1024; 4]);
        let dense = alike().with(RATINGS[1], &[5100, 3300, 3300, 3300]);
        assert_eq!(dense.read_all(4), Some((1, 4, vec![0, 1, 2, 3])));
        let favoured = alike().with(RATINGS[1], &[5000, 5300, 5000, 5300]);
        assert_eq!(favoured.read_all(4), Some((4, 4, vec![0, 1, 2, 3])));
    }

    #[test]
    fn only_what_the_process_may_use_is_counted() {
        let desktop = Tree::of(&["0,3", "1,4", "2,5", "0,3", "1,4", "2,5"]);
        assert_eq!(desktop.read(&[1, 4, 5], 3), Some((2, 2, vec![1, 5, 4])));
        assert_eq!(desktop.read(&[0, 1, 2, 3, 4, 5], 2), Some((2, 2, vec![0, 1, 2, 3, 4, 5])));
    }

    #[test]
    fn missing_or_garbled_files_tell_nothing() {
        for siblings in [&["0"][..], &["0", ""], &["0", "1-x"], &["0", "0"]] {
            assert_eq!(Tree::of(siblings).read_all(2), None, "{siblings:?}");
        }
    }
}
