"""A Starsim model to copy from. The lines that mention Immunity and main are all that it has gained."""

import starsim as ss

from starsim_immunity import Immunity, main

sim = ss.Sim(
    n_agents=20_000,
    start="2025-01-01",
    dur=ss.days(80),
    dt=ss.days(1),
    diseases=ss.SIR(beta=ss.perday(0.05), dur_inf=ss.lognorm_ex(ss.days(6), ss.days(1)), init_prev=0.01),
    networks=ss.StaticNet(n_contacts=10),
    interventions=[
        ss.campaign_vx(product=ss.simple_vx(efficacy=0), years=2025, prob=0.5),
        Immunity("results/starsim/multipliers.csv"),
    ],
)

if __name__ == "__main__":
    main(sim)
