# The lessons outside their scripts.
needs scripts

step "The lessons, pasted into JShell"
mkdir "$work/jshell"
pages=(figures/notebooks/[0-9]-*.md)
sed -n '/^```java$/,/^```$/{/^```/d;p}' "${pages[@]}" >"$work/typed"
(cd "$work/jshell" && "$root/jbang" --interactive "$root/scripts/explore.jsh" <"$work/typed" >"$work/log" 2>&1)
# JShell exits with 0 after an error, so it is judged by what it prints: each page's sentences, rows and plots.
! grep -qE '\|  (Error|Exception)' "$work/log" || fail "JShell refused a cell"
tr -d ' |' <"$work/log" >"$work/printed"
sed -n 's/^> //p; /^|.*[0-9].*|$/p' "${pages[@]}" | tr -d ' |\\' >"$work/results"
has "$work/results" "$work/jshell/results/plot".{png,svg,html}
while IFS= read -r line; do
  grep -qF -- "$line" "$work/printed" || fail "JShell did not print $line"
done <"$work/results"
[[ $(grep -c 'to see the plot' "$work/log") == $(cat "${pages[@]}" | grep -c '^!\[') ]] || fail "a plot is missing"

step "The lessons, in Jupyter"
quietly python3 -m venv "$work/jupyter"
quietly "$work/jupyter/bin/pip" install -r .ci/requirements.txt
quietly "$work/jupyter/bin/ruff" check --no-cache --config examples/simulators/pyproject.toml .ci
quietly "$work/jupyter/bin/ruff" format --check --no-cache --config examples/simulators/pyproject.toml .ci
quietly "$work/jupyter/bin/mypy" --strict --cache-dir "$work/mypy" .ci/notebooks.py
quietly "$work/jupyter/bin/python" .ci/notebooks.py "$out/notebooks"
grep '^ok' "$work/log"
