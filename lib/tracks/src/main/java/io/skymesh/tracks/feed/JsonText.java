package io.skymesh.tracks.feed;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.core.Text;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Parses the JSON of a feed. */
final class JsonText {
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(16).build())
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private JsonText() {}

  static JsonNode parse(byte[] json) {
    try {
      JsonNode value = MAPPER.readTree(json);
      if (value.isObject()) {
        return value;
      }
    } catch (IOException _) {
      // The start of the text says more than the parser's message would.
    }
    String start = new String(json, 0, Math.min(json.length, 200), StandardCharsets.UTF_8);
    throw new BrokenRowException("expected one JSON object, but found " + Text.quote(start));
  }
}
