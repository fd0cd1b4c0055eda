package io.skymesh.report.plot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class PlotTest {
  private static final int SEEDS = 10;
  private static final Measure RATIO = new Measure("Delivery ratio", 0, 1);
  private static final Measure DELAY = new Measure("Delay (ms)", 0, Double.POSITIVE_INFINITY);
  private static final Estimate NONE = new Estimate(Double.NaN, Double.NaN, 0, false);

  private List<Element> elements = List.of();

  private static Estimate whole(double mean) {
    return new Estimate(mean, 0, SEEDS, false);
  }

  private static Steps numbers(double... values) {
    return new Steps.Numeric(
        List.of(new Steps.Row("Range (km)", DoubleStream.of(values).boxed().toList())), List.of());
  }

  private static Steps names(String... names) {
    return new Steps.Named("Protocol", List.of(names));
  }

  private void draw(Measure measure, Steps steps, Estimate... estimates) throws Exception {
    draw(measure, steps, List.of(new Plot.Series("", List.of(estimates))));
  }

  private void draw(Measure measure, Steps steps, List<Plot.Series> series) throws Exception {
    byte[] svg =
        new Plot("p", "", measure, steps, "", series, List.of(), SEEDS).svg().getBytes(UTF_8);
    NodeList all =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg))
            .getElementsByTagName("*");
    elements = IntStream.range(0, all.getLength()).mapToObj(i -> (Element) all.item(i)).toList();
  }

  private List<Element> parts(String kind) {
    return elements.stream().filter(each -> each.getAttribute("class").equals(kind)).toList();
  }

  private List<String> attributes(String kind, String name) {
    return parts(kind).stream().map(each -> each.getAttribute(name)).toList();
  }

  private List<String> texts(String kind) {
    return parts(kind).stream().map(Element::getTextContent).toList();
  }

  private String caption() {
    return String.join(" ", texts("caption"));
  }

  private static List<Plot.Series> series(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Plot.Series("s" + i, List.of(whole(10 + i), whole(20 + i))))
        .toList();
  }

  @Test
  void aPointOnFewerRunsIsHollowNumberedAndNotJoined() throws Exception {
    Estimate single = new Estimate(1, Double.NaN, 1, false);
    draw(DELAY, numbers(5, 4, 3, 2, 1, 6), whole(9), whole(8), single, whole(6), whole(5), NONE);

    assertThat(attributes("marker", "fill").stream().map("#fff"::equals))
        .containsExactly(false, false, true, false, false);
    assertThat(texts("note")).containsExactly("n=1");
    assertThat(attributes("line", "d").getFirst().replaceAll("[^ML]", "")).isEqualTo("MLML");
    assertThat(caption())
        .contains("Hollow: over only n of them", "No value (n=0) for x=6")
        .doesNotContain("Means over 10 seeds");
  }

  @Test
  void aCaptionClaimsOnlyWhatIsDrawn() throws Exception {
    draw(DELAY, names("a", "b"), new Estimate(1, Double.NaN, 1, false), NONE);
    assertThat(caption()).isEqualTo("Hollow: means over only n of the 10 seeds.");
    assertThat(texts("value")).containsExactly("1 (n=1)", "no value");
    assertThat(attributes("bar", "fill")).containsExactly("#fff");

    draw(DELAY, numbers(1, 2), NONE, NONE);
    assertThat(caption()).isEqualTo("No valid run has a value.");

    draw(DELAY, numbers(1), new Estimate(1, 0.1, SEEDS, true));
    assertThat(texts("note")).containsExactly("†");
    assertThat(caption())
        .isEqualTo("Means over 10 seeds, with 95% confidence intervals. † Includes degraded runs.");
  }

  @Test
  void theCaptionCountsThePointsThatHaveNoRoomForTheirNotes() throws Exception {
    draw(
        DELAY,
        numbers(1),
        IntStream.rangeClosed(2, 9)
            .mapToObj(n -> new Plot.Series("s" + n, List.of(new Estimate(5, 1, n, false))))
            .toList());

    int unlabelled = 8 - texts("note").size();
    assertThat(caption())
        .containsPattern("n=\\d to \\d for " + unlabelled + " unlabelled hollow points");
    assertThat(texts("caption")).hasSizeLessThanOrEqualTo(3);
  }

  @Test
  void manyMissingPointsAreCounted() throws Exception {
    draw(
        DELAY,
        numbers(1, 2, 3),
        IntStream.range(0, 7)
            .mapToObj(i -> new Plot.Series("size: " + i + " kB", List.of(NONE, NONE, whole(1))))
            .toList());

    assertThat(caption()).endsWith("No value (n=0) for 14 of the 21 points.");
    assertThat(texts("caption")).hasSizeLessThanOrEqualTo(3);
  }

  @Test
  void oneWideIntervalIsCutAndDoesNotFlattenTheOtherMeans() throws Exception {
    Estimate[] estimates = {
      whole(0.02), new Estimate(0.3, 0.1, SEEDS, false), new Estimate(0.66, 7.3, 2, false)
    };

    draw(DELAY, names("a", "b", "c"), estimates);
    assertThat(texts("x-label")).endsWith("0.8");
    assertThat(parts("cap")).as("those of b").hasSize(2);
    assertThat(caption()).contains("cut at the end of the scale");

    draw(new Measure("Gain", -100, 100), numbers(1, 2, 3), estimates);
    assertThat(texts("y-label")).startsWith("-0.2").endsWith("0.8");
  }

  @Test
  void panelsPartBetweenGroups() {
    assertThat(Panels.of(series(9), List.of(3, 1))).extracting(List::size).containsExactly(6, 3);
    assertThat(Panels.of(series(20), List.of(10, 1)))
        .extracting(List::size)
        .containsExactly(5, 5, 5, 5);
    assertThat(Panels.of(series(18), List.of(9, 3, 1)))
        .extracting(List::size)
        .containsExactly(6, 3, 6, 3);
    assertThat(Panels.of(series(8), List.of(4, 1))).hasSize(1);
  }

  @Test
  void aRatiosIntervalEndsAtItsLimitsWithoutCaps() throws Exception {
    draw(RATIO, numbers(1), new Estimate(0.5, 6, SEEDS, false));

    assertThat(texts("y-label")).startsWith("0").endsWith("1");
    assertThat(heights(attributes("interval", "d").getFirst()))
        .isEqualTo(heights(attributes("axis", "d").getFirst()));
    assertThat(parts("cap")).isEmpty();
    assertThat(caption()).contains("is cut");
  }

  private static String heights(String line) {
    return line.replaceAll("[ML][\\d.]+", "");
  }

  @Test
  void barsStartAtZeroAndTheirValuesDiffer() throws Exception {
    draw(RATIO, names("a", "b", "c"), whole(0.99991), whole(0.99994), whole(0.25));

    assertThat(texts("value")).containsExactly("0.99991", "0.99994", "0.25000");
    List<Double> widths = attributes("bar", "width").stream().map(Double::valueOf).toList();
    assertThat(widths.getFirst() / widths.getLast()).isCloseTo(4, within(0.01));

    draw(RATIO, names("a", "b"), whole(0.99996), whole(0));
    assertThat(texts("value")).as("nothing rounds up to all").containsExactly("0.99996", "0");

    draw(DELAY, names("a", "b"), whole(1_234_567.4), whole(1_234_567.2));
    assertThat(texts("value")).containsExactly("1,234,567.4", "1,234,567.2");
  }

  @Test
  void namedMeansOverDecadesAreMarkersAndNotBars() throws Exception {
    draw(DELAY, names("a", "b", "c"), whole(0), whole(3), whole(9_000));

    assertThat(parts("bar")).isEmpty();
    assertThat(attributes("marker", "transform")).hasSize(3);
    assertThat(parts("break")).isNotEmpty();
    assertThat(texts("x-title")).containsExactly("Delay (ms), log scale");
  }

  @Test
  void seriesDifferWithoutColourAndMatchTheirLegend() throws Exception {
    draw(DELAY, numbers(1, 2), series(8));
    List<String> markers = attributes("marker", "d").stream().distinct().toList();
    List<String> dashes = attributes("line", "stroke-dasharray");
    assertThat(markers).hasSize(8);
    assertThat(dashes).hasSize(8).doesNotHaveDuplicates();
    assertThat(attributes("sample", "d")).containsSubsequence(markers);
    assertThat(attributes("sample", "stroke-dasharray")).containsSubsequence(dashes);

    draw(DELAY, names("a", "b"), series(8));
    List<String> hatches = attributes("hatch", "fill");
    assertThat(hatches.subList(0, 7))
        .as("the legend's, and then the first group's; one series is plain")
        .doesNotHaveDuplicates()
        .isEqualTo(hatches.subList(7, 14));
    assertThat(SeriesStyle.ALL).extracting(SeriesStyle::hatch).doesNotHaveDuplicates();
  }

  @Test
  void moreSeriesThanStylesGetPanelsWithTheSameAxes() throws Exception {
    draw(DELAY, numbers(1, 2), series(12));

    assertThat(texts("name")).hasSize(12);
    assertThat(texts("y-title")).containsExactly("Delay (ms)", "Delay (ms)");
    List<String> labels = texts("y-label");
    assertThat(labels.subList(0, labels.size() / 2))
        .isEqualTo(labels.subList(labels.size() / 2, labels.size()));
  }

  @Test
  void longAndOddNamesStayWholeInAStaticDocument() throws Exception {
    String name = "<script>&\"" + "𝒳x".repeat(60);
    draw(DELAY, names(name + "\uffff\u0001"), whole(1));

    assertThat(texts("y-label")).hasSizeGreaterThan(2);
    assertThat(String.join("", texts("y-label"))).isEqualTo(name + "??");
    assertThat(elements).extracting(Element::getTagName).doesNotContain("script", "style");
    assertThat(elements).noneMatch(each -> each.hasAttribute("style"));
  }

  @Test
  void anAxisHasOneNotation() {
    assertThat(Numbers.labels(List.of(0.0, 1e-9, 2.5e-6))).containsExactly("0", "10⁻⁹", "2.5×10⁻⁶");
    assertThat(Numbers.labels(List.of(0.1 + 0.2, 20_000.0))).containsExactly("0.3", "20,000");
  }

  @Test
  void crowdedTicksHaveTheirUnitsBelowThem() throws Exception {
    List<Double> values = IntStream.range(0, 8).mapToObj(i -> Math.pow(10, i)).toList();
    List<String> labels = values.stream().map(_ -> "100 Mbit/s").toList();
    draw(
        DELAY,
        new Steps.Numeric(List.of(new Steps.Row("Rate", values, labels)), List.of()),
        values.stream().map(_ -> whole(1)).toArray(Estimate[]::new));

    assertThat(texts("x-label")).hasSize(16).startsWith("100", "Mbit/s");
  }
}
