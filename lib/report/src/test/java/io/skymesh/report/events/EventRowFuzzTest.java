package io.skymesh.report.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fuzz target for event files. {@code bench/fuzz} runs this class under Jazzer. */
public class EventRowFuzzTest {
  @TempDir Path folder;

  /** Any text after the header gives rows or a clear error. */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    text.writeBytes((EventFile.LINKS.header() + "\n").getBytes(StandardCharsets.UTF_8));
    text.writeBytes(bytes);
    try {
      EventRow.scan(
          new ByteArrayInputStream(text.toByteArray()),
          EventFile.LINKS,
          _ -> true,
          row -> {
            assertThat(row.cell("reason")).doesNotContain("\n");
            row.ns("time_s");
            return true;
          });
    } catch (BadInputException | EOFException _) {
      // Both become a message that names the file.
    }
  }

  @Test
  void whatIsWrittenIsReadBackAcrossManyBuffers() {
    Random random = new Random(3);
    List<String> ids = List.of("a", "New York, NY", "say \"hi\"", "=1+1", "Z\u00fcrich");
    List<String> written = new ArrayList<>();
    try (CsvWriter out = new CsvWriter(folder, EventFile.LINKS)) {
      for (int i = 0; i < 10_000; i++) {
        long ns = random.nextLong(Long.MAX_VALUE) >> random.nextInt(63);
        long number = random.nextLong() >> random.nextInt(1, 63);
        String id = ids.get(random.nextInt(ids.size()));
        out.seconds(ns)
            .number(number)
            .text(CsvWriter.cell(id))
            .empty()
            .tenths(i)
            .number(i)
            .endRow();
        written.add(ns + " " + number + " " + Text.csvCell(id) + " NaN " + i / 10.0);
      }
    }
    List<String> read = new ArrayList<>();
    EventRow.scan(
        folder,
        EventFile.LINKS,
        _ -> true,
        row ->
            read.add(
                row.ns("time_s")
                    + " "
                    + row.number("radio")
                    + " "
                    + row.cell("a")
                    + " "
                    + row.real("b")
                    + " "
                    + row.real("state")));
    assertThat(read).isEqualTo(written);
  }

  @Test
  void damagedRowsGiveNoOtherError() throws IOException {
    Random random = new Random(4);
    for (int round = 0; round < 2_000; round++) {
      byte[] row =
          "1.500000000,air,\"a,b\",c,up,in_reach\n".repeat(2).getBytes(StandardCharsets.UTF_8);
      row[random.nextInt(row.length)] = (byte) ",\"\ne-9x".charAt(random.nextInt(7));
      fuzzerTestOneInput(row);
    }
  }

  @Test
  void aFileThatIsCutShortIsRefused() throws IOException {
    new CsvWriter(folder, EventFile.LINKS).close();
    Path file = folder.resolve("links.csv.gz");
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 20));
    assertThatThrownBy(() -> EventRow.scan(folder, EventFile.LINKS, _ -> true, _ -> true))
        .hasMessageContaining("links.csv.gz is cut short");
  }

  @Test
  void aFileWithWindowsLineEndsKeepsItsLastColumn() throws IOException {
    byte[] file =
        (EventFile.LINKS.header() + "\r\n0,air,a,b,up,in_reach\r\n")
            .getBytes(StandardCharsets.UTF_8);
    List<String> reasons = new ArrayList<>();
    EventRow.scan(
        new ByteArrayInputStream(file),
        EventFile.LINKS,
        _ -> true,
        row -> reasons.add(row.cell("reason")));
    assertThat(reasons).containsExactly("in_reach");
  }
}
