# What the benchmarks of whole runs share. Nothing else should run on the host meanwhile.
# shellcheck shell=bash
root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/..
skymesh=$root/skymesh
work=$(mktemp -d)
"$skymesh" --version >/dev/null

available_kb() { awk '/^MemAvailable/ {print $2}' /proc/meminfo; }

# The host's busy ticks, those that its hypervisor took, and all ticks.
ticks() { awk '/^cpu / {busy = $2 + $3 + $4 + $7 + $8; print busy, $9, busy + $5 + $6 + $9}' /proc/stat; }

# start_run ARGUMENTS...: starts `skymesh run` as the job $run, and returns when its time runs.
start_run() {
  : >"$work/log"
  "$skymesh" run --out "$work/out" "$@" >/dev/null 2> >(tee "$work/log" >&2) &
  run=$!
  until grep -q 'nodes ready;' "$work/log"; do
    kill -0 $run
    sleep 0.5
  done
}

# watch_memory: notes the host's memory from now until `print_memory NODES`.
watch_memory() {
  available_kb >"$work/memory"
  (while [ -f "$work/memory" ] && kill -0 $$; do available_kb >>"$work/memory" && sleep 2; done) 2>/dev/null &
  memory_watch=$!
}

print_memory() {
  kill "$memory_watch"
  awk -v nodes="$1" 'NR == 1 {first = least = $1} $1 < least {least = $1}
    END {mb = (first - least) * 1024 / 1e6; printf "host memory at its peak: %d MB, or %.1f MB a node\n", mb, mb / nodes}' "$work/memory"
}

# print_cpu BUSY STOLEN ALL: the use of the host's processors since `ticks` gave those numbers.
print_cpu() {
  ticks | awk -v busy="$1" -v stolen="$2" -v all="$3" -v cores="$(nproc)" '{span = ($3 - all) / cores / 100
    printf "host CPU: %d%% of one core; the hypervisor took %d%%\n", ($1 - busy) / span, ($2 - stolen) / span}'
}

# compare SCENARIO [--set KEY=VALUE]...: prints the last run's report beside sim's.
compare() { "$root/bench/run" --report "$work/out/report.json" "$@"; }
