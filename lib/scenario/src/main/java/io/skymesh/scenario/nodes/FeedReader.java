package io.skymesh.scenario.nodes;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.scenario.Feed;
import io.skymesh.scenario.files.ScenarioFiles;
import io.skymesh.tracks.feed.LiveTracks;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.input.ResultFiles;
import io.skymesh.tracks.options.ImportKeys;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Declares and reads an entry of {@code nodes} that has {@code live}. */
public final class FeedReader {
  private static final Pattern ENDPOINT =
      Pattern.compile("(?:([\\w.-]{1,253}|\\[[\\p{XDigit}:.]{2,45}]):)?(\\d{1,5})");
  private static final String LOOPBACK = "127.0.0.1";
  private static final ValueType<String> ADDRESS =
      ValueType.text()
          .readBy(FeedReader::endpoint)
          .withSchema("type", List.of("string", "integer"));

  public static final Key<Feed.Kind> LIVE =
      Key.optional(
          "live",
          ValueType.choice("feed", Feed.Kind.class),
          "The feed that places and moves a group of nodes while the run goes on.");
  public static final Key<ConfigValue> REPLAY =
      Key.optional(
          "replay",
          ValueType.text().unread(),
          "The live tracks that an earlier run has saved. The nodes fly those, and the feed is not"
              + " read.");
  private static final Key<String> CONNECT =
      Key.optional(
          "connect",
          ADDRESS,
          "The TCP address that serves SBS-1. The default is " + LOOPBACK + ":30003.");
  private static final Key<String> LISTEN =
      Key.optional(
          "listen",
          ADDRESS,
          "The port, or the address and port, to which the feed is sent. A port alone is on"
              + " loopback. The default for MAVLink is 14550.");
  private static final Key<String> URL =
      Key.optional(
          "url",
          ValueType.text().readBy(FeedReader::url),
          "The address of readsb's aircraft.json.");
  private static final Key<ConfigValue> FILE =
      Key.optional(
          "file",
          ValueType.text().unread(),
          "The path of readsb's aircraft.json, relative to the scenario.");
  private static final Key<Long> TIMEOUT =
      Key.optional(
          "timeout",
          ValueType.timeNs("1s", "1h"),
          "How long an aircraft keeps its place after its last position. The default is 60s for"
              + " ADS-B, and otherwise 10s.");

  /** The keys that only such an entry has. */
  static final List<Key<?>> KEYS = List.of(LIVE, REPLAY, CONNECT, LISTEN, URL, FILE, TIMEOUT);

  /** The keys that it shares with generators and track files. */
  static final List<Key<?>> SHARED_KEYS =
      List.of(
          GeneratorReader.COUNT,
          GeneratorReader.PREFIX,
          ImportKeys.MAX_SPEED,
          ImportKeys.AREA,
          ImportKeys.MIN_ALT,
          ImportKeys.ALT);

  public static final List<Key<?>> UNUSED_IN_REPLAY =
      List.of(
          CONNECT,
          LISTEN,
          URL,
          FILE,
          TIMEOUT,
          ImportKeys.MAX_SPEED,
          ImportKeys.AREA,
          ImportKeys.MIN_ALT,
          ImportKeys.ALT);

  private final ScenarioFiles files;
  private final NodeList nodeList;
  private final boolean hasTerrain;
  private final List<String> warnings;

  public FeedReader(
      ScenarioFiles files, NodeList nodeList, boolean hasTerrain, List<String> warnings) {
    this.warnings = warnings;
    this.files = files;
    this.nodeList = nodeList;
    this.hasTerrain = hasTerrain;
  }

  void add(Settings entry, NodeSpec template) {
    Feed.Kind kind = entry.get(LIVE);
    Feed.Source source = source(entry, kind);
    if (hasTerrain && !entry.has(ImportKeys.AREA)) {
      throw entry.fault(
          "needs an 'area' in a scenario with terrain, because the tiles are loaded before the"
              + " run");
    }
    Path saved = entry.has(REPLAY) ? files.include(entry.get(REPLAY)) : null;
    Feed feed =
        new Feed(
            entry.get(GeneratorReader.PREFIX, kind.label()),
            kind,
            saved == null ? source : new Feed.Source(Feed.Mode.REPLAY, ""),
            nodeList.nodes().size(),
            entry.get(GeneratorReader.COUNT),
            entry.get(TIMEOUT, kind == Feed.Kind.SBS || kind == Feed.Kind.READSB ? "60s" : "10s"),
            entry.get(ImportKeys.MAX_SPEED),
            entry.find(ImportKeys.AREA).orElse(null),
            entry.find(ImportKeys.MIN_ALT).orElse(Double.NEGATIVE_INFINITY),
            entry.get(ImportKeys.ALT));
    if (feed.source().mode() == Feed.Mode.LISTEN
        && nodeList.feeds().stream()
            .anyMatch(other -> other.kind() == kind && other.source().equals(source))) {
      throw entry.fault("an earlier feed also listens on " + source.address());
    }
    List<String> ids =
        IntStream.rangeClosed(1, feed.count()).mapToObj(number -> feed.name() + number).toList();
    Map<String, List<Segment>> flown = saved == null ? Map.of() : read(entry, saved, feed, ids);
    nodeList.addFeed(feed);
    for (String id : ids) {
      nodeList.add(
          entry.value(),
          new Track(id, List.of()),
          template,
          _ -> flown.getOrDefault(id, List.of()));
    }
  }

  private Map<String, List<Segment>> read(Settings entry, Path saved, Feed feed, List<String> ids) {
    try {
      List<InputFile> found = InputFile.find(saved);
      if (!Files.isRegularFile(saved)) {
        throw new BadInputException(
            "expected one file, such as a run's " + ResultFiles.LIVE_TRACKS);
      }
      LiveTracks tracks = LiveTracks.read(found.getFirst(), ids, nodeList.untilNs());
      warnOfReplay(entry, feed, ids, tracks);
      return tracks.segments();
    } catch (BadInputException e) {
      throw entry.fault(REPLAY, RunFailedException.describe(e));
    }
  }

  private void warnOfReplay(Settings entry, Feed feed, List<String> ids, LiveTracks tracks) {
    String reason = "'replay' flies the saved tracks as they are";
    UNUSED_IN_REPLAY.stream()
        .filter(key -> !hasTerrain || !key.equals(ImportKeys.AREA))
        .forEach(key -> entry.warnUnused(reason, key));
    if (tracks.segments().isEmpty()) {
      entry.warnUnused("the file has no flight of " + Text.list(ids, 2), REPLAY);
    }
    List<String> beyond =
        tracks.otherIds().stream()
            .filter(id -> id.matches(Pattern.quote(feed.name()) + "\\d+"))
            .toList();
    if (!beyond.isEmpty()) {
      warnings.add(
          entry.describe(
              GeneratorReader.COUNT, "leaves out the saved flights of " + Text.list(beyond, 3)));
    }
    if (tracks.isCutShort()) {
      warnings.add(
          entry.describe(
              REPLAY,
              "the file ends early, as after a crash; each flight ends at its last whole row"));
    }
  }

  private Feed.Source source(Settings entry, Feed.Kind kind) {
    List<Key<?>> own =
        switch (kind) {
          case SBS -> List.of(CONNECT, LISTEN);
          case READSB -> List.of(URL, FILE);
          case MAVLINK -> List.of(LISTEN);
          case STREAM -> List.of();
        };
    String choices =
        own.stream().map(key -> "'" + key.name() + "'").collect(Collectors.joining(" or "));
    entry.forbid(
        "does not go with 'live: "
            + kind.label()
            + "', which "
            + (own.isEmpty() ? "is sent to the run's API" : "takes " + choices),
        Stream.<Key<?>>of(CONNECT, LISTEN, URL, FILE).filter(key -> !own.contains(key)).toList());
    long given = own.stream().filter(entry::has).count();
    if (given > 1 || (given == 0 && kind == Feed.Kind.READSB)) {
      throw entry.fault("expected either " + choices);
    }
    if (kind == Feed.Kind.STREAM) {
      return new Feed.Source(Feed.Mode.API, "/positions");
    }
    if (kind == Feed.Kind.READSB) {
      return entry.has(URL)
          ? new Feed.Source(Feed.Mode.URL, entry.get(URL))
          : new Feed.Source(Feed.Mode.FILE, files.locate(entry.get(FILE)).toString());
    }
    return kind == Feed.Kind.MAVLINK || entry.has(LISTEN)
        ? new Feed.Source(Feed.Mode.LISTEN, entry.get(LISTEN, "14550"))
        : new Feed.Source(Feed.Mode.CONNECT, entry.get(CONNECT, "30003"));
  }

  private static String endpoint(ConfigValue value) {
    Matcher match = ENDPOINT.matcher(value.text());
    int port = match.matches() ? Integer.parseInt(match.group(2)) : 0;
    if (port < 1 || port > 0xffff) {
      throw value.fault("expected PORT or HOST:PORT, but found " + Text.quote(value.text()));
    }
    return Objects.requireNonNullElse(match.group(1), LOOPBACK) + ":" + port;
  }

  private static String url(ConfigValue value) {
    try {
      URI uri = new URI(value.text());
      if (value.text().matches("https?://.+")
          && uri.getHost() != null
          && uri.getUserInfo() == null
          && uri.getPort() <= 0xffff) {
        return value.text();
      }
    } catch (URISyntaxException _) {
      // The message below says what is expected.
    }
    throw value.fault(
        "expected a URL without a password, such as http://127.0.0.1:8080/data/aircraft.json, but"
            + " found "
            + Text.quote(value.text()));
  }
}
