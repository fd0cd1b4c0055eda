package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The example plug-in, built and run outside the source tree by the commands of its guide. */
class PluginIT {
  private static final String GUIDE = "guides/plugin.md";
  private static final Path EXAMPLE = Fixtures.ROOT.resolve("examples/plugin");

  @RegisterExtension final Shell shell = new Shell();

  @BeforeEach
  void useThisJdk() {
    shell.environment.put("JAVA_HOME", System.getProperty("java.home"));
  }

  /** A tarball has less than a clone, and the same launcher, so this covers both. */
  @Test
  void theGuideLeadsFromATarballToAComparison() throws Exception {
    String tarball = shell.start(Fixtures.ROOT.resolve("package").toString(), "dist").ok().strip();
    shell.start("tar", "-xzf", tarball).ok();
    Path home = privateHome();
    shell.environment.put("HOME", home.toString());
    shell.environment.put("XDG_CACHE_HOME", home.resolve(".cache").toString());
    shell.environment.put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -Duser.home=" + home);
    shell
        .start("sh", "-ec", "cd skymesh-*/\n" + String.join("", OutsideJar.blocks(GUIDE, "sh")))
        .ok();

    String tests =
        "home/my-protocol/target/surefire-reports/io.skymesh.example.RandomProgressTest.txt";
    assertThat(shell.read(tests)).contains("Tests run: 6, Failures: 0, Errors: 0, Skipped: 0");
    for (String module : List.of("core", "api", "testkit")) {
      assertThat(home.resolve(".m2/repository/io/skymesh/skymesh-" + module))
          .isDirectoryRecursivelyContaining("glob:**-sources.jar");
    }
    Report first = shell.report("home/my-protocol/runs/first");
    assertThat(first.routing()).isEqualTo("random-progress");
    assertThat(first.packets().delivered()).isPositive();
    assertThat(first.packets().dropped()).containsKey("no_route");
    Map<String, Double> ratios = deliveryRatios("home/my-protocol/runs/compare/summary.csv");
    assertThat(ratios).containsOnlyKeys("random-progress", "greedy", "tag");
    assertThat(ratios.get("tag"))
        .isGreaterThan(ratios.get("greedy"))
        .isGreaterThan(ratios.get("random-progress"));
  }

  @Test
  void theGuideQuotesTheExamplesTest() throws IOException {
    assertThat(
            Files.readString(
                EXAMPLE.resolve("src/test/java/io/skymesh/example/RandomProgressTest.java")))
        .contains(OutsideJar.blocks(GUIDE, "java"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sim", "docker"})
  void itCarriesPacketsWithItsOwnHeader(String runtime) throws Exception {
    if (runtime.equals("docker")) {
      Fixtures.requireRuntime(runtime);
    }
    shell
        .start(
            "cp",
            "-R",
            EXAMPLE.resolve("src").toString(),
            EXAMPLE.resolve("scenario.yaml").toString(),
            ".")
        .ok();
    shell.environment.put("PATH", Fixtures.ROOT + ":" + System.getenv("PATH"));
    shell.start("sh", "-ec", OutsideJar.blocks(GUIDE, "sh").getLast()).ok();
    shell.environment.put("SKYMESH_PLUGINS", "plain.jar");
    shell
        .skymesh(
            Fixtures.run(
                Fixtures.chainFile(shell.folder),
                runtime,
                "network.routing=random-progress",
                "traffic.0.rate=80kbps",
                "traffic.0.start=1s"))
        .ok();
    Report report = shell.report("out");
    assertThat(report.routing()).isEqualTo("random-progress");
    assertThat(report.packets().delivered()).isGreaterThan(10);
    assertThat(report.hops()).isEqualTo(new Report.Hops(3, 3));
    assertThat(report.frames().dataBytes()).isEqualTo(report.frames().data() * (1_028 + 28));
  }

  @Test
  void aMissingJarOrClassIsNamed() throws Exception {
    String chain = Fixtures.chainFile(shell.folder).toString();
    String jar = System.getProperty("java.home") + "/bin/jar";
    shell
        .start(jar, "--create", "--file", "empty.jar", "-C", EXAMPLE + "/src/main/resources", ".")
        .ok();
    Files.copy(EXAMPLE.resolve("pom.xml"), shell.folder.resolve("pom.xml"));
    for (Map.Entry<String, String> fault :
        Map.of(
                "empty.jar",
                "Provider io.skymesh.example.RandomProgress not found",
                "pom.xml",
                "'pom.xml' is not a jar")
            .entrySet()) {
      shell.environment.put("SKYMESH_PLUGINS", fault.getKey());
      Shell.Job job = shell.skymesh("validate", chain);
      assertThat(job.status()).isNotZero();
      assertThat(job.err()).hasLineCount(1).contains(fault.getValue());
    }
  }

  @Test
  void twoVersionsOfOnePluginAreRefused() throws Exception {
    String jar = System.getProperty("java.home") + "/bin/jar";
    for (String name : new String[] {"one.jar", "two.jar"}) {
      Files.writeString(shell.folder.resolve("Version.class"), name);
      shell
          .start(
              jar,
              "--create",
              "--file",
              name,
              "Version.class",
              "-C",
              EXAMPLE + "/src/main/resources",
              ".")
          .ok();
    }
    shell.environment.put("SKYMESH_PLUGINS", "one.jar:two.jar");
    Shell.Job job = shell.skymesh("--version");
    assertThat(job.status()).isEqualTo(2);
    assertThat(job.err()).contains("'one.jar' and 'two.jar'", "io.skymesh.example.RandomProgress");
    shell.environment.put("SKYMESH_PLUGINS", "one.jar:one.jar");
    shell.skymesh("--version").ok();
  }

  /**
   * Makes a home folder whose Maven repository links to everything in the user's but Skymesh's own
   * group. The guide then downloads little, and installs nothing that could shadow a build.
   */
  private Path privateHome() throws IOException {
    Path home = shell.folder.resolve("home");
    Path own = Path.of(System.getProperty("user.home"), ".m2");
    linkAllBut("repository", own, home.resolve(".m2"));
    linkAllBut("io", own.resolve("repository"), home.resolve(".m2/repository"));
    linkAllBut("skymesh", own.resolve("repository/io"), home.resolve(".m2/repository/io"));
    return home;
  }

  private static void linkAllBut(String omitted, Path from, Path to) throws IOException {
    Files.createDirectories(to);
    for (String name : Objects.requireNonNullElse(from.toFile().list(), new String[0])) {
      if (!name.equals(omitted)) {
        Files.createSymbolicLink(to.resolve(name), from.resolve(name));
      }
    }
  }

  private Map<String, Double> deliveryRatios(String summary) throws IOException {
    List<List<String>> rows =
        shell.read(summary).lines().map(line -> List.of(line.split(","))).toList();
    int routing = rows.getFirst().indexOf("network.routing");
    int ratio = rows.getFirst().indexOf("deliveryRatio");
    return rows.stream()
        .skip(1)
        .collect(Collectors.toMap(row -> row.get(routing), row -> Double.valueOf(row.get(ratio))));
  }
}
