package io.skymesh.scenario.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.App;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.loader.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AppReaderTest {
  @TempDir Path folder;

  @Test
  void aTextIsForTheShellAndAListIsTakenAsItIs() throws IOException {
    Scenario scenario =
        Samples.load(
            folder,
            Samples.TWO_NODES,
            "apps=[{node: b, run: 'ping a | wc'}, {name: x, nodes: all, run: [echo, $HOME, 007],"
                + " start: 1s, stop: 1h}, {nodes: [a], image: 'nginx:1'}]");
    List<String> echo = List.of("echo", "$HOME", "007");
    long endNs = 10 * Nanos.SECOND;
    assertThat(scenario.apps())
        .containsExactly(
            new App("app0", 1, List.of("sh", "-c", "ping a | wc"), null, 0, endNs, false, false),
            new App("x", 0, echo, null, Nanos.SECOND, endNs, false, false),
            new App("x", 1, echo, null, Nanos.SECOND, endNs, false, false),
            new App("app2", 0, List.of(), "nginx:1", 0, endNs, false, false));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "apps=[{node: c, run: ls}] | apps.0.node: unknown node 'c'",
        "apps=[{node: a}] | the key 'run' is missing",
        "apps=[{node: a, run: []}] | expected a command",
        "apps=[{node: a, run: {a: b}}] | needs quotes",
        "apps=[{node: a, run: \"a\\0\"}] | U+0000",
        "apps=[{node: a, nodes: all, run: ls}] | not both",
        "apps=[{nodes: a, run: ls}] | expected 'all', or a list of ids",
        "apps=[{nodes: [a, a], run: ls}] | already runs on 'a'",
        "apps=[{name: ../x, node: a, run: ls}] | an app's name has",
        "apps=[{node: a, image: --privileged}] | is not the name of an image",
        "apps=[{node: a, run: ls, start: 10s}] | is not before the end",
        "network.mtu=100B | is not between 576B and 9000B",
        "network.resequence=2s | is not between 0s and 1s",
        "network={routing: extern} | did you mean 'external'?"
      })
  void refusesWithTheCause(String override, String cause) {
    assertThatThrownBy(() -> Samples.load(folder, Samples.TWO_NODES, override))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void underExternalRoutingAFlowsPacketsMustFitTheMtu() throws IOException {
    String external = "network.routing=external";
    assertThat(
            Samples.load(folder, Samples.TWO_NODES, external, "traffic.0.size=1472B")
                .config()
                .dataRadio()
                .name())
        .isEqualTo("adsb");
    assertThatThrownBy(
            () -> Samples.load(folder, Samples.TWO_NODES, external, "traffic.0.size=1473B"))
        .hasMessageContaining("must fit network.mtu");
  }
}
