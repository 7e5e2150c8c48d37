//! The memory limits of Linux's control groups.
//!
//! Groups nest, and every ancestor's limit binds too: Slurm limits the job and puts the process
//! three levels below it, and systemd does the like with slices. Passing `memory.max` gets the
//! process killed, and passing `memory.high` gets it throttled almost to a halt, so both count.

use std::path::Path;

/// The files that hold a limit in bytes, in version 2 and in version 1 of cgroups.
const LIMIT_FILES: [&str; 3] = ["memory.max", "memory.high", "memory.limit_in_bytes"];

/// The least limit on this process's groups and their ancestors. `read` gives a file's text.
pub(super) fn memory_limit(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let groups = read(Path::new("/proc/self/cgroup"))?;
    let mounts = read(Path::new("/proc/self/mountinfo"))?;
    let mut limits = Vec::new();
    for mount in mounts.lines().filter_map(Mount::parse) {
        let Some(group) = groups.lines().find_map(|line| mount.group_in(line)) else { continue };
        // A container sees its own group as the mount's root, whatever the group's full name is.
        let below_root = Path::new(group).strip_prefix(mount.root).unwrap_or(Path::new(""));
        for folder in below_root.ancestors().map(|group| Path::new(mount.point).join(group)) {
            let texts = LIMIT_FILES.iter().filter_map(|name| read(&folder.join(name)));
            // A file that says "max" sets no limit.
            limits.extend(texts.filter_map(|text| text.trim().parse::<u64>().ok()));
        }
    }
    limits.into_iter().min()
}

/// A mounted hierarchy of groups that can limit memory.
struct Mount<'a> {
    /// The group that appears at the mount point.
    root: &'a str,
    point: &'a str,
    is_version_2: bool,
}

impl<'a> Mount<'a> {
    /// Reads a line of `mountinfo`, whose fields proc(5) lists.
    fn parse(line: &'a str) -> Option<Self> {
        let (place, file_system) = line.split_once(" - ")?;
        let mut place = place.split(' ').skip(3);
        let mut file_system = file_system.split(' ');
        let (kind, options) = (file_system.next()?, file_system.nth(1)?);
        let is_version_2 = kind == "cgroup2";
        let mount = Self { root: place.next()?, point: place.next()?, is_version_2 };
        (is_version_2 || (kind == "cgroup" && lists_memory(options))).then_some(mount)
    }

    /// The process's group, if this line of `/proc/self/cgroup` is about this hierarchy.
    fn group_in<'l>(&self, line: &'l str) -> Option<&'l str> {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let is_ours =
            if self.is_version_2 { controllers.is_empty() } else { lists_memory(controllers) };
        is_ours.then_some(group)
    }
}

fn lists_memory(names: &str) -> bool {
    names.split(',').any(|name| name == "memory")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(group: &str, mount: &str, files: &[(&str, &str)]) -> Option<u64> {
        let process = [("/proc/self/cgroup", group), ("/proc/self/mountinfo", mount)];
        memory_limit(|path| {
            let found = process.iter().chain(files).find(|file| Path::new(file.0) == path);
            found.map(|file| format!("{}\n", file.1))
        })
    }

    #[test]
    fn the_least_limit_of_any_ancestor_binds() {
        let mount = "35 24 0:30 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw,nsdelegate";
        let files = [
            ("/sys/fs/cgroup/job/step/task/memory.max", "max"),
            ("/sys/fs/cgroup/job/step/memory.max", "900"),
            ("/sys/fs/cgroup/job/memory.high", "700"),
            ("/sys/fs/cgroup/other/memory.max", "100"),
        ];
        assert_eq!(limit("0::/job/step/task", mount, &files), Some(700));
        assert_eq!(limit("0::/job/step/task", mount, &files[..2]), Some(900));
        assert_eq!(limit("0::/free", mount, &files), None);
    }

    #[test]
    fn a_container_of_version_1_finds_its_group_at_the_mount_point() {
        let mount = "40 30 0:35 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory";
        let files = [("/sys/fs/cgroup/memory/memory.limit_in_bytes", "512")];
        assert_eq!(limit("4:cpu:/elsewhere\n3:memory:/docker/abc", mount, &files), Some(512));
    }
}
