package io.skymesh.controller.live;

import io.skymesh.controller.scenario.Scenario;
import io.skymesh.controller.tracks.Motion;
import io.skymesh.controller.view.MapFrame;
import io.skymesh.controller.view.Mapper;
import io.skymesh.controller.view.Replay;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.control.RadioView;
import io.skymesh.core.control.Survey;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.time.Nanos;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions about a live run, and keeps the pictures for its report. It changes nothing.
 */
public final class Lookout {
  /** However many maps are open, the emulator is asked no more often. */
  private static final long FRESH_NS = 400 * Nanos.MILLISECOND;

  private final Scenario scenario;
  private final Roster roster;
  private final Questions questions;
  private final Timekeeper time;
  private final Venue venue;
  private final Mapper mapper;
  private final Mapper.Loads loads = new Mapper.Loads();
  private final Replay replay;
  private @Nullable CompletableFuture<MapFrame> latest;
  private long askedNs;

  /**
   * One node, as the emulator and the node itself see it.
   *
   * @param motion null while it is absent
   * @param believedLinks pairs of ids
   */
  public record NodeState(
      String id,
      @Nullable Motion motion,
      List<String> neighbours,
      List<Explanation.Aim> terminals,
      List<RadioView.Backlog> queues,
      long sent,
      long delivered,
      long buffered,
      Map<String, Long> dropped,
      List<List<String>> believedLinks) {}

  Lookout(
      Scenario scenario,
      Roster roster,
      Questions questions,
      Timekeeper time,
      Venue venue,
      LiveFaults faults) {
    this.scenario = scenario;
    this.roster = roster;
    this.questions = questions;
    this.time = time;
    this.venue = venue;
    mapper = new Mapper(scenario, () -> faults.forChannel().faults());
    replay = new Replay(mapper);
  }

  Replay replay() {
    return replay;
  }

  /** Takes a picture for the report, if one is due. */
  void tick(long nowNs) {
    if (time.timeNs(nowNs) >= replay.nextNs()) {
      map(nowNs);
    }
  }

  public CompletableFuture<MapFrame> map(long nowNs) {
    if (latest == null || (latest.isDone() && nowNs - askedNs >= FRESH_NS)) {
      askedNs = nowNs;
      // In a pause, orders take effect just after the present, and are shown all the same.
      long timeNs =
          Math.clamp(
              time.isPaused() ? time.soonNs(nowNs) + 1 : time.timeNs(nowNs),
              0,
              scenario.rules().durationNs() - 1);
      latest =
          questions
              .askAll(
                  roster.shards(),
                  request -> new ControlMessage.TakeSurvey(request, mapper.mostLinks()),
                  ControlMessage.Surveyed.class)
              .thenApply(
                  answers -> {
                    List<Survey> surveys =
                        answers.stream().map(ControlMessage.Surveyed::survey).toList();
                    replay.take(timeNs, surveys);
                    loads.add(surveys);
                    return mapper.frame(timeNs, surveys, loads.recent(timeNs));
                  });
    }
    return latest;
  }

  /** Asks the emulator about the link between two nodes. */
  public CompletableFuture<Explanation> explain(String a, String b) {
    int first = scenario.address(a);
    int second = other(first, b);
    return questions
        .ask(
            roster.shards().getFirst(),
            request -> new ControlMessage.Explain(request, first, second),
            ControlMessage.Explained.class)
        .thenApply(ControlMessage.Explained::explanation);
  }

  public CompletableFuture<NodeState> node(String id, long nowNs) {
    int address = scenario.address(id);
    IntFunction<ControlMessage> question = request -> new ControlMessage.Inspect(request, address);
    Motion motion = mapper.motion(address, Math.max(time.timeNs(nowNs), 0));
    Roster.Seat seat = roster.nodes().get(address);
    if (seat.readyOn == null) {
      throw new RunFailedException("the daemon of " + roster.name(seat) + " is not up");
    }
    return questions
        .askAll(roster.shards(), question, ControlMessage.RadiosSeen.class)
        .thenCombine(
            questions.ask(seat, question, ControlMessage.NodeSeen.class),
            (radios, own) -> state(id, motion, radios, own));
  }

  private NodeState state(
      String id,
      @Nullable Motion motion,
      List<ControlMessage.RadiosSeen> radios,
      ControlMessage.NodeSeen own) {
    List<String> ids = scenario.ids();
    RadioView view = radios.getFirst().view();
    Map<String, Long> dropped = new TreeMap<>();
    Stream.concat(
            Stream.of(own.tally().dropped()), radios.stream().map(shard -> shard.view().dropped()))
        .forEach(
            counts ->
                counts.forEach((reason, count) -> dropped.merge(reason.label(), count, Long::sum)));
    return new NodeState(
        id,
        motion,
        view.neighbours().stream().map(ids::get).toList(),
        view.terminals(),
        radios.stream().flatMap(shard -> shard.view().queues().stream()).toList(),
        own.tally().sent(),
        own.tally().delivered(),
        own.tally().buffered(),
        dropped,
        Arrays.stream(own.links())
            .filter(link -> Math.max(Survey.first(link), Survey.second(link)) < ids.size())
            .mapToObj(link -> List.of(ids.get(Survey.first(link)), ids.get(Survey.second(link))))
            .toList());
  }

  /** The way of a recent packet. The first call only starts the watching. */
  public CompletableFuture<PacketPath> path(String from, String to, long nowNs) {
    int source = scenario.address(from);
    int destination = other(source, to);
    long timeNs = time.timeNs(nowNs);
    List<Flow> flows =
        scenario.flows().stream()
            .filter(flow -> flow.from() == source && flow.to() == destination)
            .toList();
    List<Integer> ids =
        Stream.concat(
                Stream.of(new AppFlow(source, destination).id()), flows.stream().map(Flow::id))
            .toList();
    boolean flowing =
        flows.stream()
            .anyMatch(
                flow ->
                    flow.firstNs() - flow.intervalNs() <= timeNs + Nanos.SECOND
                        && timeNs < flow.stopNs());
    return questions
        .askAll(
            roster.shards(),
            request -> new ControlMessage.TraceFlows(request, ids),
            ControlMessage.Traced.class)
        .thenApply(
            answers ->
                PacketPath.of(
                    answers.stream().flatMap(answer -> answer.hops().stream()).toList(),
                    destination,
                    timeNs,
                    flowing,
                    scenario.ids(),
                    venue.extras()::modeOf));
  }

  public List<Steering.FlowState> flows() {
    return scenario.flows().stream().map(flow -> Steering.stateOf(scenario, flow)).toList();
  }

  private int other(int first, String id) {
    if (scenario.address(id) == first) {
      throw new BadInputException("name two different nodes");
    }
    return scenario.address(id);
  }
}
