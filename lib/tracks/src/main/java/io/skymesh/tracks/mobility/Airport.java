package io.skymesh.tracks.mobility;

import io.skymesh.core.geo.GeoPoint;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A US airport.
 *
 * @param weight the airport's share of traffic, from 1 to 5 by its rough size
 */
record Airport(String code, GeoPoint point, int weight) {
  /** The airports that airliners can use, by IATA code. */
  static Map<String, Airport> all() {
    Map<String, Airport> airports = new TreeMap<>();
    try (InputStream in =
        Objects.requireNonNull(Airport.class.getResourceAsStream("airports.csv"))) {
      for (String row :
          new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().skip(1).toList()) {
        String[] cells = row.split(",", -1);
        GeoPoint point =
            new GeoPoint(
                Double.parseDouble(cells[1]),
                Double.parseDouble(cells[2]),
                Double.parseDouble(cells[3]));
        airports.put(cells[0], new Airport(cells[0], point, Integer.parseInt(cells[4])));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return airports;
  }
}
