package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With and without offloads, the mesh carries true segments, as Wireshark finds them. */
class OffloadsIT {
  @RegisterExtension final Shell shell = new Shell();

  @ParameterizedTest
  @CsvSource({"netns, true", "netns, false", "docker, true"})
  void aDownloadArrivesWholeInSegmentsThatFitTheMtu(String runtime, boolean offloads)
      throws Exception {
    Fixtures.requireRuntime(runtime, "curl", "python3");
    Fixtures.requireTool("tshark");
    Shell.Job run =
        shell
            .skymesh(
                Stream.concat(
                        Stream.of(
                            Fixtures.run(
                                Fixtures.chainFile(shell.folder),
                                runtime,
                                "duration=1h",
                                "traffic=[]",
                                "network.offloads=" + offloads,
                                """
                                apps=[{name: web, node: d, run: 'mkdir /run/w; cd /run/w;
                                  head -c 3000000 /dev/urandom >f; exec python3 -m http.server 8080'}]\
                                """)),
                        Stream.of("--pcap"))
                    .toArray(String[]::new))
            .until("nodes ready;");
    String received =
        shell
            .on(
                "a",
                "until curl -sfo /run/f http://d:8080/f; do sleep 0.2; done; sha256sum </run/f")
            .ok();
    assertThat(shell.on("d", "sha256sum </run/w/f").ok()).isEqualTo(received);
    long handedOver =
        Long.parseLong(
            shell.on("d", "cat /sys/class/net/mesh0/statistics/tx_packets").ok().strip());
    shell.pressCtrlC(run);
    run.status();

    // A segment has at most 1,460 bytes of the file.
    int segments = 3_000_000 / 1_460;
    assertThat(handedOver < segments)
        .as("%d packets from the kernel", handedOver)
        .isEqualTo(offloads);
    List<String> lengths =
        shell.tshark("out/ip.pcap", "ip.src == 198.18.0.4 && tcp.len > 0", "ip.len");
    assertThat(lengths)
        .hasSizeGreaterThan(segments)
        .allMatch(length -> Integer.parseInt(length) <= 1_500);
    assertThat(shell.tshark("out/ip.pcap", "tcp", "tcp.checksum.status")).containsOnly("1");
  }
}
