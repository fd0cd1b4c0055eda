package io.skymesh.cli;

import io.skymesh.core.Json;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The argument that chooses the form of an answer. */
final class AnswerFormat {
  @Option(names = "--json", description = "Prints JSON.")
  private boolean json;

  <T> void print(T answer, Function<T, String> text) {
    System.out.print(json ? Json.pretty(answer) : text.apply(answer));
  }
}
