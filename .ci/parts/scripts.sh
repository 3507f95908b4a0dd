# Every script through JBang. The pages that they write stay in $out.
needs build

step "Every script, through the launcher"
for script in scripts/*.java scripts/lessons/*.java; do
  run_quickly "$script" "$out"
  has "$out/notebooks/$(basename "$script" .java).html"
done
for figure in figures/*.png; do
  name=$(basename "$figure" .png)
  has "$out/$name".{png,svg,html}
done
exits 2 ./jbang scripts/calibrate.java absent.csv
# A student's copy, first as it is made and then as the notice advises.
mkdir "$work/copy"
cp scripts/state-diagram.java "$work/copy"
sed "s|\.\./lib|$root/lib|" scripts/state-diagram.java >"$work/copy/mine.java"
prints "the line //FILES mine.java" ./jbang "$work/copy/mine.java" --out "$work/copy"
sed -i 's|^//FILES .*|//FILES mine.java|' "$work/copy/mine.java"
quietly ./jbang "$work/copy/mine.java" --out "$work/copy"
has "$work/copy/notebooks/mine.html"
# Chapter 5, copied out of the clone with the lines that the guide gives.
ln -s "$root" "$work/copy/immunity"
{ sed -n '/^```java$/,/^```$/{/^```/d;p}' docs/scripts.md && tail -n +3 scripts/fitting.java; } >"$work/copy/my-study.java"
(cd "$work/copy" && quietly immunity/jbang my-study.java --quick --out results)
has "$work/copy/results/notebooks/my-study.html"
cmp "$out/inversion.csv" "$work/copy/results/inversion.csv"
for collector in G1 Parallel; do
  quietly env JAVA_TOOL_OPTIONS="-XX:+Use${collector}GC" ./jbang scripts/state-diagram.java --out "$out"
done

step "The core alone, with only Commons Math and RNG behind it"
core=$(./jbang info classpath --deps-only lib/Core.java)
! tr : '\n' <<<"$core" | grep -vE '/(commons-(math3|rng-[a-z-]+)|jspecify)-[0-9.]+jar$' || fail "the core needs more"
find lib/core -name '*.java' >"$work/core-sources"
exits 0 javac -encoding UTF-8 -cp "$core" -d "$work/core" "@$work/core-sources"
prints "The same, exactly: 0." ./jbang examples/outbreak.java
