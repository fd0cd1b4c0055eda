package io.skymesh.tracks.options;

import io.skymesh.api.Plugins;
import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.tracks.TrackFormat;
import io.skymesh.tracks.time.DateParser;
import java.time.ZoneId;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The checked values of the {@link ImportKeys}, from a scenario or from the command line.
 *
 * @param fromFlags whether the user gave flags, so that advice must name flags too
 * @param settings all that the user gave, including the settings of formats
 * @param altM the altitude of aircraft that report none, from which flat heights also count
 * @param gapNs the longest time without a report within a flight; 0 for the track's own default
 */
public record ImportOptions(
    boolean fromFlags,
    Settings settings,
    FlatFrame origin,
    @Nullable TrackFormat format,
    DateParser.@Nullable Order dates,
    ZoneId zone,
    boolean strict,
    double altM,
    long gapNs,
    double maxSpeedMps,
    long reckonNs,
    long shiftNs,
    String prefix,
    TrackFilter filter) {

  /** Reads the options from a scenario's mapping, which must declare {@link ImportKeys#all}. */
  public static ImportOptions ofScenario(Settings settings, FlatFrame origin, long seed) {
    return read(false, settings, origin, seed);
  }

  /** Reads the values of flags, which are given by the names of their keys. */
  public static ImportOptions ofFlags(Map<String, String> texts, FlatFrame origin, long seed) {
    Map<String, ConfigValue> values = new LinkedHashMap<>();
    texts.forEach((key, text) -> values.put(key, new ConfigValue(ImportKeys.flag(key), "", text)));
    return read(
        true,
        Settings.of(new ConfigValue("the command line", "", values), ImportKeys.all()),
        origin,
        seed);
  }

  private static ImportOptions read(
      boolean fromFlags, Settings settings, FlatFrame origin, long seed) {
    ImportKeys.checkFormatSettings(settings);
    ZoneId zone = settings.get(ImportKeys.ZONE);
    return new ImportOptions(
        fromFlags,
        settings,
        origin,
        settings.find(ImportKeys.FORMAT).orElse(null),
        settings.find(ImportKeys.DATES).orElse(null),
        zone,
        settings.get(ImportKeys.STRICT),
        settings.get(ImportKeys.ALT),
        settings.find(ImportKeys.GAP).orElse(0L),
        settings.get(ImportKeys.MAX_SPEED),
        settings.get(ImportKeys.RECKON),
        settings.get(ImportKeys.SHIFT),
        settings.find(ImportKeys.PREFIX).orElse(""),
        TrackFilter.of(settings, seed, zone));
  }

  /** The settings that one format has declared. */
  public Settings settingsOf(TrackFormat owner) {
    return settings.only(owner.keys());
  }

  /**
   * Warns of the settings that none of the formats that were read takes. A key of a scenario is
   * marked as unused, and a flag gets a note.
   */
  public void warnUnused(
      Collection<TrackFormat> formats, String formatNames, Consumer<String> notes) {
    List<String> taken =
        formats.stream().flatMap(used -> used.keys().stream()).map(Key::name).toList();
    for (Key<?> key : Plugins.of(TrackFormat.class).keysBeside(ImportKeys.FORMAT)) {
      if (settings.has(key) && !taken.contains(key.name())) {
        if (fromFlags) {
          notes.accept(
              ImportKeys.flag(key.name()) + " has no effect on files of the format " + formatNames);
        } else {
          settings.warnUnused("the files have the format " + formatNames, key);
        }
      }
    }
  }

  /** Writes an option as the user has to give it, for advice in a message. */
  public String formatOption(String key, String value) {
    return fromFlags
        ? ImportKeys.flag(key) + " " + value
        : key + ": " + (value.matches(".*[=,].*") ? '"' + value + '"' : value);
  }
}
