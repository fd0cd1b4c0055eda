package io.skymesh.tracks.formats.json;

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
import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.core.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Reads a JSON file that holds one object, an array of objects, or one object after another. An
 * object's array of reports is read one element at a time, so that it never fills the heap.
 */
final class JsonReader {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_DEFERRED = 500_000;
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
              .enable(
                  JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                  JsonReadFeature.ALLOW_TRAILING_COMMA,
                  JsonReadFeature.ALLOW_JAVA_COMMENTS)
              .build());

  private final TrackFile file;
  private final Settings settings;
  private final ReportSink sink;
  private final JsonParser parser;
  private @Nullable String formatName;

  private JsonReader(TrackFile file, Settings settings, ReportSink sink, JsonParser parser) {
    this.file = file;
    this.settings = settings;
    this.sink = sink;
    this.parser = parser;
  }

  /**
   * Reads a file and returns the name of its format, or null if nothing in it has a known format.
   */
  static @Nullable String read(TrackFile file, Settings settings, ReportSink sink)
      throws IOException {
    file.startRecord();
    try (JsonParser parser = MAPPER.createParser(file.text())) {
      JsonReader reader = new JsonReader(file, settings, sink, parser);
      try {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
          if (token == JsonToken.START_OBJECT) {
            reader.readObject();
          }
        }
      } catch (StreamConstraintsException e) {
        throw file.fault(
            reader.line(),
            "over the limit of " + MAX_DEPTH + " levels, or of the length of a name or number");
      } catch (JsonProcessingException e) {
        throw file.fault(
            reader.line(),
            "not valid JSON: "
                + e.getOriginalMessage()
                    .replaceFirst(
                        "(?s) ?[(:] ?(start marker|for \\w+ starting|was expecting).*", ""));
      }
      return reader.formatName;
    }
  }

  private long line() {
    return parser.currentLocation().getLineNr();
  }

  private void readObject() throws IOException {
    long line = line();
    ObjectNode fields = MAPPER.createObjectNode();
    List<Runnable> deferred = new ArrayList<>();
    file.startRecord();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName().toLowerCase(Locale.ROOT);
      ReportArray array = ReportArray.forKey(key);
      JsonToken token = parser.nextToken();
      if (array != null && token == JsonToken.START_ARRAY) {
        formatName = array.formatName;
        readArray(array, fields, deferred);
      } else {
        fields.set(key, parser.readValueAsTree());
      }
    }
    deferred.forEach(Runnable::run);
    if (fields.path("mission").has("items")) {
      formatName = QgcPlanFormat.NAME;
      PlanReader.read(file, settings, sink, fields.path("mission"));
    } else if (fields.has("hex") && fields.has("now")) {
      formatName = ReportArray.AIRCRAFT.formatName;
      file.readRow(line, () -> ReportArray.AIRCRAFT.read(fields, fields, sink));
    } else if (fields.has("states")) {
      formatName = ReportArray.STATES.formatName;
    }
  }

  /**
   * Reads an array of reports. Its elements are deferred if they need a field that comes after the
   * array, such as the time of a snapshot.
   */
  private void readArray(ReportArray array, ObjectNode fields, List<Runnable> deferred)
      throws IOException {
    boolean ready = array.isReady(fields);
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      file.startRecord();
      long line = line();
      JsonNode element = parser.readValueAsTree();
      Runnable readElement = () -> file.readRow(line, () -> array.read(element, fields, sink));
      if (ready) {
        readElement.run();
      } else if (deferred.size() < MAX_DEFERRED) {
        deferred.add(readElement);
      } else {
        throw file.fault(
            line,
            Text.format("over the limit of %,d entries before their id and time", MAX_DEFERRED));
      }
    }
  }
}
