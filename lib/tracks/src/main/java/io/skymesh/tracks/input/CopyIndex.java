package io.skymesh.tracks.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Says which files below a folder {@code tracks} are copies that a run made. The user's own files
 * can be in the same folder, if the results go where the scenario is.
 *
 * @param names the copies, as paths such as {@code 0/flights.csv}
 * @param inferred whether the folder has no index, so that the names come from the resolved
 *     scenario beside it. Earlier releases wrote no index.
 */
public record CopyIndex(Set<String> names, boolean inferred) {
  public static final String FOLDER = "tracks";
  public static final String FILE = ".skymesh-copies.json";

  public static CopyIndex read(Path tracks) {
    Set<String> names = new TreeSet<>();
    Path index = tracks.resolve(FILE);
    if (Files.exists(index)) {
      try {
        parse(index).path("copies").forEach(name -> names.add(name.asText()));
      } catch (IOException e) {
        throw InputFile.unreadable(index.toString(), e);
      }
      return new CopyIndex(names, false);
    }
    if (tracks.endsWith(FOLDER)) {
      addNamed(tracks.resolveSibling(ResultFiles.SCENARIO), FOLDER + "/", names);
      addNamed(
          tracks.resolveSibling(ResultFiles.EARLIER_SCENARIO),
          FOLDER + ResultFiles.EARLIER + "/",
          names);
    }
    return new CopyIndex(names, true);
  }

  private static void addNamed(Path scenario, String prefix, Set<String> names) {
    try {
      for (JsonNode entry : parse(scenario).path("nodes")) {
        for (JsonNode name : entry.path("tracks")) {
          if (name.asText().startsWith(prefix)) {
            names.add(name.asText().substring(prefix.length()));
          }
        }
      }
    } catch (IOException _) {
      // No run has left this scenario here, so it tells of no copies.
    }
  }

  /** The content of an index file. */
  public static String text(Collection<String> names) {
    return Json.pretty(Map.of("copies", new TreeSet<>(names)));
  }

  private static JsonNode parse(Path file) throws IOException {
    return Json.read(Files.readAllBytes(file), JsonNode.class);
  }
}
