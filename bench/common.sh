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

# watch_host PID NODES BEFORE_KB: until that job ends, measures the host's memory and processors.
watch_host() {
  local least_kb now_kb busy0 stolen0 all0 busy1 stolen1 all1
  read -r busy0 stolen0 all0 < <(ticks)
  least_kb=$(available_kb)
  while kill -0 "$1" 2>/dev/null; do
    now_kb=$(available_kb)
    least_kb=$((now_kb < least_kb ? now_kb : least_kb))
    sleep 2
  done
  read -r busy1 stolen1 all1 < <(ticks)
  local span=$(((all1 - all0) / $(nproc))) used_kb=$((($3 - least_kb) * 1024 / 1000))
  echo "host memory at its peak: $((used_kb / 1000)) MB, or $((used_kb / $2)) kB a node"
  echo "host CPU: $((100 * (busy1 - busy0) / span))% of one core; the hypervisor took $((100 * (stolen1 - stolen0) / span))%"
}

# compare SCENARIO [--set KEY=VALUE]...: prints the last run's report beside sim's.
compare() { "$root/bench/run" --report "$work/out/report.json" "$@"; }
