package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@code run --events}, {@code why --in} and required apps, in real time and from the command line.
 */
class EventsIT {
  @RegisterExtension final Shell shell = new Shell();

  private Shell.Job run(String runtime, String... overrides) throws IOException {
    return shell.skymesh(Fixtures.run(Fixtures.chainFile(shell.folder), runtime, overrides));
  }

  private EventFiles files() {
    return new EventFiles(shell.folder.resolve("out"));
  }

  private String why(String... arguments) throws Exception {
    Shell.Job why =
        shell.skymesh(
            Stream.concat(Stream.of("why", "--in=out"), Stream.of(arguments))
                .toArray(String[]::new));
    String answer = why.ok();
    assertThat(why.err()).doesNotContain("warning");
    return answer;
  }

  private double post(Shell.Job run, String route, String body) throws Exception {
    String answer =
        shell.start("curl", "-sSf", "--noproxy", "*", "--data", body, run.api() + route).ok();
    return Json.read(answer.getBytes(StandardCharsets.UTF_8), JsonNode.class)
        .path("atS")
        .asDouble();
  }

  @Test
  void shardsInRealTimeGiveTheRowsAndFiguresOfSim() throws Exception {
    String[] overrides = {
      "--events",
      "shards=2",
      "timeScale=auto",
      "warmup=1s",
      "traffic.0.stop=2500ms",
      "events=[{at: 1500ms, cut: [c, d], for: 500ms}]"
    };
    List<List<String>> rows = new ArrayList<>();
    List<List<Double>> figures = new ArrayList<>();
    for (String runtime : List.of("sim", "local")) {
      assertThat(run(runtime, overrides).ok()).contains("Events: out/*.csv.gz");
      Report report = files().assertAddUpToTheReport();
      figures.add(
          Stream.of("sent", "pathRatio", "deliveryRatio", "controlFrames")
              .map(report::figure)
              .toList());
      rows.add(
          Stream.concat(
                  files().rows("packets").stream()
                      .map(row -> row.get("sent_s") + row.get("had_path")),
                  files().rows("links").stream().map(Object::toString))
              .sorted()
              .toList());
    }
    assertThat(rows.getLast()).hasSizeGreaterThan(250).isEqualTo(rows.getFirst());
    assertThat(figures.getLast().subList(0, 2))
        .containsExactly(150.0, 100 / 150.0)
        .isEqualTo(figures.getFirst().subList(0, 2));
    assertThat(figures.getLast().getLast()).isEqualTo(figures.getFirst().getLast());
    assertThat(why("--packet=10", "--json")).contains("\"outcome\": \"delivered\"", "\"hops\": 3");
    assertThat(why("c", "d", "--at=1750ms"))
        .contains("At 1.75 s", "Radio link is down", "link_cut");
  }

  @Test
  void aSteeredRunThatIsInterruptedStillAddsUpAndCanBeExplained() throws Exception {
    Fixtures.requireTool("curl");
    Shell.Job run =
        run("local", "--events", "duration=10min", "timeScale=auto").until("nodes ready;");
    RunPauser clock = new RunPauser(run.api());
    clock.holdAfter(0.5);
    double addedS = post(run, "/nodes", "{id: e, at: {x: 0km, y: 100km, alt: 10km}}");
    post(run, "/flows", "{from: a, to: e, rate: 80kbps}");
    post(run, "/moves", "{node: d, at: {x: 900km, y: 0km}}");
    double cutS = post(run, "/faults", "{cut: [b, c]}");
    clock.holdAfter(5);
    shell.pressCtrlC(run);
    assertThat(run.status()).isEqualTo(130);

    assertThat(files().assertAddUpToTheReport().incomplete()).isTrue();
    assertThat(files().rows("packets")).anyMatch(row -> row.get("to").equals("e"));
    assertThat(shell.read("out/junit.xml")).contains("<error message=\"the run was cut short");
    assertThat(why("a", "e", "--at=" + (addedS - 0.1))).contains("e is absent");
    assertThat(why("c", "d", "--at=" + (cutS + 1))).contains("out of range");
    assertThat(why("b", "c", "--at=" + (cutS - 0.01))).contains("Radio link is up");
    assertThat(why("b", "c", "--at=" + cutS)).contains("link_cut");
  }

  @ParameterizedTest
  @ValueSource(strings = {"netns", "docker"})
  void aServiceThatDiesFailsTheRunThoughItsPacketsArrive(String runtime) throws Exception {
    Fixtures.requireRuntime(runtime, "curl", "python3");
    // The server ends after one request, and the check then tries for at least 3 s. Any verdict
    // will
    // do, because elastic time cannot hide a slow host from real applications.
    Shell.Job run =
        run(
            runtime,
            "duration=14s",
            "timeScale=auto",
            "traffic=",
            "expect={apps.tries: 4, deliveryRatio: 95%, verdict: invalid}",
            """
            apps=[{name: web, node: d, required: true, run: [python3, -c,
                     'import http.server as h; h.HTTPServer(("", 80), h.SimpleHTTPRequestHandler).handle_request()']},
                  {name: check, node: a, required: true,
                   run: 'until curl -s d; do sleep 0.2; done; echo; echo figure tries 4; for i in 1 2 3 4; do sleep 1; curl -s d; done'},
                  {name: hangs, node: b, required: true, run: 'trap "exit 0" TERM; sleep 999 & wait'},
                  {name: serves, node: b, required: true, stop: 14s, run: sleep 999},
                  {name: optional, node: b, run: exit 3}]\
            """);
    assertThat(run.status()).as(run.output()).isOne();
    assertThat(run.out()).contains("d accepted no connection to tcp port 80 from a");
    assertThat(shell.report("out").unmet()).hasSize(2);
    Fixtures.assertAddsUp(shell.report("out"));
    assertThat(run.err())
        .contains(
            "app check is required, but on a it ended",
            "with status 7",
            "app hangs is required, but on b it was still running");
    assertThat(shell.read("out/report.html")).contains("app check is required", "apps.tries");
  }
}
