package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.Plugin;
import io.skymesh.core.Json;
import io.skymesh.report.Report;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user's jar of plug-ins. Its sources are compiled against the API and core modules alone, and
 * the command runs with the jar on its class path.
 */
final class OutsideJar {
  private static final Pattern PACKAGE = Pattern.compile("(?m)^package ([\\w.]+);");
  private static final Pattern TYPE =
      Pattern.compile("(?m)^(?:\\w+ )*(?:class|record|interface|enum) (\\w+)");

  private final Path folder;
  private final List<String> sourceFiles = new ArrayList<>();
  private int runs;
  private IsolatedCommand inThisJvm;

  /** How a command ended. */
  record Result(int status, String out, String err) {
    /** Requires success, and gives the output. */
    String ok() {
      assertThat(status).as(err).isZero();
      return out;
    }
  }

  /** Starts an empty jar. Commands run in the folder. */
  OutsideJar(Path folder) {
    this.folder = folder;
  }

  /** The fenced blocks of one language on a page of the manual, such as "guides/plugin.md". */
  static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(Files.readString(Fixtures.ROOT.resolve("docs").resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** Adds a source file that is no plug-in itself. */
  OutsideJar source(String source) throws IOException {
    Path file = folder.resolve("src").resolve(className(source).replace('.', '/') + ".java");
    Files.createDirectories(file.getParent());
    sourceFiles.add(Files.writeString(file, source).toString());
    return this;
  }

  /** Adds a source file, and registers its class as a plug-in of a kind. */
  OutsideJar plugin(Class<? extends Plugin> kind, String source) throws IOException {
    Path services = Files.createDirectories(folder.resolve("classes/META-INF/services"));
    Files.writeString(
        services.resolve(kind.getName()),
        className(source) + "\n",
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
    return source(source);
  }

  OutsideJar build() throws IOException {
    String classes = folder.resolve("classes").toString();
    String classPath =
        Stream.of(Plugin.class, Json.class, Nullable.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation().getPath())
            .collect(Collectors.joining(File.pathSeparator));
    tool(
        "javac",
        Stream.concat(
            Stream.of("-proc:none", "-cp", classPath, "-d", classes), sourceFiles.stream()));
    tool("jar", Stream.of("--create", "--file", path().toString(), "-C", classes, "."));
    inThisJvm = new IsolatedCommand(path());
    return this;
  }

  Path path() {
    return folder.resolve("plugins.jar");
  }

  /** Runs the command to its end, in a process of its own. */
  Result skymesh(String... arguments) throws IOException, InterruptedException {
    return java(Main.class, arguments);
  }

  /** Runs a program to its end, with the jar on its class path. */
  Result java(Class<?> program, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // In commands this short, the optimizing compiler takes half of the processor time.
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.add("--enable-native-access=ALL-UNNAMED");
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path") + File.pathSeparator + path()));
    command.add(program.getName());
    command.addAll(List.of(arguments));
    Path out = Files.createTempFile(folder, "command", ".out");
    Path err = Files.createTempFile(folder, "command", ".err");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().put("XDG_STATE_HOME", folder.resolve("state").toString());
    Process process = builder.start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("the command ends").isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  /** Runs the text of a scenario, which must succeed, and reads its report. */
  Report run(String scenario, String runtime, String... overrides)
      throws IOException, InterruptedException {
    Path file = Files.writeString(folder.resolve("scenario.yaml"), scenario);
    Path out = folder.resolve("run" + ++runs);
    String[] arguments =
        Stream.concat(
                Stream.of(
                    "run", file.toString(), "--runtime", runtime, "--out", "" + out, "--events"),
                Stream.of(overrides).map(override -> "--set=" + override))
            .toArray(String[]::new);
    (runtime.equals("sim") ? inThisJvm.run(arguments) : skymesh(arguments)).ok();
    return Json.read(Files.readAllBytes(out.resolve("report.json")), Report.class);
  }

  /** The event files of the latest {@link #run}. */
  EventFiles events() {
    return new EventFiles(folder.resolve("run" + runs));
  }

  private static String className(String source) {
    Matcher inPackage = PACKAGE.matcher(source);
    String simpleName = TYPE.matcher(source).results().findFirst().orElseThrow().group(1);
    return inPackage.find() ? inPackage.group(1) + "." + simpleName : simpleName;
  }

  private static void tool(String name, Stream<String> arguments) {
    StringWriter messages = new StringWriter();
    PrintWriter writer = new PrintWriter(messages, true);
    int status =
        ToolProvider.findFirst(name)
            .orElseThrow()
            .run(writer, writer, arguments.toArray(String[]::new));
    assertThat(status).as(messages.toString()).isZero();
  }
}
