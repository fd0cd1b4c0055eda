package io.skymesh.scenario.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.BadInputException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class YamlReaderTest {
  /** Each level has nine aliases of the level before. */
  private static String nested(int levels, String first, String open, String close) {
    return IntStream.range(1, levels)
        .mapToObj(
            i ->
                "a%d: &a%d %s%s%s\n".formatted(i, i, open, ("*a" + (i - 1) + ",").repeat(9), close))
        .collect(Collectors.joining("", "a0: &a0 " + first + "\n", ""));
  }

  static Stream<String> expanding() {
    return Stream.of(
        nested(10, "[x, x]", "[", "]"),
        nested(7, "[x]", "[", "]"),
        nested(10, "{k: v}", "{<<: [", "]}"),
        nested(6, "x".repeat(2_000), "[", "]"),
        "a: &a [*a, *a]");
  }

  @ParameterizedTest
  @MethodSource("expanding")
  void aliasesAreRefusedWithoutBeingExpanded(String text, @TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("s.yaml"), text);
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (ThrowingCallable read :
        List.<ThrowingCallable>of(
            () -> YamlReader.readOrder(text, "order"),
            () -> YamlReader.read(file),
            () -> Overrides.apply(ConfigValue.of("", Map.of()), "key=" + text))) {
      assertThatThrownBy(read)
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("over the limit");
      // The first refusal has loaded the classes.
      long before = thread.getCurrentThreadAllocatedBytes();
      assertThatThrownBy(read);
      assertThat(thread.getCurrentThreadAllocatedBytes() - before).isLessThan(1_000_000);
    }
  }

  @Test
  void aLongKeyCountsForEveryValueBelowIt() {
    String text = "? " + "k".repeat(8_000) + "\n: [" + "x,".repeat(4_000) + "]";
    assertThatThrownBy(() -> YamlReader.readOrder(text, "order"))
        .hasMessageContaining("characters");
  }

  @Test
  void aWordIsRefusedOnceItIsTooLong() {
    assertThat(YamlReader.read("x".repeat(250_000), "value", "").text()).hasSize(250_000);
    for (String start : List.of("", "'", "# ", "|\n ")) {
      assertThatThrownBy(() -> YamlReader.read(start + "x".repeat(300_000), "value", ""))
          .hasMessage("value: over the limit of 250,000 characters in one word or comment");
    }
  }

  @Test
  void ordinaryAliasesAreExpanded() {
    assertThat(YamlReader.readOrder("{outage: &x [a,b,c], except: *x}", "fault").plain())
        .isEqualTo(Map.of("outage", List.of("a", "b", "c"), "except", List.of("a", "b", "c")));
    String shared =
        "- &w ["
            + "{time: 1s, at: {x: 0m, y: 0m}},".repeat(200)
            + "]\n"
            + "- {id: n, waypoints: *w}\n".repeat(200);
    assertThat(YamlReader.read(shared, "nodes", "").items()).hasSize(201);
  }
}
