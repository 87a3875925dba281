"""The benchmark's peers. Each line of input names a case and the frames to time it on."""

import json
import sys
import time

import cv2
import numpy as np

cv2.setNumThreads(1)


class Outputs(dict):
    """Calls OpenCV with each named output allocated once."""

    def __call__(self, name, function, *arguments, out="dst", **options):
        self[name] = function(*arguments, **options, **{out: self.get(name)})
        return self[name]


def sobel(cv, image):
    x = cv("x", cv2.convertScaleAbs, cv("wide", cv2.Sobel, image, cv2.CV_16S, 1, 0))
    y = cv("y", cv2.convertScaleAbs, cv("wide", cv2.Sobel, image, cv2.CV_16S, 0, 1))
    return cv("out", cv2.add, x, y)


def unsharp(cv, image):
    blurred = cv("blurred", cv2.GaussianBlur, image, (3, 3), 0)
    return cv("out", cv2.addWeighted, image, 2, blurred, -1, 0)


def single(function, *arguments):
    return lambda cv, image: cv("out", function, image, *arguments)


SQUARE = np.ones((3, 3), np.uint8)

OPENCV = {
    "box": single(cv2.blur, (3, 3)),
    "gaussian": single(cv2.GaussianBlur, (5, 5), 0),
    "convolve": single(cv2.filter2D, -1, np.full((8, 8), 1 / 64)),
    "median": single(cv2.medianBlur, 3),
    "sobel": sobel,
    "unsharp": unsharp,
    "harris": single(cv2.cornerHarris, 3, 3, 0.04),
    "erode": single(cv2.erode, SQUARE),
}


def main():
    print(json.dumps({"opencv": cv2.__version__}), flush=True)
    outputs = {}
    for line in sys.stdin:
        request = json.loads(line)
        case, picture = request["case"], np.load(request["picture"])
        cv, best = outputs.setdefault(case, Outputs()), float("inf")
        for shift in request["shifts"]:
            frame = np.roll(picture, -shift, 0)
            start = time.perf_counter()
            result = OPENCV[case](cv, frame)
            best = min(best, time.perf_counter() - start)
        np.save(request["result"], result)
        print(json.dumps({"ms": best * 1000}), flush=True)


main()
