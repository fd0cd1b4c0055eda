package io.skymesh.protocols.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A plug-in that was written against the last release must still link and still compile. */
class ReleasedApiTest {
  /** One type in javap's output: its modifiers, its name, its supertypes and its members. */
  private static final Pattern TYPE =
      Pattern.compile("(?ms)^(public [a-z ]+) ([\\w.$]+)([^\\n]*) \\{\\n(.*?)^\\}");

  private static Map<String, MatchResult> released;
  private static Map<String, MatchResult> current;

  @BeforeAll
  static void readSignatures() throws IOException {
    try (InputStream in = ReleasedApiTest.class.getResourceAsStream("/released-api.txt")) {
      released = parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    }
    String classPath =
        Stream.of(Router.class, DropReason.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation().getPath())
            .collect(Collectors.joining(File.pathSeparator));
    List<String> arguments = new ArrayList<>(List.of("-protected", "-constants", "-cp", classPath));
    arguments.addAll(released.keySet());
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    ToolProvider.findFirst("javap").orElseThrow().run(out, out, arguments.toArray(String[]::new));
    current = parse(text.toString());
  }

  static Stream<String> types() {
    return released.keySet().stream();
  }

  @ParameterizedTest
  @MethodSource("types")
  void keepsItsModifiersSupertypesAndMembers(String name) {
    assertThat(current).containsKey(name);
    assertThat(current.get(name).group(1)).isEqualTo(released.get(name).group(1));
    assertThat(supertypes(current.get(name))).containsAll(supertypes(released.get(name)));
    assertThat(members(current.get(name))).containsAll(members(released.get(name)));
  }

  /** A user's class that implements the type would lack such a method, even an inherited one. */
  @ParameterizedTest
  @MethodSource("types")
  void hasNoNewAbstractMethod(String name) throws ClassNotFoundException {
    Class<?> type = Class.forName(name);
    String releasedMembers =
        Stream.concat(Stream.of(name), supertypes(released.get(name)).stream())
            .filter(released::containsKey)
            .map(declaring -> released.get(declaring).group(4))
            .collect(Collectors.joining());
    for (Method method : type.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers())) {
        String parameters =
            Stream.of(method.getGenericParameterTypes())
                .map(parameter -> parameter.getTypeName())
                .collect(Collectors.joining(", ", "(", ")"));
        assertThat(releasedMembers)
            .as("%s needs a default", method)
            .containsPattern("abstract .* " + Pattern.quote(method.getName() + parameters));
      }
    }
  }

  /** A user's exhaustive switch or record pattern would no longer compile. */
  @ParameterizedTest
  @MethodSource("types")
  void hasNoNewEnumConstantOrRecordComponent(String name) throws ClassNotFoundException {
    Class<?> type = Class.forName(name);
    String members = released.get(name).group(4);
    for (Object constant : type.isEnum() ? type.getEnumConstants() : new Object[0]) {
      assertThat(members).contains(name + " " + constant + ";");
    }
    if (type.isRecord()) {
      for (RecordComponent component : type.getRecordComponents()) {
        assertThat(members).contains(" " + component.getName() + "();");
      }
    }
  }

  private static Map<String, MatchResult> parse(String javapOutput) {
    Map<String, MatchResult> types = new TreeMap<>();
    TYPE.matcher(javapOutput).results().forEach(type -> types.put(type.group(2), type));
    return types;
  }

  private static List<String> supertypes(MatchResult type) {
    return Stream.of(type.group(3).split("[ ,]+")).filter(word -> word.contains(".")).toList();
  }

  /** A method may gain a default, and a record may replace a method that the compiler had made. */
  private static List<String> members(MatchResult type) {
    return type.group(4)
        .lines()
        .map(line -> line.replaceAll(" (abstract|default|final)", ""))
        .toList();
  }
}
