package io.skymesh.tracks.feed;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.formats.json.ReadsbAircraft;
import java.util.Locale;

/** Decodes the {@code aircraft.json} of readsb and dump1090. */
public final class ReadsbDecoder {
  public static final int MAX_BYTES = 32 << 20;

  /** Readsb itself no longer trusts a position of this age. */
  private static final double MAX_AGE_S = 60;

  private ReadsbDecoder() {}

  public static void decode(byte[] json, FeedSink sink) {
    sink.attempt(
        () -> {
          JsonNode list = JsonText.parse(json);
          JsonNode entries = list.has("ac") ? list.path("ac") : list.path("aircraft");
          double nowS = ReadsbAircraft.nowS(list);
          if (!entries.isArray() || Double.isNaN(nowS)) {
            throw new BrokenRowException("expected the fields 'now' and 'aircraft'");
          }
          entries.forEach(
              entry -> sink.attempt(() -> decode(new ReadsbAircraft(entry), nowS, sink)));
        });
  }

  private static void decode(ReadsbAircraft aircraft, double nowS, FeedSink sink) {
    double latDeg = aircraft.number("lat");
    double ageS = Math.max(aircraft.positionAgeS(), 0);
    if (Double.isNaN(latDeg) || ageS > MAX_AGE_S) {
      return;
    }
    sink.onReport(
        new FeedReport(
            aircraft.entry().path("hex").asText("").strip().toUpperCase(Locale.ROOT),
            aircraft.entry().path("flight").asText(""),
            ReportValues.epochNs(nowS - ageS),
            Nanos.ofSeconds(ageS),
            new GeoPoint(latDeg, aircraft.number("lon"), aircraft.altM()),
            new FeedReport.Velocity(aircraft.trackDeg(), aircraft.speedMps(), aircraft.climbMps()),
            new Attitude.Angles(
                aircraft.number("true_heading"), Double.NaN, aircraft.number("roll"))));
  }
}
