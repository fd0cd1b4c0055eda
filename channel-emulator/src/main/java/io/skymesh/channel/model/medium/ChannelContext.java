package io.skymesh.channel.model.medium;

import io.skymesh.channel.model.fleet.FaultModel;
import io.skymesh.channel.model.fleet.Fleet;
import io.skymesh.channel.model.log.FrameLog;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.events.PathSampler;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.core.scenario.RadioEnvironment;
import io.skymesh.core.terrain.Terrain;
import io.skymesh.core.time.EventQueue;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the media of all radios share: the time, the fleet, the log, and the outlet to the nodes.
 */
public final class ChannelContext {
  public final EventQueue eventQueue = new EventQueue();
  public final FrameLog log;
  public final EventListener events;
  public final Fleet fleet;
  public final FaultModel faults;
  public final long seed;

  public final RunConfig config;

  /** Null over a smooth earth. */
  public final @Nullable Terrain terrain;

  /** The text of each file that a plug-in of a link budget reads. */
  public final Map<String, String> files;

  private final int shard;

  /** For each node, the time until which its daemon is down on purpose. */
  private final long[] downUntilNs;

  private Outlet outlet;
  private boolean anyHasBeenDown;
  private long nowNs;
  private long limitNs;

  /** A task that holds a frame until it runs. */
  public interface FrameTask extends EventQueue.Task {
    /** The frame that this task holds, or null if it holds none. */
    @Nullable Frame heldFrame();
  }

  public ChannelContext(ControlMessage.ChannelSetup setup, Outlet outlet, EventListener events) {
    this.events = events;
    config = setup.config();
    shard = setup.shard();
    RadioEnvironment environment = setup.environment();
    terrain = environment.terrain().isNone() ? null : new Terrain(environment.terrain());
    files = environment.files();
    fleet = new Fleet(setup.nodes());
    faults = new FaultModel(fleet, config.seed(), setup.faults(), config.ground().wire());
    downUntilNs = new long[fleet.size()];
    Arrays.fill(downUntilNs, Long.MIN_VALUE);

    this.log = new FrameLog(fleet, config, new PathSampler(config, setup.flows().size()), events);
    this.seed = config.seed();
    this.outlet = outlet;
    nowNs = setup.fromNs();
    limitNs = nowNs + 1;
    eventQueue.limit(nowNs);
  }

  public void setOutlet(Outlet other) {
    outlet = other;
  }

  /** The index of the first weather cell between two positions, or -1 if there is none. */
  public int weatherBetween(Fix a, Fix b, long timeNs) {
    return WeatherCell.firstBlocking(config.weather(), a, b, timeNs);
  }

  /** Why two positions are out of each other's range or sight, or null if they are in both. */
  public @Nullable Obstacle lineOfSight(Fix a, Fix b, Reach reach) {
    Obstacle obstacle = Obstacle.of(reach.obstacle(a, b));
    return obstacle == null
            && terrain != null
            && terrain.obstruction(a, b, reach.earthRadiusM()) != null
        ? Obstacle.TERRAIN
        : obstacle;
  }

  /** Whether this shard tells a node of its links, and counts its paths. */
  public boolean owns(int node) {
    return config.shardOf(node) == shard;
  }

  /** Whether this shard has a node's transmitter of one radio. */
  public boolean owns(int node, int radio) {
    return config.shardOf(node, radio) == shard;
  }

  public void downUntil(int node, long timeNs) {
    downUntilNs[node] = timeNs;
    anyHasBeenDown = true;
  }

  public boolean isDown(int node, long timeNs) {
    return anyHasBeenDown && timeNs < downUntilNs[node];
  }

  /** The time up to which every task of the event queue has run. */
  public long nowNs() {
    return nowNs;
  }

  /** Stops time just before the end of the run, or of the trajectories that are known. */
  public void setLimit(long timeNs) {
    limitNs = timeNs;
    eventQueue.limit(timeNs);
  }

  public void advance(long toNs) {
    eventQueue.advance(toNs);
    advanceClock(toNs);
  }

  /** Moves the time on as far as it can go without passing a task. */
  public void advanceClock(long toNs) {
    nowNs = Math.max(nowNs, Math.min(toNs, Math.min(eventQueue.nextDeadlineNs(), limitNs - 1)));
  }

  /** Sends a message to a node when the message is due. */
  public void post(int address, AirMessage.Downlink message) {
    eventQueue.at(message.dueNs(), new Delivery(address, message));
  }

  /** Sends a position report to those of its receivers whose daemons are up when it is due. */
  public void post(AirMessage.GroupReceive report) {
    eventQueue.at(
        report.dueNs(),
        dueNs ->
            outlet.send(
                anyHasBeenDown
                    ? report.to(
                        IntStream.of(report.receivers())
                            .filter(node -> !isDown(node, dueNs))
                            .toArray())
                    : report));
  }

  /** Keeps a frame until a time, and then hands it on. */
  public void hold(Frame frame, long untilNs, ObjLongConsumer<Frame> next) {
    eventQueue.at(untilNs, new HeldFrame(frame, next));
  }

  private record HeldFrame(Frame frame, ObjLongConsumer<Frame> next) implements FrameTask {
    @Override
    public void run(long timeNs) {
      next.accept(frame, timeNs);
    }

    @Override
    public Frame heldFrame() {
      return frame;
    }
  }

  /** Sends a message at once. Only a task of the event queue may call this. */
  public void send(int address, AirMessage.Downlink message) {
    if (!isDown(address, message.dueNs())) {
      outlet.send(address, message);
    } else if (message.carriesData()) {
      log.droppedAtStoppedNode(Objects.requireNonNull(frameOf(message)), address, message.dueNs());
    }
  }

  /**
   * The data frames in the event queue. They are found one by one, and not derived from counters,
   * so that a lost packet shows in the sums.
   */
  public Stream<Frame> heldDataFrames() {
    return eventQueue
        .pending()
        .flatMap(
            task -> Stream.ofNullable(task instanceof FrameTask holder ? holder.heldFrame() : null))
        .filter(Frame::carriesData);
  }

  private final class Delivery implements FrameTask {
    private final int address;
    private final AirMessage.Downlink message;

    Delivery(int address, AirMessage.Downlink message) {
      this.address = address;
      this.message = message;
    }

    @Override
    public void run(long timeNs) {
      send(address, message);
    }

    @Override
    public @Nullable Frame heldFrame() {
      return message instanceof AirMessage.Receive receive
          ? beforeHop(receive.frame())
          : frameOf(message);
    }
  }

  /** A frame that is on its way has been labelled with a hop that it has not yet completed. */
  private static Frame beforeHop(Frame frame) {
    Trace trace = frame.trace();
    return new Frame(
        frame.radio(),
        frame.from(),
        frame.to(),
        frame.kind(),
        new Trace(
            trace.flow(), trace.sentNs(), trace.packetBytes(), trace.hops() - 1, trace.slipNs()),
        frame.offeredNs(),
        frame.bytes());
  }

  private static @Nullable Frame frameOf(AirMessage.Downlink message) {
    return switch (message) {
      case AirMessage.Receive receive -> receive.frame();
      case AirMessage.Returned returned -> returned.frame();
      case AirMessage.Links _, AirMessage.GroupReceive _ -> null;
    };
  }
}
