package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.skymesh.cli.Shell.Job;
import io.skymesh.net.socket.Sockets;
import io.skymesh.report.Report;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Real TCP and UDP through AeroTP gateways, on loopback and with no privilege. */
class ForwardIT {
  private static final int PATIENCE_MS = 60_000;
  private static final int ANSWER_BYTES = 8_000_000;

  @RegisterExtension final Shell shell = new Shell();

  private static int portOf(Job forward) throws Exception {
    Fixtures.await(
        "the gateway", () -> forward.out().contains("through") || !forward.process().isAlive());
    return Integer.parseInt(
        Pattern.compile("127.0.0.1:(\\d+) through")
            .matcher(forward.out())
            .results()
            .findFirst()
            .orElseThrow(() -> new AssertionError(forward.errFile().toString()))
            .group(1));
  }

  private Job forward(int targetPort, String... flags) throws IOException {
    return shell.skymesh(
        Stream.concat(
                Stream.of("forward", "0", "a", "d", "127.0.0.1:" + targetPort), Stream.of(flags))
            .toArray(String[]::new));
  }

  private static Socket connect(int port) throws IOException {
    Socket socket = new Socket(Sockets.LOOPBACK, port);
    socket.setSoTimeout(PATIENCE_MS);
    return socket;
  }

  private static Socket accept(ServerSocket server) throws IOException {
    server.setSoTimeout(PATIENCE_MS);
    Socket socket = server.accept();
    socket.setSoTimeout(PATIENCE_MS);
    return socket;
  }

  private static void assertReset(Socket socket) {
    assertThatThrownBy(() -> socket.getInputStream().readAllBytes())
        .isInstanceOf(SocketException.class)
        .hasMessageContaining("reset");
  }

  @Test
  void curlFetches20MbThroughLossAndAnOutageInBothReliableModes() throws Exception {
    Fixtures.requireTool("curl");
    byte[] file = new byte[20_000_000];
    new Random(1).nextBytes(file);
    HttpServer web = serve(file);
    try {
      Job run =
          shell
              .skymesh(
                  Fixtures.run(
                      Fixtures.ROOT.resolve("scenarios/forward.yaml"), "local", "duration=90s"))
              .until("nodes ready;");
      List<Job> jobs = new ArrayList<>(List.of(run));
      for (String mode : List.of("reliable", "near-reliable")) {
        jobs.add(
            shell.skymesh(
                "forward",
                "0",
                "client",
                "server",
                "127.0.0.1:" + web.getAddress().getPort(),
                "--mode",
                mode));
        jobs.add(
            shell.start(
                "curl",
                "-fsS",
                "--noproxy",
                "*",
                "-o",
                mode,
                "http://127.0.0.1:" + portOf(jobs.getLast())));
      }
      Fixtures.await(
          "the first bytes",
          () -> shell.folder.resolve("near-reliable").toFile().length() > 2_000_000);
      shell.skymesh("fault", "stop", "relay2", "--for", "20s").ok();
      for (Job job : jobs) {
        job.ok();
      }
    } finally {
      web.stop(0);
    }
    for (String mode : List.of("reliable", "near-reliable")) {
      assertThat(sha256(Files.readAllBytes(shell.folder.resolve(mode)))).isEqualTo(sha256(file));
    }
    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(report.hops().mean()).isGreaterThanOrEqualTo(5);
    assertThat(report.gateways())
        .hasSize(2)
        .allSatisfy(
            gateway -> {
              assertThat(gateway.back().firstS()).isLessThan(report.liveFaults().getFirst().atS());
              assertThat(gateway.back().lastS())
                  .isGreaterThan(report.liveFaults().getFirst().untilS());
              assertThat(List.of(gateway.closed(), gateway.reset())).containsExactly(1L, 0L);
            });
    // Five hops lose 23%, so the 27,700 segments need 8,000 more.
    assertThat(report.counters().get("tp_retransmitted")).isGreaterThan(7_000);
  }

  private static HttpServer serve(byte[] file) throws IOException {
    HttpServer web = HttpServer.create(new InetSocketAddress(Sockets.LOOPBACK, 0), 0);
    web.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
    web.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, file.length);
          try (OutputStream body = exchange.getResponseBody()) {
            body.write(file);
          }
        });
    web.start();
    return web;
  }

  private static byte[] sha256(byte[] bytes) throws Exception {
    return MessageDigest.getInstance("SHA-256").digest(bytes);
  }

  @Test
  void halfCloseResetsAndDatagramsCarryAcrossAndOnlyTheOwnerAddsATarget() throws Exception {
    Job run =
        shell
            .skymesh(
                Fixtures.run(
                    Fixtures.chainFile(shell.folder), "local", "duration=5min", "traffic="))
            .until("nodes ready;");
    try (ServerSocket server = new ServerSocket(0, 5, Sockets.LOOPBACK)) {
      Job forward = forward(server.getLocalPort());
      int port = portOf(forward);
      try (Socket near = connect(port);
          Socket far = accept(server)) {
        near.getOutputStream().write(new byte[] {1, 2});
        near.shutdownOutput();
        assertThat(far.getInputStream().readAllBytes()).containsExactly(1, 2);
        CompletableFuture<Void> answer = CompletableFuture.runAsync(() -> answer(far));
        // The gateway's writes must block meanwhile.
        Thread.sleep(4_000);
        assertThat(near.getInputStream().readAllBytes()).hasSize(ANSWER_BYTES);
        answer.join();
      }
      for (boolean fromNear : new boolean[] {true, false}) {
        try (Socket near = connect(port);
            Socket far = accept(server)) {
          (fromNear ? near : far).setSoLinger(true, 0);
          (fromNear ? near : far).close();
          assertReset(fromNear ? far : near);
        }
      }
      Job taken = shell.skymesh("forward", Integer.toString(port), "a", "d", "127.0.0.1:9");
      assertThat(taken.status()).isOne();
      assertThat(taken.err())
          .contains("cannot listen on 127.0.0.1:" + port + ": Address already in use");
      try (Socket near = connect(port);
          Socket far = accept(server)) {
        shell.pressCtrlC(forward);
        assertReset(near);
        assertReset(far);
      }
      datagramsAreAnswered();
      Job stranger = forward(server.getLocalPort(), "--api", run.api());
      assertThat(stranger.status()).isOne();
      assertThat(stranger.err()).contains("only the run's owner");
      refusalsAndTheRunsEndAreResets(run, server);
    }
  }

  private static void answer(Socket socket) {
    try {
      socket.getOutputStream().write(new byte[ANSWER_BYTES]);
      socket.shutdownOutput();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void datagramsAreAnswered() throws Exception {
    try (DatagramSocket far = new DatagramSocket(0, Sockets.LOOPBACK);
        DatagramSocket near = new DatagramSocket(0, Sockets.LOOPBACK)) {
      far.setSoTimeout(PATIENCE_MS);
      near.setSoTimeout(PATIENCE_MS);
      near.send(
          new DatagramPacket(
              new byte[3_000],
              3_000,
              Sockets.LOOPBACK,
              portOf(forward(far.getLocalPort(), "--udp"))));
      DatagramPacket got = new DatagramPacket(new byte[9_000], 9_000);
      far.receive(got);
      assertThat(got.getLength()).isEqualTo(3_000);
      far.send(new DatagramPacket(new byte[7], 7, got.getSocketAddress()));
      near.receive(got);
      assertThat(got.getLength()).isEqualTo(7);
    }
  }

  private void refusalsAndTheRunsEndAreResets(Job run, ServerSocket server) throws Exception {
    Job forward = forward(server.getLocalPort(), "--mode", "near-reliable");
    try (Socket open = connect(portOf(forward));
        Socket far = accept(server)) {
      server.close();
      try (Socket refused = connect(portOf(forward))) {
        assertReset(refused);
      }
      forward.until(
          "cannot connect to 127.0.0.1:" + server.getLocalPort() + ": Connection refused");
      shell.pressCtrlC(run);
      assertReset(open);
      assertReset(far);
    }
    forward.ok();
  }

  @Test
  void aScenariosGatewayWorksInContainersOverAeroRp() throws Exception {
    Fixtures.requireRuntime("docker");
    shell
        .skymesh(
            Fixtures.run(
                Fixtures.chainFile(shell.folder),
                "docker",
                "duration=16s",
                "traffic=",
                "radios={link: {kind: omni, range: 200km, rate: 10Mbps}}",
                "network.routing=aerorp",
                "gateways=[{from: a, to: d, listen: 5300, target: 'localhost:5201'}]",
                "apps=[{node: d, run: iperf3 --server}, {node: a, start: 2s, run: iperf3 --client"
                    + " 127.0.0.1 --port 5300 --reverse --bytes 1M}]"))
        .ok();
    assertThat(shell.report("out").gateways().getFirst().back().delivered())
        .isGreaterThan(1_000_000);
  }

  @Test
  void theDissectorReadsAllThreeHeaders() throws Exception {
    shell
        .skymesh(
            Fixtures.run(
                Fixtures.chainFile(shell.folder),
                "sim",
                "--pcap",
                "radios={link: {kind: omni, range: 200km, rate: 10Mbps}}",
                "network={routing: aerorp, options: {aerorp: {topologyUpdates: 10s, linkUpdates:"
                    + " 10s}}}",
                "mission={stations: d}",
                "traffic.0.rate=8kbps",
                "transfers=[{from: a, to: d, size: 3000B, start: 1s, dscp: 46}]"))
        .ok();
    assertThat(shell.tshark("out/air.pcap", "_ws.malformed || _ws.lua.error || !aeronp")).isEmpty();
    assertThat(
            shell.tshark(
                "out/air.pcap",
                "aerotp.kind == 0 && aeronp.source == 0 && skymesh.sender == b",
                "aeronp.priority",
                "aeronp.dscp",
                "aeronp.next_hop",
                "aeronp.destination_device",
                "aeronp.alt_m",
                "aerotp.seq",
                "aerotp.syn",
                "aerotp.fin",
                "aerotp.length"))
        .containsExactly(
            "2 46 2 4 10000,10000 0 1 0 1444",
            "2 46 2 4 10000,10000 1 0 0 1444",
            "2 46 2 4 10000,10000 2 0 0 112",
            "2 46 2 4 10000,10000 3 0 1 0");
    assertThat(
            shell.tshark(
                "out/air.pcap",
                "aerorp.type == 2 && skymesh.sender == d",
                "aerorp.fragment",
                "aerorp.node",
                "aerorp.link_a",
                "aerorp.link_b",
                "aerorp.expiry_ms"))
        .containsExactly("0 0,1,2,3   ", "1  0,1,2 1,2,3 20001,20001,20001");
    assertThat(shell.tshark("out/air.pcap", "udp", "frame.protocols"))
        .allMatch(layers -> layers.startsWith("skymesh:aeronp:ip:udp"))
        .isNotEmpty();
    shell
        .skymesh(
            Fixtures.run(
                Fixtures.chainFile(shell.folder),
                "sim",
                "--pcap",
                "traffic=",
                "transfers=[{from: a, to: d, size: 1B}]"))
        .ok();
    assertThat(
            shell.tshark(
                "out/air.pcap",
                "aerotp.kind == 2 && skymesh.sender == d",
                "frame.protocols",
                "aerotp.room"))
        .containsOnly("skymesh:skytag:ip:aerotp 1024");
  }
}
