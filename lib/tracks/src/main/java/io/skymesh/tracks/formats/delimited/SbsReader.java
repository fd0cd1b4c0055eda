package io.skymesh.tracks.formats.delimited;

import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.BadInputException;
import io.skymesh.core.geo.GeoPoint;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * Reads SBS-1, the BaseStation text on port 30003. Positions, velocities and call signs come in
 * messages of their own, and are put together by ICAO address.
 */
final class SbsReader {

  private final ReportSink sink;
  private final Map<String, AircraftState> states = new HashMap<>();
  private boolean hasSeenMessage;
  private boolean hasSeenTime;

  private static final class AircraftState {
    String callSign = "";
    double trackDeg = Double.NaN;
    double speedMps = Double.NaN;
  }

  SbsReader(ReportSink sink) {
    this.sink = sink;
  }

  void read(TrackFile file) throws IOException {
    char delimiter = DelimitedText.guessDelimiter(file.firstLines(), SbsMessage.ADDRESS + 1);
    file.forEachLine(line -> readMessage(SbsMessage.of(line, delimiter)));
    states.forEach(
        (id, state) -> {
          TrackBuilder track = sink.findTrack(id);
          if (track != null) {
            track.setCallSign(state.callSign);
          }
        });
  }

  private void readMessage(SbsMessage message) {
    if (hasSeenMessage) {
      message.requireKnownKind();
    }
    if (!message.isTransmission()) {
      return;
    }
    hasSeenMessage = true;
    String id = message.address();
    AircraftState state = states.computeIfAbsent(id, _ -> new AircraftState());
    state.callSign = message.callSign().isEmpty() ? state.callSign : message.callSign();
    if (message.hasVelocity()) {
      state.speedMps = message.speedMps();
      state.trackDeg = message.trackDeg();
    }
    if (message.hasPosition()) {
      long timeNs = timeNs(message);
      GeoPoint point = message.point();
      TrackBuilder track = sink.track(id, TrackKind.FEED);
      ReportValues.checkSameDay(track, timeNs);
      track.add(timeNs, point);
      if (sink.needsVelocity()) {
        track.setVelocity(state.trackDeg, state.speedMps);
      }
    }
  }

  private long timeNs(SbsMessage message) {
    if (message.timeOfDay().isEmpty() && !hasSeenTime) {
      throw new BadInputException(
          "these SBS-1 messages have no times (fields 7 to 10 are empty), so they make no tracks;"
              + " record them with a decoder that fills those in");
    }
    hasSeenTime = true;
    return sink.parseTimeNs((message.date() + " " + message.timeOfDay()).strip());
  }
}
