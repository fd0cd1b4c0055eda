package io.skymesh.channel;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.net.metrics.Meter;
import io.skymesh.net.metrics.SnapshotMeters;
import java.util.EnumSet;
import java.util.function.Consumer;

/** The metrics of one shard of the channel emulator. */
public final class ChannelMeters {
  private ChannelMeters() {}

  public static SnapshotMeters<ChannelStats> register(Consumer<Meter> page, ChannelStats first) {
    return new SnapshotMeters<>(page, "skymesh.channel.", first)
        .declared(Counter.ServedBy.CHANNEL, ChannelStats::counters)
        .drops(ChannelStats::dropped, EnumSet.complementOf(EnumSet.of(DropReason.HOST_DROP)));
  }
}
