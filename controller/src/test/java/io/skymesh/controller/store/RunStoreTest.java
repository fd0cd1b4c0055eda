package io.skymesh.controller.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.controller.live.status.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunStoreTest {
  @TempDir Path root;

  private static StoredRun run(String id, String started, Status.Phase phase) {
    return new StoredRun(
        1,
        id,
        "hello",
        started,
        phase,
        7,
        20,
        phase == Status.Phase.FINISHED ? "ok" : null,
        null,
        List.of(),
        List.of());
  }

  private void write(String name, byte[] content) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.write(root.resolve(name), content);
  }

  @Test
  void aNewControllerSaysWhatCameOfEarlierRunsTheLatestFirst() throws IOException {
    RunStore first = new RunStore(root, "--release a");
    first.update(run("0000000a", "2026-01-01T00:00:00Z", Status.Phase.FINISHED));
    first.update(run("0000000b", "2026-01-01T00:00:00.500Z", Status.Phase.RUNNING));
    write("0000000a/report.json", new byte[1]);

    assertThat(new RunStore(root, "--release a").earlierRuns())
        .containsExactly(
            "run 0000000b of hello failed after 7.0 of 20.0 s: its controller was stopped or"
                + " replaced",
            "run 0000000a of hello finished with verdict ok; 'skymesh report --release a --run"
                + " 0000000a' fetches its results");
  }

  @Test
  void onlyARunsOwnFilesAreServed() throws IOException {
    RunStore store = new RunStore(root, "--release a");
    store.update(run("0000000a", "2026-01-01T00:00:00Z", Status.Phase.FINISHED));
    write("0000000a/apps/web.out", new byte[1]);
    write("secret", new byte[1]);

    assertThat(store.file("0000000a", "apps/web.out")).isPresent();
    assertThat(List.of("../secret", root.resolve("secret").toString(), "apps", "a\0b"))
        .allSatisfy(name -> assertThat(store.file("0000000a", name)).isEmpty());
  }

  @Test
  void archivesKeepAFinishedReportFirstAndNameWhatDoesNotFit(@TempDir Path other)
      throws IOException {
    RunStore store = new RunStore(root, "--release a");
    store.update(run("0000000a", "2026-01-01T00:00:00Z", Status.Phase.FINISHED));
    Random random = new Random(1);
    for (Map.Entry<String, Integer> file :
        Map.of("report.json", 60_000, "air.pcap", 50_000, "apps/a.out", 100).entrySet()) {
      byte[] noise = new byte[file.getValue()];
      random.nextBytes(noise);
      write("0000000a/" + file.getKey(), noise);
    }

    store.update(run("0000000b", "2026-01-02T00:00:00Z", Status.Phase.FAILED));
    write("0000000b/report.json", Files.readAllBytes(root.resolve("0000000a/air.pcap")));

    Collection<byte[]> archives = RunArchive.packAll(store, 100_000).values();
    for (byte[] archive : archives) {
      RunArchive.unpack(archive, other);
    }

    assertThat(archives.stream().mapToInt(archive -> archive.length).sum())
        .isLessThanOrEqualTo(100_000);
    assertThat(new RunStore(other, "--release a").list().getFirst().lost())
        .as("a later run that failed gives way")
        .containsExactly("report.json");
    StoredRun kept = new RunStore(other, "--release a").list().getLast();
    assertThat(kept.files()).containsExactly("apps/a.out", "report.json");
    assertThat(kept.lost()).containsExactly("air.pcap");
    assertThat(other.resolve("0000000a/report.json"))
        .hasSameBinaryContentAs(root.resolve("0000000a/report.json"));
  }
}
