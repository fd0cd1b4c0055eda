package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.report.files.AtomicFile;
import io.skymesh.runtime.console.StandardOutput;
import io.skymesh.runtime.run.OverwriteCheck;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.options.ImportOptions;
import io.skymesh.tracks.recording.PlainWriter;
import io.skymesh.tracks.recording.Recording;
import io.skymesh.tracks.time.TimeArgument;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skymesh tracks}. */
@Command(
    name = "tracks",
    description = "Says what track files hold or where one aircraft is, or converts them.",
    sortOptions = false,
    abbreviateSynopsis = true,
    modelTransformer = TrackOptions.AllFlags.class)
final class TracksCommand implements Runnable {
  @Parameters(paramLabel = "FILE", arity = "1..*", description = "A file, a folder or a glob.")
  private List<Path> files = new ArrayList<>();

  @Option(names = "--id", paramLabel = "ID", description = "One aircraft, by id or call sign.")
  private @Nullable String id;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Gives its position: ISO 8601, or seconds from the start.")
  private @Nullable String at;

  @Option(
      names = {"--out", "-o"},
      paramLabel = "FILE",
      description = "Writes the plain format; - is stdout.")
  private @Nullable Path out;

  @Mixin private AnswerFormat answer = new AnswerFormat();
  @Mixin private TrackOptions trackOptions = new TrackOptions();

  @Override
  public void run() {
    ImportOptions options = trackOptions.options();
    TimeArgument time = at == null ? null : parseAt(at, options.zone());
    List<InputFile> inputs =
        files.stream().flatMap(file -> TrackOptions.find(file).stream()).toList();
    Path target = out;
    if (target != null) {
      OverwriteCheck.ofFile(target, inputs.stream().map(input -> Path.of(input.name())).toList());
    }
    Recording all = TrackOptions.read(inputs, options);
    long startNs = all.startNs() + options.shiftNs();
    if (startNs < 0 && options.shiftNs() != 0) {
      throw new BadInputException("--shift: moves the start out of the years from 1970 to 2262");
    }
    Recording recording = all.with(startNs, id == null ? all.tracks() : List.of(all.find(id)));
    TracksAnswer.Position position =
        time == null
            ? null
            : TracksAnswer.Position.of(recording, time.sinceNs(startNs), options.origin());
    if (target != null && target.toString().equals("-")) {
      print(recording);
      return;
    }
    if (target != null) {
      AtomicFile.write(target, writer -> PlainWriter.write(recording, writer));
      warnIfFoundNextTime(target);
    }
    answer.print(TracksAnswer.of(recording, position), TracksAnswer::text);
  }

  private void warnIfFoundNextTime(Path target) {
    for (Path file : files) {
      if (InputFile.find(file).stream()
          .anyMatch(input -> AtomicFile.isSame(target, Path.of(input.name())))) {
        System.err.println(
            Text.printable(
                "skymesh: warning: "
                    + file
                    + " now includes "
                    + target
                    + ", so its aircraft would be read twice from there"));
      }
    }
  }

  static TimeArgument parseAt(String text, ZoneId zone) {
    try {
      return TimeArgument.parse(text, zone);
    } catch (BadInputException e) {
      throw new BadInputException("--at: " + e.getMessage());
    }
  }

  private static void print(Recording recording) {
    try {
      Writer writer =
          new BufferedWriter(
              new OutputStreamWriter(
                  new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8));
      PlainWriter.write(recording, writer);
      writer.flush();
    } catch (IOException e) {
      if (!StandardOutput.isBrokenPipe(e)) {
        throw new RunFailedException("cannot write to stdout", e);
      }
    }
  }
}
