package io.skymesh.runtime.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.skymesh.scenario.Expectation;
import io.skymesh.scenario.Selection;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fuzz target for the figures that apps print. {@code bench/fuzz} runs it under Jazzer. */
public class AppFiguresFuzzTest {
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    AppFigures figures = new AppFigures();
    figures.read(new ByteArrayInputStream(bytes));
    assertThat(figures.means())
        .allSatisfy(
            (key, mean) -> {
              assertThat(key).matches("apps\\.\\w+");
              assertThat(mean).isFinite();
            });
  }

  private static AppFigures read(String output) throws IOException {
    AppFigures figures = new AppFigures();
    figures.read(new ByteArrayInputStream(output.getBytes(StandardCharsets.UTF_8)));
    return figures;
  }

  @Test
  void aFigureIsTheMeanOfItsLines() throws IOException {
    AppFigures figures =
        read(
            "figure rps 10\r\n"
                + "x".repeat(200_000)
                + "\nsee figure rps 99\nfigure  rps\t2e1\nfigure lag -1.5");
    assertThat(figures.means()).containsOnly(entry("apps.rps", 15.0), entry("apps.lag", -1.5));
    assertThat(figures.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"nan", "", "12ms", "12 ms", "1,5", "1e999"})
  void oneValueThatIsNoNumberLeavesTheFigureWithoutAValue(String value) throws IOException {
    AppFigures figures = read("figure p99 5\nfigure p99 " + value + "\n");
    assertThat(figures.means()).isEmpty();
    assertThat(figures.warnings()).singleElement().asString().contains("p99");
  }

  @Test
  void aMeanThatHidesAValueBeyondTheLimitGetsAWarning() throws IOException {
    AppFigures figures = read("figure p99Ms 380\nfigure p99Ms 10\n");
    figures.compareWith(new Expectation.Within("apps.p99Ms", Selection.ALL, 0, 400));
    assertThat(figures.warnings()).isEmpty();
    figures.compareWith(new Expectation.Within("apps.p99Ms", Selection.ALL, 0, 200));
    assertThat(figures.warnings()).singleElement().asString().contains("2 values", "380");
  }

  @Test
  void damagedOutputGivesOnlyNumbers() throws IOException {
    Random random = new Random(7);
    for (int round = 0; round < 1_000; round++) {
      byte[] output = "figure a 1.5e300\nfigure a 1e308\n".getBytes(StandardCharsets.UTF_8);
      output[random.nextInt(output.length)] = (byte) random.nextInt();
      fuzzerTestOneInput(output);
    }
  }
}
