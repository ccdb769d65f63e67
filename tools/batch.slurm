#!/bin/sh
# Splits a DiffeoJ batch over a Slurm job array. The arguments are those of "diffeoj batch":
#
#   sbatch --array=1-20 tools/batch.slurm pairs.csv --out results
#
# DIFFEOJ names the launcher; by default it is the one in the folder you submit from.
# After a time-out or a failure, submit the same line again: finished pairs are skipped.
#
#SBATCH --job-name=diffeoj
#SBATCH --array=1-4
#SBATCH --cpus-per-task=4
#SBATCH --mem=8G
#SBATCH --time=04:00:00
#SBATCH --output=diffeoj-%A-%a.log
set -eu

first=${SLURM_ARRAY_TASK_MIN:?Submit this script with sbatch.}
count=$SLURM_ARRAY_TASK_COUNT
if [ $((SLURM_ARRAY_TASK_MAX - first + 1)) -ne "$count" ]; then
  echo "The array must be a range without gaps, such as --array=1-20." >&2
  exit 2
fi

# Without cgroups, Java would size its heap by the whole node and be killed at the job's limit.
megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * ${SLURM_CPUS_PER_TASK:-1}))}
if [ "$megabytes" -gt 0 ]; then
  export JAVA_OPTS="-Xmx$((megabytes * 4 / 5))m ${JAVA_OPTS:-}"
fi

exec "${DIFFEOJ:-./diffeoj}" batch "$@" \
  --shard "$((SLURM_ARRAY_TASK_ID - first + 1))/$count" --threads "${SLURM_CPUS_PER_TASK:-1}"
