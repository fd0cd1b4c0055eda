package io.skymesh.cli;

import io.skymesh.core.Text;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.runtime.client.ApiClient;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code skymesh why}. */
@Command(
    name = "why",
    description = "Explains why two nodes of a live run can or cannot hear each other.")
final class WhyCommand implements Runnable {
  private static final int MAX_NAMED = 8;

  @Parameters(index = "0", paramLabel = "A", description = "A node's id.")
  private String a = "";

  @Parameters(index = "1", paramLabel = "B", description = "Another node's id.")
  private String b = "";

  @Mixin private LiveRunOptions live = new LiveRunOptions();

  @Mixin private AnswerFormat format = new AnswerFormat();

  @Override
  public void run() {
    ApiClient client = live.client();
    List<String> silent = client.status().silent();
    if (!silent.isEmpty()) {
      System.err.println(
          "skymesh: warning: this is what the model allows, but frames do not pass while these are"
              + " out of touch: "
              + Text.printable(Text.list(silent, MAX_NAMED)));
    }
    format.print(client.why(a, b), WhyCommand::text);
  }

  private static String text(Explanation why) {
    StringBuilder text = new StringBuilder(Text.format("At %.1f s%n", why.timeS()));
    for (Explanation.End end : List.of(why.a(), why.b())) {
      GeoPoint at = end.position();
      text.append(
          at == null
              ? Text.format("  %s is absent%n", end.id())
              : Text.format(
                  "  %s is at %.5f, %.5f, %.0f m%n",
                  end.id(), at.latDeg(), at.lonDeg(), at.altM()));
    }
    for (Explanation.Radio radio : why.radios()) {
      text.append(
          Text.format(
              "Radio %s is %s, %s%n", radio.name(), radio.up() ? "up" : "down", radio.reason()));
      radio.terminals().forEach(aim -> text.append(terminal(aim)));
    }
    List<String> path = why.path();
    return text.append(
            path.isEmpty()
                ? Text.format("No path joins them over the data radio%n")
                : Text.format(
                    "Shortest path, %s: %s%n",
                    Text.count(path.size() - 1, "hop"), String.join(" > ", path)))
        .toString();
  }

  private static String terminal(Explanation.Aim aim) {
    Attitude.Look look = aim.look();
    return Text.format(
        "  %s terminal %d: %s%s%n",
        aim.node(),
        aim.terminal(),
        aim.target() == null ? aim.state() : "points at " + aim.target() + ", " + aim.state(),
        look == null || aim.target() == null
            ? ""
            : Text.format(
                " (azimuth %.1f, elevation %.1f)", look.azimuthDeg(), look.elevationDeg()));
  }
}
