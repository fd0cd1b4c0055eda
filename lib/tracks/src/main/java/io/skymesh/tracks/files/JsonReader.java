package io.skymesh.tracks.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.skymesh.core.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Walks a JSON file of one object, a list of them, or one after another. The long list in each is
 * read an element at a time.
 */
final class JsonReader {
  private static final int DEEPEST = 32;
  private static final int MAX_WAITING = 500_000;
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
              .enable(
                  JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                  JsonReadFeature.ALLOW_TRAILING_COMMA,
                  JsonReadFeature.ALLOW_JAVA_COMMENTS)
              .build());

  private final Source source;
  private final Reports reports;
  private final JsonParser parser;
  private @Nullable Format format;

  private JsonReader(Source source, Reports reports, JsonParser parser) {
    this.source = source;
    this.reports = reports;
    this.parser = parser;
  }

  /** Gives the format; null if nothing in the file is of a known one. */
  static @Nullable Format read(Source source, Reports reports) throws IOException {
    source.startRecord();
    try (JsonParser parser = MAPPER.createParser(source)) {
      JsonReader reader = new JsonReader(source, reports, parser);
      try {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
          if (token == JsonToken.START_OBJECT) {
            reader.object();
          }
        }
      } catch (StreamConstraintsException e) {
        throw source.fault(
            reader.line(),
            "over the limit of " + DEEPEST + " levels, or of the length of a name or number");
      } catch (JsonProcessingException e) {
        throw source.fault(
            reader.line(),
            "not valid JSON: "
                + e.getOriginalMessage()
                    .replaceFirst(
                        "(?s) ?[(:] ?(start marker|for \\w+ starting|was expecting).*", ""));
      }
      return reader.format;
    }
  }

  private long line() {
    return parser.currentLocation().getLineNr();
  }

  private void object() throws IOException {
    long line = line();
    ObjectNode facts = MAPPER.createObjectNode();
    List<Runnable> waiting = new ArrayList<>();
    source.startRecord();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName().toLowerCase(Locale.ROOT);
      Feed feed = Feed.under(key);
      JsonToken token = parser.nextToken();
      if (feed != null && token == JsonToken.START_ARRAY) {
        format = feed.format;
        list(feed, facts, waiting);
      } else {
        facts.set(key, parser.readValueAsTree());
      }
    }
    waiting.forEach(Runnable::run);
    if (facts.path("mission").has("items")) {
      format = Format.QGC_PLAN;
      MissionFiles.readPlan(source, reports, facts.path("mission"));
    } else if (facts.has("hex") && facts.has("now")) {
      format = Feed.AIRCRAFT.format;
      source.row(line, () -> Feed.AIRCRAFT.read(facts, facts, reports));
    } else if (facts.has("states")) {
      format = Feed.STATES.format;
    }
  }

  /**
   * Elements wait if what they refer to, such as the time of the snapshot, comes after the list.
   */
  private void list(Feed feed, ObjectNode facts, List<Runnable> waiting) throws IOException {
    boolean ready = feed.isReady(facts);
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      source.startRecord();
      long line = line();
      JsonNode element = parser.readValueAsTree();
      Runnable reading = () -> source.row(line, () -> feed.read(element, facts, reports));
      if (ready) {
        reading.run();
      } else if (waiting.size() < MAX_WAITING) {
        waiting.add(reading);
      } else {
        throw source.fault(
            line,
            Text.format("over the limit of %,d entries before their id and time", MAX_WAITING));
      }
    }
  }
}
