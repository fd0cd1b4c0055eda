# A chain of four nodes with servers on it. AllOfIp runs their clients, and then stops the run.
duration: until-stopped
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
        time.sleep(3600)
  - name: web
    node: d
    run: 'head -c 100000 /dev/zero >/run/page && exec /usr/bin/python3 -m http.server -d /run -b :: 8080'
  - {name: listen4, nodes: [b, c, d], run: [iperf, -s, -u, -B, 239.1.1.1]}
  - {name: listen6, nodes: [b, d], run: [iperf, -s, -u, -V, -p, 5002, -B, 'ff15::7']}
