"""Small models that several tests use."""

import curvebeam as cb


def cantilever(law=None, shape=None, scheme=None):
    structure = cb.Structure()
    beam = structure.add(shape or cb.Line((0, 0), (1, 0)), law or cb.Simplified(1e8, 1), scheme)
    structure.clamp(beam.start)
    return structure, beam


def deep_arch(scheme=None):
    top, half = cb.radians(90), cb.radians(107.5)
    law = cb.Simplified(1e8, 1e6)
    arch = cb.Structure()
    right = arch.add(cb.Arc((0, 0), 100, top - half, half), law, scheme)
    left = arch.add(cb.Arc((0, 0), 100, top, half), law, scheme)
    arch.join(right.end, left.start)
    arch.clamp(right.start)
    arch.pin(left.end)
    arch.load(left.start, y=-100)
    return arch, left


def toggle():
    half, beam = cantilever(cb.Simplified(1.885e6, 9270), cb.Line((0, 0), (12.943, 0.386)))
    half.fix(beam.end, "x")
    half.fix(beam.end, cb.Dof.rotation)
    half.load(beam.end, y=-0.5)
    return half, beam
