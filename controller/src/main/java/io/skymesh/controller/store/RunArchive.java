package io.skymesh.controller.store;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.Json;
import io.skymesh.core.Text;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Packs stored runs into zip files that must fit a size limit, such as that of a ConfigMap. */
public final class RunArchive {
  /** These files are packed first, in this order. All other files follow, the smallest first. */
  private static final List<String> PRIORITY =
      List.of(
          "report.json",
          "run.json",
          "apps.json",
          "resolved-scenario.json",
          "flows.csv",
          "goodput.csv",
          "report.html");

  /** Each archive reserves this much for the zip's directory and for the run's state. */
  private static final int RESERVE_BYTES = 8 << 10;

  private static final int ENTRY_OVERHEAD_BYTES = 128;
  private static final int MAX_RUNS = 10;
  private static final int MAX_FILES = 500;
  private static final int MAX_LOST_NAMED = 20;

  /**
   * No result file compresses by more than this factor, so a file that would need more is not even
   * read.
   */
  private static final int MAX_RATIO = 50;

  private RunArchive() {}

  /**
   * Packs a store's runs, and returns the archives by run id. The reports of all runs get room
   * first, and then the other files. In both passes, finished runs come before failed runs, and
   * later runs before earlier runs.
   */
  public static Map<String, byte[]> packAll(RunStore store, int maxBytes) throws IOException {
    List<StoredRun> all = store.list();
    List<StoredRun> runs =
        all.stream()
            .sorted(
                Comparator.comparing(
                    run -> run.phase() != Status.Phase.FINISHED && !run.equals(all.getFirst())))
            .limit(MAX_RUNS)
            .sorted(Comparator.comparing(run -> run.phase() != Status.Phase.FINISHED))
            .toList();
    Map<String, byte[]> archives = new HashMap<>();
    int room = maxBytes - runs.size() * RESERVE_BYTES;
    for (boolean reportOnly : List.of(true, false)) {
      for (StoredRun run : runs) {
        if (reportOnly || (run.hasEnded() && room >= RESERVE_BYTES)) {
          room += reportOnly ? RESERVE_BYTES : archives.getOrDefault(run.id(), new byte[0]).length;
          byte[] archive = pack(run, store.folder(run.id()), room, reportOnly);
          archives.put(run.id(), archive);
          room -= archive.length;
        }
      }
    }
    return archives;
  }

  /**
   * Packs the run's state and as many of its files as fit. The state lists the other files as lost.
   */
  private static byte[] pack(StoredRun run, Path folder, int maxBytes, boolean reportOnly)
      throws IOException {
    List<String> names = new ArrayList<>(run.files());
    names.sort(
        Comparator.<String>comparingLong(name -> Integer.toUnsignedLong(PRIORITY.indexOf(name)))
            .thenComparingLong(name -> folder.resolve(name).toFile().length()));
    List<String> lost = new ArrayList<>(run.lost());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      long room = (long) maxBytes - (reportOnly ? RESERVE_BYTES : RESERVE_BYTES / 2);
      for (int i = 0; i < names.size(); i++) {
        String entry = run.id() + "/" + names.get(i);
        Path file = folder.resolve(names.get(i));
        byte[] content =
            (reportOnly ? names.get(i).equals(PRIORITY.getFirst()) : i < MAX_FILES)
                    && Files.size(file) <= room * MAX_RATIO
                ? Files.readAllBytes(file)
                : null;
        long size = content == null ? Long.MAX_VALUE : packedSize(entry, content);
        if (content != null && size <= room) {
          add(zip, entry, content);
          room -= size;
        } else {
          lost.add(names.get(i));
        }
      }
      if (lost.size() > MAX_LOST_NAMED) {
        List<String> rest = lost.subList(MAX_LOST_NAMED - 1, lost.size());
        String count = Text.count(rest.size(), "more file");
        rest.clear();
        lost.add(count);
      }
      add(zip, run.id() + ".json", Json.compact(run.withFiles(List.of(), lost)));
    }
    return bytes.toByteArray();
  }

  /** Unpacks a run into a store's folder. Files that are already there are not overwritten. */
  public static void unpack(byte[] archive, Path root) throws IOException {
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = root.resolve(entry.getName()).normalize();
        if (file.startsWith(root) && !Files.exists(file)) {
          Files.createDirectories(file.getParent());
          Files.copy(zip, file);
        }
      }
    }
  }

  private static long packedSize(String name, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      add(zip, name, content);
    }
    return (long) bytes.size() + ENTRY_OVERHEAD_BYTES;
  }

  private static void add(ZipOutputStream zip, String name, byte[] content) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(content);
    zip.closeEntry();
  }
}
