package io.skymesh.runtime.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.report.files.FileSet;
import io.skymesh.runtime.run.OverwriteCheck;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Results in the folder of the inputs are never read as input, and never replace one. */
class TrackCopiesTest {
  private static final String RESOLVED = "resolved-scenario.json";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "tracks,.",
    "'**.csv',.",
    "'**.csv',runs/first",
    "tracks,tracks",
    "tracks,tracks/out"
  })
  void aLaterRunHasOnlyTheAircraftThatAreThereThen(String tracks, String out) throws IOException {
    track("tracks/a.csv", "a1");
    track("tracks/b.csv", "b1");
    run(load(tracks), out);
    track("tracks/a.csv", "a2");
    Files.delete(folder.resolve("tracks/b.csv"));
    for (int again = 0; again < 2; again++) {
      Scenario later = load(tracks);
      assertThat(later.ids()).containsExactly("a2");
      assertThat(later.warnings()).isEmpty();
      assertThat(run(later, out).ids()).containsExactly("a2");
    }
  }

  @Test
  void theCopiesOfAReleaseWithoutAnIndexStayKnown() throws IOException {
    track("tracks/a.csv", "new");
    track("tracks/0/old.csv", "old");
    write(RESOLVED, scenario("[\"tracks/0/old.csv\"]"));
    assertThat(Scenarios.load(folder.resolve(RESOLVED), List.of()).ids()).containsExactly("old");
    Scenario first = load("tracks");
    assertThat(first.ids()).containsExactly("new");
    assertThat(first.warnings()).singleElement().asString().contains("passed over 1 file");
    run(first, ".");
    assertThat(load("tracks").ids()).containsExactly("new");
  }

  @Test
  void filesThatACrashedRunSetAsideAreNeitherReadNorDeletedAsInputs() throws IOException {
    track("tracks/a.csv", "new");
    track("tracks/0/old.csv", "old");
    write(RESOLVED, scenario("[\"tracks/0/old.csv\"]"));
    write("flows.csv", "from,to,sent\na,b,1\n");
    new EarlierRun(folder).setAside();
    assertThat(load("**.csv").ids()).containsExactly("new");
    assertThat(load("**.csv").warnings()).singleElement().asString().contains("passed over 1 file");

    Scenario kept = load("tracks.earlier/0/old.csv");
    assertThatThrownBy(() -> OverwriteCheck.ofRun(folder.resolve("s.yaml"), kept, folder))
        .hasMessageEndingWith("holds an input, and would be deleted");
  }

  @Test
  void theUsersNumberedFoldersAreNeitherOverwrittenNorHidden() throws IOException {
    List<Path> days = List.of(track("tracks/1/day.csv", "d1"), track("tracks/2/day.csv", "d2"));
    track("tracks/3", "d3");
    track("tracks/z.csv", "z");
    for (int again = 0; again < 2; again++) {
      assertThat(run(load("tracks"), ".").ids()).containsExactly("d1", "d2", "d3", "z");
      assertThat(days.getFirst()).content().contains("d1");
      assertThat(days.getLast()).content().contains("d2");
    }
    OverwriteCheck.ofRun(
        folder.resolve(RESOLVED), Scenarios.load(folder.resolve(RESOLVED), List.of()), folder);
  }

  @Test
  void aFileThatIsAtItsCopysPathStaysTheUsers() throws IOException {
    track("tracks/0/a.csv", "a");
    track("tracks/b.csv", "b");
    run(load("tracks"), ".");
    assertThat(load("tracks").ids()).containsExactly("a", "b");
  }

  @Test
  void copiesAloneAreReadOnlyFromAnotherFolder() throws IOException {
    track("tracks/a.csv", "a");
    run(load("tracks"), ".");
    run(load("tracks"), "out");
    Files.delete(folder.resolve("tracks/a.csv"));
    assertThatThrownBy(() -> load("tracks")).hasMessageContaining("only copies");
    assertThat(load("out/tracks").warnings())
        .singleElement()
        .asString()
        .contains("only the copies");
  }

  @Test
  void aResultThatWouldReplaceAnInputIsRefused() throws IOException {
    track("flows.csv", "a");
    Scenario scenario = load("flows.csv");
    assertThatThrownBy(() -> OverwriteCheck.ofRun(folder.resolve("s.yaml"), scenario, folder))
        .hasMessageEndingWith("flows.csv is an input, and would be overwritten");

    run(scenario, "out");
    Path out = folder.resolve("out");
    Path resolved = out.resolve(RESOLVED);
    OverwriteCheck.ofRun(resolved, Scenarios.load(resolved, List.of()), out);
    Scenario changed = Scenarios.load(resolved, List.of("seed=2"));
    assertThatThrownBy(() -> OverwriteCheck.ofRun(resolved, changed, out))
        .hasMessageContaining(RESOLVED + " is an input");

    track("runs.csv", "a");
    load("runs.csv");
    assertThatThrownBy(() -> OverwriteCheck.ofSweep(folder.resolve("s.yaml"), List.of(), folder))
        .hasMessageContaining("runs.csv is an input");
  }

  @Test
  void aDownloadedCopyDoesNotReplaceTheUsersFile() throws IOException {
    Path own = track("tracks/0/a.csv", "own");
    Map<String, String> remote =
        Map.of(
            RESOLVED,
            scenario("[\"tracks/0/a.csv\"]"),
            "tracks/0/a.csv",
            rows("remote"),
            "tracks/.skymesh-copies.json",
            "{\"copies\": [\"0/a.csv\"]}");
    try (FileSet files = new FileSet()) {
      TrackCopies copies = new TrackCopies(folder, files);
      for (String name : copies.admit(List.copyOf(remote.keySet()))) {
        copies.fetch(name, (_, to) -> to.write(remote.get(name).getBytes(StandardCharsets.UTF_8)));
      }
      files.commit();
    }
    assertThat(own).hasContent(rows("own"));
    assertThat(load("tracks").ids()).containsExactly("own");
    assertThat(Scenarios.load(folder.resolve(RESOLVED), List.of()).ids()).containsExactly("remote");
  }

  /** Writes what a run leaves, and loads its resolved scenario. */
  private Scenario run(Scenario scenario, String out) throws IOException {
    Path results = Files.createDirectories(folder.resolve(out));
    try (FileSet files = new FileSet()) {
      files.write(results.resolve("flows.csv"), "from,to,sent\na,b,1\n");
      files.write(
          results.resolve(RESOLVED), new TrackCopies(results, files).copy(scenario.source()));
      files.commit();
    }
    return Scenarios.load(results.resolve(RESOLVED), List.of());
  }

  private Scenario load(String tracks) throws IOException {
    return Scenarios.load(write("s.yaml", scenario('"' + tracks + '"')), List.of());
  }

  private static String scenario(String tracks) {
    return """
    {"duration": "1s", "radios": {"air": {"kind": "omni"}}, "network": {},
     "nodes": [{"tracks": %s}]}
    """
        .formatted(tracks);
  }

  private Path track(String name, String id) throws IOException {
    return write(name, rows(id));
  }

  private static String rows(String id) {
    return "id,time,lat,lon,alt_m\n%s,0,39,-96,9000\n%s,9,39,-96,9000\n".formatted(id, id);
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}
