"""The limit load of a deep arch."""

import curvebeam as cb

top, half = cb.radians(90), cb.radians(107.5)
law = cb.Simplified(1e8, 1e6)  # EA, EI

arch = cb.Structure()
left = arch.add(cb.Arc((0, 0), 100, top + half, -half), law)
right = arch.add(cb.Arc((0, 0), 100, top, -half), law)
arch.join(left.end, right.start)
arch.pin(left.start)
arch.clamp(right.end)
arch.load(left.end, y=-100)  # times the load factor

limit = cb.trace(arch, critical_points=1).critical_points[0].state
print("limit load factor", limit.load_factor)  # 8.97295
cb.draw("quick_start.svg", arch, limit, colour="moment")
