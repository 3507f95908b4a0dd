# Each way of installing.
needs build

estimates="immunity,outcome,day,protection
Māori,symptoms,0,60%"
answers=(--design rate --hsar 0.427 --infection-share 1 --quick)

# in_new_directory NAME: enters an empty directory that holds only mine.csv.
in_new_directory() {
  mkdir "$work/$1"
  cd "$work/$1"
  echo "$estimates" >mine.csv
}

# unwarned CHECK...: Java must print no warning of its own.
unwarned() {
  "$@"
  ! grep -E '^WARNING|VM warning' "$work/log" || fail "Java printed a warning"
}

step "The library jar, from a separate Maven project"
version=$(sed -n 's/^version=//p' target/maven-archiver/pom.properties)
prints immunity/engine/Engine.java jar tf "target/immunity-$version-sources.jar"
prints immunity/engine/Engine.html jar tf "target/immunity-$version-javadoc.jar"
! grep internal "$work/log" || fail "the Javadoc offers internal packages"
quietly mvn -B -ntp install:install-file -Dfile="target/immunity-$version.jar" -DpomFile=pom.xml
cp -r .ci/consumer "$work/consumer"
cd "$work/consumer"
quietly mvn -B -ntp -Dimmunity.version="$version" compile dependency:build-classpath -Dmdep.outputFile=classpath
prints "k = 6.01408" java -cp "target/classes:$(<classpath)" Consumer

step "The runnable jar in an empty directory, with no display, under LANG=C"
(mkdir "$work/unpacked" && cd "$work/unpacked" && jar xf "$root/target/immunity-app.jar" LICENSE META-INF/licences)
cmp "$root/LICENSE" "$work/unpacked/LICENSE"
prints "Commons Math" cat "$work"/unpacked/META-INF/licences/commons-math3/META-INF/NOTICE.txt
prints "Commons Text" cat "$work"/unpacked/META-INF/licences/commons-text/META-INF/NOTICE.txt
homes=("$(dirname "$(dirname "$(readlink -f "$(command -v java)")")")")
if [[ -n $jdk25 ]]; then homes+=("$jdk25"); else skip "the jar on JDK 25, since /usr/lib/jvm has none"; fi
for i in "${!homes[@]}"; do
  in_new_directory "app$i"
  bare=(env -u DISPLAY -u LC_ALL LANG=C JAVA_HOME="${homes[i]}")
  unwarned quietly "${bare[@]}" "${homes[i]}/bin/java" -jar "$root/target/immunity-app.jar" reproduce --quick
  unwarned prints Māori "${bare[@]}" "${homes[i]}/bin/java" -jar "$root/target/immunity-app.jar" calibrate mine.csv "${answers[@]}"
  has figures/{index.html,fig5-protection.png,notebooks/fitting.html} results/{multipliers.csv,notebooks/calibrate.html}
  unwarned quietly "${bare[@]}" JBANG_DIR="$work/jbang$i" "$root/jbang" "$root/scripts/hsize2-validation.java" --quick --out tōna
  cmp figures/hsize2.csv tōna/hsize2.csv
  unwarned quietly "${bare[@]}" JBANG_DIR="$work/jbang$i" "$root/jbang" "$root/scripts/calibrate.java" mine.csv "${answers[@]}"
done

step "jbang app install, from a clone"
git clone -q "file://$root" "$work/a clone of tōna repo"
cd "$work/a clone of tōna repo"
# Installed commands call the jbang on the PATH. With its own bin directory there too, JBang edits no shell profile.
export PATH=$JBANG_DIR/bin:$PWD:$PATH
aliases=$(sed -n 's/^    "\(.*\)": {$/\1/p' jbang-catalog.json | grep -vx explore)
quietly ./jbang catalog add --global --name immunity "$PWD/jbang-catalog.json"
for alias in $aliases; do quietly ./jbang app install "$alias@immunity"; done
in_new_directory "ngā whānau o Tāmaki"
for alias in $aliases; do
  prints "Usage: $alias" "$alias" --help
  grep -q Example: "$work/log" || fail "the help of $alias has no example"
done
quietly reproduce --quick
quietly env LANG=C calibrate "$PWD/mine.csv" "${answers[@]}"
has figures/{index.html,notebooks/fitting.html} results/{multipliers.csv,notebooks/calibrate.html}

step "The catalog, served over HTTP on loopback"
in_new_directory served
java "$root/.ci/Serve.java" "$root" >"$work/port" &
server=$!
trap 'kill $server' EXIT
for _ in {1..100}; do [[ -s $work/port ]] || sleep 0.2; done
url=http://127.0.0.1:$(<"$work/port")
quietly jbang trust add "$url/"
quietly jbang "reproduce@$url/jbang-catalog.json" --quick
quietly jbang "calibrate@$url/jbang-catalog.json" mine.csv "${answers[@]}"
quietly jbang "lesson-1@$url/jbang-catalog.json" --quick
has figures/{index.html,notebooks/fitting.html} results/{multipliers.csv,lesson1-leaky.png,notebooks/{calibrate,1-leaky}.html}
