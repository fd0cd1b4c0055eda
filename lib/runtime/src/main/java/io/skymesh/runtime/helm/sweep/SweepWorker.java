package io.skymesh.runtime.helm.sweep;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.host.Installation;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The process in a pod of a sweep's Job. It reads requests on stdin and writes replies on stdout,
 * each as one line of JSON. It exits when its input ends.
 */
public final class SweepWorker {
  private static final Path FOLDER = Path.of("/inputs");
  private static final long SLICE_NS = 100 * Nanos.MILLISECOND;

  /**
   * The worker exits if nobody attaches in this time, so that an abandoned pod does not stay for
   * ever.
   */
  private static final long ATTACH_TIMEOUT_S = 120;

  private final PrintStream out = System.out;
  private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>(1);

  /**
   * A request to the worker. One with a file appends data to that track file, and one with a
   * scenario runs that scenario. One with neither removes all track files and asks for the build
   * id.
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Request(
      @Nullable String file, byte @Nullable [] data, @Nullable String scenario, int seed) {}

  /**
   * A reply from the worker. Its kind is {@code build}, {@code report}, {@code error}, or {@code
   * share} for the share of the run that is done.
   */
  record Reply(String kind, String text) {}

  public void run() throws IOException, InterruptedException {
    // What a plug-in prints must not be mistaken for a reply.
    System.setOut(System.err);
    Thread.ofPlatform().daemon().start(this::read);
    for (Request request = requests.poll(ATTACH_TIMEOUT_S, TimeUnit.SECONDS);
        request != null;
        request = requests.take()) {
      if (request.file() != null && request.data() != null) {
        Path file = FOLDER.resolve(request.file());
        Files.createDirectories(file.getParent());
        Files.write(file, request.data(), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      } else if (request.scenario() != null) {
        simulate(request.scenario(), request.seed());
      } else {
        try (Stream<Path> files = Files.walk(FOLDER)) {
          files.filter(Files::isRegularFile).forEach(file -> file.toFile().delete());
        }
        reply("build", Installation.buildId());
      }
    }
  }

  private void read() {
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    try {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        requests.put(Json.read(line.getBytes(StandardCharsets.UTF_8), Request.class));
      }
    } catch (IOException | InterruptedException e) {
      System.err.println("skymesh: " + RunFailedException.describe(e));
    }
    // Exiting with a failure makes the Job start another pod, to which a sweep that is still
    // running can attach.
    System.exit(1);
  }

  private void simulate(String json, int seed) throws IOException {
    try {
      Scenario scenario =
          Scenarios.load(
              Files.writeString(FOLDER.resolve("scenario.json"), json), List.of("seed=" + seed));
      Simulation simulation = new Simulation(scenario);
      long durationNs = scenario.config().durationNs();
      long reportedNs = System.nanoTime();
      for (long timeNs = 0; timeNs < durationNs; timeNs += SLICE_NS) {
        simulation.runUntil(timeNs);
        if (System.nanoTime() - reportedNs > Nanos.SECOND) {
          reportedNs = System.nanoTime();
          reply("share", Double.toString((double) timeNs / durationNs));
        }
      }
      reply("report", Json.pretty(simulation.finish()));
    } catch (BadInputException | RunFailedException e) {
      reply("error", RunFailedException.describe(e));
    } catch (OutOfMemoryError e) {
      reply("error", "out of memory; raise the Helm value resources.sweep.limits.memory");
    }
  }

  private void reply(String kind, String text) {
    out.writeBytes(Json.compact(new Reply(kind, text)));
    out.write('\n');
    out.flush();
  }
}
