"""What an OpenCV user would call for each op, with every output allocated once."""

import cv2
import numpy as np

cv2.setNumThreads(1)

SQUARE = np.ones((3, 3), np.uint8)
DISK = np.fromfunction(lambda y, x: (x - 15) ** 2 + (y - 15) ** 2 <= 225, (31, 31)).astype(np.uint8)
BINOMIAL = np.outer([1, 2, 1], [1, 2, 1]) / 16
RING = [(0, 0), (0, 1), (0, 2), (1, 2), (2, 2), (2, 1), (2, 0), (1, 0)]


class Outputs(dict):
    """Calls a function, and gives it back the output that it made under this name before."""

    def __call__(self, name, function, *arguments, out="dst", **options):
        answer = function(*arguments, **options, **{out: self.get(name)})
        self[name] = answer[-1] if isinstance(answer, tuple) else answer
        return self[name]


def compass_mask(turn):
    mask = np.zeros((3, 3))
    for position, place in enumerate(RING):
        mask[place] = 5 if (position - turn) % 8 < 3 else -3
    return mask


COMPASS = [compass_mask(turn) for turn in range(8)]


def single(function, *arguments, **options):
    return lambda cv, image: cv("out", function, image, *arguments, **options)


def blurred(cv, name, image):
    return cv(name, cv2.GaussianBlur, image, (3, 3), 0)


def linear_blur(cv, image):
    mean = cv("a", cv2.blur, image, (3, 3))
    first = cv("b", cv2.addWeighted, mean, 1.5, mean, 0, -32)
    return cv("a", cv2.addWeighted, first, 0.75, first, 0, 16)


def stencil_chain(cv, image):
    for name in "aba":
        image = cv(name, cv2.filter2D, image, -1, BINOMIAL)
    return image


def sobel(cv, image):
    x = cv("x", cv2.convertScaleAbs, cv("wide", cv2.Sobel, image, cv2.CV_16S, 1, 0))
    y = cv("y", cv2.convertScaleAbs, cv("wide", cv2.Sobel, image, cv2.CV_16S, 0, 1))
    return cv("x", cv2.add, x, y)


def kirsch(cv, image):
    best = cv("best", cv2.filter2D, image, cv2.CV_16S, COMPASS[0])
    for mask in COMPASS[1:]:
        best = cv("best", cv2.max, best, cv("next", cv2.filter2D, image, cv2.CV_16S, mask))
    return best


def unsharp(cv, image):
    return cv("out", cv2.addWeighted, image, 2, blurred(cv, "blur", image), -1, 0)


def dog(cv, image):
    once = blurred(cv, "once", image)
    return cv("out", cv2.subtract, once, blurred(cv, "twice", once), dtype=cv2.CV_16S)


CASES = {
    "box": single(cv2.blur, (3, 3)),
    "gaussian": single(cv2.GaussianBlur, (5, 5), 0),
    "linear-blur": linear_blur,
    "convolve": single(cv2.filter2D, -1, np.full((8, 8), 1 / 64)),
    "stencil-chain": stencil_chain,
    "median": single(cv2.medianBlur, 3),
    "sobel": sobel,
    "kirsch": kirsch,
    "unsharp": unsharp,
    "dog": dog,
    "pyr-down": single(cv2.pyrDown),
    "pyr-up": single(cv2.pyrUp),
    "harris": single(cv2.cornerHarris, 3, 3, 0.04),
    "erode": single(cv2.erode, SQUARE),
    "dilate": single(cv2.dilate, DISK),
    "tophat": single(cv2.morphologyEx, cv2.MORPH_TOPHAT, SQUARE),
    "canny": single(cv2.Canny, 50, 150, out="edges"),
    "label": single(cv2.connectedComponentsWithAlgorithm, 8, cv2.CV_32S, cv2.CCL_WU, out="labels"),
    "distance": single(cv2.distanceTransform, cv2.DIST_L1, 3),
    "thin": single(cv2.ximgproc.thinning),
}


def prepare(case, _frame):
    outputs = Outputs()
    return lambda frame: CASES[case](outputs, frame)
