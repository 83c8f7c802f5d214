"""The force against the travel of a flexure, from its drawing."""

import curvebeam as cb

leaves = cb.read_dxf("flexure.dxf", layers="leaves")
print(leaves.units)  # millimeters

part = cb.Structure()
part.add(leaves, cb.Simplified(cb.Rectangle(5, 0.3), 210e3))
part.add(cb.read_dxf("flexure.dxf", layers="shuttle"), cb.Rigid())
part.join_coincident(0.01)
part.clamp([part.end_at((x, y)) for x in (-40, 40) for y in (0, 20)])
handle = part.end_at((0, 30))
part.move(handle, "y", -1)  # so the load factor is the travel

path = cb.trace(part, load_factor=8, branch="stable")
force = cb.Series(path, lambda s: s.load_factor, lambda s: -s.reaction(handle).y)
cb.plot("flexure.svg", force, x_label="travel (mm)", y_label="force (N)")
