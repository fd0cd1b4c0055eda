package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.cli.Shell.Job;
import io.skymesh.core.Json;
import io.skymesh.report.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The real {@code ./skymesh}, from another folder. */
class CommandIT {
  private static final String HELLO = Fixtures.ROOT.resolve("scenarios/hello.yaml").toString();

  @RegisterExtension final Shell shell = new Shell();

  private Job longRun() throws Exception {
    return shell.skymesh(
        "run", Fixtures.chainFile(shell.folder).toString(), "--set", "duration=4min");
  }

  @Test
  void helloDeliversOverManyHopsAndAnswersQuestionsOnTheWay() throws Exception {
    Job run = shell.skymesh("run", HELLO).until("transport: multicast");
    assertThat(shell.skymesh("status").ok())
        .contains("hello: run " + run.runId(), "51 of 51 ready", "http://127.0.0.1:");
    assertThat(shell.skymesh("why", "SKY1", "pittsburgh").ok())
        .contains(
            "Radio link is", "SKY1 terminal 3", "pittsburgh is at 40.49100, -80.23300, 400 m");
    Job typo = shell.skymesh("why", "SKY1", "pitsburgh");
    assertThat(typo.status()).isEqualTo(2);
    assertThat(typo.err()).contains("did you mean 'pittsburgh'?");

    assertThat(run.ok())
        .contains("hello: 51 nodes for 15 s in local (multicast)", "Report: runs/hello-");
    Report report = shell.report("runs/" + shell.leftOver("runs").getFirst());
    Fixtures.assertAddsUp(report);
    assertThat(report.hops().mean()).isGreaterThan(3);
    assertThat(report.deliveryRatio()).isGreaterThan(0.9);
    assertThat(shell.skymesh("status").status()).isEqualTo(1);
  }

  @Test
  void simIsByteForByteRepeatableAndHasTheContractsFields() throws Exception {
    for (String out : List.of("one", "two")) {
      shell
          .skymesh("run", HELLO, "--runtime", "sim", "--set", "radios.link.ber=1e-6", "--out", out)
          .ok();
      shell.environment.put("SKYMESH_JAVA_OPTS", "-Duser.language=de -XX:TieredStopAtLevel=1");
    }
    Path report = shell.folder.resolve("one/report.json");
    assertThat(report).hasSameBinaryContentAs(shell.folder.resolve("two/report.json"));
    JsonNode json = Json.read(Files.readAllBytes(report), JsonNode.class);
    String fields =
        "version scenario runtime seed nodes location packets/sent packets/reachable"
            + " packets/delivered packets/inFlight packets/dropped/no_route deliveryRatio hops/mean"
            + " hops/max delayMs/mean delayMs/p50 delayMs/p99 frames/data frames/control"
            + " frames/dataBytes frames/controlBytes fidelity/verdict fidelity/latenessUs/p50"
            + " fidelity/latenessUs/p99 fidelity/latenessUs/max fidelity/hostDrops flows/0/from"
            + " flows/0/to flows/0/sent flows/0/delivered";
    assertThat(fields.split(" ")).allMatch(field -> json.at("/" + field).isValueNode());
  }

  @ParameterizedTest
  @CsvSource({"-Xmx1g,shared objects file", "-XX:+UseZGC,file:", "-XX:AOTCache=absent.aot,file:"})
  void theClassArchiveIsUsedWhereItFitsAndSilentlyLeftOutElsewhere(String option, String source)
      throws Exception {
    shell.environment.put(
        "SKYMESH_JAVA_OPTS", option + " -Xlog:aot=off:stderr -Xlog:class+load:file=classes.log");

    Job version = shell.skymesh("--version");

    assertThat(version.ok()).startsWith("skymesh ");
    assertThat(version.err()).isEmpty();
    assertThat(shell.read("classes.log")).contains("io.skymesh.cli.Main source: " + source);
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "validate"})
  void aBadScenarioExitsWithTwoAndOneLine(String command) throws Exception {
    Path file = Fixtures.chainFile(shell.folder);
    Files.writeString(file, Files.readString(file).replace("rate: 10Gbps", "rat: 10Gbps"));
    Job job = shell.skymesh(command, "chain.yaml");
    assertThat(job.status()).isEqualTo(2);
    assertThat(job.err())
        .hasLineCount(1)
        .startsWith(
            "skymesh: chain.yaml:4: radios.link.rat: unknown key 'rat'; did you mean 'rate'?");
    assertThat(job.out()).isEmpty();
    assertThat(shell.leftOver("runs")).isEmpty();
  }

  @Test
  void withoutJdk25ItSaysHowToGetOne() throws Exception {
    Path old = Files.createDirectories(shell.folder.resolve("jdks/17/bin"));
    Files.createFile(old.resolve("javac")).toFile().setExecutable(true);
    Files.writeString(old.resolveSibling("release"), "JAVA_VERSION=\"17.0.15\"\n");
    shell.environment.putAll(
        Map.of(
            "JAVA_HOME",
            old.getParent().toString(),
            "SKYMESH_JDK_DIRS",
            shell.folder.resolve("jdks").toString()));
    Job job = shell.skymesh("validate", HELLO);
    assertThat(job.status()).isEqualTo(1);
    assertThat(job.err()).contains("needs JDK 25", "apt install", "JAVA_HOME");
  }

  private Job bash(String script) throws Exception {
    Fixtures.chainFile(shell.folder);
    return shell.start("bash", "-euc", script, Fixtures.ROOT.resolve("skymesh").toString());
  }

  @Test
  void outputThatIsLostFailsTheCommandButNotTheResults() throws Exception {
    Fixtures.require(Files.exists(Path.of("/dev/full")), "/dev/full");
    shell.environment.put("LC_ALL", "C");
    for (String command : List.of("--version", "run chain.yaml --runtime sim --out out")) {
      Job job = bash("\"$0\" " + command + " >/dev/full");
      assertThat(job.status()).isOne();
      assertThat(job.err()).endsWith("cannot write to stdout: No space left on device\n");
    }
    assertThat(shell.report("out").incomplete()).isFalse();
  }

  @Test
  void aReaderThatHasSeenEnoughIsNoError() throws Exception {
    Job job = bash("exec 3> >(:); wait $!; \"$0\" schema >&3");
    assertThat(job.output()).isEmpty();
    assertThat(job.status()).isZero();
  }

  /** The script spells its names in octal, so that this test's own locale does not matter. */
  @Test
  void namesBeyondAsciiWorkInTheCLocaleWhichAppsStillSee() throws Exception {
    Fixtures.requireRuntime("netns");
    shell.environment.put("LC_ALL", "C");
    Job job =
        bash(
            """
            u=$'Z\\303\\274rich'
            trap 'rm -r "$OLDPWD/$u"' EXIT
            mkdir $u && cd $u
            printf 'id,time,lat,lon,alt_m\\n%s,0,47,8,900\\n%s,9,47,8,900\\n' $u $u >$u.csv
            cat >$u.yaml <<END
            duration: 2s
            timeScale: auto
            radios: {air: {kind: omni, range: 9km}}
            nodes: [{tracks: $u.csv}]
            network: {routing: direct}
            apps: [{name: env, node: $u, run: 'echo \\$SKYMESH_NODE \\$LC_ALL'}]
            END
            "$0" run $u.yaml --runtime netns --set name=$u --out $u.out
            cat $u.out/apps/*.out
            ls $u.out/tracks/0
            """);

    assertThat(job.ok())
        .startsWith("Zürich: 1 node")
        .contains("Report: Zürich.out/report.json")
        .endsWith("Zürich C\nZürich.csv\n");
  }

  @Test
  void ctrlCAtTheStartLeavesNothingRunning() throws Exception {
    Job run = longRun().until("API and metrics");
    shell.pressCtrlC(run);
    assertThat(run.status()).isEqualTo(130);
    assertThat(run.err()).endsWith("skymesh: interrupted\n");
    assertThat(shell.leftOver("state/skymesh/runs")).isEmpty();
  }

  /** The launcher fetches the plain status by itself, so it needs no JDK for that. */
  @Test
  void thePlainStatusIsWhatJavaWouldPrint() throws Exception {
    Job run = longRun().until("nodes ready;");
    new RunPauser(run.api()).holdAfter(1);
    Fixtures.await(
        "the counts to settle, and both to agree",
        () -> {
          String fromJava = shell.skymesh("status", "--run", run.runId()).ok();
          String plain =
              shell
                  .start(
                      "env",
                      "JAVA_HOME=",
                      "SKYMESH_JDK_DIRS=/none",
                      Fixtures.ROOT + "/skymesh",
                      "status")
                  .ok();
          return plain.contains("paused") && plain.equals(fromJava);
        });
    shell.skymesh("down").ok();
  }

  @Test
  void downStopsTheChosenRunAndClearsAKilledOne() throws Exception {
    Job first = longRun().until("nodes ready;");
    Job second = longRun().until("nodes ready;");
    Job unclear = shell.skymesh("down");
    assertThat(unclear.status()).isEqualTo(2);
    assertThat(unclear.err()).contains(first.runId(), second.runId());
    shell.skymesh("down", "--run", first.runId()).ok();
    assertThat(first.status()).isEqualTo(143);
    assertThat(shell.skymesh("status", "--json").ok()).contains(second.runId());
    second.process().destroyForcibly().waitFor();
    assertThat(shell.skymesh("down").ok()).contains(second.runId());
    assertThat(shell.leftOver("state/skymesh/runs")).isEmpty();
  }
}
