"""Times the benchmark's peers. Each line of input names a peer, a case and the frames to use."""

import functools
import importlib.metadata
import json
import sys
import time

import numpy as np

import halide_peers
import opencv_peers

PEERS = {"opencv": opencv_peers, "halide": halide_peers}


@functools.cache
def prepared(peer, case, path):
    picture = np.load(path)
    return picture, PEERS[peer].prepare(case, picture)


def answer(request):
    picture, run = prepared(request["peer"], request["case"], request["picture"])
    best = float("inf")
    for shift in request["shifts"]:
        frame = np.roll(picture, -shift, 0)
        start = time.perf_counter()
        result = run(frame)
        best = min(best, time.perf_counter() - start)
    if "result" in request:
        np.save(request["result"], result.astype(np.int32))
    return {"ms": best * 1000}


versions = {"opencv": opencv_peers.cv2.__version__, "halide": importlib.metadata.version("halide")}
print(json.dumps(versions), flush=True)
for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
