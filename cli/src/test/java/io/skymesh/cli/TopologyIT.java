package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

/** {@code skymesh topology}. */
class TopologyIT {
  @RegisterExtension final Shell shell = new Shell();

  /** Two aircraft astride the antimeridian, and a third that joins beside them after 10 s. */
  @BeforeEach
  void tracks() throws IOException {
    Files.writeString(
        shell.folder.resolve("t.csv"),
        """
        id,time,lat,lon,alt_m
        <a&b>,2020-01-01T00:00:00Z,52,179.5,11000
        <a&b>,2020-01-01T00:01:00Z,52,179.5,11000
        c,2020-01-01T00:00:00Z,52.2,-179.2,9000
        c,2020-01-01T00:01:00Z,52.2,-179.2,9000
        d,2020-01-01T00:00:10Z,52.2,-178,9000
        d,2020-01-01T00:01:00Z,52.2,-177.9,9000
        """);
  }

  private JsonNode measure(String... arguments) throws Exception {
    String out =
        shell
            .skymesh(
                Stream.concat(Stream.of("topology", "--json"), Stream.of(arguments))
                    .toArray(String[]::new))
            .ok();
    return Json.read(out.getBytes(StandardCharsets.UTF_8), JsonNode.class);
  }

  @Test
  void measuresAndDrawsAnInstant() throws Exception {
    JsonNode first =
        measure("t.csv", "--algorithm", "dc-dt", "--geojson", "m.json", "--svg", "m.svg");
    assertThat(
            Stream.of(
                    "nodes",
                    "pairsInRange",
                    "connections",
                    "oneWay",
                    "crossings",
                    "meanHops",
                    "joinedPairsRatio")
                .map(field -> first.get(field).asInt()))
        .containsExactly(2, 1, 1, 0, 0, 1, 1);
    assertThat(first.get("meanLengthKm").asDouble())
        .as("PROJ's distance")
        .isCloseTo(91.9831, within(1e-4));
    JsonNode link = shell.json("m.json").at("/features/2");
    assertThat(link.at("/properties/from").asText()).isEqualTo("<a&b>");
    assertThat(
            Stream.of("0/0/0", "0/1/0", "1/0/0", "1/1/0")
                .map(path -> link.at("/geometry/coordinates/" + path).asDouble()))
        .containsExactly(179.5, 180.0, -180.0, -179.2);
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(shell.folder.resolve("m.svg").toFile());
    assertThat(svg.getElementsByTagName("title").item(0).getTextContent()).isEqualTo("<a&b>");
    assertThat(svg.getElementsByTagName("line").getLength()).isEqualTo(1);

    assertThat(measure("t.csv", "--at", "9.5").get("changedPerS").asDouble())
        .as("one link joins the one")
        .isEqualTo(1);
    JsonNode later = measure("t.csv", "--at", "2020-01-01T01:00:30+01:00");
    assertThat(later.get("meanHops").asDouble()).isCloseTo(4 / 3.0, within(1e-9));
    assertThat(later.get("hopStretch").asDouble()).isCloseTo(4 / 3.0, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "--at=61,no node is present",
    "--algorithm=dcgg,did you mean 'dc-gg'",
    "--range=200,needs a unit",
    "--svg=t.csv,would be overwritten"
  })
  void badInputIsOneLine(String flag, String cause) throws Exception {
    Shell.Job job = shell.skymesh("topology", "t.csv", flag);
    assertThat(job.status()).isEqualTo(2);
    assertThat(job.err()).hasLineCount(1).contains(cause);
  }
}
