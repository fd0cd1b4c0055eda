# A chain of four nodes, on which real programs use IPv6, broadcast and multicast.
duration: 13s
radios:
  link: {kind: directional, range: 200km, rate: 100Mbps}
  adsb: {kind: omni, range: 288km}
nodes:
  - {id: a, at: {x: 0km, y: 0km, alt: 10km}}
  - {id: b, at: {x: 150km, y: 0km, alt: 10km}}
  - {id: c, at: {x: 300km, y: 0km, alt: 10km}}
  - {id: d, at: {x: 450km, y: 0km, alt: 10km}}
network: {routing: tag}
apps:
  - name: announce
    node: d
    run:
      - /usr/bin/python3
      - -c
      - |
        import os, time, zeroconf
        own = os.environ['SKYMESH_ADDRESS']
        zeroconf.Zeroconf(interfaces=[own]).register_service(zeroconf.ServiceInfo(
            '_http._tcp.local.', 'camera._http._tcp.local.', 8080, parsed_addresses=[own]))
        time.sleep(99)
  - name: discover
    node: a
    start: 1s
    run:
      - /usr/bin/python3
      - -c
      - |
        import os, queue, zeroconf
        mdns, names = zeroconf.Zeroconf(interfaces=[os.environ['SKYMESH_ADDRESS']]), queue.Queue()
        zeroconf.ServiceBrowser(mdns, '_http._tcp.local.', [lambda name, **_: names.put(name)])
        found = mdns.get_service_info('_http._tcp.local.', names.get(), 9000)
        print(found.name, *found.parsed_addresses(), found.port)
  - name: web
    node: d
    run: 'head -c 100000 /dev/zero >/run/page && exec /usr/bin/python3 -m http.server -d /run -b :: 8080'
  - name: curl
    node: a
    start: 2s
    run: >-
      for family in -6 -4; do curl $family -s --retry 9 --retry-delay 1 --retry-connrefused
      -o /dev/null -w '%{remote_ip} %{size_download}\n' d:8080/page; done
  - name: ping
    node: b
    start: 1s
    run: |
      ping -n -c 1 d; ping -n -6 -c 1 d.mesh; ping -n -c 1 fe80::4%mesh0; ping -n -c 1 -s 3000 fd73:6b79::4
      ping -n -c 1 fd73:6b79::99
      ip link set mesh0 mtu 4000; ping -n -6 -c 1 -s 3000 -M do d; ip link set mesh0 mtu 1500
  - {name: everyone, node: a, start: 2s, run: 'ping -n -w 2 -i 9 -t 2 ff02::1%mesh0'}
  - {name: listen4, nodes: [b, c, d], run: [iperf, -s, -u, -B, 239.1.1.1]}
  - {name: listen6, nodes: [b, d], run: [iperf, -s, -u, -V, -p, 5002, -B, 'ff15::7']}
  - {name: send4, node: a, start: 6s, run: [iperf, -c, 239.1.1.1, -u, -T, 3, -l, 1000, -b, 200K, -n, 20000]}
  - {name: send6, node: a, start: 6s, run: [iperf, -c, 'ff15::7', -V, -p, 5002, -u, -T, 2, -l, 1000, -b, 200K, -n, 20000]}
  - name: broadcast
    node: d
    start: 2s
    run:
      - /usr/bin/python3
      - -c
      - |
        import socket
        udp = socket.socket(type=socket.SOCK_DGRAM)
        udp.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        udp.sendto(b'hello', ('255.255.255.255', 9))
        udp.sendto(b'hello', ('198.19.255.255', 9))
