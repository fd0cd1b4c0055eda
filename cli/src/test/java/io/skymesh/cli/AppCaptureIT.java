package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.Goodput;
import io.skymesh.report.Report;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Applications' traffic as tshark sees it. */
class AppCaptureIT {
  @RegisterExtension final Shell shell = new Shell();

  @Test
  void tsharkFollowsTheStreamAndFindsEveryChecksumRight() throws Exception {
    Fixtures.requireRuntime("netns", "curl", "iperf3", "python3", "tshark");
    byte[] file = new byte[300_000];
    new Random(1).nextBytes(file);
    Files.write(shell.folder.resolve("file"), file);
    shell
        .skymesh(
            Fixtures.run(
                Fixtures.chainFile(shell.folder),
                "netns",
                "--pcap",
                "duration=7s",
                "traffic=",
                "network.resequence=5ms",
                "radios.link.rate=20Mbps",
                "radios.link.queue=1000",
                """
                apps=[{node: d, run: python3 -m http.server 8080}, {node: d, run: iperf3 -s},
                  {node: a, start: 2s, run: 'curl -sS --retry 3 --retry-connrefused -o got d:8080/file'},
                  {node: a, start: 2s, run: iperf3 -c d -u -b 100k -l 1000 -t 1}]\
                """))
        .ok();
    assertThat(shell.folder.resolve("got")).hasBinaryContent(file);

    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(shell.tshark("out/ip.pcap", "ip")).hasSize((int) report.packets().sent());
    assertThat(shell.tshark("out/air.pcap", "skymesh"))
        .hasSize(
            (int) (report.frames().data() + report.frames().control() + report.frames().unsent()));
    assertThat(shell.tshark("out/air.pcap", "skyseq && skytag && ip"))
        .hasSize((int) report.frames().data());
    for (String view : List.of("out/ip.pcap", "out/air.pcap")) {
      assertThat(shell.tshark(view, "_ws.malformed || _ws.lua.error")).isEmpty();
      assertThat(shell.tshark(view, "tcp", "tcp.checksum.status")).containsOnly("1");
      assertThat(shell.tshark(view, "udp", "udp.checksum.status")).containsOnly("1");
      assertThat(answerIn(view).endsWith(HexFormat.of().formatHex(file))).as(view).isTrue();
    }
    assertThat(report.goodput().getFirst())
        .extracting(Goodput::from, Goodput::to, Goodput::port, Goodput::bytes)
        .containsExactly("d", "a", 8080, answerIn("out/ip.pcap").length() / 2L);
  }

  /** What the web server sent, in hexadecimal, by tshark's "follow", which indents those lines. */
  private String answerIn(String view) throws Exception {
    String stream =
        shell.tshark(view, "tcp.srcport == 8080 && tcp.len > 0", "tcp.stream").getFirst();
    String script = "lua_script:" + Fixtures.ROOT.resolve("wireshark/skymesh.lua");
    return shell
        .start("tshark", "-X", script, "-r", view, "-q", "-z", "follow,tcp,raw," + stream)
        .ok()
        .lines()
        .filter(line -> line.startsWith("\t"))
        .map(String::strip)
        .collect(Collectors.joining());
  }
}
