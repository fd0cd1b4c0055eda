package io.skymesh.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.skymesh.api.Plugin;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.skymesh");

  /** The modules, from top to bottom. A module may use only those in the rows below its own. */
  private static final List<List<String>> ROWS =
      List.of(
          List.of("bench"),
          List.of("cli"),
          List.of("runtime"),
          List.of("node", "channel", "controller"),
          List.of("report"),
          List.of("scenario", "net"),
          List.of("protocols", "radio", "traffic", "tracks", "testkit"),
          List.of("api"),
          List.of("core"));

  /** The released packages keep their names, although they are part of the API module. */
  private static final Set<String> RELEASED =
      Set.of("io.skymesh.protocols.routing", "io.skymesh.protocols.topology");

  /** The classes of the core module that docs/reference/plugins.md offers to plug-ins. */
  private static final String PUBLIC_CORE =
      "io\\.skymesh\\.core\\.(geo\\.\\w+|units\\.\\w+|DropReason|Seeds|Text|BadInputException"
          + "|RunFailedException|time\\.(Nanos|EventQueue)|motion\\.Segment|scenario\\.Setting"
          + "|air\\.(Trace|Ipv4|InternetChecksum|MeshAddress))(\\$.*)?";

  private static final String[] STATE_MACHINES = {
    "io.skymesh.core..",
    "io.skymesh.protocols..",
    "io.skymesh.radio..",
    "io.skymesh.traffic..",
    "io.skymesh.tracks.mobility..",
    "io.skymesh.node.model..",
    "io.skymesh.channel.model..",
    "io.skymesh.controller.live..",
    "io.skymesh.controller.setup..",
    "io.skymesh.report",
    "io.skymesh.report.builder..",
    "io.skymesh.report.stats..",
    "io.skymesh.report.figures.."
  };

  @Test
  void aModuleUsesOnlyTheRowsBelowIt() {
    List<String> violations = new ArrayList<>();
    for (JavaClass origin : CLASSES) {
      origin.getDirectDependenciesFromSelf().stream()
          .filter(use -> use.getTargetClass().getPackageName().startsWith("io.skymesh."))
          .filter(use -> !module(use.getTargetClass()).equals(module(origin)))
          .filter(use -> row(use.getTargetClass()) <= row(origin))
          .forEach(use -> violations.add(use.getDescription()));
    }
    assertThat(CLASSES.stream().map(ArchitectureTest::module))
        .contains("core", "api", "radio", "node", "channel", "controller", "cli");
    assertThat(violations).isEmpty();
  }

  @Test
  void packagesFormNoCycles() {
    slices().matching("io.skymesh.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  /** Built-in plug-ins are reached only by name, as those in a user's jar are. */
  @Test
  void noOtherModuleUsesTheClassOfAPlugIn() {
    List<JavaClass> plugins = CLASSES.stream().filter(ArchitectureTest::isPlugIn).toList();
    assertThat(plugins.stream().map(ArchitectureTest::module))
        .containsOnly("protocols", "radio", "traffic", "tracks");
    assertThat(
            plugins.stream()
                .flatMap(plugin -> plugin.getDirectDependenciesToSelf().stream())
                .filter(use -> !module(use.getOriginClass()).equals(module(use.getTargetClass()))))
        .isEmpty();
  }

  /** A built-in model has no privileges: a user could build the same code as an outside jar. */
  @Test
  void plugInsUseOnlyThePublicApi() {
    Set<JavaClass> reached = new HashSet<>();
    Deque<JavaClass> pending = new ArrayDeque<>();
    CLASSES.stream().filter(ArchitectureTest::isPlugIn).forEach(pending::add);
    List<String> violations = new ArrayList<>();
    while (!pending.isEmpty()) {
      JavaClass origin = pending.removeFirst();
      if (!reached.add(origin)) {
        continue;
      }
      for (Dependency use : origin.getDirectDependenciesFromSelf()) {
        JavaClass target = use.getTargetClass().getBaseComponentType();
        if (!target.getPackageName().startsWith("io.skymesh.")) {
          continue;
        }
        if (module(target).equals(module(origin))) {
          pending.add(target);
        } else if (!isPublicApi(target)) {
          violations.add(origin.getSimpleName() + " uses " + target.getName());
        }
      }
    }
    assertThat(reached).hasSizeGreaterThan(100);
    assertThat(new TreeSet<>(violations)).isEmpty();
  }

  @Test
  void theChannelsModelsKnowNothingOfALateHost() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..channel.model.omni", "..channel.model.directional", "..channel.model.medium")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..model.lateness")
        .check(CLASSES);
  }

  @Test
  void stateMachinesHaveNoSocketsThreadsClockOrUnseededDraws() {
    noClasses()
        .that()
        .resideInAnyPackage(STATE_MACHINES)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.netty..", "io.skymesh.net..", "java.net..", "java.nio.channels..", "java.time..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class, Executors.class, SecureRandom.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Math.class, "random")
        .orShould()
        .callConstructor(Random.class)
        .check(CLASSES);
  }

  /** ServiceLoader can find only public classes. */
  private static boolean isPlugIn(JavaClass type) {
    return type.isAssignableTo(Plugin.class)
        && !type.isInterface()
        && type.getModifiers().contains(JavaModifier.PUBLIC);
  }

  private static boolean isPublicApi(JavaClass type) {
    return module(type).equals("api")
        ? !type.getPackageName().equals("io.skymesh.api.traffic.schedule")
        : type.getName().matches(PUBLIC_CORE);
  }

  private static String module(JavaClass type) {
    return RELEASED.contains(type.getPackageName()) ? "api" : type.getPackageName().split("\\.")[2];
  }

  private static int row(JavaClass type) {
    return IntStream.range(0, ROWS.size())
        .filter(row -> ROWS.get(row).contains(module(type)))
        .findFirst()
        .orElseThrow(() -> new AssertionError(type.getName() + " is in no known module"));
  }
}
