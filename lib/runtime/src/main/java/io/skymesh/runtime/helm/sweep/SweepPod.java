package io.skymesh.runtime.helm.sweep;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.helm.kube.PodStream;
import io.skymesh.runtime.host.Installation;
import io.skymesh.scenario.Scenario;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** This host's end of the connection to one {@link SweepWorker}. */
final class SweepPod implements AutoCloseable {
  private static final int CHUNK_BYTES = 256 << 10;

  private final PodStream stream;
  private final long timeoutNs;
  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
  private final Deque<byte[]> lines = new ArrayDeque<>();
  private @Nullable Map<String, Path> tracks;
  private volatile long lastHeardNs = Nanos.NEVER;

  /** Attaches to a pod. The timeout is how long the pod may be silent while it has work. */
  SweepPod(KubernetesClient client, String pod, long timeoutNs) throws IOException {
    this.timeoutNs = timeoutNs;
    stream =
        PodStream.open(client, pod, "attach", List.of("stdin", "true", "stdout", "true"), false);
  }

  /**
   * Runs a scenario with a seed, and returns the text of its report.
   *
   * @throws IOException if the pod has gone, in which case the run can be tried in another pod
   */
  String simulate(Scenario.Source source, int seed, DoubleConsumer share) throws IOException {
    lastHeardNs = System.nanoTime();
    if (!source.files().equals(tracks)) {
      replaceTracks(source.files());
    }
    send(new SweepWorker.Request(null, null, source.json(), seed));
    SweepWorker.Reply reply = receive();
    for (; reply.kind().equals("share"); reply = receive()) {
      share.accept(Double.parseDouble(reply.text()));
    }
    lastHeardNs = Nanos.NEVER;
    if (!reply.kind().equals("report")) {
      throw new RunFailedException(Text.printable(reply.text()));
    }
    return reply.text();
  }

  boolean hasEnded() {
    return stream.hasEnded();
  }

  /**
   * Keeps an idle connection open. It also closes a silent connection, because a worker that has
   * lost its link cannot close it.
   */
  void maintain(long nowNs) {
    stream.keepAlive();
    long lastNs = lastHeardNs;
    if (lastNs != Nanos.NEVER && nowNs - lastNs > timeoutNs) {
      close();
    }
  }

  @Override
  public void close() {
    stream.close();
  }

  private void replaceTracks(Map<String, Path> files) throws IOException {
    send(new SweepWorker.Request(null, null, null, 0));
    if (!receive().text().equals(Installation.buildId())) {
      throw new RunFailedException(
          "the cluster runs another build of Skymesh than this one; 'skymesh image' builds this"
              + " one's images");
    }
    for (Map.Entry<String, Path> file : files.entrySet()) {
      try (InputStream in = Files.newInputStream(file.getValue())) {
        byte[] chunk;
        do {
          chunk = in.readNBytes(CHUNK_BYTES);
          send(new SweepWorker.Request(file.getKey(), chunk, null, 0));
        } while (chunk.length == CHUNK_BYTES);
      }
    }
    tracks = files;
  }

  private void send(SweepWorker.Request request) throws IOException {
    stream.send(PodStream.STDIN, new ByteArrayInputStream(Json.compact(request)));
    stream.send(PodStream.STDIN, new byte[] {'\n'}, 1);
    lastHeardNs = System.nanoTime();
  }

  private SweepWorker.Reply receive() throws IOException {
    while (lines.isEmpty()) {
      PodStream.Message message = stream.receive();
      if (message == null || message.channel() != PodStream.STDOUT) {
        throw new EOFException("its pod has ended or is out of reach");
      }
      lastHeardNs = System.nanoTime();
      for (byte next : message.bytes()) {
        if (next == '\n') {
          lines.add(pending.toByteArray());
          pending.reset();
        } else {
          pending.write(next);
        }
      }
    }
    return Json.read(lines.remove(), SweepWorker.Reply.class);
  }
}
