package io.skymesh.tracks.formats.table;

/** The producer of a table, whose conventions apply where the header does not state them. */
enum Dialect {
  GENERIC("csv", "", ""),
  PLAIN("plain", "", ""),
  TRACKTABLE("tracktable", "ft", "kt"),
  OPENSKY("opensky-csv", "m", "mps"),
  FR24("fr24", "ft", "kt");

  private final String formatName;
  private final String altitudeUnit;
  private final String speedUnit;

  Dialect(String formatName, String altitudeUnit, String speedUnit) {
    this.formatName = formatName;
    this.altitudeUnit = altitudeUnit;
    this.speedUnit = speedUnit;
  }

  String formatName() {
    return formatName;
  }

  /** The unit of a field whose column names none. It is empty if the producer has no convention. */
  String defaultUnit(Field field) {
    return switch (field) {
      case ALT -> altitudeUnit;
      case SPEED -> speedUnit;
      default -> "";
    };
  }
}
