# What the latest release promised: its API, its options and its scripts.
needs build

step "The public API, against the release"
released=a6c0952
options=tests/resources/format-4/options.txt
mkdir "$work/released"
git archive $released | tar -x -C "$work/released"
# The release has passed its own type checks, so it is compiled without them.
sed -i '/<arg>-Xplugin:ErrorProne/d' "$work/released/pom.xml"
quietly mvn -B -ntp -f "$work/released" compile jar:jar
quietly mvn -B -ntp jar:jar japicmp:cmp -Dreleased.jar="$(echo "$work"/released/target/immunity-*.jar)"
has target/japicmp/default-cli.diff

step "The list of released options, against the release's own scripts"
# Its classes come first, so the jar supplies only the libraries.
exits 0 java -cp "$work/released/target/classes:target/immunity-app.jar" tests/scripts/OptionList.java
! grep -vxFf "$work/log" $options || fail "$options is not the release's list"
for name in $(sed -n 's/.*[( ]name = "\([^"]*\)".*/\1/p' "$work"/released/scripts/{,lessons/}*.java); do
  grep -q "^$name " $options || fail "$options lacks $name"
done

step "The released scripts, unchanged, on this library"
rm -r "$work/released"/{lib,data}
cp -r lib data "$work/released"
for script in "$work"/released/scripts/{,lessons/}*.java; do run_quickly "$script" "$work/released/out"; done
