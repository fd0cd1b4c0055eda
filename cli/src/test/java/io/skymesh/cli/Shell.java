package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import io.skymesh.net.socket.Sockets;
import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Runs the real {@code ./skymesh} in a folder of its own, and takes down whatever is left. */
final class Shell implements BeforeEachCallback, AfterEachCallback {
  final Map<String, String> environment = new HashMap<>();
  Path folder;

  /** Goes before every command. */
  List<String> prefix = List.of();

  private final List<Job> jobs = new ArrayList<>();

  /** A command that was started. */
  record Job(Process process, Path outFile, Path errFile) {
    int status() throws InterruptedException {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("the command ends").isTrue();
      return process.exitValue();
    }

    String out() throws IOException {
      return Files.readString(outFile);
    }

    String err() throws IOException {
      return Files.readString(errFile);
    }

    /** Waits for the end, and gives both streams. */
    String output() throws Exception {
      status();
      return out() + err();
    }

    /** Waits for success, and gives the output. */
    String ok() throws Exception {
      assertThat(status()).as(err()).isZero();
      return out();
    }

    /** Waits for a text on stderr. */
    Job until(String text) throws Exception {
      Fixtures.await(text, () -> err().contains(text) || !process.isAlive());
      assertThat(err()).contains(text);
      return this;
    }

    String runId() throws IOException {
      return printed("Run (\\w+);");
    }

    /** The address of the controller's API. */
    String api() throws IOException {
      return printed("(?:metrics at|is up:) (http://[\\d.:]+)");
    }

    /** The last match, as the short run in an image's build may have printed one before. */
    private String printed(String pattern) throws IOException {
      return Pattern.compile(pattern).matcher(err()).results().toList().getLast().group(1);
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    folder = Files.createTempDirectory("skymesh-test");
    environment.put("XDG_STATE_HOME", folder.resolve("state").toString());
    // In commands this short, the optimizing compiler takes half of the processor time.
    environment.put("SKYMESH_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    environment.keySet().retainAll(Set.of("XDG_STATE_HOME"));
    if (!leftOver("state/skymesh/runs").isEmpty()) {
      skymesh("down", "--all").status();
    }
    jobs.forEach(job -> job.process().destroyForcibly().onExit().join());
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  Job skymesh(String... arguments) throws IOException {
    return start(
        Stream.concat(Stream.of(Fixtures.ROOT.resolve("skymesh").toString()), Stream.of(arguments))
            .toArray(String[]::new));
  }

  Job start(String... command) throws IOException {
    Path out = folder.resolve(jobs.size() + ".out");
    Path err = folder.resolve(jobs.size() + ".err");
    // A shell's background jobs ignore SIGINT, and would pass that on to the command.
    List<String> signals = Sockets.hasEpoll() ? List.of("env", "--default-signal=INT") : List.of();
    ProcessBuilder builder =
        new ProcessBuilder(
            Stream.of(prefix, signals, List.of(command)).flatMap(List::stream).toList());
    builder
        .directory(folder.toFile())
        .redirectOutput(out.toFile())
        .redirectError(err.toFile())
        .environment()
        .putAll(environment);
    jobs.add(new Job(builder.start(), out, err));
    return jobs.getLast();
  }

  void pressCtrlC(Job job) throws Exception {
    start("kill", "-INT", Long.toString(job.process().pid())).ok();
  }

  /**
   * Reads a capture with tshark and our dissector: a line of fields for each frame that matches.
   */
  List<String> tshark(String file, String filter, String... fields) throws Exception {
    Fixtures.requireTool("tshark");
    List<String> command =
        new ArrayList<>(
            List.of(
                "tshark",
                "-n",
                "-r",
                file,
                "-X",
                "lua_script:" + Fixtures.ROOT.resolve("wireshark/skymesh.lua"),
                "-o",
                "ip.check_checksum:true",
                "-o",
                "tcp.check_checksum:true",
                "-o",
                "udp.check_checksum:true",
                "-Y",
                filter,
                "-T",
                "fields",
                "-E",
                "separator=/s"));
    (fields.length == 0 ? Stream.of("frame.number") : Stream.of(fields))
        .forEach(field -> command.addAll(List.of("-e", field)));
    return start(command.toArray(String[]::new)).ok().lines().toList();
  }

  /** Runs a shell's command line on a node of the live run. */
  Job on(String node, String line) throws IOException {
    return skymesh("exec", node, "--", "sh", "-c", line);
  }

  /** A file's text; none if it is not there yet. */
  String read(String path) throws IOException {
    return Files.exists(folder.resolve(path)) ? Files.readString(folder.resolve(path)) : "";
  }

  JsonNode json(String path) throws IOException {
    return Json.read(Files.readAllBytes(folder.resolve(path)), JsonNode.class);
  }

  /** Checks dashboards, or lists of Kubernetes objects, against their published types. */
  Job checkTypes(Path... files) throws IOException {
    Path tool = Fixtures.ROOT.resolve("config/schemas");
    Fixtures.require(
        Files.isDirectory(tool.resolve("node_modules")), "'npm install' in config/schemas");
    return start(
        Stream.concat(Stream.of("node", tool.resolve("check.js")), Stream.of(files))
            .map(Object::toString)
            .toArray(String[]::new));
  }

  /** Has every later {@code docker} of the product run a line of Bash first. */
  void beforeDocker(String line) throws IOException {
    Path docker = Files.createDirectory(folder.resolve("bin")).resolve("docker");
    Files.writeString(docker, "#!/bin/bash\n" + line + "\nPATH=${PATH#*:} exec docker \"$@\"\n")
        .toFile()
        .setExecutable(true);
    environment.put("PATH", docker.getParent() + ":" + System.getenv("PATH"));
  }

  /** Runs a docker command that must work, and gives what it printed. */
  String docker(String... arguments) throws Exception {
    return start(Stream.concat(Stream.of("docker"), Stream.of(arguments)).toArray(String[]::new))
        .ok()
        .strip();
  }

  Report report(String out) throws IOException {
    return Json.read(Files.readAllBytes(folder.resolve(out).resolve("report.json")), Report.class);
  }

  /** The names in a folder, which need not exist. */
  List<String> leftOver(String path) {
    return List.of(Objects.requireNonNullElse(folder.resolve(path).toFile().list(), new String[0]));
  }
}
