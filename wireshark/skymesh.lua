-- Dissects the air view of Skymesh's captures. Copy it to Wireshark's personal Lua plug-in folder,
-- or pass -X lua_script:skymesh.lua. docs/reference/capture.md has the layout.

local air = Proto("skymesh", "Skymesh air")
local tag = Proto("skytag", "Topology-Aware Geographic routing")
local report = Proto("skypos", "Skymesh position report")
local order = Proto("skyseq", "Skymesh resequencing")
local relayed = Proto("skyrelayed", "Relayed TCP segment")

-- A routing protocol adds the dissectors of its data header and its control frames here, under its name in scenarios.
local routing = DissectorTable.new("skymesh.routing", "Skymesh routing protocol", ftypes.STRING)
local control = DissectorTable.new("skymesh.control", "Skymesh control frame", ftypes.STRING)
local ip = Dissector.get("ip")
local ethernet = Dissector.get("eth_withoutfcs")

local POSITION, CONTROL, GROUND_CONTROL, GROUP, ROUTED_GROUP = 0, 1, 6, 7, 8
local TCP = 6
local WITH_SIGNALS = 2 -- The version of a record whose radio has a link budget.
local KINDS = { [POSITION] = "position", [1] = "control", [2] = "data", [GROUND_CONTROL] = "ground control", [GROUP] = "group", [ROUTED_GROUP] = "routed group" }
local MODES = { [0] = "greedy", [1] = "face forward", [2] = "face reverse", [3] = "face return" }
local atan2 = math.atan2 or math.atan

local f = {
  kind = ProtoField.uint8("skymesh.kind", "Kind", base.DEC, KINDS),
  sent = ProtoField.bool("skymesh.sent", "Went on the air", 8, nil, 1),
  broadcast = ProtoField.bool("skymesh.broadcast", "Broadcast", 8, nil, 2),
  cut = ProtoField.bool("skymesh.cut", "More receivers than listed", 8, nil, 4),
  numbered = ProtoField.bool("skymesh.numbered", "Numbered for resequencing", 8, nil, 8),
  retry = ProtoField.bool("skymesh.retry", "Sent again", 8, nil, 16),
  ground = ProtoField.bool("skymesh.ground", "Has the ground network's header", 8, nil, 32),
  bare = ProtoField.bool("skymesh.bare", "Is a bare IP packet", 8, nil, 64),
  flow = ProtoField.int32("skymesh.flow", "Flow"),
  hops = ProtoField.uint32("skymesh.hops", "Earlier hops"),
  airtime = ProtoField.uint64("skymesh.airtime_ns", "Air time (ns)"),
  radio = ProtoField.string("skymesh.radio", "Radio", base.UNICODE),
  routing = ProtoField.string("skymesh.routing", "Routing", base.UNICODE),
  sender = ProtoField.string("skymesh.sender", "Sender", base.UNICODE),
  receiver = ProtoField.string("skymesh.receiver", "Receiver", base.UNICODE),
  fate = ProtoField.string("skymesh.fate", "Dropped"),
  distance = ProtoField.double("skymesh.distance_m", "Distance (m)"),
  delay = ProtoField.uint64("skymesh.delay_ns", "Arrives after (ns)"),
  signal = ProtoField.float("skymesh.signal_dbm", "Signal (dBm)"),
  sinr = ProtoField.float("skymesh.sinr_db", "SINR (dB)"),
}
air.fields = f

local t = {
  mode = ProtoField.uint8("skytag.mode", "Mode", base.DEC, MODES),
  hops_left = ProtoField.uint16("skytag.hops_left", "Hops left"),
  source = ProtoField.uint16("skytag.source", "Source address"),
  destination = ProtoField.uint16("skytag.destination", "Destination address"),
  lat = ProtoField.double("skytag.lat", "Destination's latitude"),
  lon = ProtoField.double("skytag.lon", "Destination's longitude"),
  face_node = ProtoField.uint16("skytag.face_node", "Face's start"),
  face_hop = ProtoField.uint16("skytag.face_hop", "Face's first hop"),
  best = ProtoField.double("skytag.best_m", "Distance to beat (m)"),
  radius = ProtoField.float("skytag.radius_m", "Bounding radius (m)"),
  snapshot = ProtoField.int64("skytag.snapshot_ns", "Snapshot's time (ns)"),
  restarts = ProtoField.uint8("skytag.restarts", "Restarts"),
  left_hand = ProtoField.bool("skytag.left_hand", "Left-hand rule", 16, nil, 1),
  via = ProtoField.bool("skytag.via", "Leads to a via-point", 16, nil, 2),
}
tag.fields = t

local p = {
  terminals = ProtoField.uint8("skypos.terminals", "Terminals"),
  address = ProtoField.uint16("skypos.address", "Address"),
  time = ProtoField.int64("skypos.time_ns", "Time (ns)"),
  lat = ProtoField.double("skypos.lat", "Latitude"),
  lon = ProtoField.double("skypos.lon", "Longitude"),
  alt = ProtoField.float("skypos.alt_m", "Altitude (m)"),
  climb = ProtoField.float("skypos.climb_mps", "Climb (m/s)"),
}
report.fields = p

local o = {
  source = ProtoField.uint16("skyseq.source", "Source address"),
  number = ProtoField.uint32("skyseq.number", "Number"),
}
order.fields = o

local relayed_first = ProtoField.framenum("skyrelayed.first", "Dissected in frame")
relayed.fields = { relayed_first }

-- Adds a point, which is three signed 40-bit fractions, as latitude and longitude.
local function add_point(tree, bytes, at, lat, lon)
  local function fraction(i)
    return bytes(at + 5 * i, 4):int() * 256 + bytes(at + 5 * i + 4, 1):uint()
  end
  local x, y, z = fraction(0) * 1.0, fraction(1) * 1.0, fraction(2) * 1.0
  tree:add(lat, bytes(at, 15), math.deg(atan2(z, math.sqrt(x * x + y * y))))
  tree:add(lon, bytes(at, 15), math.deg(atan2(y, x)))
end

-- Reads a text with its length. Gives it, the bytes that it takes, and where the next field is.
local function text(bytes, at)
  local length = bytes(at, 1):uint()
  local value = length > 0 and bytes(at + 1, length):string(ENC_UTF_8) or ""
  return value, bytes(at, 1 + length), at + 1 + length
end

local function add_tag_header(bytes, root)
  local tree = root:add(tag, bytes(0, 54))
  tree:add(t.mode, bytes(1, 1))
  tree:add(t.hops_left, bytes(2, 2))
  tree:add(t.source, bytes(4, 2))
  tree:add(t.destination, bytes(6, 2))
  add_point(tree, bytes, 8, t.lat, t.lon)
  if bytes(1, 1):uint() ~= 0 then
    tree:add(t.face_node, bytes(23, 2))
    tree:add(t.face_hop, bytes(25, 2))
    tree:add(t.best, bytes(27, 8))
    tree:add(t.radius, bytes(35, 4))
    tree:add(t.snapshot, bytes(39, 8))
    tree:add(t.left_hand, bytes(52, 2))
  end
  tree:add(t.restarts, bytes(51, 1))
  tree:add(t.via, bytes(52, 2))
end

-- A header that leads to a via-point comes before the packet's own.
function tag.dissector(bytes, _, root)
  for at = 0, bytes:len() - 54, 54 do
    add_tag_header(bytes(at, 54):tvb(), root)
  end
  return bytes:len()
end
routing:add("tag", tag)
routing:add("tag-unaware", tag)

function report.dissector(bytes, _, root)
  local tree = root:add(report, bytes())
  tree:add(p.terminals, bytes(1, 1))
  tree:add(p.address, bytes(2, 2))
  tree:add(p.time, bytes(4, 8))
  add_point(tree, bytes, 12, p.lat, p.lon)
  tree:add(p.alt, bytes(27, 4))
  tree:add(p.climb, bytes(43, 4))
end

control:add("greedy", report)

-- Makes a protocol from its fields, as {name, label, ProtoField's constructor}, and a function that
-- reads them. That gets `take(name, length)`, which adds the next field and gives its bytes,
-- and the length of the frame.
local function protocol(name, title, list, read)
  local proto, fields = Proto(name, title), {}
  for _, field in ipairs(list) do
    fields[field[1]] = ProtoField[field[3]](name .. "." .. field[1], field[2])
  end
  proto.fields = fields
  function proto.dissector(bytes, pinfo, root)
    local tree, at = root:add(proto, bytes()), 0
    local function take(field, length)
      local range = bytes(at, length)
      if field == "point" then
        add_point(tree, bytes, at, fields.lat, fields.lon)
      elseif field == "report" then
        report.dissector:call(range:tvb(), pinfo, tree)
      elseif field then
        tree:add(fields[field], range)
      end
      at = at + length
      return range
    end
    pinfo.cols.info = title
    read(take, bytes:len())
    return bytes:len()
  end
  return proto
end

local HOPS_LEFT, DESTINATION = { "hops_left", "Hops left", "uint16" }, { "destination", "Destination address", "uint16" }
local LAT, LON, CRC = { "lat", "Latitude", "double" }, { "lon", "Longitude", "double" }, { "crc", "CRC-32", "bytes" }
local SEQ = { "seq", "Sequence number", "uint32" }

local parcel = protocol("skyhop", "Table-routed packet", {
  { "hand_overs", "Hand-overs", "uint8" }, HOPS_LEFT, { "source", "Source address", "uint16" }, DESTINATION,
}, function(take)
  take(nil, 1) take("hand_overs", 1) take("hops_left", 2) take("source", 2) take("destination", 2)
end)
for _, name in ipairs({ "aodv", "olsr", "dsdv", "mesh-in-the-sky" }) do
  routing:add(name, parcel)
end

control:add("dsdv", protocol("skydsdv", "DSDV update", { DESTINATION, SEQ, { "hops", "Hops", "uint16" }, CRC }, function(take)
  take(nil, 1)
  for _ = 1, take(nil, 1):uint() do
    take("destination", 2) take("seq", 4) take("hops", 2)
  end
  take("crc", 4)
end))

local ccm = protocol("skyccm", "Cluster control message", {
  SEQ, { "lifetime_ms", "Lifetime (ms)", "uint32" }, { "cluster", "Cluster", "uint16" }, LAT, LON,
  { "alt_m", "Altitude (m)", "float" }, { "associated", "Associated cluster", "uint16" },
  { "route", "Route to cluster", "uint16" }, { "route_seq", "Its sequence number", "uint32" },
  { "route_hops", "Its hops", "uint8" }, CRC,
}, function(take)
  take(nil, 1) take("seq", 4) take("lifetime_ms", 4) take(nil, 2) take("cluster", 2) take("point", 15) take("alt_m", 4)
  for _ = 1, take(nil, 1):uint() do
    take("associated", 2)
  end
  for _ = 1, take(nil, 1):uint() do
    take("route", 2) take("route_seq", 4) take("route_hops", 1)
  end
  take("crc", 4)
end)

-- AODV and OLSR speak UDP in IPv4, which Wireshark's own dissectors read.
local mesh = Proto("skymits", "Mesh in the Sky")
function mesh.dissector(bytes, pinfo, root)
  local dissector = bytes(0, 1):uint() == 0x20 and ccm.dissector or ip
  dissector:call(bytes, pinfo, root)
  return bytes:len()
end
control:add("aodv", ip)
control:add("olsr", ip)
control:add("mesh-in-the-sky", mesh)

local kimono = protocol("skykimono", "KimonoNet", {
  { "type", "Type (0 beacon, 1 data)", "uint8" }, { "whole", "Lists all neighbours", "uint8" },
  { "class", "Class (1 communication, 2 standard)", "uint8" }, HOPS_LEFT, DESTINATION, LAT, LON,
  { "perimeter", "In perimeter mode", "uint8" }, { "length", "Payload's length", "uint16" }, CRC,
}, function(take)
  take(nil, 3)
  if take("type", 1):uint() == 0 then
    take("whole", 1)
    for _ = 1, take(nil, 1):uint() do
      take("report", 47)
    end
  else
    take("class", 1) take("hops_left", 2) take("destination", 2) take("point", 15) take(nil, 15)
    take("perimeter", 1) take(nil, 35) take("length", 2)
  end
  take("crc", 4)
end)
for _, name in ipairs({ "kimononet", "gpsr" }) do
  routing:add(name, kimono)
  control:add(name, kimono)
end

-- The ground network.
local SOURCE, STATION = { "source", "Source address", "uint16" }, { "station", "Station's address", "uint16" }
local ground = protocol("skyground", "Ground network's header", {
  { "way", "Way (16 mesh, 17 up, 18 down, 19 fallback)", "uint8" }, { "legs_left", "Legs left", "uint8" }, SOURCE, DESTINATION, STATION, CRC,
}, function(take)
  take("way", 1) take("legs_left", 1) take("source", 2) take("destination", 2) take("station", 2) take("crc", 4)
end)
local flooding = protocol("skyflood", "Flooding header", {
  SOURCE, { "number", "Number", "uint32" }, { "hops_left", "Hops left", "uint8" },
}, function(take)
  take("source", 2) take("number", 4) take("hops_left", 1)
end)
local ground_control = protocol("skystation", "Ground control", {
  { "type", "Type (1 advertisement, 2 registration, 3 binding update, 4 hello, 5 path notice, 6 heartbeat)", "uint8" }, STATION,
  { "round", "Round", "uint32" }, { "hops", "Hops", "uint16" }, { "mesh_hops", "Hops in the mesh", "uint16" },
  { "exit", "Exit's address", "uint16" }, { "end_ns", "Expected to end (ns)", "int64" }, { "load", "Load (bit/s)", "float" },
  { "aircraft", "Aircraft's address", "uint16" }, { "time_ns", "Time (ns)", "int64" }, { "lifetime_ms", "Lifetime (ms)", "int32" },
  { "hosts", "Hosts heard", "uint16" },
  HOPS_LEFT, SOURCE, DESTINATION, { "mesh_carries", "The mesh carries the packets", "uint8" },
}, function(take, length)
  local kind = take("type", 1):uint()
  if kind == 1 then
    take("station", 2) take("round", 4) take("hops", 2) take("mesh_hops", 2) take("exit", 2) take("end_ns", 8) take("load", 4)
  elseif kind == 2 then
    take("aircraft", 2) take("time_ns", 8) take("lifetime_ms", 4) take("end_ns", 8) take("station", 2) take("hops_left", 2) take("load", 4)
  elseif kind == 3 then
    for _ = 1, (length - 5) / 22 do
      take("aircraft", 2) take("time_ns", 8) take("lifetime_ms", 4) take("end_ns", 8)
    end
  elseif kind == 5 then
    take("source", 2) take("destination", 2) take("mesh_carries", 1)
  elseif kind == 6 then
    take("hosts", 2)
  end
end)

-- The Aero suite.
local function fields_of(name, list)
  local fields = {}
  for _, field in ipairs(list) do
    local abbreviation = name .. "." .. field[1]
    if field[3] == "flag" then
      fields[field[1]] = ProtoField.bool(abbreviation, field[2], 8, nil, field[4])
    elseif field[3] == "bits" then
      fields[field[1]] = ProtoField.uint8(abbreviation, field[2], base.DEC, field[5], field[4])
    else
      fields[field[1]] = ProtoField[field[3]](abbreviation, field[2])
    end
  end
  return fields
end

-- Adds fields, as name, offset, length and the next name...
local function add_all(tree, fields, bytes, ...)
  local list = { ... }
  for i = 1, #list, 3 do
    tree:add(fields[list[i]], bytes(list[i + 1], list[i + 2]))
  end
end

local function add_motion(tree, fields, bytes, at)
  local x, y, z = bytes(at + 4, 4):float(), bytes(at + 8, 4):float(), bytes(at + 12, 4):float()
  if x ~= 0 or y ~= 0 or z ~= 0 then
    add_all(tree, fields, bytes, "at_ms", at, 4)
    tree:add(fields.lat, bytes(at + 4, 12), math.deg(atan2(z, math.sqrt(x * x + y * y))))
    tree:add(fields.lon, bytes(at + 4, 12), math.deg(atan2(y, x)))
    add_all(tree, fields, bytes, "alt_m", at + 16, 4)
    local speed = math.sqrt(bytes(at + 20, 2):int() ^ 2 + bytes(at + 22, 2):int() ^ 2 + bytes(at + 24, 2):int() ^ 2) / 4
    tree:add(fields.speed_mps, bytes(at + 20, 6), speed)
  end
end
local AT, ALT, SPEED = { "at_ms", "Position's time (ms)", "uint32" }, { "alt_m", "Altitude (m)", "float" }, { "speed_mps", "Speed (m/s)", "double" }

local SEGMENTS = { [0] = "data", "parity", "status", "probe", "reset" }
local aerotp = Proto("aerotp", "AeroTP")
local tp = fields_of("aerotp", {
  { "kind", "Kind", "bits", 0x0f, SEGMENTS },
  { "mode", "Mode", "bits", 0xff, { [0] = "reliable", "near-reliable", "quasi-reliable", "unreliable", "datagram" } },
  { "opener", "From the opener", "flag", 1 }, { "syn", "Opens", "flag", 2 }, { "fin", "Ends", "flag", 4 }, { "empty", "Has no data", "flag", 8 },
  { "index", "Place in its block", "uint8" }, { "block", "Data segments covered", "uint8" }, { "gateway", "Gateway", "uint16" },
  { "connection", "Connection", "uint32" }, { "incarnation", "Incarnation", "uint32" }, { "seq", "Sequence number", "uint64" },
  { "time_us", "Time (us)", "uint32" }, { "payload_crc", "Payload's CRC-32", "bytes" }, CRC, { "length", "Payload's length", "uint32" },
  { "unwritten", "Not yet written", "uint16" }, { "room", "Room", "uint16" }, { "echo_us", "Echo (us)", "uint32" },
  { "delay_us", "Delay (us)", "int32" }, { "loss", "Loss (65,535ths)", "uint16" }, { "damaged", "Damaged (place from 1)", "uint16" },
  { "span", "Span", "uint16" }, { "missing", "Missing", "bytes" }, { "cause", "Cause", "string" }, { "payload", "Payload", "bytes" },
})
aerotp.fields = tp
function aerotp.dissector(bytes, pinfo, root)
  if bytes:len() < 33 or bytes(0, 1):bitfield(0, 4) ~= 1 then
    return 0
  end
  local tree, kind, length = root:add(aerotp, bytes()), SEGMENTS[bytes(0, 1):bitfield(4, 4)], bytes:len() - 33
  add_all(tree, tp, bytes, "kind", 0, 1, "mode", 1, 1, "opener", 2, 1, "syn", 2, 1, "fin", 2, 1, "empty", 2, 1, "index", 3, 1, "block", 4, 1,
    "gateway", 5, 2, "connection", 7, 4, "incarnation", 11, 4, "seq", 15, 6, "time_us", 21, 4, "payload_crc", 25, 4, "crc", 29, 4)
  tree:add(tp.length, length):set_generated()
  local rest = 33
  if kind == "status" and length >= 18 then
    add_all(tree, tp, bytes, "unwritten", 33, 2, "room", 35, 2, "echo_us", 37, 4, "delay_us", 41, 4, "loss", 45, 2, "damaged", 47, 2, "span", 49, 2)
    rest = 51
  end
  if rest < bytes:len() then
    tree:add(kind == "status" and tp.missing or kind == "reset" and tp.cause or tp.payload, bytes(rest))
  end
  pinfo.cols.protocol = "AeroTP"
  pinfo.cols.info = (kind or "unknown") .. " " .. tostring(bytes(15, 6):uint64())
  return bytes:len()
end
DissectorTable.get("ip.proto"):add(253, aerotp)

local aerorp = Proto("aerorp", "AeroRP")
local rp = fields_of("aerorp", {
  { "type", "Type", "bits", 0xff, { "beacon", "update" } }, { "rebroadcast", "Rebroadcast", "flag", 1 }, { "time_ms", "Time (ms)", "uint32" },
  { "previous_ms", "Follows the update of (ms)", "uint32" }, { "fragment", "Fragment", "uint16" }, { "fragments", "Fragments", "uint16" },
  { "node", "Leg of node", "uint16" }, { "end_ms", "Until (ms)", "uint32" }, AT, LAT, LON, ALT, SPEED,
  { "link_a", "Link from", "uint16" }, { "link_b", "To", "uint16" }, { "start_ms", "Start (ms)", "uint32" },
  { "expiry_ms", "Expiry (ms)", "uint32" }, { "cost", "Cost", "uint8" },
})
aerorp.fields = rp
function aerorp.dissector(bytes, pinfo, root)
  local tree, is_update = root:add(aerorp, bytes()), bytes(0, 1):uint() == 2
  add_all(tree, rp, bytes, "type", 0, 1)
  pinfo.cols.info = is_update and "Ground-station update" or "Beacon"
  if is_update then
    add_all(tree, rp, bytes, "rebroadcast", 1, 1, "time_ms", 2, 4, "previous_ms", 6, 4, "fragment", 10, 2, "fragments", 12, 2)
    local links_at = 18 + 32 * bytes(14, 2):uint()
    for at = 18, links_at - 1, 32 do
      local leg = tree:add(rp.node, bytes(at, 2))
      add_all(leg, rp, bytes, "end_ms", at + 2, 4)
      add_motion(leg, rp, bytes, at + 6)
    end
    for at = links_at, bytes:len() - 13, 13 do
      add_all(tree:add(rp.link_a, bytes(at, 2)), rp, bytes, "link_b", at + 2, 2, "start_ms", at + 4, 4, "expiry_ms", at + 8, 4, "cost", at + 12, 1)
    end
  end
  return bytes:len()
end

local aeronp = Proto("aeronp", "AeroNP")
local np = fields_of("aeronp", {
  { "extended", "Extended", "flag", 8 }, { "corrupted", "Corrupted", "flag", 4 }, { "priority", "Priority", "bits", 3 },
  { "relayed", "Has been at a relay", "flag", 0x80 }, { "congestion", "Congested below priority", "bits", 7 },
  { "protocol", "Protocol", "bits", 0xff, { [4] = "IP", [251] = "AeroRP", [253] = "AeroTP" } }, { "dscp", "DSCP", "bits", 0xfc }, { "ecn", "ECN", "bits", 3 },
  { "source", "Source address", "uint16" }, DESTINATION, { "next_hop", "Next hop", "uint16" }, { "source_device", "Source device", "uint16" },
  { "destination_device", "Destination device", "uint16" }, HOPS_LEFT, { "hold", "Hold (0.1 s)", "uint16" }, { "update_ms", "Newest update (ms)", "uint32" },
  { "payload_crc", "Payload's CRC-32", "bytes" }, { "crc", "CRC-16", "bytes" }, AT, LAT, LON, ALT, SPEED,
})
aeronp.fields = np
function aeronp.dissector(bytes, pinfo, root)
  local length = bytes(0, 1):bitfield(4, 1) == 1 and 80 or 28
  local tree = root:add(aeronp, bytes(0, length))
  add_all(tree, np, bytes, "extended", 0, 1, "corrupted", 0, 1, "priority", 0, 1, "relayed", 1, 1, "congestion", 1, 1, "protocol", 2, 1,
    "dscp", 3, 1, "ecn", 3, 1, "source", 4, 2, "destination", 6, 2, "next_hop", 8, 2, "source_device", 10, 2, "destination_device", 12, 2,
    "hops_left", 14, 2, "hold", 16, 2, "update_ms", 18, 4, "payload_crc", 22, 4)
  if length == 80 then
    add_motion(tree:add(bytes(26, 26), "Transmitter"), np, bytes, 26)
    add_motion(tree:add(bytes(52, 26), "Destination"), np, bytes, 52)
  end
  add_all(tree, np, bytes, "crc", length - 2, 2)
  local inner = ({ [4] = ip, [251] = aerorp.dissector, [253] = aerotp.dissector })[bytes(2, 1):uint()]
  if inner and bytes:len() > length then
    inner:call(bytes(length):tvb(), pinfo, root)
  end
  return bytes:len()
end
routing:add("aerorp", aeronp)
control:add("aerorp", aeronp)

-- A TCP segment is in the air view once for each hop, and TCP's dissector would take the later ones
-- for retransmissions. So it gets only the first that the capture has, and the others point there.
local first_seen, first_of = {}, {}
function air.init()
  first_seen, first_of = {}, {}
end

local function is_relayed_segment(packet, hops, retry, pinfo)
  local ipv6 = packet(0, 1):bitfield(0, 4) == 6
  if not pinfo.visited and packet:len() >= (ipv6 and 60 or 40) and packet(ipv6 and 6 or 9, 1):uint() == TCP then
    local key = ipv6 and packet:raw(4, 2) .. packet:raw(8, 52) or packet:raw(2, 6) .. packet:raw(12, 28)
    local first = first_seen[key] or { hops = hops, frame = pinfo.number }
    first_seen[key] = first
    first_of[pinfo.number] = (first.hops ~= hops or retry) and first.frame ~= pinfo.number and first.frame or nil
  end
  return first_of[pinfo.number] ~= nil
end

function relayed.dissector(bytes, pinfo, root)
  local first = first_of[pinfo.number]
  root:add(relayed, bytes()):add(relayed_first, first):set_generated()
  pinfo.cols.info = "TCP segment of frame " .. first .. ", relayed"
end

local function without_tcp(dissect)
  local protocols = DissectorTable.get("ip.proto")
  local tcp = protocols:get_dissector(TCP)
  protocols:add(TCP, relayed)
  local done, failure = pcall(dissect)
  protocols:add(TCP, tcp)
  assert(done, failure)
end

-- Adds a frame of one of Skymesh's own routing protocols: its header, a number, the IP packet.
local function add_routed(name, bytes, numbered, has_ground, packet_length, pinfo, root)
  local packet_at = bytes:len() - packet_length
  local number_at = numbered and packet_length > 0 and packet_at - 6 or packet_at
  local header_length = has_ground and packet_length > 0 and number_at - 12 or number_at
  if header_length > 0 then
    routing:try(name, bytes(0, header_length):tvb(), pinfo, root)
  end
  if header_length < number_at then
    ground.dissector:call(bytes(header_length, 12):tvb(), pinfo, root)
  end
  if number_at < packet_at then
    local tree = root:add(order, bytes(number_at, 6))
    tree:add(o.source, bytes(number_at, 2))
    tree:add(o.number, bytes(number_at + 2, 4))
  end
  if packet_length > 0 then
    ip:call(bytes(packet_at):tvb(), pinfo, root)
  end
end

-- Adds the receivers. Gives them in a few words, and where the frame starts.
local function add_receivers(tree, bytes, at)
  local count, words = bytes(at, 2):uint(), nil
  at = at + 2
  for _ = 1, count do
    local id, id_bytes, fate_at = text(bytes, at)
    local fate, fate_bytes, numbers_at = text(bytes, fate_at)
    local receiver = tree:add(f.receiver, id_bytes, id)
    local distance = bytes(numbers_at, 8):float()
    if distance == distance then -- It is NaN if an end was absent.
      receiver:add(f.distance, bytes(numbers_at, 8))
    end
    if fate == "" then
      receiver:add(f.delay, bytes(numbers_at + 8, 8))
    else
      receiver:add(f.fate, fate_bytes, fate)
    end
    words = id .. (fate == "" and "" or ": " .. fate)
    at = numbers_at + 16
    if bytes(0, 1):uint() == WITH_SIGNALS then
      for _, field in ipairs({ f.signal, f.sinr }) do
        if math.abs(bytes(at, 4):float()) < math.huge then -- It is NaN or infinite if no signal arrived.
          receiver:add(field, bytes(at, 4))
        end
        at = at + 4
      end
    end
  end
  return count == 1 and words or count .. " receivers", at
end

function air.dissector(bytes, pinfo, root)
  if bytes:len() < 26 or (bytes(0, 1):uint() ~= 1 and bytes(0, 1):uint() ~= WITH_SIGNALS) then
    return 0
  end
  local tree = root:add(air, bytes())
  local kind, packet_length = bytes(1, 1):uint(), bytes(3, 2):uint()
  tree:add(f.kind, bytes(1, 1))
  tree:add(f.sent, bytes(2, 1))
  tree:add(f.broadcast, bytes(2, 1))
  tree:add(f.cut, bytes(2, 1))
  tree:add(f.numbered, bytes(2, 1))
  tree:add(f.retry, bytes(2, 1))
  tree:add(f.ground, bytes(2, 1))
  tree:add(f.bare, bytes(2, 1))
  if KINDS[kind] == "data" then
    tree:add(f.flow, bytes(5, 4))
  end
  if KINDS[kind] == "data" or kind == GROUP or kind == ROUTED_GROUP then
    tree:add(f.hops, bytes(9, 4))
  end
  tree:add(f.airtime, bytes(13, 8))
  local names, at = {}, 21
  for _, name in ipairs({ "radio", "routing", "sender" }) do
    local range
    names[name], range, at = text(bytes, at)
    tree:add(f[name], range, names[name])
  end
  local receivers, frame_at = add_receivers(tree, bytes, at)
  local hop = names.sender .. " > " .. receivers
  tree:set_len(frame_at)
  tree:append_text(", " .. names.radio .. ", " .. hop)
  pinfo.cols.protocol = "Skymesh"
  pinfo.cols.src = names.sender
  pinfo.cols.info = KINDS[kind] or "unknown"

  local frame = bytes(frame_at):tvb()
  local function dissect()
    if kind == POSITION then
      report.dissector:call(frame, pinfo, root)
    elseif bytes(2, 1):bitfield(1, 1) == 1 then
      ip:call(frame, pinfo, root)
    elseif kind == GROUP then
      flooding.dissector:call(frame(0, frame:len() - packet_length):tvb(), pinfo, root)
      ip:call(frame(frame:len() - packet_length):tvb(), pinfo, root)
    elseif names.routing == "external" then
      ethernet:call(frame, pinfo, root)
    elseif kind == CONTROL or (kind == ROUTED_GROUP and packet_length == 0) then
      control:try(names.routing, frame, pinfo, root)
    elseif kind == GROUND_CONTROL then
      ground_control.dissector:call(frame, pinfo, root)
    else
      add_routed(names.routing, frame, bytes(2, 1):bitfield(4, 1) == 1, bytes(2, 1):bitfield(2, 1) == 1, packet_length, pinfo, root)
    end
  end
  local packet = packet_length > 0 and bytes(bytes:len() - packet_length):tvb()
  if packet and is_relayed_segment(packet, bytes(9, 4):uint(), bytes(2, 1):bitfield(3, 1) == 1, pinfo) then
    without_tcp(dissect)
  else
    dissect()
  end
  pinfo.cols.info:prepend("[" .. hop .. "] ")
end

DissectorTable.get("wtap_encap"):add(wtap.USER0, air)
