package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.Report;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code routing: external} with Debian's babeld. */
class ExternalRoutingIT {
  @RegisterExtension final Shell shell = new Shell();

  @ParameterizedTest
  @ValueSource(strings = {"netns", "docker"})
  void babeldFindsThreeHopsAndThenFourWhenTheRelayLeaves(String runtime) throws Exception {
    Fixtures.requireRuntime(runtime, "babeld", "ip", "ping");
    shell
        .skymesh(
            Fixtures.run(
                Fixtures.ROOT.resolve("scenarios/babel.yaml"),
                runtime,
                "--pcap",
                "traffic=[{from: a, to: d, start: 10s, stop: 12s, rate: 80kbps}, {from: a, to: d,"
                    + " start: 25s, stop: 27s, rate: 80kbps}]"))
        .ok();
    assertThat(shell.read("out/apps/routes-before.b.out")).contains("198.18.0.4 via 198.18.0.3 ");
    assertThat(shell.read("out/apps/routes-after.b.out")).contains("198.18.0.4 via 198.18.0.5 ");
    assertThat(shell.read("out/apps/ping.a.out")).containsSubsequence("ttl=62", "ttl=61");

    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(report.flows().subList(0, 2))
        .extracting(flow -> flow.delivered() + " in " + flow.meanHops())
        .containsExactly("20 in 3.0", "20 in 4.0");
    assertThat(shell.tshark("out/air.pcap", "_ws.malformed || _ws.lua.error")).isEmpty();
    assertThat(shell.tshark("out/air.pcap", "babel && skymesh.broadcast == 1", "skymesh.sender"))
        .containsOnly("a", "b", "relay", "d", "spare1", "spare2");
  }
}
