#!/bin/sh
# Submits a matrix to Slurm: an array with a task for each shard, then a merge that waits for them all.
#
#   sh slurm.sh SHARDS OUTPUT NETWORK [netpipe matrix flags...]
#
# The parts go to OUTPUT.parts, which every node must see. After a failure, run the same command
# again: a task whose part is up to date ends at once. The two job ids are printed.
# Site settings such as SBATCH_PARTITION and SBATCH_TIMELIMIT come from the environment.
set -eu
shards=$1 output=$2
shift 2
parts=$output.parts

array=$(sbatch --parsable --job-name netpipe --array "0-$((shards - 1))" --cpus-per-task "${CPUS:-4}" \
	/dev/stdin "$@" --shards "$shards" --if-changed -o "$parts" <<'TASK'
#!/bin/sh
exec netpipe matrix "$@" --threads "$SLURM_CPUS_PER_TASK"
TASK
)
array=${array%%;*}

merge=$(sbatch --parsable --job-name netpipe-merge --dependency "afterok:$array" --kill-on-invalid-dep yes \
	/dev/stdin "$parts" -o "$output" <<'TASK'
#!/bin/sh
exec netpipe merge "$@"
TASK
)
echo "$array ${merge%%;*}"
