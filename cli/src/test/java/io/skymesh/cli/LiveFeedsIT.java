package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skymesh.net.socket.Sockets;
import io.skymesh.report.Report;
import java.io.IOException;
import java.io.OutputStream;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Feeds move the nodes of real runs, and the tracks that those save move them alike in sim. */
@Timeout(300)
class LiveFeedsIT {
  private static final String SCENARIO =
      """
      name: live
      duration: until-stopped
      maxDuration: 200s
      radios:
        air: {kind: omni, range: %s}
      nodes:
        - {id: base, at: %s}
        - %s
      network: {routing: direct}
      """;

  @RegisterExtension final Shell shell = new Shell();

  private Shell.Job run;

  private void start(String runtime, String range, String base, String feed, String... overrides)
      throws Exception {
    Files.writeString(shell.folder.resolve("live.yaml"), SCENARIO.formatted(range, base, feed));
    String[] flags =
        Stream.concat(Stream.of("--events"), Stream.of(overrides)).toArray(String[]::new);
    run = shell.skymesh(Fixtures.run("live.yaml", runtime, flags)).until("nodes ready;");
  }

  private JsonNode get(String route) throws IOException {
    return new ObjectMapper().readTree(Fixtures.fetch(run.api() + route));
  }

  private double timeS() throws IOException {
    return get("/status").path("timeS").asDouble();
  }

  private Report stop() throws Exception {
    assertThat(shell.skymesh("stop", "--api", run.api()).ok()).startsWith("The run ends at ");
    run.ok();
    assertThat(shell.report("out").incomplete()).isFalse();
    return shell.report("out");
  }

  private List<Map<String, String>> rows(String folder, String name) throws IOException {
    return new EventFiles(shell.folder.resolve(folder)).rows(name);
  }

  private double leftRangeS(String folder, String node) throws IOException {
    List<Map<String, String>> breaks =
        rows(folder, "links").stream()
            .filter(row -> row.get("a").equals("base") && row.get("b").equals(node))
            .filter(row -> row.get("reason").equals("out_of_range"))
            .toList();
    assertThat(breaks).hasSize(1);
    return EventFiles.number(breaks.getFirst(), "time_s");
  }

  private Report repeatInSim() throws Exception {
    shell
        .skymesh("run", "out/resolved-scenario.json", "--runtime=sim", "--events", "--out=again")
        .ok();
    return shell.report("again");
  }

  /** The drone is 100 m away at 0 s and flies at 40 m/s, so it leaves a range of 300 m at 5 s. */
  @ParameterizedTest
  @ValueSource(strings = {"local", "docker"})
  void aDroneThatSendsMavlinkLosesItsLinkAtTheEdgeOfTheRange(String runtime) throws Exception {
    Path library = Fixtures.ROOT.resolve("config/schemas/node_modules/node-mavlink");
    Fixtures.require(Files.isDirectory(library), "'npm install' in config/schemas");
    if (runtime.equals("docker")) {
      Fixtures.requireRuntime(runtime);
    }
    int port;
    try (DatagramSocket free = new DatagramSocket(0, Sockets.LOOPBACK)) {
      port = free.getLocalPort();
    }
    start(
        runtime,
        "300m",
        "{lat: 0, lon: 0, alt: 100m}",
        "{live: mavlink, listen: " + port + ", count: 2}",
        "traffic=[{from: mavlink2, to: base, rate: 80kbps, size: 100B}]");
    Path sender = Fixtures.ROOT.resolve("cli/src/test/resources/mavlink-sender.cjs");
    shell.start("node", sender.toString(), library.toString(), run.api(), "" + port).ok();
    Report live = stop();

    assertThat(leftRangeS("out", "mavlink2")).isCloseTo(5, within(0.1));
    assertThat(rows("out", "live-tracks").getLast())
        .containsAllEntriesOf(
            Map.of("id", "mavlink2", "heading_deg", "270", "pitch_deg", "-5", "roll_deg", "20"));
    Report again = repeatInSim();
    assertThat(leftRangeS("again", "mavlink2"))
        .isCloseTo(leftRangeS("out", "mavlink2"), within(1e-4));
    assertThat(again.durationS()).isEqualTo(live.durationS());
    assertThat(again.packets().sent()).isEqualTo(live.packets().sent());
    assertThat(again.packets().reachable()).isPositive().isEqualTo(live.packets().reachable());
  }

  /**
   * The base is where the log first has AA9E6D. By the log's positions the aircraft is 432 m from
   * there at 12:52:24.191 and 619 m at 12:52:25.207, so it is 500 m away at 12:52:24.56.
   */
  @Test
  void aRecordedSbsLogBreaksALinkWhenItsPositionsSaySo() throws Exception {
    Path log = Fixtures.ROOT.resolve("../shared/data/formats/race_sbs.csv");
    Fixtures.require(Files.exists(log), "the recorded SBS-1 log");
    double offsetS;
    double lateS;
    try (ServerSocket server = new ServerSocket(0, 1, Sockets.LOOPBACK)) {
      start(
          "local",
          "500m",
          "{lat: 37.82053, lon: -120.71164, alt: 24675ft}",
          "{live: sbs, connect: '127.0.0.1:" + server.getLocalPort() + "', count: 80}");
      List<String> lines = Files.readAllLines(log);
      offsetS = timeS() + 0.5 - secondOfDay(lines.getFirst().split(",")[7]);
      try (Socket first = server.accept()) {
        lateS = replay(lines, offsetS, first.getOutputStream());
      }
      try (Socket second = server.accept()) {
        second
            .getOutputStream()
            .write(
                ("garbage\n" + String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8));
        Fixtures.await(
            "a stall", () -> get("/status").at("/feeds/0/state").asText().equals("stalled"));
        assertThat(shell.skymesh("status", "--api", run.api()).output())
            .contains("sbs is stalled", "repeated", "1 malformed", "1 reconnect");
      }
    }
    String node =
        get("/aircraft")
            .valueStream()
            .filter(each -> each.path("aircraft").asText().equals("AA9E6D"))
            .findFirst()
            .orElseThrow()
            .path("node")
            .asText();
    assertThat(shell.skymesh("why", "base", "AA9E6D", "--api", run.api()).output()).contains(node);
    assertThat(stop().feeds().getFirst().reconnects()).isPositive();

    assertThat(leftRangeS("out", node) - offsetS - secondOfDay("12:52:24.56"))
        .isBetween(-0.1, 0.1 + lateS);
    repeatInSim();
    assertThat(leftRangeS("again", node)).isCloseTo(leftRangeS("out", node), within(1e-4));
  }

  /**
   * Sends each line once the run has reached its time. Returns how late a position of AA9E6D was at
   * most.
   */
  private double replay(List<String> lines, double offsetS, OutputStream out) throws Exception {
    double nowS = timeS();
    double lateS = 0;
    for (String line : lines) {
      double dueS = offsetS + secondOfDay(line.split(",")[7]);
      while (nowS < dueS) {
        Thread.sleep(5);
        nowS = timeS();
      }
      out.write((line + "\r\n").getBytes(StandardCharsets.UTF_8));
      if (line.startsWith("MSG,3,1,1,AA9E6D")) {
        lateS = Math.max(lateS, timeS() - dueS);
      }
    }
    return lateS;
  }

  private static double secondOfDay(String time) {
    return LocalTime.parse(time).toNanoOfDay() / 1e9;
  }

  @Test
  void readsbsFileMayAppearLaterAndCtrlCEndsTheRunWithAWholeReport() throws Exception {
    Fixtures.requireRuntime("netns");
    start(
        "netns",
        "200km",
        "{lat: 50, lon: 8, alt: 100m}",
        "{live: readsb, file: aircraft.json, count: 2, timeout: 2s}");
    Fixtures.await(
        "an outage", () -> get("/status").at("/feeds/0/outage").asText().contains("aircraft.json"));
    Path written =
        Files.writeString(
            shell.folder.resolve("next.json"),
            """
            {"now": 1700000000.0, "aircraft": [{"hex": "3c6444", "flight": "DLH400  ", "alt_geom": 30000,
              "gs": 400, "track": 90, "lat": 50.1, "lon": 8.1, "seen_pos": 0.1}]}
            """);
    Files.move(written, shell.folder.resolve("aircraft.json"));
    Fixtures.await("an arrival", () -> get("/status").at("/feeds/0/arrivals").asInt() == 1);
    Fixtures.await("a free place", () -> get("/aircraft").isEmpty());
    shell.pressCtrlC(run);
    run.ok();
    assertThat(shell.report("out").incomplete()).isFalse();
    assertThat(rows("out", "live-tracks").getFirst())
        .containsAllEntriesOf(Map.of("id", "readsb1", "alt_m", "9144"));
  }
}
