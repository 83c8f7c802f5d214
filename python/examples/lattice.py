"""A lattice of curved members from arrays, and a tapered beam from functions."""

import math

import matplotlib.pyplot as plt
import numpy as np

import curvebeam as cb

nodes = np.stack(np.meshgrid(range(9), range(7), indexing="ij"), axis=-1)
starts = np.concatenate([nodes[:-1].reshape(-1, 2), nodes[:, :-1].reshape(-1, 2)])
ends = np.concatenate([nodes[1:].reshape(-1, 2), nodes[:, 1:].reshape(-1, 2)])
middles = (starts + ends) / 2 + 0.1 * (ends - starts)[:, ::-1]

lattice = cb.Structure()
ribs = lattice.add(cb.arc_through(starts, middles, ends), cb.Consistent(cb.Circle(0.03), 2e3))
lattice.join_coincident()
lattice.clamp(ribs.start[starts[:, 1] == 0])
top = ribs.end[(ends[:, 1] == 6) & (starts[:, 1] == 5)]
lattice.move(top, "y", 0.25)

state = cb.solve(lattice)
print(state.reaction(top).y.sum(), np.abs(state.peak_stress(ribs).stress).max())

whip = cb.Structure()
beam = whip.add(
    cb.Curve(lambda t: t, lambda t: 0.1 * math.sin(6 * t), 0, 1),
    cb.Varying(lambda s: cb.Simplified(cb.Circle(0.01 - 0.008 * s), 2e9)),
)
whip.clamp(beam.start)
whip.distributed(beam, y=lambda s: -40 * np.exp(-3 * s))

figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
cb.draw(left, lattice, state, colour="stress")
cb.draw(right, whip, [cb.solve(whip, 1), cb.solve(whip, 3)])
figure.savefig("lattice.svg")
