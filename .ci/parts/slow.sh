# The long simulation studies, and the recomputing of the figures in the docs.
needs build

step "The slow tests"
mvn -B -ntp surefire:test -Pslow
