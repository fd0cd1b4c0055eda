"""The two apps of aero-va-tcp.yaml. The nodes share the host's clock."""
import socket
import sys
import threading
import time


def connect():
    began = time.monotonic()
    with socket.create_connection(("sink", 9000)) as link:
        link.sendall(repr(began).ljust(1444).encode())


def take(link):
    began = float(link.recv(1444))
    print(f"figure firstDataMs {1000 * (time.monotonic() - began):.3f}\n", end="", flush=True)


if sys.argv[1] == "source":
    for _ in range(100):
        threading.Thread(target=connect).start()
        time.sleep(0.05)
else:
    server = socket.create_server(("", 9000), backlog=128)
    while True:
        threading.Thread(target=take, args=server.accept()[:1]).start()
