package io.skymesh.core.apps;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HostNamesTest {
  @Test
  void anIdIsItsOwnNameUnlessAResolverWouldMisreadIt() {
    List<String> ids =
        List.of("AAL1079", "New York", "007", "a", "A", "a-3", "localhost", "-x", "x\n1.2.3.4 y");
    HostNames names = new HostNames(ids);
    assertThat(IntStream.range(0, ids.size()).mapToObj(names::of))
        .containsExactly(
            "AAL1079",
            "New-York",
            "007.mesh",
            "a-3-3",
            "A-4",
            "a-3",
            "localhost-6",
            "_x",
            "x-1-2-3-4-y");
    assertThat(names.lines(false).get(1)).isEqualTo("198.18.0.2 New-York New-York.mesh");
  }

  @Test
  void noTwoNodesShareAName() {
    Random random = new Random(1);
    List<String> ids =
        Stream.generate(
                () ->
                    random
                        .ints(random.nextInt(1, 5), 0, 7)
                        .mapToObj(i -> "aA-. 12".substring(i, i + 1))
                        .collect(Collectors.joining()))
            .distinct()
            .limit(1_000)
            .toList();
    HostNames names = new HostNames(ids);
    assertThat(IntStream.range(0, ids.size()).mapToObj(i -> names.of(i).toLowerCase(Locale.ROOT)))
        .doesNotHaveDuplicates();
    assertThat(names.lines(false).getLast()).startsWith("198.18.3.232 ");
  }
}
