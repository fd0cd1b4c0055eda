package io.skymesh.report.stats;

import io.skymesh.core.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A span of scenario time in which a role was out of touch.
 *
 * @param role such as "node a" or "the channel emulator"
 * @param cause {@code silent} if the controller heard nothing from it, or {@code cut_off} if it
 *     could not reach the emulator
 * @param untilS null if the silence has not ended
 */
public record SilentInterval(String role, String cause, double fromS, @Nullable Double untilS) {
  public static final String SILENT = "silent";
  public static final String CUT_OFF = "cut_off";

  private static final int MAX_NAMED = 8;
  private static final int MAX_REASONS = 10;

  public boolean contains(double timeS) {
    return timeS >= fromS && (untilS == null || timeS <= untilS);
  }

  /** Says who was out of touch and when. Spans that overlap make one sentence. */
  public static List<String> reasons(List<SilentInterval> silences) {
    List<List<SilentInterval>> outages = new ArrayList<>();
    for (SilentInterval silence :
        silences.stream().sorted(Comparator.comparingDouble(SilentInterval::fromS)).toList()) {
      if (outages.isEmpty() || silence.fromS > endS(outages.getLast())) {
        outages.add(new ArrayList<>());
      }
      outages.getLast().add(silence);
    }
    List<String> reasons =
        new ArrayList<>(outages.stream().limit(MAX_REASONS).map(SilentInterval::reason).toList());
    if (outages.size() > MAX_REASONS) {
      reasons.add(
          "roles were out of touch " + Text.count(outages.size() - MAX_REASONS, "more time"));
    }
    return reasons;
  }

  /** Gives a clause such as "node a and node b were silent", using one of the two verbs. */
  public static String describe(
      List<SilentInterval> silences, String singularVerb, String pluralVerb) {
    return Stream.of(SILENT, CUT_OFF)
        .flatMap(
            cause -> {
              List<String> roles =
                  silences.stream()
                      .filter(each -> each.cause.equals(cause))
                      .map(SilentInterval::role)
                      .distinct()
                      .toList();
              String state =
                  cause.equals(SILENT) ? " silent" : " cut off from the channel emulator";
              return roles.isEmpty()
                  ? Stream.empty()
                  : Stream.of(
                      Text.list(roles, MAX_NAMED)
                          + " "
                          + (roles.size() == 1 ? singularVerb : pluralVerb)
                          + state);
            })
        .collect(Collectors.joining(", and "));
  }

  private static String reason(List<SilentInterval> outage) {
    double endS = endS(outage);
    return Text.format(
        "%s from %.1f s %s; the model's drops in that span, such as no_route, are in doubt",
        describe(outage, "was", "were"),
        outage.getFirst().fromS,
        Double.isInfinite(endS) ? "on" : Text.format("to %.1f s", endS));
  }

  private static double endS(List<SilentInterval> outage) {
    return outage.stream()
        .mapToDouble(each -> Objects.requireNonNullElse(each.untilS, Double.POSITIVE_INFINITY))
        .max()
        .orElseThrow();
  }
}
