package io.skymesh.protocols.aerotp;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.EventQueue;
import io.skymesh.core.time.Nanos;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Two nodes in virtual time, with a path between them that loses, repeats, reorders and damages.
 */
final class Wire {
  final Map<String, Integer> counts = new HashMap<>();
  final List<Segment> sent = new ArrayList<>();
  final List<End> accepted = new ArrayList<>();
  final AeroTp[] nodes = new AeroTp[2];
  double loss;
  double duplication;
  double damage;
  long jitterNs;
  boolean congested;

  /** Changes a segment on its way, or gives null to lose it. */
  UnaryOperator<byte[]> meddler = bytes -> bytes;

  /** Sets up the far end of each connection. */
  Consumer<End> server = _ -> {};

  long nowNs;
  private final EventQueue eventQueue = new EventQueue();
  private final Random random;
  private final Gateway gateway;

  Wire(long seed, Gateway.Mode mode, int strength, boolean udp) {
    random = new Random(seed);
    gateway =
        new Gateway(
            7,
            0,
            1,
            mode,
            8e6,
            0,
            strength,
            200 * Nanos.MILLISECOND,
            20 * Nanos.SECOND,
            new Gateway.Ends.Spliced(udp, "", 0, "", 0));
    restart(0);
    restart(1);
  }

  Wire(Gateway.Mode mode) {
    this(1, mode, 4, false);
  }

  /** Replaces a node's transport by one that remembers nothing. */
  void restart(int address) {
    Host host = new Host(address);
    nodes[address] = new AeroTp(host);
    host.owner = nodes[address];
    nodes[address].add(gateway);
  }

  End open() {
    End end = new End();
    end.connection = nodes[0].open(gateway.id(), end);
    return end;
  }

  Wire run(double seconds) {
    long untilNs = nowNs + Nanos.ofSeconds(seconds);
    while (eventQueue.nextDeadlineNs() <= untilNs) {
      eventQueue.advance(eventQueue.nextDeadlineNs());
    }
    nowNs = untilNs;
    return this;
  }

  byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  int count(String name) {
    return counts.getOrDefault(name, 0);
  }

  End far() {
    return accepted.getFirst();
  }

  void later(long delayNs, Runnable task) {
    eventQueue.at(
        nowNs + Math.max(delayNs, 0),
        timeNs -> {
          nowNs = timeNs;
          task.run();
        });
  }

  /** An application that sends as fast as it may. */
  final class End implements Application {
    final ByteArrayOutputStream got = new ByteArrayOutputStream();
    final List<Integer> lengths = new ArrayList<>();
    Connection connection;
    boolean stalled;
    boolean finished;
    boolean closed;
    String failure;
    int taken;
    long firstNs = -1;
    private byte[] stream = {};
    private boolean finishes;
    private int unconfirmed;

    End stream(byte[] bytes, boolean thenFinish) {
      stream = bytes;
      finishes = thenFinish;
      onRoom();
      return this;
    }

    void resume() {
      stalled = false;
      for (; unconfirmed > 0; unconfirmed--) {
        connection.onWritten();
      }
    }

    @Override
    public void write(byte[] bytes) {
      firstNs = firstNs < 0 ? nowNs : firstNs;
      got.writeBytes(bytes);
      lengths.add(bytes.length);
      unconfirmed++;
      later(
          0,
          () -> {
            if (!stalled) {
              resume();
            }
          });
    }

    @Override
    public void onFinished() {
      finished = true;
    }

    @Override
    public void onRoom() {
      later(
          0,
          () -> {
            while (taken < stream.length && connection.hasRoom()) {
              int end = Math.min(taken + connection.segmentPayload(), stream.length);
              connection.send(Arrays.copyOfRange(stream, taken, end));
              taken = end;
            }
            if (finishes && taken == stream.length) {
              connection.finish();
            }
          });
    }

    @Override
    public void onClosed(String cause) {
      closed = cause == null;
      failure = cause;
    }
  }

  private final class Host implements TransportHost {
    private final int address;
    private AeroTp owner;

    Host(int address) {
      this.address = address;
    }

    @Override
    public int address() {
      return address;
    }

    @Override
    public long nowNs() {
      return nowNs;
    }

    @Override
    public int segmentBytes() {
      return 1036;
    }

    @Override
    public Random random() {
      return random;
    }

    @Override
    public void schedule(long delayNs, Runnable task) {
      later(
          delayNs,
          () -> {
            if (nodes[address] == owner) {
              task.run();
            }
          });
    }

    @Override
    public void send(int peer, int dscp, byte[] segment, int spread) {
      sent.add(Segment.read(segment));
      byte[] passed = meddler.apply(segment);
      for (int copies = random.nextDouble() < duplication ? 2 : 1;
          copies > 0 && passed != null;
          copies--) {
        byte[] bytes = passed.clone();
        while (random.nextDouble() < damage) {
          bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
        }
        Segment read = random.nextDouble() < loss ? null : Segment.read(bytes);
        if (read != null) {
          later(
              5 * Nanos.MILLISECOND + random.nextLong(jitterNs + 1),
              () -> nodes[peer].onSegment(address, read));
        }
      }
    }

    @Override
    public boolean isCongested(int peer, int dscp) {
      return congested;
    }

    @Override
    public void count(String name) {
      counts.merge(name, 1, Integer::sum);
    }

    @Override
    public Application accept(Gateway unused, Connection connection) {
      End end = new End();
      end.connection = connection;
      accepted.add(end);
      server.accept(end);
      return end;
    }

    @Override
    public void onFailure(Gateway unused, String cause) {}
  }
}
