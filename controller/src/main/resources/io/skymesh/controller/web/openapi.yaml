openapi: 3.1.0
info:
  title: Skymesh controller
  version: "1"
  description: >
    Looks at and steers a live run. Bodies are JSON or YAML of up to 16 kB, with quantities as in a
    scenario. Orders take effect about 0.3 s later, on all roles at once.
paths:
  /:
    get:
      summary: The live map
      responses:
        "200": {description: Done, content: {text/html: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /openapi.yaml:
    get:
      summary: This document
      responses:
        "200": {description: Done, content: {application/yaml: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /status:
    get:
      summary: The phase, time and counts
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /status.txt:
    get:
      summary: The same as text, as the status command prints it
      responses:
        "200": {description: Done, content: {text/plain: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /map:
    get:
      summary: Nodes, links, weather and faults, at most 0.4 s old
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Map"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /vitals:
    get:
      summary: Delivery, delay and lateness at each of the last 180 s
      responses:
        "200": {description: Done, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Vital"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /node:
    get:
      summary: One node
      parameters:
        - {name: id, in: query, required: true, schema: {type: string}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Node"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /path:
    get:
      summary: The hops of a recent packet. The first call starts the watching, which lasts 10 s past the last
      parameters:
        - {name: from, in: query, required: true, schema: {type: string}}
        - {name: to, in: query, required: true, schema: {type: string}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Path"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /why:
    get:
      summary: Why the link between two nodes is up or down
      parameters:
        - {name: a, in: query, required: true, schema: {type: string}}
        - {name: b, in: query, required: true, schema: {type: string}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Why"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /moves:
    post:
      summary: Moves a node or changes its course; it then flies straight and level
      security: [{token: []}, {}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Move"}}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /nodes:
    post:
      summary: Adds a node
      security: [{token: []}, {}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewNode"}}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /flows:
    get:
      summary: All flows
      responses:
        "200": {description: Done, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Flow"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      summary: Starts a flow
      security: [{token: []}, {}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewFlow"}}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Flow"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /flows/{id}:
    delete:
      summary: Ends a flow
      security: [{token: []}, {}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Flow"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /faults:
    get:
      summary: The live faults
      responses:
        "200": {description: Done, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Fault"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      summary: Stops a node, cuts a link or starts another fault
      security: [{token: []}, {}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Event"}}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Fault"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /faults/{id}:
    delete:
      summary: Ends a fault
      security: [{token: []}, {}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Fault"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /pause:
    post:
      summary: Holds scenario time
      security: [{token: []}, {}]
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /resume:
    post:
      summary: Lets it run on
      security: [{token: []}, {}]
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /stop:
    post:
      summary: Ends a run of 'until-stopped', with a whole report
      security: [{token: []}, {}]
      responses:
        "200": {description: Done, content: {application/json: {schema: {type: object, required: [endS], properties: {endS: {type: number}}}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /positions:
    post:
      summary: Streams positions to a feed of the kind 'stream'; PUT does the same
      security: [{token: []}, {}]
      parameters:
        - {name: feed, in: query, schema: {type: string}, description: "The feed's prefix, if there are several."}
      requestBody:
        required: true
        description: One position on each line. Each takes effect as it arrives.
        content: {application/x-ndjson: {schema: {$ref: "#/components/schemas/Position"}}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /aircraft:
    get:
      summary: Which aircraft of the feeds has which node
      responses:
        "200": {description: Done, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Aircraft"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /gateways:
    get:
      summary: The gateways
      responses:
        "200": {description: Done, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Gateway"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      summary: Adds one; without a token, only 'skymesh forward' can
      security: [{token: []}, {}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewGateway"}}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Gateway"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /gateways/{id}:
    delete:
      summary: Closes a gateway
      security: [{token: []}, {}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Gateway"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /report:
    get:
      summary: report.json; 409 until the run has ended
      parameters:
        - {name: partial, in: query, allowEmptyValue: true, schema: {type: string}, description: "Gives what has been measured so far, marked incomplete."}
      responses:
        "200": {description: Done, content: {application/json: {schema: {}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /report.html:
    get:
      summary: The report page; 409 until the run has ended
      responses:
        "200": {description: Done, content: {text/html: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /outcome:
    get:
      summary: How the run has ended, with its report page, also if it failed or was interrupted
      parameters:
        - {name: revision, in: query, schema: {type: integer}, description: "The revision that the caller has. If it is the latest, the answer has no content."}
        - {name: viewer, in: query, schema: {type: string}, description: "Any name. At its end, the run waits up to 5 s for a viewer that has asked in the last 5 s to have the latest revision."}
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Ending"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /runs:
    get:
      summary: Under Helm, the runs whose results the release keeps, the latest first
      responses:
        "200": {description: Done, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/StoredRun"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /metrics:
    get:
      summary: The controller's metrics
      responses:
        "200": {description: Done, content: {text/plain: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /targets:
    get:
      summary: The other roles, for Prometheus's HTTP service discovery
      responses:
        "200": {description: Done, content: {application/json: {schema: {}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /healthz:
    get:
      summary: Always true
      responses:
        "200": {description: Done, content: {application/json: {schema: {}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /files/{name}:
    put:
      summary: Takes a track file while a controller under Helm waits for one
      security: [{token: []}, {}]
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}}
      requestBody: {required: true, content: {application/octet-stream: {}}}
      responses:
        "200": {description: Done, content: {application/json: {schema: {}}}}
        default: {$ref: "#/components/responses/Refusal"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: "SKYMESH_TOKEN, if the run has one."}
  responses:
    Refusal:
      description: 400 a bad request, 401 a wrong token, 403 another web site or user, 409 too early, 503 the run cannot answer
      content: {application/json: {schema: {type: object, required: [error], properties: {error: {type: string}}}}}
  schemas:
    Place:
      type: object
      properties:
        lat: {type: [number, string]}
        lon: {type: [number, string]}
        x: {type: string, description: "East of the origin, such as 5km; in place of lat and lon."}
        y: {type: string}
        alt: {type: string, description: "Such as 10km."}
    Move:
      type: object
      required: [node]
      properties:
        node: {type: string}
        at: {$ref: "#/components/schemas/Place", description: "Without alt, it keeps its own."}
        heading: {type: string, description: "Such as 90deg."}
        speed: {type: string, description: "Such as 250m/s."}
        aboveGround: {type: boolean, description: "Whether the node follows the terrain, with alt as its height."}
    NewNode:
      type: object
      required: [at]
      properties:
        id: {type: string}
        at: {$ref: "#/components/schemas/Place"}
        heading: {type: string}
        speed: {type: string, description: "It stands still by default."}
        aboveGround: {type: boolean}
    NewFlow:
      type: object
      required: [from, to]
      properties:
        from: {type: string}
        to: {type: string}
        pattern: {type: string, description: "The traffic model, constant by default. The model's own keys go beside this one. A model that reads a file, such as trace, is refused."}
        rate: {type: string, description: "With any built-in pattern; 10kbps by default."}
        size: {type: string, description: "With any built-in pattern; 1000B by default."}
        dscp: {type: integer}
        for: {type: string, description: "Such as 30s; by default until the end."}
    Event:
      type: object
      properties:
        stop: {type: string}
        restart: {type: string}
        cut: {type: array, items: {type: string}}
        degrade: {type: array, items: {type: string}}
        jam: {$ref: "#/components/schemas/Place"}
        jammer: {oneOf: [{$ref: "#/components/schemas/Place"}, {type: string, description: "The node that carries it."}]}
        power: {type: string}
        frequency: {type: string}
        bandwidth: {type: string}
        aboveGround: {type: boolean}
        outage: {type: [string, array]}
        hostility: {type: [string, array]}
        for: {type: string}
        radio: {type: string}
        loss: {type: number}
        ber: {type: number}
        radius: {type: string}
        except: {type: [string, array]}
        rate: {type: number}
        slot: {type: string}
    NewGateway:
      type: object
      required: [from, to, listen, target]
      properties:
        from: {type: string}
        to: {type: string}
        listen: {type: string}
        target: {type: string}
        mode: {type: string}
    Order:
      type: object
      required: [kind, atS, order]
      properties:
        kind: {type: string}
        atS: {type: number, description: "The scenario time at which it takes effect."}
        order: {type: string}
    Flow:
      type: object
      required: [id, from, to, pattern, bitsPerS, startS, stopS, live]
      properties:
        id: {type: integer}
        from: {type: string}
        to: {type: string}
        pattern: {type: string, description: "The traffic model."}
        bitsPerS: {type: number, description: "The mean rate of payload that the model declares."}
        startS: {type: number}
        stopS: {type: number}
        live: {type: boolean, description: "Whether an order started the flow; otherwise it is the scenario's."}
    Fault:
      type: object
      required: [id, atS, untilS, event]
      properties:
        id: {type: integer}
        atS: {type: number}
        untilS: {type: [number, "null"]}
        event: {type: string}
    Gateway:
      type: object
      required: [id, from, to, mode, listen, target, state]
      properties:
        id: {type: integer}
        from: {type: string}
        to: {type: string}
        mode: {type: string}
        listen: {type: string}
        target: {type: string}
        state: {type: string}
    Status:
      type: object
      required: [runId, scenario, runtime, phase, paused, timeS, startsInS, durationS, timeScale, elastic, slowdown, speed, heldFor, nodes, nodesReady, waitingFor, problems, transport, counts, metrics, failure, verdict, silent, invalidBecause, degradedBecause, earlierRuns]
      properties:
        runId: {type: string}
        scenario: {type: string}
        runtime: {type: string}
        phase: {enum: [waiting, running, draining, finished, failed]}
        paused: {type: boolean}
        timeS: {type: number}
        startsInS: {type: [number, "null"]}
        durationS: {type: number}
        timeScale: {type: number, description: "The fixed scale, which is 1 if time is elastic."}
        elastic: {type: boolean, description: "Whether the scenario says timeScale: auto."}
        slowdown: {type: number, description: "Real seconds for each scenario second so far, without pauses."}
        speed: {type: number, description: "Scenario seconds for each real one, over the last two seconds; 0 unless the phase is running."}
        heldFor: {type: [string, "null"], description: "The role for which time has been held for over a second."}
        nodes: {type: integer}
        nodesReady: {type: integer}
        waitingFor: {type: array, items: {type: string}}
        problems: {type: array, items: {type: string}}
        transport: {type: string}
        counts: {type: object}
        metrics: {type: array, items: {type: string}}
        failure: {type: [string, "null"]}
        verdict: {type: [string, "null"]}
        silent: {type: array, items: {type: string}, description: "The roles that are out of touch now."}
        invalidBecause: {type: array, items: {type: string}, description: "What has already made the verdict invalid."}
        degradedBecause: {type: array, items: {type: string}, description: "What slowed time has already done to real applications, which makes the verdict at best degraded."}
        earlierRuns: {type: array, items: {type: string}, description: "Under Helm, what came of the runs of earlier controllers."}
        podProblems: {type: integer, description: "How many of the problems are those of pods."}
        untilStopped: {type: boolean, description: "Whether the run waits to be stopped, so that durationS is only its limit."}
        feeds: {type: array, items: {$ref: "#/components/schemas/Feed"}}
    Position:
      type: object
      required: [id]
      additionalProperties: false
      properties:
        id: {type: [string, integer]}
        lat: {type: number}
        lon: {type: number}
        x: {type: number, description: "Metres east of the origin; in place of lat and lon."}
        y: {type: number}
        altM: {type: number}
        timeS: {type: number, description: "When the position was true, by any clock of the sender."}
        trackDeg: {type: number}
        speedMps: {type: number}
        climbMps: {type: number}
        headingDeg: {type: number}
        pitchDeg: {type: number}
        rollDeg: {type: number}
    Receipt:
      type: object
      required: [accepted, malformed, lastProblem]
      properties:
        accepted: {type: integer, description: "The lines that were well formed."}
        malformed: {type: integer}
        lastProblem: {type: [string, "null"]}
    Aircraft:
      type: object
      required: [node, aircraft, callSign]
      properties:
        node: {type: string}
        aircraft: {type: string}
        callSign: {type: string, description: "Empty if it is not known."}
    Feed:
      type: object
      required: [name, kind, source, state, silentS, places, aircraft, arrivals, reports, stalls, reconnects, outage, lastProblem, clockRate]
      properties:
        name: {type: string}
        kind: {enum: [sbs, readsb, mavlink, stream]}
        source: {type: string}
        state: {enum: [waiting, receiving, stalled, disconnected]}
        silentS: {type: number}
        places: {type: integer}
        aircraft: {type: integer}
        arrivals: {type: integer}
        reports: {type: object, additionalProperties: {type: integer}}
        stalls: {type: integer}
        reconnects: {type: integer}
        outage: {type: [string, "null"]}
        lastProblem: {type: [string, "null"]}
        clockRate: {type: [number, "null"], description: "Set once a sender's clock has run far too fast or slow."}
    Ending:
      type: object
      required: [revision, state, outcome, verdict, page]
      properties:
        revision: {type: integer, description: "0 until the run has ended. It rises when results are added, such as those of apps."}
        state: {type: [string, "null"], description: "finished, failed or interrupted."}
        outcome: {type: [object, "null"], description: "What the report page leads with, for people to read: level, headline and remarks."}
        verdict: {type: [string, "null"]}
        page: {type: [string, "null"], description: "The report page; null if nothing was measured."}
    StoredRun:
      type: object
      required: [id, scenario, started, phase, timeS, durationS, verdict, failure, files, lost]
      properties:
        id: {type: string}
        scenario: {type: string}
        started: {type: string, format: date-time}
        phase: {enum: [waiting, running, finished, failed], description: "Finished or failed only once its folder is complete."}
        timeS: {type: number}
        durationS: {type: number}
        verdict: {type: [string, "null"]}
        failure: {type: [string, "null"]}
        files: {type: array, items: {type: string}}
        lost: {type: array, items: {type: string}, description: "Files that went with an earlier controller's pod."}
    Map:
      type: object
      required: [ids, frame, changes]
      properties:
        ids: {type: array, items: {type: string}, description: "A node is named below by its place here."}
        frame: {$ref: "#/components/schemas/Frame"}
        changes: {type: integer, description: "How often the run has been steered. The lists of flows and faults change only with this."}
    Frame:
      type: object
      required: [timeS, nodes, links, weather, jamming, stopped, cuts, outages, stations, satellites, hosts, service]
      properties:
        timeS: {type: number}
        nodes: {type: array, items: {type: array, items: {type: number}}, description: "Each: node, lat, lon, altitude in m, heading, speed in m/s."}
        links: {type: array, items: {type: array, items: {type: number}}, description: "Each: two nodes; 0 up, 1 one-way from the first, 2 not locked; bit/s both ways; share of frames lost."}
        weather: {type: array, items: {type: array, items: {type: number}}, description: "Each: lat, lon, radius in m."}
        jamming: {type: array, items: {type: array, items: {type: number}}, description: "Each: lat, lon, radius in m, loss. A jammer has the radius 0."}
        stopped: {type: array, items: {type: array, items: {type: number}}, description: "The nodes that a fault has stopped, in the form of nodes."}
        cuts: {type: array, items: {type: array, items: {type: number}}, description: "Each: two nodes; 1 if their link is cut, 0 if it is degraded."}
        outages: {type: array, items: {type: array, items: {type: number}}, description: "Each: a node under an outage; 1 if its radios are off now."}
        stations: {type: array, items: {type: integer}, description: "The nodes that are ground stations."}
        satellites: {type: array, items: {type: integer}, description: "The nodes that are satellites."}
        hosts: {type: array, items: {type: integer}, description: "The hosts of the ground network, which have no place."}
        service: {type: array, items: {type: array, items: {type: number}}, description: "Each: an aircraft; 1 if it has a path to a station; the station that serves it, or -1."}
    Vital:
      type: object
      required: [timeS, delivery, delayMs, latenessMs]
      properties:
        timeS: {type: number}
        delivery: {type: [number, "null"], description: "The packets that arrived, over those that were due. It is null until every node has reported that second."}
        delayMs: {type: [number, "null"]}
        latenessMs: {type: [number, "null"]}
    Node:
      type: object
      required: [id, motion, neighbours, terminals, queues, sent, delivered, buffered, dropped, believedLinks, stoppedMotion, forwarded]
      properties:
        id: {type: string}
        motion: {type: [object, "null"], description: "point, headingDeg and speedMps; null while it is absent."}
        stoppedMotion: {type: [object, "null"], description: "Like motion, but only while a fault has stopped the node."}
        neighbours: {type: array, items: {type: string}}
        terminals: {type: array, items: {type: object}}
        queues: {type: array, items: {type: object}}
        sent: {type: integer}
        delivered: {type: integer}
        forwarded: {type: integer, description: "The packets that it received and put on the air again."}
        buffered: {type: integer}
        dropped: {type: object, description: "By reason: by its router, and of its frames on the air."}
        believedLinks: {type: array, items: {type: array, items: {type: string}}}
    Path:
      type: object
      required: [flowing, sentS, outcome, hops, lastSeenS]
      properties:
        flowing: {type: boolean}
        sentS: {type: [number, "null"], description: "Null, with no hops, if no packet has been on the air lately."}
        lastSeenS: {type: [number, "null"], description: "When a packet was last seen on the air."}
        outcome: {type: [string, "null"], description: "arrived; a drop reason; or ended, if its last node dropped it or holds it."}
        hops: {type: array, items: {type: object}, description: "Each has from, to, mode and afterMs."}
    Why:
      type: object
      required: [timeS, a, b, distanceM, radios, path]
      properties:
        timeS: {type: number}
        a: {type: object}
        b: {type: object}
        distanceM: {type: [number, "null"]}
        radios: {type: array, items: {type: object}, description: "Each: name, up, reason, terminals, and the budget's terms with name, value, unit and note."}
        path: {type: array, items: {type: string}, description: "A shortest path, which packets need not take."}
