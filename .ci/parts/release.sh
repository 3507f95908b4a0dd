# The commands and programs of the release's user docs, on today's product, after the upgrade steps in CHANGELOG.md.
needs build
released=a6de857

# commands PAGE...: their shell blocks, with a command to a line and no comments.
commands() { blocks sh "$@" | sed ':join; /\\$/{N; s/\\\n//; b join}; s/  *# .*//'; }

# why_not COMMAND: prints the reason, if there is one, for passing over a command of the release's docs.
why_not() {
  case $1 in
    'mvn verify'* | 'mvn package'*) echo 'the part "build" has tested and packaged the product' ;;
    *example.org*) echo "the address stands for the reader's own server" ;;
    *jupyter*) echo "JupyterLab waits for a person" ;;
    *'--people 5000000'* | *benchmark.java*) echo "it is too long a run" ;;
    python* | pip*) echo "the simulators are slow, and stored runs stand in" ;;
    # These are slow, and no later command reads their results.
    *book.java* | *reproduce.java*)
      if grep -qxF -- "$1" <(commands "${guides[@]/#/$root/}"); then echo 'the part "guides" runs this very line'; fi
      ;;
  esac
}

step "The upgrade steps in CHANGELOG.md"
old=$work/released
mkdir "$old"
git archive $released {.,examples,lib}/README.md docs 'examples/*.java' scripts/fitting.java | tar -x -C "$old"
: >"$work/log"
while IFS= read -r before; do
  IFS= read -r after && [[ $before == '- '?* && $after == '+ '?* ]] || fail "a step is a - line and a + line: $before"
  files=$(grep -rlF -- "${before:2}" "$old") || fail "this step matches nothing in the release: $before"
  while IFS= read -r file; do
    text=$(<"$file")
    printf '%s\n' "${text//"${before:2}"/"${after:2}"}" >"$file"
  done <<<"$files"
done < <(blocks diff CHANGELOG.md)

step "The release's commands"
# Today's product, with the release's example programs.
mkdir -p "$work"/immunity/{target,path/to,results/{reinfection,covasim,starsim}} "$work/jbang" "$JBANG_DIR/cache"
cp -r jbang jbang-catalog.json benchmarks data docs examples figures lib paper scripts "$work/immunity"
cp target/immunity-app.jar "$work/immunity/target"
cd "$work/immunity"
cp "$old"/examples/*.java examples
# Installed commands stay apart from those of other parts. With its bin directory on the PATH, JBang edits no profile.
ln -s "$JBANG_DIR/cache" "$work/jbang"
export JBANG_DIR=$work/jbang PATH=$work/jbang/bin:$PWD:$PATH JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS:-} $brief"

# The files that a reader brings, and the runs of the simulators.
tee estimates.csv <examples/estimates.csv >path/to/estimates.csv
seq 600 | awk 'BEGIN { print "id,age,home,school_id" } { print $1 "," $1 % 80 "," $1 % 200 "," $1 % 20 }' >people.csv
gzip -k people.csv
seq 600 | awk 'BEGIN { print "person,group,type" } { print $1 "," $1 % 200 ",household" }' >groups.csv
tee results/{reinfection,starsim}/runs.csv <"$root/tests/resources/format-4/runs.csv" >results/covasim/runs.csv

for page in "$old"/{.,examples,lib}/README.md "$old"/docs/*.md; do
  script=$work/$(basename "$page" .md).sh
  commands "$page" | while IFS= read -r command; do
    reason=$(why_not "$command")
    if [[ -z $reason ]]; then echo "$command"; else echo "passed over, since $reason: $command" >&2; fi
  done >"$script"
  [[ ! -s $script ]] || quietly bash -ex "$script"
done
git -C "$root" diff --quiet $released -- examples/simulators/{*_model,*_reinfection}.py ||
  skip "the release's Python models, since the part \"simulators\" runs today's, which differ"

step "The release's programs"
# The commands have run the other two examples.
prints "The same, exactly: 0." ./jbang examples/outbreak.java

# The verdict must stay, but its wording and figures may change.
sed -i 's/^PASS: .*/PASS/' "$old/docs/teaching.md"
follow_teaching "$old/docs/teaching.md"

# The part "installs" shows that Maven finds the library by today's coordinates.
for key in groupId artifactId; do
  prints "<$key>$(sed -n "s/^$key=//p" "$root/target/maven-archiver/pom.properties")<" blocks xml "$old/docs/installing.md"
done
{
  printf 'import %s.*;\n' immunity.{calibration,tables,theory} java.nio.file
  echo 'class Library { public static void main(String[] args) {'
  blocks java "$old/docs/installing.md"
  echo 'System.out.println("success = " + success); } }'
} >Library.java
prints "success = 0." java -cp target/immunity-app.jar Library.java
echo "ok: the library, as docs/installing.md uses it"

# A reader's copy of chapter 5, beside the clone.
cd "$work"
{ blocks java "$old/docs/scripts.md" && tail -n +3 "$old/scripts/fitting.java"; } >my-study.java
quietly immunity/jbang my-study.java --out results
has results/{parameters.csv,notebooks/my-study.html}
