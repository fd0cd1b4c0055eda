package io.skymesh.runtime.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.skymesh.core.Json;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.scenario.loader.RunLength;
import io.skymesh.scenario.loader.ScenarioLoader;
import io.skymesh.scenario.nodes.FeedReader;
import io.skymesh.scenario.nodes.NodeReader;
import io.skymesh.tracks.input.ResultFiles;
import io.skymesh.tracks.recording.PlainWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;

/**
 * Adds to a run's resolved scenario what a repetition needs: the tracks of its feeds, and its end.
 */
final class RepeatableScenario {
  private RepeatableScenario() {}

  static String of(String json, Report report) {
    if (report.feeds().isEmpty() && !json.contains(RunLength.UNTIL_STOPPED)) {
      return json;
    }
    ObjectNode scenario;
    try {
      scenario = Json.read(json.getBytes(StandardCharsets.UTF_8), ObjectNode.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (scenario.path(RunLength.DURATION.name()).asText().equals(RunLength.UNTIL_STOPPED)) {
      long endMs =
          Math.max(Math.ceilDiv(Nanos.ofSeconds(report.measuredS()), Nanos.MILLISECOND), 1);
      scenario.put(RunLength.STOPPED_AT.name(), PlainWriter.decimal(endMs, 3) + "s");
    }
    JsonNode entries = scenario.path(NodeReader.KEY.name());
    for (int index = 0; index < entries.size(); index++) {
      if (entries.get(index) instanceof ObjectNode keys
          && keys.has(FeedReader.LIVE.name())
          && !keys.has(FeedReader.REPLAY.name())) {
        keys.put(FeedReader.REPLAY.name(), ResultFiles.LIVE_TRACKS);
        String path = NodeReader.KEY.name() + "." + index + ".";
        Stream.concat(Stream.of(FeedReader.REPLAY), FeedReader.UNUSED_IN_REPLAY.stream())
            .filter(key -> keys.has(key.name()))
            .forEach(
                key ->
                    scenario.withArrayProperty(ScenarioLoader.ALLOW_UNUSED).add(path + key.name()));
      }
    }
    return Json.pretty(scenario);
  }
}
