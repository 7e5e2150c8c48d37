//! A process's place in a job, from the variables that schedulers set.

use fernery::Shard;

use crate::failure::{Failure, Outcome};

/// The variables with a process's rank, counted from 0, and the number of ranks. MPI comes first,
/// because `mpirun` inside a Slurm job leaves Slurm's variables as the batch script had them.
const LAUNCHERS: [[&str; 2]; 3] = [
    ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
    ["PMI_RANK", "PMI_SIZE"],
    ["SLURM_PROCID", "SLURM_NTASKS"],
];

/// The shard of this process. The tasks within each element of a job array share that element's part.
pub fn shard(variable: impl Fn(&str) -> Option<String>) -> Outcome<Shard> {
    let number = |name: &str| {
        let parse = |text: String| {
            let fault =
                || Failure::usage(format_args!("{name} is {text:?}, but must be a whole number"));
            text.trim().parse::<u32>().map(u64::from).map_err(|_| fault())
        };
        variable(name).map(parse).transpose()
    };
    let mut task = None;
    for [rank, size] in LAUNCHERS {
        if task.is_none() {
            task = number(rank)?.zip(number(size)?);
        }
        if let Some((found, ranks)) = task.filter(|(rank, ranks)| rank >= ranks) {
            return Err(Failure::usage(format_args!(
                "{rank} is {found}, but must be below {size}, which is {ranks}"
            )));
        }
    }
    let element = array_element(number)?;
    if task.is_none() && element.is_none() {
        return Err(Failure::usage(
            "--shard auto finds no Slurm, Open MPI or MPICH job here; give the shard as I/N",
        ));
    }
    let [(rank, ranks), (index, elements)] = [task, element].map(|place| place.unwrap_or((0, 1)));
    let [number, count] =
        [index * ranks + rank + 1, elements * ranks].map(|n| n.try_into().unwrap_or(u32::MAX));
    Ok(Shard::new(number, count)?)
}

/// The place, counted from 0, and the number of elements, in a Slurm job array.
fn array_element(number: impl Fn(&str) -> Outcome<Option<u64>>) -> Outcome<Option<(u64, u64)>> {
    let part = |name| number(&format!("SLURM_ARRAY_TASK_{name}"));
    let Some(id) = part("ID")? else { return Ok(None) };
    let (first, step) = (part("MIN")?, part("STEP")?.unwrap_or(1).max(1));
    let spaced = first.zip(part("MAX")?).map(|(first, last)| last.saturating_sub(first) / step + 1);
    match (first.and_then(|first| id.checked_sub(first)), part("COUNT")?.or(spaced)) {
        (Some(offset), Some(count))
            if offset % step == 0 && spaced.is_none_or(|spaced| spaced == count) =>
        {
            Ok(Some((offset / step, count)))
        }
        _ => Err(Failure::usage(
            "--shard auto needs a job array with evenly spaced indices, such as --array=1-8; give the shard as I/N",
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shard_in(environment: &str) -> Outcome<String> {
        let environment = environment.replace("A_", "SLURM_ARRAY_TASK_");
        let variable = |name: &str| {
            environment
                .split(' ')
                .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
        };
        shard(variable).map(|shard| shard.to_string())
    }

    #[test]
    fn each_scheduler_gives_its_place() {
        for (environment, expected) in [
            ("SLURM_PROCID=2 SLURM_NTASKS=4", "3/4"),
            ("PMI_RANK=0 PMI_SIZE=2", "1/2"),
            ("OMPI_COMM_WORLD_RANK=4 OMPI_COMM_WORLD_SIZE=5 SLURM_PROCID=0 SLURM_NTASKS=2", "5/5"),
            ("A_ID=0 A_MIN=0 A_MAX=3 A_COUNT=4 SLURM_PROCID=0", "1/4"),
            ("A_ID=30 A_MIN=10 A_MAX=40 A_STEP=10 A_COUNT=4 SLURM_PROCID=0 SLURM_NTASKS=1", "3/4"),
            ("A_ID=2 A_MIN=1 A_MAX=3 A_COUNT=3 SLURM_PROCID=1 SLURM_NTASKS=2", "4/6"),
        ] {
            assert_eq!(shard_in(environment).unwrap(), expected, "{environment}");
        }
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
}
