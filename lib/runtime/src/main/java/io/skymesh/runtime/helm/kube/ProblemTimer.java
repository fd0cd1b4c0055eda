package io.skymesh.runtime.helm.kube;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Ends a wait for pods when their problems last too long. A problem that rarely resolves itself,
 * such as a missing image, gets less time than one that may, such as a full cluster.
 */
public final class ProblemTimer {
  private static final Pattern PERMANENT =
      Pattern.compile(
          "ErrImage|ImagePullBackOff|InvalidImageName|CreateContainerConfigError|CrashLoopBackOff"
              + " after|cannot create pods");

  /** Matches the problems of Prometheus and Grafana, which a run does not need. */
  private static final Pattern MONITORING =
      Pattern.compile("^pod \\S+-(grafana|prometheus)-\\w+-\\w{5}: ");

  private static final long PERMANENT_TIMEOUT_NS = 20 * Nanos.SECOND;

  private final long timeoutNs;
  private long anySinceNs = Nanos.NEVER;
  private long permanentSinceNs = Nanos.NEVER;

  public ProblemTimer(long timeoutNs) {
    this.timeoutNs = timeoutNs;
  }

  /** Checks the current problems, and throws one that has lasted too long. */
  public void check(List<String> all, long nowNs) {
    List<String> problems = all.stream().filter(MONITORING.asPredicate().negate()).toList();
    List<String> permanent = problems.stream().filter(PERMANENT.asPredicate()).toList();
    anySinceNs = problems.isEmpty() ? Nanos.NEVER : Math.min(anySinceNs, nowNs);
    permanentSinceNs = permanent.isEmpty() ? Nanos.NEVER : Math.min(permanentSinceNs, nowNs);
    if (!permanent.isEmpty()
        && nowNs - permanentSinceNs >= Math.min(timeoutNs, PERMANENT_TIMEOUT_NS)) {
      String problem = permanent.getFirst();
      throw new RunFailedException(
          problem
              + (problem.contains("Image")
                  ? "; 'skymesh image --push' builds and pushes the images, and the Helm values"
                      + " images.node and images.server name them"
                  : ""));
    }
    if (!problems.isEmpty() && nowNs - anySinceNs >= timeoutNs) {
      throw new RunFailedException(problems.getFirst());
    }
  }
}
