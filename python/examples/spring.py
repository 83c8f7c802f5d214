"""A helical spring, stretched to three times its height."""

import curvebeam as cb
from curvebeam import space

spring = space.Structure()
wire = spring.add(space.Helix(10, 4, 5), space.Simplified(cb.Circle(0.5), 2e5, 8e4))
spring.clamp([wire.start, wire.end])
spring.move(wire.end, "z", 40)

state = cb.solve(spring)
print(state.reaction(wire.end).z)  # 10.416
cb.draw("spring.svg", spring, state, colour="torque")
