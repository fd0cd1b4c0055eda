// Sends the flight of a drone with node-mavlink: node mavlink-sender.cjs LIBRARY API_URL PORT
// At scenario time t the drone is 100 m + 40 m/s * t north of 0 N 0 E, and banks by 20 degrees.
const [library, api, port] = process.argv.slice(2);
const { MavLinkProtocolV2, common } = require(library);
const socket = require("node:dgram").createSocket("udp4");
const protocol = new MavLinkProtocolV2(2, 1);
const METRES_PER_DEGREE = 110574;
let sequence = 0;

function send(type, fields) {
  socket.send(protocol.serialize(Object.assign(new type(), fields), sequence++ % 256), Number(port), "127.0.0.1");
}

async function fly() {
  for (let timeS = 0; timeS < 5.5; ) {
    timeS = (await (await fetch(api + "/status")).json()).timeS;
    const timeBootMs = Math.round(timeS * 1000);
    const lat = Math.round(((100 + 40 * timeS) / METRES_PER_DEGREE) * 1e7);
    send(common.GlobalPositionInt, { timeBootMs, lat, lon: 0, alt: 100000, vx: 4000, vy: 0, vz: 0, hdg: 0 });
    send(common.Attitude, { timeBootMs, roll: Math.PI / 9, pitch: -Math.PI / 36, yaw: -Math.PI / 2 });
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}

fly().finally(() => socket.close());
