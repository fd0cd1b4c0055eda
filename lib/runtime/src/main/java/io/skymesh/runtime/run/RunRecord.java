package io.skymesh.runtime.run;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.control.Token;
import io.skymesh.report.files.AtomicFile;
import io.skymesh.runtime.console.Progress;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The state file by which {@code status}, {@code exec} and {@code down} find a real-time run. It is
 * written before the run creates anything, and deleted after everything has been removed.
 *
 * @param url the controller's API, or null until the controller is up
 * @param ownerStart when the process {@code ownerPid} started, which distinguishes it from a later
 *     process with the same pid
 * @param nodes the nodes' ids, once commands can run on them
 * @param holders in netns, the pid of a process in each node's namespaces
 * @param release in helm, the release of the run
 */
public record RunRecord(
    String id,
    String runtime,
    String scenario,
    @Nullable String url,
    long ownerPid,
    long ownerStart,
    List<String> nodes,
    List<Long> holders,
    @Nullable Place release) {
  private static final long START_TOLERANCE_MS = 2_000;
  private static final int KEY_BYTES = 16;

  /** A release in a context of the kubeconfig, and the local folder for its results. */
  public record Place(String name, String namespace, @Nullable String context, String folder) {}

  /** Records a new run of this process. */
  public static RunRecord create(String runtime, String scenario) {
    return create(newId(), runtime, scenario, null);
  }

  /** Records a new run of this process under Helm. */
  public static RunRecord create(String id, String scenario, Place release) {
    return create(id, "helm", scenario, release);
  }

  private static RunRecord create(
      String id, String runtime, String scenario, @Nullable Place release) {
    ProcessHandle self = ProcessHandle.current();
    return new RunRecord(
            id, runtime, scenario, null, self.pid(), startOf(self), List.of(), List.of(), release)
        .save();
  }

  public static String newId() {
    return HexFormat.of().toHexDigits(new SecureRandom().nextInt());
  }

  /** Converts a run's id to the number that datagrams carry. */
  public static long wireId(String id) {
    if (!id.matches("[0-9a-f]{8}")) {
      throw new BadInputException("a run's id is 8 hexadecimal digits, unlike " + Text.quote(id));
    }
    return HexFormat.fromHexDigitsToLong(id);
  }

  public static List<RunRecord> all() {
    List<RunRecord> records = new ArrayList<>();
    for (File file : Objects.requireNonNullElse(folder().toFile().listFiles(), new File[0])) {
      if (file.getName().matches("[0-9a-f]{8}\\.json")) {
        try {
          records.add(Json.read(Files.readAllBytes(file.toPath()), RunRecord.class));
        } catch (IOException e) {
          System.err.println("skymesh: warning: cannot read " + file);
        }
      }
    }
    records.sort(Comparator.comparingLong(RunRecord::ownerStart));
    return records;
  }

  /**
   * Returns the live run with the given id, or the only live run if the id is null. A run in
   * containers counts as live even after its command has been killed.
   */
  public static RunRecord chooseLive(@Nullable String id) {
    List<RunRecord> live =
        all().stream()
            .filter(record -> id == null || record.id.equals(id))
            .filter(
                record ->
                    record.owner().isPresent()
                        || record.runtime.equals("docker")
                        || record.release != null)
            .toList();
    if (live.isEmpty()) {
      throw new RunFailedException(
          id == null
              ? "no run is live (a run in sim has no API)"
              : "run " + Text.quote(id) + " is not live");
    }
    if (live.size() > 1) {
      throw new BadInputException("several runs are live; choose one with --run:" + list(live));
    }
    return live.getFirst();
  }

  /** Returns a line of text for each run. */
  public static String list(List<RunRecord> records) {
    return records.stream()
        .map(r -> Text.format("%n  %s  %s  %s", r.id, r.runtime, r.scenario))
        .collect(Collectors.joining());
  }

  /** Records the URL of the API, and prints it for the user. */
  public RunRecord announce(String apiUrl, Progress progress) {
    RunRecord next =
        new RunRecord(id, runtime, scenario, apiUrl, ownerPid, ownerStart, nodes, holders, release)
            .save();
    progress.note("Run " + id + "; API and metrics at " + apiUrl);
    progress.note("Live map: " + apiUrl + "/");
    return next;
  }

  /** Records the nodes, so that {@code exec} can run commands on them. */
  public void noteNodes(List<String> ids, List<Long> holderPids) {
    new RunRecord(id, runtime, scenario, url, ownerPid, ownerStart, ids, holderPids, release)
        .save();
  }

  /** The process that started the run, if it still lives. */
  public Optional<ProcessHandle> owner() {
    return ProcessHandle.of(ownerPid)
        .filter(process -> Math.abs(startOf(process) - ownerStart) < START_TOLERANCE_MS);
  }

  public static Token randomKey() {
    byte[] secret = new byte[KEY_BYTES];
    new SecureRandom().nextBytes(secret);
    return new Token(HexFormat.of().formatHex(secret));
  }

  /**
   * Creates the secret by which later commands prove that they belong to the run's owner. It is
   * saved in a file that only this user can read.
   */
  public Token newKey() {
    Token key = randomKey();
    try {
      Files.writeString(
          Files.createFile(
              keyFile(),
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))),
          key.text());
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + keyFile(), e);
    }
    return key;
  }

  /** Returns the owner's secret, or no token if this user cannot read it. */
  public Token readKey() {
    try {
      return new Token(Files.readString(keyFile()));
    } catch (IOException e) {
      return Token.NONE;
    }
  }

  private Path keyFile() {
    return folder().resolve(id + ".key");
  }

  public void delete() {
    keyFile().toFile().delete();
    folder().resolve(id + ".json").toFile().delete();
  }

  private RunRecord save() {
    folder().toFile().mkdirs();
    AtomicFile.write(folder().resolve(id + ".json"), Json.pretty(this));
    return this;
  }

  private static long startOf(ProcessHandle process) {
    return process.info().startInstant().map(Instant::toEpochMilli).orElse(0L);
  }

  private static Path folder() {
    String state = Objects.requireNonNullElse(System.getenv("XDG_STATE_HOME"), "");
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    return (state.isEmpty() ? Path.of(home, ".local", "state") : Path.of(state))
        .resolve("skymesh")
        .resolve("runs");
  }
}
