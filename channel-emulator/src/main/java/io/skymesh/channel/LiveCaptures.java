package io.skymesh.channel;

import io.skymesh.channel.capture.CaptureFeed;
import io.skymesh.channel.capture.Tap;
import io.skymesh.channel.model.ChannelMachine;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.net.role.RoleHost;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** The captures that are attached to a running emulator. */
final class LiveCaptures {
  private static final long FLUSH_INTERVAL_MS = 100;

  private final RoleHost host;
  private final ControlMessage.ChannelSetup setup;
  private final ChannelMachine machine;
  private final Map<Integer, Attached> attached = new HashMap<>();

  private record Attached(Tap tap, CaptureFeed feed) {}

  LiveCaptures(RoleHost host, ControlMessage.ChannelSetup setup, ChannelMachine machine) {
    this.host = host;
    this.setup = setup;
    this.machine = machine;
    host.loop()
        .scheduleWithFixedDelay(
            this::flush, FLUSH_INTERVAL_MS, FLUSH_INTERVAL_MS, TimeUnit.MILLISECONDS);
  }

  void start(ControlMessage.CaptureStart start) {
    CaptureFeed feed = new CaptureFeed(start.capture(), host::send);
    Tap tap = new Tap(start.spec(), setup.config(), setup.nodes(), feed);
    attached.put(start.capture(), new Attached(tap, feed));
    machine.addTap(tap);
  }

  void onRead(ControlMessage.CaptureRead read) {
    Optional.ofNullable(attached.get(read.capture()))
        .ifPresent(capture -> capture.feed().onRead(read.bytes()));
  }

  void stop(ControlMessage.CaptureStop stop) {
    Optional.ofNullable(attached.remove(stop.capture()))
        .ifPresent(capture -> machine.removeTap(capture.tap()));
  }

  void flush() {
    attached.values().forEach(capture -> capture.feed().flush());
  }
}
