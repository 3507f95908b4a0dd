# Checks for .ci/run. Each shows the command's output only if the check fails.

# For a short run, the optimising compiler costs more than it saves.
brief=-XX:TieredStopAtLevel=1

# step TITLE: ends the last step, and starts the next. With no title, it only ends.
step() {
  [[ -z ${current:-} ]] || printf '%5d s  %s\n' $((SECONDS - started)) "$current" | tee -a "${times:-/dev/null}"
  current=${1:-} started=$SECONDS
  [[ -z $current ]] || printf '== %s\n' "$current"
}

# skip WHAT: the last line of the run names it.
skip() { echo "$1" | tee -a "$skipped"; }

fail() {
  cat "$work/log" >&2
  echo "FAILED: $1" >&2
  exit 1
}

# exits CODE COMMAND...
exits() {
  local status=0
  if [[ " $* " =~ \ --(quick|help)\  ]]; then local -x JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS:-} $brief"; fi
  "${@:2}" >"$work/log" 2>&1 </dev/null || status=$?
  [[ $status == "$1" ]] || fail "${*:2} exited with $status, not $1"
}

quietly() {
  exits 0 "$@"
  echo "ok: $*"
}

# prints TEXT COMMAND...
prints() {
  exits 0 "${@:2}"
  grep -qF -- "$1" "$work/log" || fail "${*:2} did not print: $1"
}

# refuses TEXT COMMAND...
refuses() {
  exits 2 "${@:2}"
  grep -qF -- "$1" "$work/log" || fail "${*:2} did not say: $1"
}

# has FILE...
has() {
  for file; do [[ -s $file ]] || fail "$file is missing or empty"; done
}

# blocks LANGUAGE PAGE...: what the fenced blocks in that language hold.
blocks() { sed -n '/^```'"$1"'$/,/^```$/{/^```/d;p}' "${@:2}"; }

# The pages whose commands the part "guides" runs.
guides=(README.md docs/{calibrating,estimating,transmission,results}.md)

# follow_teaching PAGE: types the JShell transcript of a docs/teaching.md, and runs the lesson that it starts from.
follow_teaching() (
  mkdir "$work/class"
  cd "$work/class"
  ln -s "$root"/{lib,data,examples} .
  blocks jshell "$1" | sed -n 's/^jshell> //p' >typed
  blocks jshell "$1" | sed '/^jshell> /d' >expected
  "$root/jbang" --interactive "$root/scripts/explore.jsh" <typed >"$work/log" 2>&1
  # JShell exits with 0 after an error, so it is judged by what it prints.
  ! grep -qE '\|  (Error|Exception)' "$work/log" || fail "JShell refused a line of the transcript"
  while IFS= read -r line; do grep -qF -- "$line" "$work/log" || fail "JShell did not print: $line"; done <expected
  has expected first-plot.{png,svg,html}
  echo "ok: the JShell transcript"

  blocks java "$1" >mine.java
  quietly "$root/jbang" mine.java --quick --out results/class
  has results/class/notebooks/mine.{html,ipynb}
)

# run_quickly SCRIPT OUT
run_quickly() {
  local arguments=(--quick --out "$2")
  case $1 in
    */calibrate.java) arguments+=(data/ve-studies.csv --design household --hsar 0.427 --column 'ignore=*') ;;
    */estimate.java) arguments+=(examples/simulated-study.csv) ;;
    */benchmark.java)
      gcc -O2 -o "$work/floor" benchmarks/floor.c -lm
      arguments+=(--rounds 1 --floor "$work/floor")
      ;;
  esac
  quietly ./jbang "$1" "${arguments[@]}"
}
