# The pages that the scripts wrote, in a browser.
needs scripts

step "The pages, in Chromium with no network"
# The slow tests may still be running, so this has a temporary directory of its own.
mvn -B -ntp surefire:test -DtempDir=surefire-pages -Dgroups=browser -DexcludedGroups= -Dpages="$out"
