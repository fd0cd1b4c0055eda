"""Streams the positions of aircraft that fly circles: live-sender.py API COUNT HERTZ SECONDS."""

import http.client
import json
import math
import random
import sys
import time

SIDE_M = 1_000_000
SPEED_MPS = 240


def line(number, circle, time_s):
    x_m, y_m, radius_m, phase = circle
    angle = phase + SPEED_MPS * time_s / radius_m
    track_deg = math.degrees(angle + math.pi / 2) % 360
    return json.dumps({
        "id": number, "timeS": time_s, "altM": 10_000,
        "x": x_m + radius_m * math.sin(angle), "y": y_m + radius_m * math.cos(angle),
        "speedMps": SPEED_MPS, "trackDeg": track_deg, "headingDeg": track_deg, "pitchDeg": 0,
        "rollDeg": math.degrees(math.atan(SPEED_MPS**2 / (9.81 * radius_m))),
    }) + "\n"


def updates(count, hertz, seconds):
    draw = random.Random(1).uniform
    circles = [(draw(-SIDE_M / 2, SIDE_M / 2), draw(-SIDE_M / 2, SIDE_M / 2), draw(20_000, 100_000), draw(0, math.tau))
               for _ in range(count)]
    start = time.monotonic()
    for step in range(hertz * seconds):
        time.sleep(max(0, start + step / hertz - time.monotonic()))
        yield "".join(line(i + 1, circle, step / hertz) for i, circle in enumerate(circles)).encode()


connection = http.client.HTTPConnection(sys.argv[1])
connection.request("POST", "/positions", updates(*map(int, sys.argv[2:5])))
print(connection.getresponse().read().decode())
