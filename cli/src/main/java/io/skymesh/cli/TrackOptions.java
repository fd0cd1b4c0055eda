package io.skymesh.cli;

import io.skymesh.api.config.Key;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;
import io.skymesh.runtime.console.Progress;
import io.skymesh.tracks.importer.TrackImporter;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.options.ImportKeys;
import io.skymesh.tracks.options.ImportOptions;
import io.skymesh.tracks.recording.Recording;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/**
 * The flags that say how to read track files. A command that uses this mixin also names {@link
 * AllFlags} or {@link FlagsWithoutShift} as its model transformer, which adds a flag for each
 * import option.
 */
final class TrackOptions {
  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of --sample (default: 1).")
  private long seed = 1;

  @Option(
      names = "--origin",
      paramLabel = "LAT,LON",
      description = "The point from which flat x and y count (default: 39,-96).")
  private @Nullable String origin;

  /**
   * Adds a flag for each import option, including the settings of the formats on the class path.
   */
  static class AllFlags implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec spec) {
      List<Key<?>> keys;
      try {
        keys = ImportKeys.all();
      } catch (RunFailedException e) {
        // Every command's flags are built at each start, but only this command needs the formats.
        return spec.preprocessor(
            (_, _, _, _) -> {
              throw new ParameterException(spec.commandLine(), RunFailedException.describe(e));
            });
      }
      for (Key<?> key : keys) {
        // Several formats may declare one key, and a flag of the command itself keeps its meaning.
        if (includes(key) && spec.findOption(flag(key)) == null) {
          spec.addOption(option(key));
        }
      }
      return spec;
    }

    boolean includes(Key<?> key) {
      return true;
    }
  }

  /** The flags of a command that looks at one instant, for which a shift would mean nothing. */
  static final class FlagsWithoutShift extends AllFlags {
    @Override
    boolean includes(Key<?> key) {
      return !key.equals(ImportKeys.SHIFT);
    }
  }

  private static boolean isBoolean(Key<?> key) {
    return "boolean".equals(key.type().schema().get("type"));
  }

  /** A boolean key that is true by default gets a flag that turns it off. */
  private static boolean isNegated(Key<?> key) {
    return isBoolean(key) && key.defaultText().equals(Optional.of("true"));
  }

  private static String flag(Key<?> key) {
    return ImportKeys.flag(key.name()).replaceFirst("--", isNegated(key) ? "--no-" : "--");
  }

  /** The help shows the kind of a quantity, such as TIME, and otherwise the key's own name. */
  private static String label(Key<?> key) {
    Map<String, Object> schema = key.type().schema();
    return "integer".equals(schema.get("type"))
        ? "N"
        : schema.getOrDefault("title", key.name()).toString().toUpperCase(Locale.ROOT);
  }

  private static OptionSpec option(Key<?> key) {
    OptionSpec.Builder option = OptionSpec.builder(flag(key)).userObject(key);
    // Picocli reads a description as a format string.
    String description = key.description().replace("%", "%%");
    if (isBoolean(key)) {
      return option
          .type(boolean.class)
          .description(
              isNegated(key) ? "Sets " + key.name() + " to false. " + description : description)
          .build();
    }
    return option
        .type(String.class)
        .paramLabel(label(key))
        .description(
            description + key.defaultText().map(text -> " Default: " + text + ".").orElse(""))
        .build();
  }

  /** The values of the import options that the user gave, by the names of their keys. */
  Map<String, String> given() {
    Map<String, String> given = new LinkedHashMap<>();
    for (OptionSpec option : Objects.requireNonNull(command).options()) {
      if (option.userObject() instanceof Key<?> key) {
        Object value = option.getValue();
        if (value instanceof String text) {
          given.put(key.name(), text);
        } else if (value instanceof Boolean isSet && isSet) {
          given.put(key.name(), Boolean.toString(!isNegated(key)));
        }
      }
    }
    return given;
  }

  ImportOptions options() {
    return ImportOptions.ofFlags(given(), origin(), seed);
  }

  private FlatFrame origin() {
    if (origin == null) {
      return FlatFrame.DEFAULT;
    }
    double[] degrees =
        Stream.of(origin.split(",", -1))
            .map(String::strip)
            .mapToDouble(
                text ->
                    Quantity.NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN)
            .toArray();
    if (degrees.length != 2 || !(Math.abs(degrees[0]) <= 90 && Math.abs(degrees[1]) <= 360)) {
      throw new BadInputException(
          "--origin: expected degrees such as 39,-96, but found " + Text.quote(origin));
    }
    return new FlatFrame(degrees[0], degrees[1]);
  }

  /** Reads with a progress bar, and says on stderr what was left out or changed. */
  static Recording read(List<InputFile> inputs, ImportOptions options) {
    Recording recording;
    try (Progress progress = Progress.onStandardError()) {
      recording = TrackImporter.read(inputs, options, progress::showReading);
    }
    recording
        .diagnostics()
        .lines()
        .forEach(line -> System.err.println("skymesh: warning: " + line));
    return recording;
  }

  static List<InputFile> find(Path path) {
    return InputFile.find(path, note -> System.err.println("skymesh: warning: " + note));
  }
}
