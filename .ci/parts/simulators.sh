# The adapters, in Covasim and Starsim.

.ci/simulators "$work/simulators"
