"""A Covasim model to copy from. The lines that mention Immunity and main are all that it has gained."""

import covasim as cv

from covasim_immunity import Immunity, main

sim = cv.Sim(
    pop_size=20_000,
    pop_type="hybrid",
    pop_infected=200,
    n_days=100,
    use_waning=False,
    interventions=[
        cv.simple_vaccine(days=0, prob=0.5, rel_sus=1, rel_symp=1),
        Immunity("results/covasim/multipliers.csv"),
    ],
)

if __name__ == "__main__":
    main(sim)
