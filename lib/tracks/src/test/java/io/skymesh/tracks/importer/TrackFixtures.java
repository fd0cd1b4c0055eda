package io.skymesh.tracks.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.BadInputException;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.options.ImportOptions;
import io.skymesh.tracks.recording.Recording;
import io.skymesh.tracks.time.TimeArgument;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Imports texts as track files, and asserts positions in the result. */
final class TrackFixtures {
  private TrackFixtures() {}

  /** Options are written as {@code key value}. */
  static Recording read(List<InputFile> inputs, String... options) {
    Map<String, String> given = new HashMap<>();
    Stream.of(options)
        .map(option -> option.split(" ", 2))
        .forEach(pair -> given.put(pair[0], pair[1]));
    return TrackImporter.read(inputs, ImportOptions.ofFlags(given, FlatFrame.DEFAULT, 1), _ -> {});
  }

  static Recording read(byte[] bytes, String... options) {
    return read(List.of(InputFile.of("t.txt", bytes)), options);
  }

  static Recording read(String text, String... options) {
    return read(text.getBytes(StandardCharsets.UTF_8), options);
  }

  static void assertRefused(String text, String message, String... options) {
    assertThatThrownBy(() -> read(text, options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  static GeoPoint at(Recording recording, String id, String time) {
    return recording.find(id).pointAt(TimeArgument.parse(time).sinceNs(recording.startNs()));
  }

  static void assertAt(
      Recording recording, String id, String time, double lat, double lon, double altM) {
    GeoPoint point = at(recording, id, time);
    assertThat(point).as(id + " at " + time).isNotNull();
    assertThat(new double[] {point.latDeg(), point.lonDeg(), point.altM() / 5_000})
        .as(id + " at " + time + ": " + point)
        .containsExactly(new double[] {lat, lon, altM / 5_000}, within(1e-5));
  }

  static void assertFlat(
      Recording recording, String id, String time, double x, double y, double z) {
    Vec3 flat = FlatFrame.DEFAULT.flatten(at(recording, id, time));
    assertThat(flat.distanceTo(new Vec3(x, y, z)))
        .as(id + " at " + time + ": " + flat)
        .isLessThan(0.002);
  }

  /** Each flight's first and last second. */
  static List<String> spans(Track track) {
    return track.flights().stream()
        .map(
            flight ->
                flight.getFirst().timeNs() / Nanos.SECOND
                    + "-"
                    + flight.getLast().timeNs() / Nanos.SECOND)
        .toList();
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  static byte[] zip(String name, String text) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      out.putNextEntry(new ZipEntry(name));
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    return packed.toByteArray();
  }
}
