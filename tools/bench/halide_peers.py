"""The same integer pipelines in Halide. Each is compiled under several written schedules, with its
sizes known, and the quickest is kept. Only the input is extended, which spares Halide some work."""

import itertools
import timeit

import halide as hl
import numpy as np

x, y = hl.Var("x"), hl.Var("y")


class Stages:
    """Collects the stages that a schedule may keep: column passes, and the sources of windows."""

    def __init__(self):
        self.columns, self.sources = [], []

    def keep(self, value, among):
        stage = hl.Func()
        stage[x, y] = value
        among.append(stage)
        return stage

    def separable(self, source, across, down, kind):
        column = self.keep(taps(down, lambda step: hl.cast(kind, source[x, y + step])), self.columns)
        return taps(across, lambda step: column[x + step, y])


def taps(weights, at):
    terms = [at(step) * weight for step, weight in zip((-1, 0, 1), weights) if weight]
    return sum(terms[1:], terms[0])


def binomial(stages, source):
    return stages.separable(source, (1, 2, 1), (1, 2, 1), hl.UInt(16))


def unsharp(stages, image):
    blur = hl.i16((binomial(stages, image) + 8) >> 4)
    return hl.u8_sat(2 * hl.i16(image[x, y]) - blur)


def stencil_chain(stages, image):
    for turn in range(3):
        total = binomial(stages, image)
        value = hl.u8((total + 7 + ((total >> 4) & 1)) >> 4)
        if turn < 2:
            image = stages.keep(value, stages.sources)
    return value


def harris(stages, image):
    gx = hl.i32(stages.separable(image, (-1, 0, 1), (1, 2, 1), hl.Int(16)))
    gy = hl.i32(stages.separable(image, (1, 2, 1), (-1, 0, 1), hl.Int(16)))
    products = [stages.keep(value, stages.sources) for value in (gx * gx, gy * gy, gx * gy)]
    a, b, c = ((stages.separable(each, (1, 1, 1), (1, 1, 1), hl.Int(32)) + 128) >> 8 for each in products)
    return a * b - c * c - 41 * (((a + b) * (a + b) + 512) >> 10)


CASES = {"unsharp": unsharp, "stencil-chain": stencil_chain, "harris": harris}


def compile_schedule(case, frame, lanes, keeps_columns):
    height, width = frame.shape
    source, stages, output = hl.ImageParam(hl.UInt(8), 2), Stages(), hl.Func()
    extended = hl.BoundaryConditions.mirror_interior(source, [(0, width), (0, height)])
    output[x, y] = CASES[case](stages, extended)
    output.bound(x, 0, width).bound(y, 0, height).vectorize(x, lanes)
    for stage in [extended, *stages.sources]:
        stage.store_root().compute_at(output, y).vectorize(stage.args()[0], lanes)
    for stage in stages.columns if keeps_columns else []:
        stage.store_root().compute_at(output, y).vectorize(x, lanes)
    target = hl.get_host_target().with_feature(hl.TargetFeature.NoAsserts)
    compiled = output.compile_to_callable([source], target)
    result = np.empty(frame.shape, np.int32 if case == "harris" else np.uint8)

    def run(image):
        compiled(image, result)
        return result

    return run


def prepare(case, frame):
    schedules = [compile_schedule(case, frame, *choice) for choice in itertools.product((32, 64), (False, True))]
    return min(schedules, key=lambda run: min(timeit.repeat(lambda: run(frame), number=1, repeat=30)))
