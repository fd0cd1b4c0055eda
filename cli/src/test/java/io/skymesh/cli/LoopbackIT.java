package io.skymesh.cli;

import static io.skymesh.cli.Fixtures.assertAddsUp;
import static io.skymesh.cli.Fixtures.await;
import static io.skymesh.cli.Fixtures.drops;
import static io.skymesh.cli.Fixtures.metric;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.skymesh.channel.ChannelServer;
import io.skymesh.controller.ControllerServer;
import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.status.Status;
import io.skymesh.core.air.AirCodec;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.Token;
import io.skymesh.net.socket.Sockets;
import io.skymesh.node.NodeServer;
import io.skymesh.report.Report;
import io.skymesh.runtime.local.LocalMesh;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.io.File;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real roles over real sockets, with faults. No test here needs the host to be fast. */
@Timeout(240)
class LoopbackIT {
  private static final InetSocketAddress ANY = new InetSocketAddress(Sockets.LOOPBACK, 0);

  private static final Deployment LOCAL = Deployment.onHost("local", Token.NONE);

  @TempDir Path folder;
  private final Deque<AutoCloseable> open = new ArrayDeque<>();

  private <T extends AutoCloseable> T keep(T resource) {
    open.push(resource);
    return resource;
  }

  private EventLoop loop() {
    EventLoopGroup loops = Sockets.loops("test", 1);
    keep(() -> Sockets.close(loops));
    return loops.next();
  }

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable resource : open) {
      resource.close();
    }
  }

  /** Starts a run whose emulator has the given loop to itself. */
  private ControllerServer start(Scenario scenario, long runId, EventLoop channelLoop) {
    ControllerServer controller = keep(new ControllerServer(scenario, runId, LOCAL, ANY, ANY));
    keep(new ChannelServer(channelLoop, controller.controlAddress(), ANY, false));
    keep(new NodeServer(loop(), controller.controlAddress(), List.of(0, 1, 2, 3), ANY));
    return controller;
  }

  private static void stallAt(
      ControllerServer controller, double timeS, Executor thread, long spanMs) throws Exception {
    await("scenario time", () -> controller.status().timeS() >= timeS);
    thread.execute(
        () ->
            new CompletableFuture<>()
                .completeOnTimeout(null, spanMs, TimeUnit.MILLISECONDS)
                .join());
  }

  /** Traffic ends well before the run does, so that all of it can arrive. */
  private Scenario chain(String... overrides) throws IOException {
    return Fixtures.chain(
        folder,
        Stream.concat(Stream.of("traffic.0.stop=2s"), Stream.of(overrides)).toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource({
    "multicast,multicast,1,1",
    "unicast,unicast,1,auto",
    "auto,multicast,1,auto",
    "auto,multicast,3,1",
    "auto,multicast,3,auto"
  })
  void everyTransportGivesTheLossesOfSim(String transport, String chosen, int shards, String scale)
      throws IOException {
    Scenario scenario =
        chain(
            "transport=" + transport,
            "shards=" + shards,
            "timeScale=" + scale,
            "radios.link.ber=1e-5");
    ControllerServer controller =
        keep(new LocalMesh(scenario, 1, "local", ANY, Token.NONE)).startNodes();
    Report live = controller.report().join();
    Report sim = new Simulation(scenario).finish();
    assertThat(controller.status().transport()).isEqualTo(chosen);
    assertThat(drops(live)).containsOnlyKeys("bit_error");
    assertThat(live.packets()).isEqualTo(sim.packets());
    assertThat(live.frames()).isEqualTo(sim.frames());
    assertThat(live.delayMs().mean() - live.fidelity().addedDelayMs())
        .isCloseTo(sim.delayMs().mean(), within(1e-5));
    assertThat(live.fidelity().addedDelayMs()).isPositive();
  }

  @Test
  void aStalledEmulatorMakesFramesLateNotLostAndSpoilsTheVerdict() throws Exception {
    EventLoop channelLoop = loop();
    ControllerServer controller =
        start(
            chain("traffic.0.rate=4Mbps", "traffic.0.size=500B", "radios.link.queue=0"),
            1,
            channelLoop);
    stallAt(controller, 1, channelLoop, 200);
    Report report = controller.report().join();
    assertAddsUp(report);
    assertThat(drops(report).keySet()).isSubsetOf("host_drop");
    assertThat(report.fidelity().lateFrames()).isPositive();
    assertThat(report.fidelity().latenessUs().max()).isGreaterThan(150_000);
    assertThat(report.fidelity().verdict()).isNotEqualTo("ok");
  }

  @Test
  void underRisingLoadEveryPacketIsNamedSocketOverflowIncluded() throws Exception {
    EventLoop channelLoop = loop();
    String ramp =
        "traffic=[{from: a, to: d, rate: 1Mbps}, {from: a, to: d, rate: 20Mbps, start: 500ms},"
            + " {from: d, to: a, rate: 1Gbps, size: 9000B, start: 1s}]";
    ControllerServer controller = start(chain(ramp), 1, channelLoop);
    // However fast the host, 60 MB do not fit the socket of an emulator that is not reading.
    stallAt(controller, 1, channelLoop, 500);
    Report report = controller.report().join();
    assertAddsUp(report);
    assertThat(report.packets().dropped().get("host_drop"))
        .isPositive()
        .isLessThanOrEqualTo(report.fidelity().hostDrops());
    assertThat(report.fidelity().verdict()).isEqualTo("invalid");
  }

  @Test
  void packetsThatFallDueBeforeTheNewsOfTheFirstLinksWaitForIt() throws Exception {

    ControllerServer controller =
        start(chain("traffic.0.rate=40Mbps", "traffic.0.stop=50ms"), 1, loop());
    assertThat(drops(controller.report().join()).keySet()).isSubsetOf("host_drop");
  }

  @Test
  void aStalledControllerMovesNobody() throws Exception {
    Files.writeString(
        folder.resolve("t.csv"),
        "id,time,lat,lon,alt_m\na,0,0,0,9000\na,9,0,0,9000\nd,0,0,1.78,9000\nd,9,0,1.87,9000\n");
    Scenario scenario =
        chain("nodes=[{tracks: t.csv}]", "network={radio: adsb}", "radios.adsb.range=200km");
    ControllerServer controller =
        keep(new LocalMesh(scenario, 1, "local", ANY, Token.NONE)).startNodes();
    stallAt(controller, 0.2, controller.thread(), 2_500);
    Report sim = new Simulation(scenario).finish();
    assertThat(sim.packets().delivered())
        .as("the link breaks during the stall")
        .isBetween(100L, 190L);
    assertThat(controller.report().join().packets()).isEqualTo(sim.packets());
  }

  @Test
  void rolesMayStartBeforeTheControllerAndSecondsApart() throws Exception {
    InetSocketAddress control;
    try (ServerSocket free = new ServerSocket(0, 1, Sockets.LOOPBACK)) {
      control = new InetSocketAddress(Sockets.LOOPBACK, free.getLocalPort());
    }
    NodeServer early = keep(new NodeServer(loop(), control, List.of(0, 1, 2), ANY));
    Thread.sleep(1_000);
    ControllerServer controller = keep(new ControllerServer(chain(), 1, LOCAL, control, ANY));
    Thread.sleep(1_000);
    keep(new ChannelServer(loop(), control, ANY, false));
    await("three nodes", () -> controller.status().nodesReady() == 3);
    Thread.sleep(2_000);
    assertThat(controller.status().timeS()).isZero();
    assertThat(controller.status().waitingFor()).containsExactly("node d");
    keep(new NodeServer(loop(), control, List.of(3), ANY));
    assertThat(controller.report().join().packets().delivered()).isEqualTo(200);
    early.done().join();
  }

  @Test
  void twoRunsInOneMulticastGroupDoNotHearEachOther() throws IOException {
    // These ids differ only above the bits that choose the group.
    ControllerServer first = start(chain("transport=multicast"), 5, loop());
    ControllerServer second =
        start(chain("transport=multicast", "traffic.0.rate=400kbps"), 5 + (255L << 8), loop());
    assertThat(Stream.of(first, second).map(run -> run.report().join()))
        .extracting(
            report ->
                List.of(
                    report.packets().delivered(),
                    report.frames().data(),
                    report.fidelity().hostDrops()))
        .containsExactly(List.of(200L, 600L, 0L), List.of(100L, 300L, 0L));
  }

  @Test
  void garbageAndStrangersAreCountedAndHarmNothing() throws Exception {
    Fixtures.require(Files.exists(Path.of("/proc/self/net/udp")), "Linux");
    ControllerServer controller = start(chain("duration=5s", "transport=unicast"), 7, loop());
    await("the start", () -> controller.status().phase() == Status.Phase.RUNNING);
    Frame forged = new Frame(0, 0, 1, Frame.Kind.DATA, new Trace(0, 0, 0, 0, 0), 0, new byte[99]);
    List<byte[]> junk =
        new ArrayList<>(
            List.of(
                new byte[0], new byte[20_000], "SM\1\3 nonsense".getBytes(StandardCharsets.UTF_8)));
    for (AirMessage message :
        List.of(
            new AirMessage.Transmit(0, forged),
            new AirMessage.Receive(0, forged),
            new AirMessage.Attach(1))) {
      for (long runId : new long[] {7, 8}) {
        ByteBuffer bytes = ByteBuffer.allocate(AirCodec.MAX_BYTES);
        AirCodec.encode(new AirCodec.Envelope(runId, 0, message), bytes);
        junk.add(Arrays.copyOf(bytes.array(), bytes.position()));
      }
    }
    List<Integer> ports = ownUdpPorts();
    assertThat(ports).as("the emulator's and the nodes'").hasSize(2);
    try (DatagramSocket stranger = new DatagramSocket(ANY);
        Socket tcp = new Socket(Sockets.LOOPBACK, controller.controlAddress().getPort())) {
      tcp.getOutputStream().write("\0\0\0\3abc".getBytes(StandardCharsets.UTF_8));
      for (int port : ports) {
        for (byte[] bytes : junk) {
          stranger.send(new DatagramPacket(bytes, bytes.length, Sockets.LOOPBACK, port));
        }
      }
    }
    Report report = controller.report().join();
    assertThat(report.fidelity().refusedDatagrams()).isEqualTo(2L * junk.size());
    assertThat(
            List.of(
                report.packets().delivered(),
                report.frames().data(),
                report.fidelity().hostDrops()))
        .containsExactly(200L, 600L, 0L);
    assertThat(
            metric(
                controller.status().metrics().getFirst(),
                "skymesh_channel_datagrams_refused_total"))
        .isEqualTo(junk.size());
  }

  /** The ports of this process's own UDP sockets, so that nothing else is sent to. */
  private static List<Integer> ownUdpPorts() throws IOException {
    Set<String> own = new HashSet<>();
    for (File descriptor : new File("/proc/self/fd").listFiles()) {
      if (Files.isSymbolicLink(descriptor.toPath())) {
        own.add(Files.readSymbolicLink(descriptor.toPath()).toString());
      }
    }
    return Files.readAllLines(Path.of("/proc/self/net/udp")).stream()
        .map(line -> line.strip().split("\\s+"))
        .filter(fields -> own.contains("socket:[" + fields[9] + "]"))
        .map(fields -> Integer.parseInt(fields[1].substring(9), 16))
        .toList();
  }

  @Test
  void everyRoleServesMetricsThatPromtoolAcceptsAndThatMatchTheReport() throws Exception {
    Fixtures.requireTool("promtool");
    ControllerServer controller = start(chain("nodes.1.id='b \"\\ é'"), 1, loop());
    Report report = controller.report().join();
    List<String> urls = new ArrayList<>(controller.status().metrics());
    urls.add(controller.url() + "/metrics");
    assertThat(metric(urls.get(0), "skymesh_channel_frames_total"))
        .isEqualTo(report.frames().data() + report.frames().control());
    assertThat(metric(urls.get(1), "skymesh_node_packets_delivered_total")).isEqualTo(200);
    assertThat(metric(urls.get(2), "skymesh_controller_packets_sent_total")).isEqualTo(200);
    for (String url : urls) {
      Path text = Files.writeString(folder.resolve("metrics"), Fixtures.fetch(url));
      Process promtool =
          new ProcessBuilder("promtool", "check", "metrics")
              .redirectInput(text.toFile())
              .redirectErrorStream(true)
              .start();
      assertThat(promtool.inputReader().lines()).isEmpty();
      assertThat(promtool.waitFor()).isZero();
    }
  }
}
