//! A process's place in a cluster job, from the variables that schedulers set.

use fernery_core::{Error, Result, Shard};

use crate::warning::Warning;

/// For Open MPI and for MPICH, the variables with a process's rank, counted from 0, and the number
/// of ranks. They come before Slurm's, because `mpirun` inside a Slurm job leaves those as the
/// batch script had them.
const MPI_PLACES: [[&str; 2]; 2] =
    [["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"], ["PMI_RANK", "PMI_SIZE"]];

/// Slurm numbers its batch and interactive steps from here up, and the steps of `srun` from 0.
const FIRST_SPECIAL_STEP: u64 = 0xffff_fff0;

/// One of several equal workers.
#[derive(Clone, Copy)]
struct Place {
    /// Counted from 0.
    index: u64,
    count: u64,
}

const ALONE: Place = Place { index: 0, count: 1 };

/// The shard that Slurm, Open MPI or MPICH gives this process, and any doubt about it. The tasks
/// within each element of a job array share that element's part.
pub fn scheduled_shard() -> Result<(Shard, Vec<Warning>)> {
    Environment(|name: &str| std::env::var(name).ok()).shard()
}

/// The number of processes that the launcher started on this node, which share its memory.
pub(super) fn ranks_on_node(variable: impl Fn(&str) -> Option<String>) -> u64 {
    let mpi = ["OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS"]
        .into_iter()
        .find_map(|name| variable(name)?.trim().parse().ok());
    // Slurm lists every node's count, as in "4(x2),3". The greatest is safe on any of them.
    let slurm = || {
        let counts = variable("SLURM_STEP_TASKS_PER_NODE")?;
        counts.split(',').filter_map(|count| count.split('(').next()?.trim().parse().ok()).max()
    };
    mpi.or_else(slurm).unwrap_or(1).max(1)
}

/// The bytes that Slurm granted the job on this node. Not every cluster enforces them by cgroup.
pub(super) fn memory_of_node(variable: impl Fn(&str) -> Option<String>) -> Option<u64> {
    let number = |name| variable(name)?.trim().parse::<u64>().ok();
    let by_cores = || number("SLURM_MEM_PER_CPU")?.checked_mul(number("SLURM_CPUS_ON_NODE")?);
    // To Slurm, a size of 0 means the whole node.
    let mebibytes = number("SLURM_MEM_PER_NODE").or_else(by_cores).filter(|&size| size > 0)?;
    mebibytes.checked_mul(1 << 20)
}

/// The variables of a process, given by a function so that tests can stand in for a scheduler.
struct Environment<F>(F);

impl<F: Fn(&str) -> Option<String>> Environment<F> {
    fn shard(&self) -> Result<(Shard, Vec<Warning>)> {
        let mut warnings = Vec::new();
        let task = self.task(&mut warnings)?;
        let element = self.array_element(&mut warnings)?;
        if task.is_none() && element.is_none() {
            let allowed = "given as I/N, since there is no Slurm, Open MPI or MPICH job here";
            return Err(Error::invalid("the shard", "auto", allowed));
        }
        let (task, element) = (task.unwrap_or(ALONE), element.unwrap_or(ALONE));
        let number = element.index * task.count + task.index + 1;
        let count = element.count * task.count;
        let [number, count] = [number, count].map(|n| n.try_into().unwrap_or(u32::MAX));
        Ok((Shard::new(number, count)?, warnings))
    }

    /// The place among the processes that one launcher started together.
    fn task(&self, warnings: &mut Vec<Warning>) -> Result<Option<Place>> {
        for [rank, size] in MPI_PLACES {
            if let Some(place) = self.place(rank, size)? {
                return Ok(Some(place));
            }
        }
        // A step may use fewer tasks than its job has.
        let of_step = "SLURM_STEP_NUM_TASKS";
        let size = if self.0(of_step).is_some() { of_step } else { "SLURM_NTASKS" };
        let Some(place) = self.place("SLURM_PROCID", size)? else { return Ok(None) };
        if place.index == 0 && place.count > 1 && self.is_batch_script() {
            warnings.push(Warning::TasksNotLaunched(place.count));
            return Ok(Some(ALONE));
        }
        Ok(Some(place))
    }

    /// Whether this is a Slurm job's own script or shell. That is told that it is task 0 of all the
    /// job's tasks, although the others exist only once `srun` starts them.
    fn is_batch_script(&self) -> bool {
        let step = self.0("SLURM_STEP_ID").or_else(|| self.0("SLURM_STEPID"));
        let step = step.and_then(|step| step.trim().parse::<u64>().ok());
        self.0("SLURM_JOB_ID").is_some() && step.is_none_or(|step| step >= FIRST_SPECIAL_STEP)
    }

    /// The place among the elements of a Slurm job array.
    fn array_element(&self, warnings: &mut Vec<Warning>) -> Result<Option<Place>> {
        let part = |name| self.number(&format!("SLURM_ARRAY_TASK_{name}"));
        let Some(id) = part("ID")? else { return Ok(None) };
        let (first, last, step) = (part("MIN")?, part("MAX")?, part("STEP")?.unwrap_or(1).max(1));
        let count_if_even =
            first.zip(last).map(|(first, last)| last.saturating_sub(first) / step + 1);
        let offset = first.and_then(|first| id.checked_sub(first));
        match (offset, part("COUNT")?.or(count_if_even)) {
            (Some(offset), Some(count))
                if offset % step == 0 && count_if_even.is_none_or(|even| even == count) =>
            {
                if count == 1 && id > 1 {
                    warnings.push(Warning::LoneArrayElement(id));
                }
                Ok(Some(Place { index: offset / step, count }))
            }
            _ => {
                let allowed = "given as I/N, since this job array's indices are not evenly spaced";
                Err(Error::invalid("the shard", "auto", allowed))
            }
        }
    }

    fn place(&self, rank: &str, size: &str) -> Result<Option<Place>> {
        let Some((index, count)) = self.number(rank)?.zip(self.number(size)?) else {
            return Ok(None);
        };
        if index >= count {
            return Err(Error::invalid(
                rank,
                index,
                format_args!("below {size}, which is {count}"),
            ));
        }
        Ok(Some(Place { index, count }))
    }

    fn number(&self, name: &str) -> Result<Option<u64>> {
        let Some(text) = self.0(name) else { return Ok(None) };
        let malformed = |_| Error::invalid(name, format_args!("{text:?}"), "a whole number");
        Ok(Some(text.trim().parse::<u32>().map_err(malformed)?.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The variables in `text`, in which `A_` stands for the prefix of a job array's.
    fn variables(text: &str) -> impl Fn(&str) -> Option<String> {
        let text = text.replace(" A_", " SLURM_ARRAY_TASK_");
        move |name| {
            text.split(' ')
                .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.into()))
        }
    }

    fn shard_in(text: &str) -> Result<(String, Vec<Warning>)> {
        let (shard, warnings) = Environment(variables(&format!(" {text}"))).shard()?;
        Ok((shard.to_string(), warnings))
    }

    #[test]
    fn each_scheduler_gives_its_place() {
        for (environment, expected) in [
            ("SLURM_PROCID=2 SLURM_NTASKS=4", "3/4"),
            ("SLURM_JOB_ID=7 SLURM_STEP_ID=0 SLURM_PROCID=0 SLURM_NTASKS=4", "1/4"),
            ("SLURM_STEP_ID=3 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2 SLURM_NTASKS=8", "2/2"),
            ("PMI_RANK=0 PMI_SIZE=2", "1/2"),
            ("OMPI_COMM_WORLD_RANK=4 OMPI_COMM_WORLD_SIZE=5 SLURM_PROCID=0 SLURM_NTASKS=2", "5/5"),
            ("A_ID=0 A_MIN=0 A_MAX=3 A_COUNT=4 SLURM_PROCID=0", "1/4"),
            ("A_ID=30 A_MIN=10 A_MAX=40 A_STEP=10 A_COUNT=4 SLURM_PROCID=0 SLURM_NTASKS=1", "3/4"),
            ("A_ID=2 A_MIN=1 A_MAX=3 A_COUNT=3 SLURM_PROCID=1 SLURM_NTASKS=2", "4/6"),
        ] {
            assert_eq!(shard_in(environment), Ok((expected.into(), Vec::new())), "{environment}");
        }
    }

    #[test]
    fn a_process_that_runs_alone_takes_the_whole_share_and_says_so() {
        let script = "SLURM_JOB_ID=7 SLURM_PROCID=0 SLURM_NTASKS=4";
        for (more, expected) in [
            ("", "1/1"),
            ("SLURM_STEP_ID=4294967290", "1/1"),
            ("A_ID=2 A_MIN=1 A_MAX=3 A_COUNT=3", "2/3"),
        ] {
            let found = shard_in(&format!("{script} {more}"));
            assert_eq!(found, Ok((expected.into(), vec![Warning::TasksNotLaunched(4)])));
        }
        let found = shard_in("A_ID=3 A_MIN=3 A_MAX=3 A_COUNT=1");
        assert_eq!(found, Ok(("1/1".into(), vec![Warning::LoneArrayElement(3)])));
    }

    #[test]
    fn a_place_that_is_unclear_is_refused() {
        for environment in [
            "",
            "PMI_RANK=x PMI_SIZE=2",
            "PMI_RANK=2 PMI_SIZE=2",
            "A_ID=2 A_MIN=1 A_MAX=7 A_COUNT=3",
        ] {
            assert!(shard_in(environment).is_err(), "{environment}");
        }
    }

    #[test]
    fn a_node_is_shared_among_its_ranks() {
        for (environment, ranks) in [
            ("", 1),
            ("OMPI_COMM_WORLD_LOCAL_SIZE=3 SLURM_STEP_TASKS_PER_NODE=1", 3),
            ("MPI_LOCALNRANKS=2", 2),
            ("SLURM_STEP_TASKS_PER_NODE=4(x2),3", 4),
        ] {
            assert_eq!(ranks_on_node(variables(environment)), ranks, "{environment}");
        }
        let granted = |environment| memory_of_node(variables(environment));
        assert_eq!(granted("SLURM_MEM_PER_CPU=100 SLURM_CPUS_ON_NODE=4"), Some(400 << 20));
        assert_eq!(granted("SLURM_MEM_PER_NODE=64"), Some(64 << 20));
        assert_eq!(granted("SLURM_MEM_PER_NODE=0"), None);
    }
}
