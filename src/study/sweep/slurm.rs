//! A sweep as a Slurm job array.

use std::path::Path;

use super::{Folder, JOB, PLAN, Sweep};
use crate::error::{Error, Result};
use crate::io::atomic;

/// Slurm's default `MaxArraySize` allows this many tasks. In a larger sweep each takes several cases.
const MOST_TASKS: usize = 1000;

impl Sweep {
    /// Writes the plan and the job script, and returns the number of tasks. Keys and values stay in the plan.
    pub(crate) fn write_job(&self, folder: &Path) -> Result<usize> {
        Folder::at(folder).prepare(self)?;
        let tasks = self.design.planned_count().min(MOST_TASKS);
        let program = std::env::current_exe().unwrap_or_default();
        let absolute = folder.canonicalize().map_err(Error::reading(folder))?;
        let (version, last) = (crate::VERSION, tasks - 1);
        let head = format!(
            r#"#!/bin/sh
#SBATCH --job-name=porowave
#SBATCH --array=0-{last}
#SBATCH --cpus-per-task=1
#SBATCH --output=porowave-%A_%a.log

# Written by Porowave {version}. Add your partition, account and time limit above, or give them to sbatch.
# Submitting it again solves only what is missing. Then gather the table: porowave sweep --collect -o FOLDER
set -eu
"#
        );
        let tail = format!(
            r#"
# The sweep is the one beside this script, so that a copy of the folder writes into that copy. Slurm runs a copy of
# the script and tells where it came from. Failing that, it is the one in the working folder, or else the original.
script=$(scontrol show job "${{SLURM_JOB_ID:-0}}" 2>/dev/null | sed -n 's/^ *Command=//p' | head -n 1)
for place in "$(dirname -- "$0")" "${{script:+$(dirname -- "$script")}}" .; do
    if [ -n "$place" ] && [ -f "$place/{PLAN}" ]; then
        folder=$place
        break
    fi
done
# On another machine, have porowave on the PATH or named in POROWAVE.
[ -x "$program" ] || program=porowave
exec "${{POROWAVE:-$program}}" sweep --output "$folder" --task "$SLURM_ARRAY_TASK_ID/{tasks}" \
    --threads "${{SLURM_CPUS_PER_TASK:-1}}"
"#
        );
        let (folder_line, program_line) = (assignment("folder", &absolute), assignment("program", &program));
        atomic::write(&folder.join(JOB), [head.into_bytes(), folder_line, program_line, tail.into_bytes()].concat())?;
        Ok(tasks)
    }
}

/// A line of shell that sets a variable to a path, whatever characters it has.
fn assignment(name: &str, path: &Path) -> Vec<u8> {
    let parts: Vec<&[u8]> = path.as_os_str().as_encoded_bytes().split(|&byte| byte == b'\'').collect();
    [name.as_bytes(), b"='", &parts.join(&b"'\\''"[..]), b"'\n"].concat()
}
