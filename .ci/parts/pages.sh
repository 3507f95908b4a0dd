# The pages that the scripts wrote, in a browser.
needs scripts

step "The pages, in Chromium with no network"
mvn -B -ntp surefire:test -Dgroups=browser -DexcludedGroups= -Dpages="$out"
