package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks that every link within the manual leads to a file, and to a heading if it names one. */
class ManualLinksTest {
  private static final Pattern LINK = Pattern.compile("]\\((?![a-z]+://)([^)#]*)(?:#([^)]*))?\\)");

  @Test
  void everyLinkResolvesAndEveryPageIsLinked() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Fixtures.ROOT.resolve("README.md")));
    try (Stream<Path> files = Files.walk(Fixtures.ROOT.resolve("docs"))) {
      files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    Set<Path> linked = new HashSet<>(List.of(pages.getFirst()));
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      for (MatchResult link : LINK.matcher(prose(page)).results().toList()) {
        Path target =
            link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1)).normalize();
        if (!Files.exists(target)
            || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
          broken.add(Fixtures.ROOT.relativize(page) + ": " + link.group());
        }
        if (!target.equals(page)) {
          linked.add(target);
        }
      }
    }
    assertThat(broken).isEmpty();
    assertThat(linked).containsAll(pages);
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?ms)^```.*?^```", "");
  }

  /** GitHub makes an anchor from a heading by dropping its punctuation and joining its words. */
  private static List<String> anchors(Path page) throws IOException {
    return prose(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.replaceFirst("#+ ", "").toLowerCase(Locale.ROOT))
        .map(heading -> heading.replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }
}
