package io.skymesh.runtime.capture;

import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.capture.View;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.EventListener;
import io.skymesh.report.Report;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.feeds.FeedRelay;
import io.skymesh.runtime.feeds.TrackFileWriter;
import io.skymesh.scenario.Feed;
import io.skymesh.scenario.Scenario;
import io.skymesh.tracks.input.ResultFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The files that are written while a run goes on: those of {@code --pcap} and {@code --events}, and
 * the tracks of the feeds that it reads.
 */
public final class RunCaptures implements AutoCloseable {
  private final List<PcapWriter> writers = new ArrayList<>();
  private final List<LiveCapture> live = new ArrayList<>();
  private final @Nullable Path folder;
  private final long rotateBytes;
  private final Runnable beforeWriting;
  private Supplier<@Nullable RunEvents> eventFiles = () -> null;
  private @Nullable RunEvents events;
  private Consumer<ApiClient> feedStarter = _ -> {};
  private @Nullable FeedRelay feeds;
  private @Nullable TrackFileWriter tracks;

  private RunCaptures(@Nullable Path folder, long rotateBytes, Runnable beforeWriting) {
    this.beforeWriting = beforeWriting;
    this.folder = folder;
    this.rotateBytes = rotateBytes;
  }

  public static RunCaptures none() {
    return new RunCaptures(null, PcapWriter.NO_ROTATION, () -> {});
  }

  /**
   * Returns captures into a folder. The files are created only on attaching, so a run that cannot
   * start leaves none.
   *
   * @param beforeWriting clears the folder of an earlier run's files
   */
  public static RunCaptures in(Path folder, long rotateBytes, Runnable beforeWriting) {
    return new RunCaptures(folder, rotateBytes, beforeWriting);
  }

  /** Adds the event files, which like the captures are created only on attaching. */
  public RunCaptures withEvents(Path eventsFolder, RunConfig config, Runnable beforeEvents) {
    eventFiles =
        () -> {
          beforeEvents.run();
          return new RunEvents(eventsFolder, config);
        };
    return this;
  }

  /** Has a real-time run save the tracks of its feeds, and read the feeds that are wanted. */
  public void withFeeds(
      Scenario scenario, Predicate<Feed.Source> wanted, Path tracksFolder, Runnable beforeTracks) {
    if (scenario.isFed()) {
      feedStarter =
          api -> {
            feeds = new FeedRelay(scenario.feeds(), wanted, api);
            beforeTracks.run();
            tracks =
                new TrackFileWriter(tracksFolder.resolve(ResultFiles.LIVE_TRACKS), api.tracks());
          };
    }
  }

  private void open() {
    events = eventFiles.get();
    if (folder != null) {
      beforeWriting.run();
      for (View view : View.values()) {
        writers.add(new PcapWriter(view, folder.resolve(view.label() + ".pcap"), rotateBytes));
      }
    }
  }

  /** Taps a simulation, through its methods that hand on a capture's records and all events. */
  public void attach(
      BiConsumer<CaptureSpec, Consumer<byte[]>> tap, Consumer<EventListener> recorder) {
    open();
    if (events != null) {
      recorder.accept(events.attach());
    }
    writers.forEach(writer -> tap.accept(new CaptureSpec(writer.view(), List.of()), writer::write));
  }

  /** Attaches to a real-time run. Call this before the nodes start, so that no frame is missed. */
  public void attach(ApiClient api) {
    feedStarter.accept(api);
    open();
    if (events != null) {
      events.attach(api.events());
    }
    writers.forEach(
        writer ->
            live.add(new LiveCapture(api, writer.view(), List.of()).copyTo(writer, _ -> true)));
  }

  /** Fails if a file can no longer be written. */
  public void check() {
    live.forEach(LiveCapture::check);
    Optional.ofNullable(tracks).ifPresent(TrackFileWriter::check);
    if (events != null) {
      events.check();
    }
  }

  public boolean hasEvents() {
    return events != null;
  }

  public boolean hasTracks() {
    return tracks != null;
  }

  /** Waits until the files hold the whole capture of a run that has ended. */
  public void await(Interruption interruption) {
    live.forEach(capture -> capture.await(interruption));
    if (tracks != null) {
      tracks.await();
      tracks.check();
    }
    while (events != null && !events.isDone()) {
      interruption.sleep(Duration.ofMillis(20));
    }
  }

  /** Writes out what is buffered, so that a full disk shows before the report is replaced. */
  public List<PcapWriter.Count> finish(Report report) {
    Optional.ofNullable(tracks).ifPresent(TrackFileWriter::await);
    if (events != null) {
      events.finish(report);
    }
    writers.forEach(PcapWriter::close);
    return writers.stream().map(PcapWriter::count).toList();
  }

  /** Returns a line of description for each view. */
  public List<String> describe() {
    return writers.stream().map(PcapWriter::describe).toList();
  }

  @Override
  public void close() {
    Optional.ofNullable(feeds).ifPresent(FeedRelay::close);
    if (events != null) {
      events.finish(null);
    }
    writers.forEach(PcapWriter::close);
  }
}
