package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.socket.Sockets;
import io.skymesh.report.FlowResult;
import io.skymesh.report.Report;
import io.skymesh.runtime.local.LocalMesh;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A script steers a run through the API, whose answers must be as its OpenAPI document says. */
@Timeout(240)
class SteeringIT {
  @TempDir Path folder;

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private LocalMesh mesh;
  private JsonNode document;

  private void start(String... overrides) throws Exception {
    mesh =
        new LocalMesh(
            Fixtures.chain(folder, overrides),
            1,
            "local",
            new InetSocketAddress(Sockets.LOOPBACK, 0),
            Token.NONE);
    mesh.startNodes();
    document = new YAMLMapper().readTree(Fixtures.fetch(mesh.controller().url() + "/openapi.yaml"));
    Fixtures.await("time", () -> mesh.controller().status().timeS() > 0);
  }

  @AfterEach
  void stop() {
    mesh.close();
    http.close();
  }

  private JsonNode call(String method, String route, String body, int status) throws Exception {
    HttpResponse<String> answer =
        http.send(
            HttpRequest.newBuilder(URI.create(mesh.controller().url() + route))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
    JsonNode operation =
        document
            .path("paths")
            .path(route.replaceFirst("\\?.*", "").replaceFirst("\\d+$", "{id}"))
            .path(method.toLowerCase(Locale.ROOT));
    JsonNode described =
        status == 200
            ? operation.at("/responses/200")
            : document.at("/components/responses/Refusal");
    ObjectNode schema = described.at("/content/application~1json/schema").deepCopy();
    schema.set("components", document.path("components"));
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schema.toString(), InputFormat.JSON)
                .validate(answer.body(), InputFormat.JSON))
        .as(route)
        .isEmpty();
    return new ObjectMapper().readTree(answer.body());
  }

  private JsonNode get(String route) throws Exception {
    return call("GET", route, "", 200);
  }

  private JsonNode post(String route, String body) throws Exception {
    return call("POST", route, body, 200);
  }

  /** The way to z leads away from it at first, as a is nearer to it than its only neighbour is. */
  @Test
  void aPathShowsItsFaceHopsApartFromItsGreedyOnes() throws Exception {
    start(
        "duration=1h",
        "shards=2",
        "network.routing=gfg",
        "nodes.1.at={x: -10km, y: 180km, alt: 10km}",
        "nodes.2.at={x: 160km, y: 260km, alt: 10km}",
        "nodes.3.at={x: 310km, y: 160km, alt: 10km}",
        "nodes.4={id: z, at: {x: 300km, y: 0km, alt: 10km}}",
        "traffic.0.to=z",
        "traffic.0.rate=80kbps");
    Fixtures.await(
        "a path", () -> get("/path?from=a&to=z").path("outcome").asText().equals("arrived"));
    JsonNode hops = get("/path?from=a&to=z").path("hops");
    assertThat(hops.findValuesAsText("to")).containsExactly("b", "c", "d", "z");
    assertThat(hops.findValuesAsText("mode")).containsExactly("face", "face", "greedy", "greedy");
    assertThat(get("/node?id=b").path("neighbours").valueStream().map(JsonNode::asText))
        .containsExactlyInAnyOrder("a", "c");
    assertThat(get("/map").at("/frame/nodes")).hasSize(5);
    for (String route :
        List.of(
            "/status",
            "/vitals",
            "/outcome",
            "/why?a=a&b=z",
            "/flows",
            "/faults",
            "/gateways",
            "/targets",
            "/healthz")) {
      get(route);
    }
    assertThat(call("POST", "/moves", "{node: y, speed: 1kt}", 400).toString())
        .contains("did you mean");
    assertThat(call("POST", "/moves", "{node: a, speed: 1}", 400).toString())
        .contains("needs a unit");
    assertThat(call("POST", "/nodes", "{id: a, at: {x: 0m, y: 0m}}", 400).toString())
        .contains("already");
    call("POST", "/flows", "{from: a, to: a}", 400);
    call("DELETE", "/flows/7", "", 400);
    call("DELETE", "/faults/" + post("/faults", "{stop: c}").path("id"), "", 200);
  }

  @Test
  void orderedAndPlannedRequestsAreAnsweredAcrossShards() throws Exception {
    Files.writeString(folder.resolve("trace.csv"), "time,size\n0,100\n1,200\n2,300\n");
    start(
        "duration=6s",
        "shards=2",
        "timeScale=auto",
        "traffic=[{from: a, to: d, pattern: request-response, interval: 100ms, start: 1s, stop:"
            + " 5s}, {from: b, to: [c, d], pattern: trace, file: trace.csv, start: 1s}]");
    post("/pause", "");
    post("/flows", "{from: d, to: b, pattern: request-response, interval: 50ms, for: 1s}");
    post("/flows", "{from: c, to: a, pattern: request-response, interval: 50ms}");
    call("DELETE", "/flows/7", "", 200);
    call("POST", "/flows", "{from: a, to: b, pattern: trace, file: trace.csv}", 400);
    post("/resume", "");
    Report report = mesh.controller().report().join();
    Fixtures.assertAddsUp(report);
    List<FlowResult> flows = report.flows();
    for (int id : List.of(0, 4)) {
      assertThat(flows.get(id).requests().completed())
          .isPositive()
          .isEqualTo(flows.get(id).delivered());
      assertThat(flows.get(id + 1).reachable()).isEqualTo(10 * flows.get(id).delivered());
    }
    assertThat(flows.subList(2, 4)).extracting(FlowResult::delivered).containsExactly(3L, 3L);
    assertThat(flows.get(6).sent()).as("ended through its responses").isZero();
    assertThat(
            Fixtures.metric(
                mesh.controller().url() + "/metrics",
                "skymesh_controller_requests_completed_total"))
        .isEqualTo(report.figure("requestsCompleted"));
  }

  /** Orders that are given in a pause all take effect at one known time. */
  @ParameterizedTest
  @ValueSource(strings = {"1", "auto"})
  void aSteeredRunAddsUpAndItsReportSaysWhatWasDone(String scale) throws Exception {
    start("duration=9s", "traffic=", "timeScale=" + scale);
    post("/pause", "");
    Thread.sleep(400);
    double atS =
        post("/nodes", "{id: e, at: {x: 600km, y: 0km, alt: 10km}}").path("atS").asDouble();
    post("/flows", "{from: a, to: b, rate: 80kbps, for: 2s}");
    post("/flows", "{from: a, to: e, rate: 80kbps}");
    call("DELETE", "/flows/" + post("/flows", "{from: b, to: a}").path("id"), "", 200);
    post("/moves", "{node: a, heading: 0deg, speed: 100m/s}");
    Fixtures.await("the added node", () -> mesh.controller().status().nodesReady() == 5);
    post("/resume", "");
    Fixtures.await("time", () -> mesh.controller().status().timeS() > atS + 1);
    JsonNode why = get("/why?a=a&b=b");
    assertThat(why.at("/a/position/latDeg").asDouble())
        .isCloseTo(39 + 100 * (why.path("timeS").asDouble() - atS) / 111_015, within(1e-5));
    Report report = mesh.controller().report().join();
    Fixtures.assertAddsUp(report);
    assertThat(report.nodes()).isEqualTo(5);
    assertThat(report.flows())
        .extracting(FlowResult::sent)
        .containsExactly(20L, (long) Math.ceil((9 - atS) * 10), 0L);
    assertThat(report.flows().getFirst().reachable()).isEqualTo(20);
    assertThat(report.flows().get(1).meanHops()).isEqualTo(4);
    assertThat(report.steering())
        .extracting(Report.Order::kind)
        .containsExactly(
            "pause", "node e", "flow", "flow", "flow", "stop flow 2", "move", "resume");
  }

  @Test
  void slowedTimeGivesTheSameCountsAndTakesLonger() throws Exception {
    long startNs = System.nanoTime();
    start("duration=1s", "timeScale=3", "traffic.0.stop=500ms");
    Report report = mesh.controller().report().join();
    assertThat(report.packets().delivered()).isEqualTo(50);
    assertThat(report.timeScale()).isEqualTo(3);
    assertThat(System.nanoTime() - startNs)
        .as("with the lead-in of 1 s")
        .isGreaterThan(6 * Nanos.SECOND);
  }

  @Test
  void aScriptStreamsPositionsAndThenStopsTheRun() throws Exception {
    start("duration=until-stopped", "nodes.4={live: stream, count: 2}");
    String line = "{\"id\": \"kite\", \"x\": 0, \"y\": 1000, \"altM\": 9000}\n";
    JsonNode receipt = post("/positions", line + "{\"id\": 1}\n");
    assertThat(List.of(receipt.path("accepted").asInt(), receipt.path("malformed").asInt()))
        .containsExactly(1, 1);
    assertThat(call("POST", "/positions?feed=other", line, 400).path("error").asText())
        .contains("other");
    Fixtures.await("a place", () -> !get("/aircraft").isEmpty());
    assertThat(get("/aircraft").at("/0/node").asText()).isEqualTo("stream1");
    assertThat(get("/status").at("/feeds/0/reports/malformed").asInt()).isEqualTo(1);
    double endS = post("/stop", "").path("endS").asDouble();
    Fixtures.await("the end", () -> get("/status").path("phase").asText().equals("finished"));
    assertThat(get("/report").path("durationS").asDouble()).isEqualTo(endS);
  }
}
