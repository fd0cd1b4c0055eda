package io.skymesh.scenario;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * What the loading of a scenario needs beyond its file.
 *
 * @param folders where to look for track files that are not beside the scenario
 * @param progress is told which share of the track files has been read
 */
public record LoadContext(List<Path> folders, DoubleConsumer progress) {
  public static final LoadContext QUIET = new LoadContext(List.of(), _ -> {});
}
