package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.Report;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The example of docs/reference/plugins.md, built as that page says, outside the source tree. */
class PluginIT {
  @RegisterExtension final Shell shell = new Shell();

  @BeforeEach
  void build() throws Exception {
    List<String> blocks =
        Pattern.compile("(?s)```\\w+\n(.*?)```")
            .matcher(Files.readString(Fixtures.ROOT.resolve("docs/reference/plugins.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    Files.writeString(shell.folder.resolve("Wander.java"), blocks.get(0));
    shell.environment.put(
        "PATH",
        String.join(
            ":",
            Fixtures.ROOT.toString(),
            System.getProperty("java.home") + "/bin",
            System.getenv("PATH")));
    shell.start("sh", "-ec", blocks.get(1)).ok();
    shell.environment.put("SKYMESH_PLUGINS", "wander.jar");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sim", "docker"})
  void itCarriesPacketsWithItsOwnHeader(String runtime) throws Exception {
    if (runtime.equals("docker")) {
      Fixtures.requireRuntime(runtime);
    }
    shell
        .skymesh(
            Fixtures.run(
                Fixtures.chainFile(shell.folder),
                runtime,
                "network.routing=wander",
                "traffic.0.rate=80kbps",
                "traffic.0.start=1s"))
        .ok();
    Report report = shell.report("out");
    assertThat(report.routing()).isEqualTo("wander");
    assertThat(report.packets().delivered()).isGreaterThan(10);
    assertThat(report.hops()).isEqualTo(new Report.Hops(3, 3));
    assertThat(report.frames().dataBytes()).isEqualTo(report.frames().data() * (1_028 + 4));
  }

  @Test
  void aMissingJarOrClassIsNamed() throws Exception {
    String chain = Fixtures.chainFile(shell.folder).toString();
    shell.start("jar", "--create", "--file", "empty.jar", "-C", "classes", "META-INF").ok();
    for (Map.Entry<String, String> fault :
        Map.of(
                "empty.jar",
                "Provider Wander not found",
                "Wander.java",
                "'Wander.java' is not a jar")
            .entrySet()) {
      shell.environment.put("SKYMESH_PLUGINS", fault.getKey());
      Shell.Job job = shell.skymesh("validate", chain);
      assertThat(job.status()).isNotZero();
      assertThat(job.err()).hasLineCount(1).contains(fault.getValue());
    }
  }
}
