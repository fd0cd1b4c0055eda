package io.skymesh.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.security.SecureRandom;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.skymesh");

  private static final String[] STATE_MACHINES = {
    "io.skymesh.core..",
    "io.skymesh.protocols..",
    "io.skymesh.node.model..",
    "io.skymesh.channel.model..",
    "io.skymesh.controller.live..",
    "io.skymesh.controller.briefing..",
    "io.skymesh.controller.report.."
  };

  @Test
  void theThreeRolesNeverImportEachOther() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String layer :
        List.of("core", "protocols", "net", "node", "channel", "controller", "cli")) {
      layers = layers.layer(layer).definedBy("io.skymesh." + layer + "..");
    }
    layers
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("protocols")
        .mayOnlyAccessLayers("core")
        .whereLayer("net")
        .mayOnlyAccessLayers("core")
        .whereLayer("node")
        .mayOnlyAccessLayers("core", "net", "protocols")
        .whereLayer("channel")
        .mayOnlyAccessLayers("core", "net")
        .whereLayer("controller")
        .mayOnlyAccessLayers("core", "net")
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
}
