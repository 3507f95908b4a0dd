# What differs on a student's machine. Each check builds the library afresh, since JBang's cache would hide the fault.

step "Built where the default encoding is windows-1252"
windows=(env JBANG_DIR="$work/windows" JAVA_TOOL_OPTIONS="$brief -Dfile.encoding=windows-1252")
quietly "${windows[@]}" ./jbang scripts/lessons/6-false-waning.java --quick --out "$work/out"
prints "1 − rate ratio" cat "$work"/out/lesson6-*.svg

step "Built by JDK 25, and loaded by JDK 17 as Jupyter loads it"
if [[ -n $jdk25 ]]; then
  quietly env JBANG_DIR="$work/newer" JAVA_HOME="$jdk25" ./jbang scripts/lessons/1-leaky.java --quick --out "$work/out"
  # Java 17 loads class files up to version 61. One class is from each jar that JBang built.
  for class in immunity.cli.Interactive immunity.model.Outcome Setup; do
    prints "major version: 61" javap -v -cp "$(paste -sd: "$work/out/notebooks/jars.txt")" $class
  done
else
  skip "a build by JDK 25, since /usr/lib/jvm has none"
fi

step "An edit to a constant of the library"
mkdir "$work/edited"
cp -r jbang data lib scripts "$work/edited"
cd "$work/edited"
pairs=(./jbang scripts/hsize2-validation.java --quick)
quietly "${pairs[@]}"
sed -i 's/int PAIRS = [0-9_]*;/int PAIRS = 1000;/' lib/core/immunity/engine/HouseholdExperiment.java
quietly "${pairs[@]}"
# --quick takes a twentieth of the households, and each has five outbreaks.
prints 1,0,250, cat figures/hsize2.csv
