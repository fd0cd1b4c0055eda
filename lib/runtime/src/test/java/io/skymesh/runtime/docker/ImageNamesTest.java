package io.skymesh.runtime.docker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the flags of {@code skymesh image}. A prefix is accepted here exactly if {@code docker tag}
 * accepts it in Docker 20.10, except for the IPv6 address, which only later engines accept.
 */
class ImageNamesTest {
  @ParameterizedTest
  @CsvSource({
    "linux/amd64, linux/amd64",
    "linux/x86_64, linux/amd64",
    "linux/arm64, linux/arm64",
    "linux/aarch64, linux/arm64",
    "linux/arm64/v8, linux/arm64"
  })
  void aPlatformHasOneNameHoweverItIsSpelled(String given, String name) {
    assertThat(Platform.parse(given).name()).isEqualTo(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "arm64", "linux/arm/v7", "darwin/arm64", "linux/amd64,linux/arm64"})
  void anyOtherPlatformIsRefused(String given) {
    assertThatThrownBy(() -> Platform.parse(given))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("linux/amd64 or linux/arm64");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "localhost",
        "localhost:5000",
        "127.0.0.1:5000/team",
        "[::1]:5000/team",
        "Registry.Example.com/a/b",
        "registry.example.com/a.b/c_d/e__f/g---h",
        "my_team"
      })
  void aPrefixGoesBeforeTheNameWithOneSlash(String prefix) {
    assertThat(RegistryPrefix.parse(prefix).qualify("node:1")).isEqualTo(prefix + "/node:1");
    assertThat(RegistryPrefix.parse(prefix + "/")).isEqualTo(RegistryPrefix.parse(prefix));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "/team",
        "Team",
        "--all-tags",
        "https://registry.example.com",
        "registry.example.com/Team",
        "registry.example.com/team:1",
        "registry.example.com//team",
        "registry.example.com/a___b",
        "registry.example.com/team-",
        "registry.example.com:port",
        "registry..example.com",
        "registry-.example.com"
      })
  void aPrefixThatDockerWouldRefuseIsRefusedBeforeTheBuild(String prefix) {
    assertThatThrownBy(() -> RegistryPrefix.parse(prefix))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--push takes a registry");
  }

  @Test
  void theLongerNameCanHave255Characters() {
    String prefix = "localhost/" + "a".repeat(230);
    assertThat(RegistryPrefix.parse(prefix).qualify("skymesh-server")).hasSize(255);
    assertThatThrownBy(() -> RegistryPrefix.parse(prefix + "a"))
        .isInstanceOf(BadInputException.class);
  }
}
